#pragma once

#include "engine/os/jcl/job_description.hpp"
#include "engine/os/jcl/operand.hpp"
#include "engine/os/jcl/statement.hpp"

#include <functional>

namespace glasshouse::os::jcl {

struct ListedLine {
    std::string text;
    bool from_procedure = false;
};

/// A statement as the job will have it: its own, or a procedure's with symbols and overrides applied.
struct JobStatement {
    std::vector<ListedLine> lines{};
    std::string name{};
    std::string operation{}; ///< empty if it is only to be listed
    /// DSN and VOL are spelled out. A keyword with no value has been nullified.
    std::vector<Operand> operands{};
    bool readable = true; ///< otherwise there are no operands, and a fault says why
    std::vector<std::string> faults{};
    unsigned in_stream_number = 0;
    ProcedureCall call{};
    bool shares_time = false;

    /// Does it, and keeps the message of a JclError.
    void noting_faults(const std::function<void()>& action);
    /// Null if there is none.
    const Operand* find(std::string_view keyword) const;
};

/// With its cards as its lines. `operands` takes the place of the statement's own.
JobStatement parse_statement(const Statement& statement, std::string_view operands);

} // namespace glasshouse::os::jcl
