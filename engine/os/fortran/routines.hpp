#pragma once

// The library's routines that are called by name, with a list of arguments.

#include "engine/os/fortran/monitor.hpp"

namespace glasshouse::os::fortran {

struct Routine {
    std::string name;
    /// Routines with the same group are control sections of one member.
    std::string_view group;
    /// False if there is more to do.
    std::function<bool(Monitor&)> run;
};

std::vector<Routine> mathematical_routines();
std::vector<Routine> service_routines();

/// Mends program interruptions, as IHCFINTH and IHCADJST did.
class Interruptions {
public:
    /// Where IBCOM# has room for an instruction, the supervisor call after it, and an operand.
    static constexpr std::size_t instruction_offset = 88;
    static constexpr std::size_t operand_offset = 96;

    /// True if the program can go on.
    bool mend(Monitor& monitor);
    /// After an instruction has been done again with its operand on a proper boundary.
    void resume(Monitor& monitor);

private:
    struct Realignment {
        s360::Address resume_at;
        std::size_t borrowed_register = 0;
        s360::Word borrowed_value = 0;
        s360::Address operand;
        std::size_t stored_length = 0;
    };

    bool realign(Monitor& monitor, s360::Address instruction);

    std::optional<Realignment> realignment_;
};

} // namespace glasshouse::os::fortran
