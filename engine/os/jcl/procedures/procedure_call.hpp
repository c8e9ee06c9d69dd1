#pragma once

#include "engine/os/jcl/job_statement.hpp"

namespace glasshouse::os::jcl {

struct ProcedureText {
    std::span<const Statement> statements; ///< from PROC, if it has one, and without PEND
    bool in_stream = false;
};

/// A statement of the job itself, with the number of its in-stream data if it has any.
struct InputStatement {
    const Statement* statement;
    unsigned in_stream_number = 0;

    JobStatement parsed(std::string_view operands) const;
};

/// The calling EXEC statement, to be listed, and then the procedure's statements. `overrides` are the DD and comment
/// statements that follow the call.
std::vector<JobStatement> expand_call(JobStatement exec, unsigned call_number, const ProcedureText& procedure,
                                      std::span<const InputStatement> overrides);

/// The procedure that an EXEC statement calls; nothing if it runs a program.
std::optional<std::string> called_procedure(const JobStatement& exec);

} // namespace glasshouse::os::jcl
