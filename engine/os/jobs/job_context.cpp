#include "engine/os/jobs/job_context.hpp"

#include "engine/os/jobs/queue/former_contents.hpp"

namespace glasshouse::os {

DataSetPermission JobContext::permission(std::string_view data_set_name) const {
    return std::min(authority(data_set_name),
                    unexpired.contains(data_set_name) ? DataSetPermission::read : DataSetPermission::change);
}

DataSetPermission JobContext::authority(std::string_view data_set_name) const {
    if (data_set_name.starts_with(spool::job_prefix(number) + "T.") ||
        data_set_name.starts_with(spool::job_prefix(number) + "R")) {
        return DataSetPermission::change;
    }
    const std::string qualified = std::string(data_set_name) + '.';
    if (qualified.starts_with(spool::prefix) || data_set_name == JobQueue::data_set_name) {
        return DataSetPermission::none;
    }
    const JobOrigin& origin = job().origin;
    if (origin.remote() && data_set_name == "SYS1.BRODCAST") {
        return DataSetPermission::none; // it holds users' mail
    }
    if (origin.remote() && (qualified.starts_with("CRJE.") || qualified.starts_with("RJE."))) {
        // RJE's users are not CRJE's, whatever they are called.
        return (origin.subsystem == "CRJE" || origin.subsystem == "TSO") && data_set_name == "CRJE.LIB." + origin.owner
                   ? DataSetPermission::read
                   : DataSetPermission::none;
    }
    if (const std::string_view first = data_set_name.substr(0, data_set_name.find('.'));
        origin.subsystem == "TSO" && first != origin.owner && options.is_user && options.is_user(first)) {
        return DataSetPermission::read;
    }
    const bool protected_name = (origin.remote() && qualified.starts_with("SYS1.")) ||
                                data_set_name == dataset::Catalog::data_set_name ||
                                (options.in_use && options.in_use(data_set_name));
    return protected_name ? DataSetPermission::read : DataSetPermission::change;
}

unsigned JobContext::keep_free(dataset::Volume& volume) const {
    return &volume == &queue.spool() ? spool::quantum(volume) : 0;
}

void JobContext::settle_closed_data_sets() const {
    if (closes_are_final) {
        spool::drop_former_contents(queue.spool(), number, [this](const DataSetLocation& original) {
            return dd_table.is_open(queue.volumes().find(original.serial), original.name);
        });
    }
}

} // namespace glasshouse::os
