#pragma once

#include "engine/rje/messages.hpp"

#include <optional>
#include <vector>

namespace glasshouse::rje {

/// A work station's command, a JED statement or a central command: an operation, and operands between commas.
class Statement {
public:
    /// Whether a card has the two periods and the blank that mark one.
    static bool is_on(std::string_view card);
    /// What lies between the periods and column 72.
    static std::string_view text_of(std::string_view card);
    static Statement of_station(std::string_view text);
    static Statement central(std::string_view verb, std::string_view operands);

    const std::string& operation() const { return operation_; }
    const std::vector<std::string>& operands() const { return operands_; }
    /// The operands as they were written, without any comment.
    const std::string& operand_text() const { return operand_text_; }
    /// Empty if there is none.
    std::string operand(std::size_t place) const { return place < operands_.size() ? operands_[place] : std::string(); }
    std::optional<std::string> value(std::string_view keyword) const;

    // These throw Refusal.

    [[noreturn]] void reject(std::string_view operand) const;
    void allow_at_most(std::size_t count) const;
    /// Every operand must have one of these keywords, which blanks separate.
    void allow_only(std::string_view keywords) const;
    /// What stands between apostrophes.
    std::string quoted(std::string_view operand, std::size_t longest) const;
    /// What stands in parentheses, between commas; or the one item that has none.
    std::vector<std::string> items(std::string_view operand) const;

private:
    Statement(std::string_view operation, std::string_view operands, bool central);

    std::string operation_;
    std::string operand_text_;
    std::vector<std::string> operands_;
    bool central_;
};

} // namespace glasshouse::rje
