#pragma once

#include "engine/language/assembler/card_source.hpp"
#include "engine/language/assembler/fault.hpp"
#include "engine/language/assembler/statement.hpp"

#include <vector>

namespace glasshouse::language::assembler {

/// A statement before substitution.
struct SourceStatement : Statement {
    std::string_view mnemonic{};
    std::string_view remarks{};
    /// Where the operation, the operand and the remarks start, from 0.
    std::array<std::uint8_t, 3> columns{};
    bool comment = false;
    /// It belongs to a macro definition, or has been dealt with.
    bool only_listed = false;
    std::unique_ptr<Fault> fault{};

    /// Keeps the first.
    void flag(Fault found) {
        if (!fault) {
            fault = std::make_unique<Fault>(std::move(found));
        }
    }
};

/// Joins cards into statements and finds their fields.
class StatementReader {
public:
    StatementReader(CardSource& cards, TextStore& store, const OperationTable& operations)
        : cards_(cards), store_(store), operations_(operations) {}

    std::optional<SourceStatement> next();
    /// The next card, whatever it holds, as a comment.
    std::optional<SourceStatement> next_card();
    std::uint32_t cards_read() const { return count_; }

    /// These take the operand of ICTL and of ISEQ, and throw Fault.
    void set_columns(std::string_view operand);
    void set_sequence_field(std::string_view operand);

private:
    const std::string* look_ahead();
    void take_card(std::string& image, SourceStatement& statement);
    void take_continuations(std::string& image, SourceStatement& statement);
    void find_fields(std::string_view text, SourceStatement& statement);
    std::size_t find_operand(std::string_view text, std::size_t at, SourceStatement& statement);

    CardSource& cards_;
    TextStore& store_;
    const OperationTable& operations_;
    std::optional<std::string> ahead_;
    bool ended_ = false;
    std::uint32_t count_ = 0;
    // Columns count from 0, and an end is one past the last.
    std::size_t begin_ = 0;
    std::size_t end_ = 71;
    std::optional<std::size_t> continue_ = 15;
    std::size_t sequence_begin_ = 0;
    std::size_t sequence_end_ = 0;
    std::vector<std::uint8_t> last_sequence_;
};

} // namespace glasshouse::language::assembler
