#pragma once

// Messages and the option table of the extended error handling facility (IHCERRM and IHCETRCH).

#include "engine/os/fortran/io/files.hpp"

namespace glasshouse::os::fortran {

/// Thrown to end the step.
struct Termination {
    ConditionCode code{};
};

struct ErrorOptions {
    unsigned allowed = 10; ///< 0 is without limit
    unsigned printed = 5;
    bool traceback = true;
    std::uint64_t count = 0;
};

/// What the library keeps from one call to the next, whatever the routine.
struct RunState {
    Units units;
    std::map<unsigned, ErrorOptions> errors;
    s360::Address main_save_area;
    s360::Address ibcom;
    unsigned sense_lights = 0;
    bool divide_check = false;
    /// What OVERFL answers: 1 after an overflow, 3 after an underflow, and otherwise 2.
    int exponent_state = 2;
    bool tracing = false;
    /// How much of a long piece of work has been done, while its routine answers `more`.
    std::size_t progress = 0;
};

/// One call to the library, or one interruption.
class Monitor {
public:
    static constexpr std::int32_t error_unit = 6;

    /// `routine` heads a traceback; an interruption has none.
    Monitor(ServiceCall& service_call, RunState& run_state, std::string_view routine)
        : call(service_call), storage(service_call.storage), state(run_state), routine_(routine) {}

    /// The line begins with a control character. If the unit cannot take it, it goes among the job's messages.
    void print(std::string_view line, std::int32_t unit = error_unit);
    /// Counts an error, and prints `text` and `detail` as its options say. Throws Termination if it is one too many.
    void error(unsigned number, std::string_view text, std::string_view detail = {});
    /// The same, for a message that has its own identifier.
    void report(unsigned number, std::string_view message, std::string_view detail = {});
    ErrorOptions& options(unsigned number);
    void traceback();
    void summarize();

    /// The addresses in the list that register 1 locates.
    s360::Address argument(std::size_t index) const { return storage.address(call.program.address_in(1) + 4 * index); }
    std::int32_t integer_argument(std::size_t index) const { return integer_in(storage.fetch(argument(index), 4)); }
    std::size_t argument_count() const;

    ServiceCall& call;
    ProgramStorage& storage;
    RunState& state;

private:
    void trace_line(std::string_view name, s360::Word link, s360::Word entry, s360::Word zero, s360::Word one);

    std::string_view routine_;
};

} // namespace glasshouse::os::fortran
