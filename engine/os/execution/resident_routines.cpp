#include "engine/os/execution/resident_routines.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/execution/execution.hpp"
#include "engine/os/execution/job_step.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

/// One of the system's own programs, called with a PARM field of its caller's choosing.
struct LinkedProgram {
    LinkedProgram(StepServices& step, std::string parm, std::shared_ptr<StepProgram> found,
                  StepFiles::DdNames substitutes)
        : description(step.description()), files(step.job(), description, std::move(substitutes)),
          program(std::move(found)) {
        description.parm = std::move(parm);
    }

    jcl::StepDescription description;
    StepFiles files;
    std::shared_ptr<StepProgram> program;
};

void run_system_program(Execution& execution, std::unique_ptr<StepProgram> program) {
    const ProgramStorage& storage = execution.storage();
    std::string parm;
    if (execution.address_in(1) != s360::Address()) {
        const s360::Address field = storage.address(execution.address_in(1));
        parm = ebcdic::decode(storage.fetch(field + 2, std::min<std::size_t>(storage.halfword(field), 100)));
    }
    call_system_program(execution, std::move(program), std::move(parm), {},
                        [&execution](ConditionCode code) { execution.reg(15) = static_cast<s360::Word>(code); });
}

} // namespace

void call_system_program(Execution& execution, std::shared_ptr<StepProgram> program, std::string parm,
                         StepFiles::DdNames substitutes, std::function<void(ConditionCode)> ended) {
    const auto linked =
        std::make_shared<LinkedProgram>(execution.step(), std::move(parm), std::move(program), std::move(substitutes));
    execution.carry_on([&execution, linked, ended = std::move(ended)] {
        try {
            if (linked->files.awaits_terminal()) {
                return WorkState::wait;
            }
            execution.charge(system_program_turn);
            if (linked->program->run(linked->files) != WorkState::done) {
                linked->files.flush();
                return WorkState::more;
            }
            linked->files.close();
        } catch (const std::exception&) {
            linked->files.discard();
            throw;
        }
        ended(linked->program->condition_code());
        return WorkState::done;
    });
}

Bytes resident_entry(std::string_view name) {
    Bytes entry{0x0A, resident_call, 0x07, 0xFE};
    append(entry, ebcdic::encode(padded(name, 8)));
    return entry;
}

FoundProgram resident_program(const std::string& name) {
    FoundProgram program{name, {}, {.attributes = {.reenterable = true, .reusable = true}}};
    program.module.text.push_back({{}, 0, resident_entry(name)});
    program.module.length = static_cast<std::uint32_t>(Region::rounded(resident_entry_size));
    return program;
}

Routine find_resident_routine(Execution& execution, std::string_view name) {
    if (Routine added = execution.extension() != nullptr ? execution.extension()->routine(name) : nullptr) {
        return added;
    }
    if (!make_system_program(name)) {
        return nullptr;
    }
    return [name = std::string(name)](Execution& caller) { run_system_program(caller, make_system_program(name)); };
}

void enter_resident_routine(Execution& execution) {
    const std::string name = execution.storage().text(execution.state().psw.address + 2, 8);
    const Routine routine = find_resident_routine(execution, name);
    if (!routine) {
        throw Abend({0x806}, fmt::format("IEA703I 806-4 MODULE {} NOT FOUND", printable(name)));
    }
    // The return is done here, so that a failure is reported at the call, and the entry point is needed no more.
    execution.state().psw.address = execution.address_in(14);
    routine(execution);
}

} // namespace glasshouse::os
