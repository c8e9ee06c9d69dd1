#pragma once

// A job's own data sets on the work pack: their names, and how space is shared out.

#include "engine/dataset/records/record_writer.hpp"
#include "engine/os/jobs/job.hpp"

namespace glasshouse::os::spool {

constexpr std::string_view prefix = "SYSJOBQ.";

std::string job_prefix(JobNumber job);
std::string jcl_name(JobNumber job);
std::string in_stream_name(JobNumber job, unsigned number);
std::string output_name(JobNumber job, OutputId output);
/// `name` is without its ampersands.
std::string temporary_name(JobNumber job, std::string_view name);

/// The secondary quantity of spooled data. As many tracks are kept free for jobs' messages alone, and twice as many
/// again are closed to readers, so that the jobs already in the queue can run.
unsigned quantum(dataset::Volume& volume);

/// Null if there is no room.
std::unique_ptr<dataset::RecordWriter> create_cards(dataset::Volume& volume, const std::string& name, DateTime now);
std::unique_ptr<dataset::RecordWriter> create_sysout(dataset::Volume& volume, const std::string& name,
                                                     dataset::ControlCharacters control, DateTime now);
bool create_messages(dataset::Volume& volume, JobNumber job, DateTime now);

/// Adds lines to a job's messages. Those for which even the reserve has no room are dropped.
class MessageWriter {
public:
    MessageWriter(dataset::Volume& volume, JobNumber job)
        : writer_(volume, output_name(job, OutputId::messages), dataset::WriteFrom::end) {}

    void write(std::string_view line);
    void flush() { writer_.flush(); }

private:
    dataset::RecordWriter writer_;
};

/// An exception's message as the printer would have it.
std::string printable(const std::exception& error);

} // namespace glasshouse::os::spool
