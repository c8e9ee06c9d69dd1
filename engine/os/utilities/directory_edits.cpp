#include "engine/os/utilities/directory_edits.hpp"

#include "engine/os/jobs/allocation/dd_files.hpp"

namespace glasshouse::os {

void add_aliases(StepServices& step, std::string_view dd_name, std::string_view member,
                 std::span<const std::string> aliases) {
    const DdAllocation& allocation = step.allocation(dd_name).front();
    for (const std::string& alias : aliases) {
        dataset::Library library = library_to_change(step.job(), allocation);
        if (auto entry = library.find(member); entry && alias != member) {
            entry->name = alias;
            entry->alias = true;
            require_stowed(library.put_entry(*entry), allocation);
        }
    }
}

void set_user_data(StepServices& step, std::string_view dd_name, std::string_view member, ByteView user_data) {
    const DdAllocation& allocation = step.allocation(dd_name).front();
    require_stowed(library_to_change(step.job(), allocation).set_user_data(member, user_data), allocation);
}

void require_stowed(dataset::StowResult result, const DdAllocation& library) {
    if (result == dataset::StowResult::directory_full) {
        throw dd_abend("IEC217I", 0xB14, library, "THE DIRECTORY IS FULL");
    }
    if (result == dataset::StowResult::no_space) {
        throw library_full(library);
    }
}

} // namespace glasshouse::os
