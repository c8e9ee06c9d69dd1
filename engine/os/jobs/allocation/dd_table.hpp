#pragma once

#include "engine/os/jcl/job_description.hpp"
#include "engine/os/jobs/job.hpp"

#include <map>
#include <memory>

namespace glasshouse::dataset {
class Volume;
}

namespace glasshouse::os {

constexpr std::size_t most_dd_statements = 255;

/// What a DD statement has been given.
struct DdAllocation {
    const jcl::DdDescription* dd = nullptr;
    dataset::Volume* volume = nullptr; ///< null for a dummy or the terminal
    std::string name{};                ///< in the VTOC
    dataset::Attributes dcb{};
    bool created = false; ///< by this job, and not yet kept
    OutputId output{};
    /// What `dd` points to, if it was allocated while the step ran.
    std::shared_ptr<const jcl::DdDescription> dynamic{};
    /// The number of its entry in the TIOT.
    std::size_t entry = 0;
};

/// The DD statements of the step that is running, for all its tasks and programs. They may come and go.
class DdTable {
public:
    /// A DD statement, which gives the name, and those concatenated to it.
    using Parts = std::vector<DdAllocation>;
    /// It stays where it is for as long as anybody has it, in the table or not.
    using Group = std::shared_ptr<const Parts>;

    /// Null if there is none.
    Group find(std::string_view dd_name) const;
    /// In the order of the TIOT.
    std::vector<Group> groups() const { return {groups_.begin(), groups_.end()}; }
    /// Counts each of the parts.
    std::size_t size() const;
    bool uses(const dataset::Volume& volume) const;

    /// The others keep their entries, unless no gap is wide enough for it.
    Group add(Parts parts);
    void remove(const Group& group);
    /// Leaves it empty.
    Parts take_all();

    enum class Use { looked_at, open };
    void hold(const void* holder, const Group& group, Use use);
    void let_go(const void* holder);
    /// Whether a file has it open, or a program of the system's is relying on it.
    bool held(const Group& group) const;
    /// By way of any DD statement but `except`.
    bool is_open(const dataset::Volume* volume, std::string_view name, const DdAllocation* except = nullptr) const;

private:
    struct Hold {
        const void* holder;
        Group group;
        Use use;

        bool operator==(const Hold&) const = default;
    };

    std::vector<std::shared_ptr<Parts>> groups_;
    std::vector<Hold> holds_;
};

} // namespace glasshouse::os
