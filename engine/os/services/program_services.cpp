#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/execution/job_step.hpp"
#include "engine/os/services/services.hpp"

#include <fmt/core.h>

namespace glasshouse::os::services {

namespace {

/// A directory entry starts with the name, so the DE form of a call is read as the EP form is.
struct ModuleRequest {
    std::string name;
    s360::Address dcb;
};

ModuleRequest request_in_list(Execution& execution) {
    const ProgramStorage& storage = execution.storage();
    const s360::Address list = execution.address_in(15);
    return {storage.text(storage.address(list), 8), storage.address(list + 4)};
}

/// Null if no library has it.
Contents::Module* obtain(Execution& execution, const ModuleRequest& request, bool for_call) {
    if (Contents::Module* const present = execution.contents().usable(request.name, for_call)) {
        return present;
    }
    std::vector<dataset::Library> libraries = program_libraries(execution.step());
    if (request.dcb != s360::Address()) {
        const auto own = execution.step().libraries(execution.open_files().file(request.dcb).dd_name());
        libraries.insert(libraries.begin(), own.begin(), own.end());
    }
    const auto program = find_program(libraries, request.name);
    if (program && for_call && program->data.attributes.only_loadable) {
        throw Abend({0x406}, fmt::format("IEA703I 406 MODULE {} IS ONLY LOADABLE", printable(request.name)));
    }
    return program ? &execution.contents().bring_in(*program) : nullptr;
}

Abend not_found(const std::string& name) {
    return {{0x806}, fmt::format("IEA703I 806-4 MODULE {} NOT FOUND", printable(name))};
}

/// One of the system's own programs, called with a PARM field of its caller's choosing.
struct LinkedProgram {
    LinkedProgram(StepServices& step, std::string parm, std::unique_ptr<StepProgram> found)
        : description(step.description()), files(step.job(), description, step.allocations()),
          program(std::move(found)) {
        description.parm = std::move(parm);
    }

    jcl::StepDescription description;
    StepFiles files;
    std::unique_ptr<StepProgram> program;
};

void link_to_own(Execution& execution, const std::string& name) {
    auto program = make_system_program(name);
    if (!program) {
        throw not_found(name);
    }
    const ProgramStorage& storage = execution.storage();
    std::string parm;
    if (execution.address_in(1) != s360::Address()) {
        const s360::Address field = storage.address(execution.address_in(1));
        parm = ebcdic::decode(storage.fetch(field + 2, std::min<std::size_t>(storage.halfword(field), 100)));
    }
    execution.carry_on(
        [&execution, linked = std::make_shared<LinkedProgram>(execution.step(), parm, std::move(program))] {
            execution.charge(system_program_turn);
            try {
                if (linked->program->run(linked->files) != WorkState::done) {
                    linked->files.flush();
                    return WorkState::more;
                }
                linked->files.close();
            } catch (const std::exception&) {
                linked->files.discard();
                throw;
            }
            execution.reg(15) = static_cast<s360::Word>(linked->program->condition_code());
            return WorkState::done;
        });
}

} // namespace

void link(Execution& execution) {
    const ModuleRequest request = request_in_list(execution);
    Contents::Module* const module = obtain(execution, request, true);
    if (module == nullptr) {
        link_to_own(execution, request.name);
        return;
    }
    execution.call(
        module->entry_for(request.name),
        [&execution](const ProgramState& returned) {
            for (const std::size_t number : {0U, 1U, 15U}) {
                execution.reg(number) = returned.general[number];
            }
            execution.state().floating = returned.floating;
        },
        module);
}

void transfer_control(Execution& execution) {
    const ModuleRequest request = request_in_list(execution);
    execution.transfer(
        [&]() -> Contents::Module& {
            Contents::Module* const module = obtain(execution, request, true);
            return module != nullptr ? *module : throw not_found(request.name);
        },
        request.name);
}

void load(Execution& execution) {
    const ModuleRequest request{execution.storage().text(SignedAddress(execution.reg(0)).address, 8),
                                execution.address_in(1)};
    Contents::Module* const module = obtain(execution, request, false);
    if (module == nullptr) {
        throw not_found(request.name);
    }
    if (module->loads == 255) {
        throw Abend({0x906}, fmt::format("IEA703I 906 MODULE {} HAS BEEN LOADED 255 TIMES", printable(request.name)));
    }
    ++module->loads;
    execution.reg(0) = module->entry_for(request.name).value();
    execution.reg(1) = static_cast<s360::Word>(module->area.length / 8);
    execution.reg(15) = 0;
}

void delete_module(Execution& execution) {
    Contents::Module* const module =
        execution.contents().loaded(execution.storage().text(SignedAddress(execution.reg(0)).address, 8));
    execution.reg(15) = module == nullptr ? 4 : 0;
    if (module != nullptr) {
        --module->loads;
        execution.contents().tidy();
    }
}

void identify(Execution& execution) {
    constexpr std::size_t most_names = 255;
    const std::string name = execution.storage().text(execution.address_in(0), 8);
    const s360::Address entry = execution.address_in(1);
    Contents::Module* const module = execution.contents().holding(entry);
    s360::Word code = module == nullptr || module->identified.size() == most_names ? 12 : 0;
    for (const Contents::Module& other : execution.contents().modules()) {
        if (other.name == name) {
            code = 8;
        } else if (other.identified.contains(name)) {
            code = other.entry_for(name) == entry ? 4 : 20;
        }
    }
    if (code == 0) {
        module->identified[name] = entry;
    }
    execution.reg(15) = code;
}

} // namespace glasshouse::os::services
