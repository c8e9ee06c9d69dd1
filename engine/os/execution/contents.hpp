#pragma once

#include "engine/language/linkage/load_module.hpp"
#include "engine/os/execution/region.hpp"
#include "engine/os/execution/service_call.hpp"

#include <list>

namespace glasshouse::os {

/// A program as a library holds it.
struct FoundProgram {
    std::string name;
    language::linkage::LoadModule module;
    language::linkage::DirectoryData data;
};

/// The step's own library or else the job's, and then the link and command libraries.
std::vector<dataset::Library> program_libraries(StepServices& step);
/// Throws Abend if the member is there but cannot be run.
std::optional<FoundProgram> find_program(std::span<const dataset::Library> libraries, const std::string& name);

/// The modules in a region, and who is using each.
class Contents {
public:
    struct Module {
        std::string name;
        Area area;
        s360::Address entry;
        language::linkage::ModuleAttributes attributes;
        /// The sections and labels, for naming an address.
        std::vector<language::object::Symbol> symbols{};
        std::map<std::string, s360::Address, std::less<>> identified{};
        unsigned loads = 0;
        unsigned calls = 0;
        /// A module that is not reusable is never called twice.
        bool called = false;

        s360::Address entry_for(std::string_view wanted) const;
    };

    Contents(Region& region, ProgramStorage& storage) : region_(region), storage_(storage) {}

    /// Throws Abend if there is no room. The module goes at the next `tidy` unless it is in use by then.
    Module& bring_in(const FoundProgram& program);
    /// A copy that may serve another call, or another LOAD; null if there is none.
    Module* usable(std::string_view name, bool for_call);
    Module* holding(s360::Address address);
    void tidy();

    const std::list<Module>& modules() const { return modules_; }
    /// Such as "SUB+00001C IN GO"; empty outside any module.
    std::string describe(s360::Address address);

    /// Is told of each module that has been brought in, before it runs.
    std::function<void(const Module&)> brought_in;

private:
    Region& region_;
    ProgramStorage& storage_;
    std::list<Module> modules_;
};

} // namespace glasshouse::os
