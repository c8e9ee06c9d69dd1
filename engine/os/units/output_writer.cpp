#include "engine/os/units/output_writer.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/media/card.hpp"
#include "engine/os/supervisor/installation.hpp"
#include "engine/s360/devices/printer.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr char punch_class = 'B';
/// In place of a class. The rest of the claim is the ids of the exceptions, two bytes each.
constexpr char station_claim = '*';
constexpr Byte punch_and_feed = 0x01;

/// The 1403 moves the paper after printing, so a line is written with the control character of the next.
Byte write_command(char next_control) {
    if (const auto lines = std::string_view("+ 0-").find(next_control); lines != std::string_view::npos) {
        return s360::Printer::write_and_space(static_cast<unsigned>(lines));
    }
    const auto channel = parse_number({&next_control, 1}, 13);
    return channel ? s360::Printer::write_and_skip(*channel) : s360::Printer::write_and_space(1);
}

} // namespace

OutputWriter::OutputWriter(Dispatcher& dispatcher, IoSupervisor& io, JobQueue& jobs, OperatorConsole& console)
    : printer_(io.unit(printer_unit)), punch_(io.unit(punch_unit)), jobs_(jobs), console_(console),
      task_(dispatcher, [this] { step(); }) {
    printer_.set_owner(&task_);
    punch_.set_owner(&task_);
    task_.post();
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

void OutputWriter::step() {
    if (printer_.busy() || punch_.busy() || !task_.caught_up()) {
        return;
    }
    try {
        if (current_ || select()) {
            write_line();
        }
    } catch (const dataset::DataError& fault) {
        // A job that was cancelled under the writer is no fault.
        if (!current_ || jobs_.find(current_->job) != nullptr) {
            console_.write(fmt::format("IEF314I WRITER, OUTPUT UNREADABLE, {}", to_upper(fault.what())));
        }
        if (current_) {
            current_->line.reset();
            task_.post();
        }
    }
}

bool OutputWriter::select() {
    for (const Job* job : jobs_.jobs()) {
        if (job->state != JobState::ended) {
            continue;
        }
        const auto claimed = claimed_class(*job);
        const auto output =
            std::ranges::find_if(job->outputs, [&](const JobOutput& each) { return !withheld(*job, each); });
        if (output != job->outputs.end()) {
            current_.emplace(Work{job->number, *output, jobs_.read_output(job->number, output->id).value(), {}});
            current_->line = current_->reader.next();
            return true;
        }
        if (!claimed) {
            jobs_.purge(job->number);
        }
    }
    return false;
}

void OutputWriter::write_line() {
    if (!current_->line) {
        jobs_.delete_output(current_->job, current_->output.id);
        current_.reset();
        task_.post();
        return;
    }
    const PrintLine line = *std::exchange(current_->line, current_->reader.next());
    if (current_->output.output_class == punch_class) {
        punch_.write(punch_and_feed, ebcdic::encode(padded(line.text, media::Card::width)));
    } else {
        printer_.write(write_command(current_->line ? current_->line->control : '1'),
                       ebcdic::encode(padded(line.text, s360::Printer::width)));
    }
}

} // namespace glasshouse::os
