#include "engine/core/text.hpp"
#include "engine/os/execution/resident_routines.hpp"
#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::services {

ModuleRequest request_in_list(Execution& execution) {
    const ProgramStorage& storage = execution.storage();
    const s360::Address list = execution.address_in(15);
    return {storage.text(storage.address(list), 8), storage.address(list + 4)};
}

std::vector<dataset::Library> search_order(Execution& execution) {
    const std::string& task_library = execution.task().attached.library;
    std::vector<dataset::Library> libraries;
    if (!task_library.empty()) {
        libraries = execution.step().libraries(task_library);
    }
    std::ranges::copy(program_libraries(execution.step()), std::back_inserter(libraries));
    return libraries;
}

Contents::Module* find_module(Execution& execution, const ModuleRequest& request, bool for_call) {
    if (Contents::Module* const present = execution.contents().usable(request.name, for_call)) {
        return present;
    }
    std::vector<dataset::Library> libraries = search_order(execution);
    if (request.dcb != s360::Address()) {
        const auto own = execution.step().libraries(execution.open_files().file(request.dcb).dd_name());
        libraries.insert(libraries.begin(), own.begin(), own.end());
    }
    auto program = find_program(libraries, request.name);
    if (!program && find_resident_routine(execution, request.name)) {
        program = resident_program(request.name);
    }
    if (program && for_call && program->data.attributes.only_loadable) {
        throw Abend({0x406}, fmt::format("IEA703I 406 MODULE {} IS ONLY LOADABLE", printable(request.name)));
    }
    return program ? &execution.contents().bring_in(*program) : nullptr;
}

Contents::Module& require_module(Execution& execution, const ModuleRequest& request, bool for_call) {
    Contents::Module* const module = find_module(execution, request, for_call);
    if (module == nullptr) {
        throw Abend({0x806}, fmt::format("IEA703I 806-4 MODULE {} NOT FOUND", printable(request.name)));
    }
    return *module;
}

void link(Execution& execution) {
    const ModuleRequest request = request_in_list(execution);
    Contents::Module* const module = &require_module(execution, request, true);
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
    execution.transfer([&]() -> Contents::Module& { return require_module(execution, request, true); }, request.name);
}

void load(Execution& execution) {
    const ModuleRequest request{execution.storage().text(SignedAddress(execution.reg(0)).address, 8),
                                execution.address_in(1)};
    Contents::Module* const module = &require_module(execution, request, false);
    if (module->loads == 255) {
        throw Abend({0x906}, fmt::format("IEA703I 906 MODULE {} HAS BEEN LOADED 255 TIMES", printable(request.name)));
    }
    ++module->loads;
    execution.task().loaded.push_back(module);
    execution.reg(0) = module->entry_for(request.name).value();
    execution.reg(1) = static_cast<s360::Word>(module->area.length / 8);
    execution.reg(15) = 0;
}

void delete_module(Execution& execution) {
    const std::string name = execution.storage().text(SignedAddress(execution.reg(0)).address, 8);
    auto& loaded = execution.task().loaded;
    const auto found = std::ranges::find_if(loaded, [&name](const Contents::Module* each) {
        return each->name == name || each->identified.contains(name);
    });
    execution.reg(15) = found == loaded.end() ? 4 : 0;
    if (found != loaded.end()) {
        --(*found)->loads;
        loaded.erase(found);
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
