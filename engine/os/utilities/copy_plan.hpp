#pragma once

// IEBCOPY's control statements, of Release 21 and of the releases before it.

#include "engine/os/utilities/control_statement.hpp"

namespace glasshouse::os {

struct CopyInput {
    std::string dd_name;
    bool replace = false;
};

struct MemberChoice {
    std::string name;
    std::string new_name{};
    bool replace = false;
};

/// A COPY or INDD statement, with the SELECT or EXCLUDE statements that follow it.
struct CopyStep {
    enum class Choice { all, selected, excluded };

    std::string output = "SYSUT2";
    std::vector<CopyInput> inputs{};
    Choice choice = Choice::all;
    std::vector<MemberChoice> members{};
    bool list = true;

    static bool is_copy(const ControlStatement& statement);
    /// Whether the statement begins another step.
    bool ended_by(const ControlStatement& statement) const;
    /// Throws UtilityFault or jcl::JclError.
    void read(const ControlStatement& statement);

private:
    void read_copy(const ControlOperands& operands);
    void read_inputs(const ControlOperands& operands);
    void read_members(const jcl::Operand& list_of_members, Choice kind);
};

} // namespace glasshouse::os
