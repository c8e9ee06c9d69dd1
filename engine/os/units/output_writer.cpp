#include "engine/os/units/output_writer.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {
/// In place of a class. The rest of the claim is the ids of the exceptions, two bytes each.
constexpr char station_claim = '*';
} // namespace

OutputWriter::OutputWriter(Dispatcher& dispatcher, IoSupervisor& io, JobQueue& jobs, OperatorConsole& console,
                           bool separator_pages)
    : jobs_(jobs), printer_(dispatcher, io, printer_unit, jobs, console, availability()),
      punch_(dispatcher, io, punch_unit, jobs, console, availability()) {
    printer_.set({"ACDEFGHIJKLMNOPQRSTUVWXYZ0123456789", separator_pages});
    punch_.set({"B"});
}

UnitWriter::Available OutputWriter::availability() const {
    return [this](const Job& job, const JobOutput& output) {
        return !withheld(job, output) && !printer_.writing(job.number, output.id) &&
               !punch_.writing(job.number, output.id);
    };
}

void OutputWriter::look_for_work() {
    printer_.look_for_work();
    punch_.look_for_work();
}

void OutputWriter::claim(JobNumber job, char output_class) {
    jobs_.set_subsystem_data(job, Bytes{ebcdic::encode(output_class)});
}

void OutputWriter::claim_for_station(JobNumber job, const std::vector<OutputId>& written_here) {
    Bytes claim{ebcdic::encode(station_claim)};
    for (const OutputId output :
         std::span(written_here).first(std::min(written_here.size(), Job::most_subsystem_data / 2 - 1))) {
        claim.resize(claim.size() + 2);
        store16(claim, claim.size() - 2, static_cast<std::size_t>(output));
    }
    jobs_.set_subsystem_data(job, claim);
}

bool OutputWriter::withheld(const Job& job, const JobOutput& output) {
    if (claimed_class(job) != station_claim) {
        return claimed_class(job) == output.output_class;
    }
    for (std::size_t at = 1; at + 1 < job.subsystem_data.size(); at += 2) {
        if (OutputId{load16(job.subsystem_data, at)} == output.id) {
            return false;
        }
    }
    return std::string_view("ABU").find(output.output_class) != std::string_view::npos;
}

void OutputWriter::release(JobNumber job) {
    jobs_.set_subsystem_data(job, {});
    look_for_work();
}

std::optional<char> OutputWriter::claimed_class(const Job& job) {
    return job.subsystem_data.empty() ? std::nullopt : std::optional(ebcdic::decode(job.subsystem_data.front()));
}

} // namespace glasshouse::os
