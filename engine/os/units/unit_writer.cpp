#include "engine/os/units/unit_writer.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/media/cards/card.hpp"
#include "engine/os/supervisor/installation.hpp"
#include "engine/os/units/output_writer.hpp"
#include "engine/os/units/separator.hpp"
#include "engine/s360/devices/printer.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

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

UnitWriter::UnitWriter(Dispatcher& dispatcher, IoSupervisor& io, UnitAddress unit, JobQueue& jobs,
                       OperatorConsole& console, Available available)
    : unit_(unit), device_(io.unit(unit)), jobs_(jobs), console_(console), available_(std::move(available)),
      task_(dispatcher, [this] { step(); }) {
    device_.set_owner(&task_);
}

void UnitWriter::set(Settings settings) {
    settings_ = std::move(settings);
    task_.post();
}

bool UnitWriter::writing(JobNumber job, OutputId output) const {
    return current_ && current_->job == job && current_->output == output;
}

bool UnitWriter::cancel() {
    if (current_) {
        current_->reader.reset();
        current_->lines.clear();
        if (unit_ == printer_unit) {
            current_->lines.push_back({' ', "IEF301I THE OPERATOR CANCELLED THE REST OF THIS OUTPUT"});
        }
        task_.post();
    }
    return current_.has_value();
}

void UnitWriter::step() {
    if (!device_.busy() && task_.caught_up() && (current_ || select())) {
        write_line();
    }
}

/// A job that it has begun comes first, so that a job's output stays together.
bool UnitWriter::select() {
    if (const Job* const begun = jobs_.find(last_job_); begun != nullptr && take_from(*begun)) {
        return true;
    }
    last_job_ = {};
    bool taken = false;
    for (const Job* const job : jobs_.jobs()) {
        taken = take_from(*job);
        if (taken) {
            break;
        }
        if (job->state == JobState::ended && job->outputs.empty() && !OutputWriter::claimed_class(*job)) {
            jobs_.purge(job->number);
        }
    }
    return taken;
}

bool UnitWriter::take_from(const Job& job) {
    const auto output = std::ranges::find_if(job.outputs, [&](const JobOutput& each) {
        return settings_.classes.find(each.output_class) != std::string::npos && available_(job, each);
    });
    if (!settings_.started || job.state != JobState::ended || output == job.outputs.end()) {
        return false;
    }
    current_.emplace(Work{job.number, output->id});
    if (std::exchange(last_job_, job.number) != job.number && settings_.separators) {
        const auto lines = unit_ == printer_unit ? separator_page(job, output->output_class, jobs_.now())
                                                 : std::vector{separator_card(job, output->output_class, jobs_.now())};
        current_->lines.assign(lines.begin(), lines.end());
    }
    const std::size_t first = current_->lines.size();
    read_ahead(true);
    if (current_->lines.size() > first) {
        current_->lines.back().control = '1';
    }
    return true;
}

void UnitWriter::read_ahead(bool opening) {
    try {
        if (opening) {
            current_->reader = jobs_.read_output(current_->job, current_->output);
        }
        if (auto line = current_->reader ? current_->reader->next() : std::nullopt) {
            current_->lines.push_back(std::move(*line));
            return;
        }
    } catch (const dataset::DataError& fault) {
        // A job that was cancelled under the writer is no fault.
        if (jobs_.find(current_->job) != nullptr) {
            console_.write(fmt::format("IEF314I WRITER, OUTPUT UNREADABLE, {}", to_upper(fault.what())));
        }
    }
    current_->reader.reset();
}

void UnitWriter::write_line() {
    std::deque<PrintLine>& lines = current_->lines;
    if (lines.empty()) {
        jobs_.delete_output(current_->job, current_->output);
        current_.reset();
        task_.post();
        return;
    }
    const std::string text = std::move(lines.front().text);
    lines.pop_front();
    if (lines.empty()) {
        read_ahead(false);
    }
    if (unit_ == punch_unit) {
        device_.write(punch_and_feed, ebcdic::encode(padded(text, media::Card::width)));
    } else {
        device_.write(write_command(lines.empty() ? '1' : lines.front().control),
                      ebcdic::encode(padded(text, s360::Printer::width)));
    }
}

} // namespace glasshouse::os
