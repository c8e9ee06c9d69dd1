#pragma once

// Control statements, as in IBM System/360 Operating System: Utilities, GC28-6586.

#include "engine/os/jcl/operand.hpp"

#include <optional>

namespace glasshouse::os {

/// A fault that has a message of the utility's own. One in an operand is a jcl::JclError.
struct UtilityFault : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct ControlStatement {
    std::span<const std::string> cards;
    std::string operation{}; ///< empty if the statement has only operands, or nothing
    std::string operand_field{};
    bool unfinished = false;

    bool empty() const { return operation.empty() && operand_field.empty(); }
};

/// Takes the next statement, with its continuations, off the front of `cards`, which must not be empty. Each of
/// its cards starts with `prefix`.
ControlStatement take_statement(std::span<const std::string>& cards, std::string_view prefix = {});

/// The operands of a control statement. Everything here throws jcl::JclError.
class ControlOperands {
public:
    /// `allowed` has the keywords and positional words, with blanks between them.
    ControlOperands(const ControlStatement& statement, std::string_view allowed);

    const std::vector<jcl::Operand>& all() const { return operands_; }
    /// A keyword or a positional word; null if it is not there.
    const jcl::Operand* find(std::string_view word) const;
    bool has(std::string_view word) const { return find(word) != nullptr; }
    const jcl::Operand& get(std::string_view keyword) const;
    std::optional<unsigned> number(std::string_view keyword, unsigned least, unsigned most) const;
    /// The value, which must be one of `words`; empty if it is not there.
    std::string choice(std::string_view keyword, std::initializer_list<std::string_view> words) const;
    /// A member's name; empty if it is not there.
    std::string member(std::string_view keyword) const;

private:
    std::vector<jcl::Operand> operands_;
};

/// One to eight letters and digits, in any order.
std::string member_name_in(const jcl::Operand& operand, std::string_view field);

/// The error's text under a utility's own message number.
std::string renumbered(std::string_view heading, const jcl::JclError& error);

} // namespace glasshouse::os
