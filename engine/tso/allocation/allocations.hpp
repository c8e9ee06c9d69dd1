#pragma once

#include "engine/dataset/qualified_name.hpp"
#include "engine/tso/allocation/refusal.hpp"
#include "engine/tso/environment.hpp"

namespace glasshouse::tso {

/// How long an allocation lasts if nobody frees it.
enum class Tenure {
    task,     ///< until the task that made it has ended; it is outside the control limit
    reusable, ///< until it has been marked as not in use, and its name or its place is needed
    permanent
};

/// Allocates a cataloged data set, and gives its ddname. Open it with `caller.execution().step()`. Throws Refusal.
std::string allocate(const Caller& caller, const dataset::QualifiedName& name,
                     os::jcl::DataSetStatus status = os::jcl::DataSetStatus::shared, Tenure tenure = Tenure::task);
/// Throws Refusal.
void free_file(const Caller& caller, std::string_view dd_name);
/// DAIR's entry code X'2C', for all the tasks below the caller's and those that have ended.
void mark_not_in_use(const Caller& caller);

/// Dynamic allocation: changes to the step's DD statements while it runs. Calls throw Refusal, and never wait.
class Allocations : public Environment::Part {
public:
    using Group = os::DdTable::Group;

    /// As it is for a statement of the JCL.
    struct Status {
        Tenure tenure = Tenure::permanent;
        bool in_use = false;
        bool attribute_list = false;
        /// The control block of the task that is using it.
        s360::Address task{};
        bool task_ended = false;
        std::uint64_t idle_since = 0;
    };

    /// What FREE may override.
    struct Parting {
        os::jcl::Disposition disposition = os::jcl::Disposition::unstated;
        char sysout_class = 0;
    };

    explicit Allocations(Environment& environment);
    static Allocations& of(const Caller& caller) { return caller.environment().part<Allocations>(); }

    const os::DdTable& table() const { return job_.dd_table; }
    Status status(const os::DdAllocation& allocation) const;
    /// Those that have this data set, and this member if one is named, among their parts.
    std::vector<Group> holding(std::string_view data_set, std::string_view member = {}) const;
    /// Fills in what `dd` lacks from an attribute list, or from any other file.
    void take_attributes(std::string_view name, os::jcl::DdDescription& dd) const;

    /// The first part has the ddname, or none for one to be made up. The rest are concatenated to it for good. A data
    /// set with no name is temporary. `replace` frees whatever has the ddname.
    Group allocate(std::vector<os::jcl::DdDescription> parts, Tenure tenure, bool replace = false);
    void add_attribute_list(const std::string& name, const os::jcl::DdDescription& attributes);
    /// The current task takes it up again.
    void use(const Group& group);
    void free(const Group& group, const Parting& parting);
    void free(const Group& group) { free(group, {}); }
    /// None, if one is open. A disposition is carried out with the last.
    void free_all(const std::vector<Group>& groups, const Parting& parting);
    /// Before a data set is deleted or renamed: frees its allocations, and leaves it as it is.
    void free_data_set(const std::string& name, std::string_view undone);
    void concatenate(const std::vector<Group>& groups);
    void deconcatenate(const Group& group);

    void mark_not_in_use(const Group& group);
    void mark_not_in_use(s360::Address task);
    void mark_lower_tasks_not_in_use();

    void task_ended(const os::ProgramTask& task) override;

private:
    // placing.cpp
    void complete(os::jcl::DdDescription& dd);
    void locate(os::jcl::DdDescription& dd) const;
    os::Control control_for(const os::jcl::DdDescription& dd) const;
    void clear_way_for_new(const os::jcl::DdDescription& dd);
    os::DdAllocation place(const os::jcl::DdDescription& dd);
    void dispose(const os::DdAllocation& allocation, const Parting& parting);

    Group to_take_over(const std::vector<os::jcl::DdDescription>& parts) const;
    void make_way(std::size_t entries, bool limited);
    std::string unused_name();
    void mark_not_in_use_if(const std::function<bool(const Status&)>& chosen);
    void remove(const Group& group);
    void changed();

    os::Execution& execution_;
    os::JobContext& job_;
    std::size_t control_limit_;
    /// By the statement that has the ddname.
    std::map<const os::jcl::DdDescription*, Status> statuses_;
    unsigned names_made_ = 0;
    unsigned temporaries_made_ = 0;
    std::uint64_t marks_ = 0;
};

/// "DATA SET A.B", "SYSOUT DATA SET" and so on, for messages.
std::string subject_of(const os::jcl::DdDescription& dd);
bool deletes(const os::jcl::DdDescription& dd);
bool is_sysout_class(std::string_view text);

} // namespace glasshouse::tso
