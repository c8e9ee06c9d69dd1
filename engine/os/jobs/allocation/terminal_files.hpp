#pragma once

// A DD statement that is the user's terminal, as "Using BSAM or QSAM for Terminal I/O" has it.

#include "engine/os/access/dd_stream.hpp"

namespace glasshouse::os {

/// For the system's own programs, which cannot stop in the middle of a read: the records are typed first.
class TerminalInput : public InputFile {
public:
    /// Takes the lines that have come. True once the last, /*, has.
    virtual bool gather() = 0;
};

std::unique_ptr<TerminalInput> open_terminal_input(Terminal& terminal, const DdAllocation& allocation);
std::unique_ptr<StepOutput> open_terminal_output(Terminal& terminal, const dataset::Attributes& attributes);
std::unique_ptr<DdStream> open_terminal_stream(Terminal& terminal, const DdAllocation& allocation,
                                               const dataset::Attributes& attributes);

/// The line size stands in for a label.
dataset::Attributes with_line_size(dataset::Attributes given, const Terminal& terminal);

} // namespace glasshouse::os
