#pragma once

// The operator's commands, as in IBM System/360 Operating System: Operator's Reference, GC28-6691.

#include "engine/os/jcl/operand.hpp"

namespace glasshouse::os {

struct OperatorCommand {
    std::string verb; ///< spelled out
    std::string operands;

    /// Outside apostrophes, letters are folded, and a blank that follows no comma ends the operands.
    static OperatorCommand parse(std::string_view line);

    /// What comes before the first comma, and what comes after it.
    std::string_view first() const;
    std::string_view rest() const;
    /// Throws jcl::JclError.
    std::vector<jcl::Operand> list() const { return jcl::parse_operands(operands); }
};

/// The command is not carried out, and `what` is the operator's message.
struct CommandRefused : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// These throw CommandRefused.
[[noreturn]] void refuse_operand(const OperatorCommand& command, const jcl::Operand& operand);
/// Classes that are run together, as ABC, or listed, as (A,B,C). Each must be among `allowed`.
std::string classes_in(const OperatorCommand& command, const jcl::Operand& operand, std::string_view allowed);

constexpr std::string_view output_classes = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

} // namespace glasshouse::os
