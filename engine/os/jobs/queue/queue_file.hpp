#pragma once

#include "engine/dataset/records/block_file.hpp"
#include "engine/os/jobs/job.hpp"

#include <set>

namespace glasshouse::os {

/// SYS1.SYSJOBQE: a header block, and a chain of blocks for each job.
class QueueFile {
public:
    static dataset::AllocateResult create(dataset::Volume& volume, std::string_view name, OrdinalDate today);

    /// Throws dataset::DataError if it is damaged, or from a later version.
    QueueFile(dataset::Volume& volume, std::string_view name, std::map<JobNumber, Job>& jobs);

    /// Whether another job may come in, leaving room for the entries of the others to grow.
    bool has_room() const;
    /// A number that no job in the queue has.
    JobNumber take_number();
    /// False, with nothing changed, if there are too few free blocks.
    bool store(const Job& job);
    void erase(JobNumber number);

private:
    void shorten(std::vector<dataset::BlockNumber>& chain, std::size_t length);

    dataset::BlockFile blocks_;
    std::uint32_t last_number_ = 0;
    std::map<JobNumber, std::vector<dataset::BlockNumber>> chains_;
    std::set<dataset::BlockNumber> free_;
};

} // namespace glasshouse::os
