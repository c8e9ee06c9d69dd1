#pragma once

#include "engine/os/supervisor/dispatcher.hpp"
#include "engine/os/supervisor/subsystem.hpp"

namespace glasshouse::os {

/// Carries out the operator's commands, and keeps the subsystems that they start.
class MasterScheduler {
public:
    MasterScheduler(System& system, std::vector<Procedure> procedures);

    void command(std::string_view line);
    void stop_all();
    /// Removes, at the next dispatch, the subsystems that have finished.
    void reap() { task_.post(); }
    bool has_subsystems() const { return !started_.empty(); }
    Subsystem* started(std::string_view name) const {
        const auto found = started_.find(name);
        return found == started_.end() ? nullptr : found->second.get();
    }
    std::vector<std::string> started_names() const;
    bool in_use(std::string_view data_set_name) const;

private:
    void tidy();
    void start(std::string_view name, std::string_view operands);
    /// Null, after telling the operator, if it is not running.
    Subsystem* active(std::string_view name);

    System& system_;
    std::vector<Procedure> procedures_;
    std::map<std::string, std::unique_ptr<Subsystem>, std::less<>> started_;
    Task task_;
    bool stopping_ = false;
};

} // namespace glasshouse::os
