#include "engine/os/execution/contents.hpp"

#include "engine/os/jobs/job_context.hpp"
#include "engine/os/linkage/link_input.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

std::vector<dataset::Library> program_libraries(StepServices& step) {
    std::vector<dataset::Library> libraries = step.libraries(step.has_dd("STEPLIB") ? "STEPLIB" : "JOBLIB");
    for (const std::string_view name : {"SYS1.LINKLIB", "SYS1.CMDLIB"}) {
        const auto serial = step.job().catalog.locate(name);
        dataset::Volume* const volume = serial ? step.job().queue.volumes().find(*serial) : nullptr;
        const dataset::DataSet* const data_set = volume != nullptr ? volume->find(name) : nullptr;
        if (data_set != nullptr && data_set->attributes.organization == dataset::Organization::partitioned) {
            libraries.emplace_back(*volume, name);
        }
    }
    return libraries;
}

std::optional<FoundProgram> find_program(std::span<const dataset::Library> libraries, const std::string& name) {
    for (const dataset::Library& library : libraries) {
        const auto member = library.find(name);
        if (!member) {
            continue;
        }
        auto module = fetch_module(library, *member);
        if (!module) {
            throw Abend({0x106},
                        fmt::format("IEA703I 106-F {}({}) IS NOT A LOAD MODULE", library.data_set().name, name));
        }
        const auto data = *language::linkage::DirectoryData::read(member->user_data);
        if (!data.attributes.executable) {
            throw Abend({0x706}, fmt::format("IEA703I 706-4 MODULE {} IS MARKED NOT EXECUTABLE", name));
        }
        return FoundProgram{name, std::move(*module), data};
    }
    return std::nullopt;
}

s360::Address Contents::Module::entry_for(std::string_view wanted) const {
    const auto found = identified.find(wanted);
    return found == identified.end() ? entry : found->second;
}

Contents::Module& Contents::bring_in(const FoundProgram& program) {
    const auto origin = region_.get(program.module.length, Subpool::modules);
    if (!origin) {
        throw Abend({0x80A},
                    fmt::format("IEA705I 80A MODULE {} NEEDS {}K, WHICH THE REGION OF {}K DOES NOT HAVE FREE",
                                program.name, (program.module.length + 1023) / 1024, region_.whole().length / 1024));
    }
    storage_.store(*origin, program.module.image(origin->value()));
    Module& module = modules_.emplace_back(Module{program.name,
                                                  {*origin, program.module.length},
                                                  *origin + program.data.entry,
                                                  program.data.attributes,
                                                  program.module.symbols});
    if (brought_in) {
        brought_in(module);
    }
    return module;
}

Contents::Module* Contents::usable(std::string_view name, bool for_call) {
    const auto found = std::ranges::find_if(modules_, [&](const Module& module) {
        const auto& is = module.attributes;
        const bool available =
            for_call ? !module.called || (is.reusable && module.calls == 0) : module.loads > 0 || is.reusable;
        return module.identified.contains(name) || (module.name == name && (is.reenterable || available));
    });
    return found == modules_.end() ? nullptr : &*found;
}

Contents::Module* Contents::holding(s360::Address address) {
    const auto found =
        std::ranges::find_if(modules_, [address](const Module& module) { return module.area.holds(address); });
    return found == modules_.end() ? nullptr : &*found;
}

void Contents::tidy() {
    std::erase_if(modules_, [this](const Module& module) {
        return module.loads == 0 && module.calls == 0 && region_.free(module.area, Subpool::modules);
    });
}

std::string Contents::describe(s360::Address address) {
    const Module* const module = holding(address);
    if (module == nullptr) {
        return {};
    }
    const std::uint32_t offset = address.value() - module->area.start.value();
    for (const language::object::Symbol& symbol : module->symbols) {
        if (symbol.kind == language::object::SymbolKind::section && offset - symbol.address < symbol.length) {
            return fmt::format("{}+{:06X} IN {}", symbol.name, offset - symbol.address, module->name);
        }
    }
    return fmt::format("{}+{:06X}", module->name, offset);
}

} // namespace glasshouse::os
