#include "engine/os/jobs/queue/spool.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::os::spool {

namespace {

/// Two to a 2314 track, and one to a 2311 track.
constexpr unsigned spool_block_size = 3520;
constexpr std::size_t dscbs_closed_to_readers = 40;

dataset::Attributes line_attributes(dataset::ControlCharacters control) {
    return {dataset::Organization::sequential,
            {dataset::RecordKind::variable, true, control},
            spool_block_size - 4,
            spool_block_size};
}

std::unique_ptr<dataset::RecordWriter> create_spooled(dataset::Volume& volume, const std::string& name,
                                                      const dataset::Attributes& attributes, DateTime now,
                                                      unsigned keep_free) {
    if (volume.allocate(name, attributes, {1, quantum(volume)}, ordinal_date(now), keep_free) !=
        dataset::AllocateResult::allocated) {
        return nullptr;
    }
    return std::make_unique<dataset::RecordWriter>(volume, name, dataset::WriteFrom::start, keep_free);
}

} // namespace

std::string job_prefix(JobNumber job) {
    return fmt::format("{}J{:07}.", prefix, static_cast<std::uint32_t>(job));
}

std::string jcl_name(JobNumber job) {
    return job_prefix(job) + "JCL";
}

std::string in_stream_name(JobNumber job, unsigned number) {
    return fmt::format("{}I{:05}", job_prefix(job), number);
}

std::string output_name(JobNumber job, OutputId output) {
    return fmt::format("{}O{:05}", job_prefix(job), static_cast<unsigned>(output));
}

std::string temporary_name(JobNumber job, std::string_view name) {
    return fmt::format("{}{}{}", job_prefix(job), is_digit(name[0]) ? "R" : "T.", name);
}

unsigned quantum(dataset::Volume& volume) {
    return std::max(1U, volume.tracks().cylinders() * volume.geometry().heads / 40);
}

std::unique_ptr<dataset::RecordWriter> create_cards(dataset::Volume& volume, const std::string& name, DateTime now) {
    if (volume.free_dscbs() < dscbs_closed_to_readers) {
        return nullptr;
    }
    return create_spooled(volume, name, {dataset::Organization::sequential, dataset::format_fb, 80, spool_block_size},
                          now, 3 * quantum(volume));
}

std::unique_ptr<dataset::RecordWriter> create_sysout(dataset::Volume& volume, const std::string& name,
                                                     dataset::ControlCharacters control, DateTime now) {
    return create_spooled(volume, name, line_attributes(control), now, quantum(volume));
}

bool create_messages(dataset::Volume& volume, JobNumber job, DateTime now) {
    return volume.allocate(output_name(job, OutputId::messages), line_attributes(dataset::ControlCharacters::none),
                           {1, std::max(1U, quantum(volume) / 5)},
                           ordinal_date(now)) == dataset::AllocateResult::allocated;
}

void MessageWriter::write(std::string_view line) {
    writer_.put(ebcdic::encode(line));
}

std::string printable(const std::exception& error) {
    return to_upper(from_utf8(error.what()).value_or(error.what()));
}

} // namespace glasshouse::os::spool
