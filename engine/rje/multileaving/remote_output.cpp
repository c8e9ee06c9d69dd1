#include "engine/rje/multileaving/remote_output.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace ml = line::multileaving;

namespace {

constexpr std::size_t card_width = 80;

Byte motion_before(char control) {
    if (const std::size_t lines = std::string_view("+ 0-").find(control); lines != std::string_view::npos) {
        return static_cast<Byte>(ml::srcb::space + lines);
    }
    const auto channel = parse_number({&control, 1}, 13);
    return static_cast<Byte>(channel ? ml::srcb::skip + *channel : ml::srcb::space + 1);
}

/// As R1.PR1 for REMOTE1.
std::string device_name(const std::string& station, ml::Rcb stream) {
    const std::string number = station.substr(station.find_last_not_of("0123456789") + 1);
    return fmt::format("{}.{}", number.empty() ? station : 'R' + number, ml::name_of(stream));
}

} // namespace

RemoteOutput::RemoteOutput(CentralSite& site, ml::Streams& streams, Rcb stream, std::string station,
                           std::function<void(std::string)> reply)
    : site_(site), streams_(streams), stream_(stream), station_(std::move(station)), reply_(std::move(reply)) {}

std::optional<os::JobNumber>& RemoteOutput::job() {
    AttachedStation& attached = site_.stations.at(station_);
    return stream_ == Rcb::punch ? attached.punching : attached.receiving;
}

std::vector<os::JobOutput> RemoteOutput::outputs_of(const RemoteJob& job) const {
    std::vector<os::JobOutput> outputs = site_.outputs_of(job);
    std::erase_if(outputs,
                  [this](const os::JobOutput& each) { return (each.output_class == 'B') != (stream_ == Rcb::punch); });
    return outputs;
}

void RemoteOutput::feed() {
    if (!file_begun_ && marks_.empty() && !awaiting_forms_) {
        begin_file();
    }
    while (file_begun_ && streams_.wants(stream_)) {
        const RemoteJob* const entry = job() ? site_.find(*job()) : nullptr;
        try {
            if (line_) {
                put_line();
            } else if (entry != nullptr && !to_send_.empty()) {
                begin_output(*entry);
            } else {
                end_file();
            }
        } catch (const dataset::DataError& fault) {
            reply_(message(Msg::output_unreadable, entry == nullptr ? "" : entry->name, to_upper(fault.what())));
            line_.reset();
        }
        if (reader_ && !line_) {
            reader_.reset();
            finished_.push_back(to_send_.front());
            to_send_.pop_front();
        }
    }
}

void RemoteOutput::begin_file() {
    const auto next = std::ranges::find_if(site_.tables.jobs, [this](const RemoteJob& each) {
        return each.ended && each.destination == station_ && !outputs_of(each).empty();
    });
    if (next == site_.tables.jobs.end()) {
        return;
    }
    const std::vector<os::JobOutput> outputs = outputs_of(*next);
    if (outputs.front().forms != forms_) {
        forms_ = outputs.front().forms;
        awaiting_forms_ = true;
        reply_(message(Msg::mount_forms, next->name, device_name(station_, stream_),
                       forms_.empty() ? "STD" : printable(forms_)));
        return;
    }
    for (auto output = outputs.begin(); output != outputs.end() && output->forms == forms_; ++output) {
        to_send_.push_back(output->id);
    }
    job() = next->number;
    file_begun_ = true;
    streams_.request(stream_);
}

void RemoteOutput::begin_output(const RemoteJob& job) {
    const os::OutputId output = to_send_.front();
    const bool resumed = stream_ == Rcb::printer && job.output == output;
    // If it cannot be opened, it must still be passed over.
    finished_.push_back(output);
    to_send_.pop_front();
    reader_ = site_.system.jobs().read_output(job.number, output, resumed ? job.position : os::OutputPosition{});
    if (reader_) {
        finished_.pop_back();
        to_send_.push_front(output);
        line_ = reader_->next();
    }
}

void RemoteOutput::put_line() {
    const std::string text = std::move(line_->text);
    const os::OutputPosition after = reader_->position();
    line_ = reader_->next();
    const bool printer = stream_ == Rcb::printer;
    const std::size_t width = printer ? site_.options.stations.at(station_).print_size : card_width;
    // What is too wide for the device goes on in the next record, and is not lost.
    for (std::size_t at = 0; at == 0 || at < text.size(); at += width) {
        const bool last = at + width >= text.size();
        const char next_control = line_ ? line_->control : '1';
        streams_.put(ml::Record::of_text(stream_, std::string_view(text).substr(at, width),
                                         printer ? motion_before(last ? next_control : ' ') : ml::srcb::plain));
        Mark& mark = marks_.emplace_back(Mark{to_send_.front(), last ? std::optional(after) : std::nullopt});
        // A station may keep cards back until their file ends, so they are ours until then.
        mark.finished = printer ? std::exchange(finished_, {}) : mark.finished;
    }
}

void RemoteOutput::end_file() {
    streams_.put({stream_});
    marks_.push_back({.finished = std::exchange(finished_, {})});
    file_begun_ = false;
}

void RemoteOutput::delivered() {
    Mark mark = std::move(marks_.front());
    marks_.pop_front();
    if (const std::optional<os::JobNumber> number = job()) {
        for (const os::OutputId output : mark.finished) {
            site_.delivered(*number, output);
        }
    }
    if (mark.reached) {
        last_delivered_ = std::move(mark);
    }
    if (marks_.empty() && !file_begun_) {
        release_job();
    }
}

void RemoteOutput::release_job() {
    job().reset();
    reader_.reset();
    line_.reset();
    to_send_.clear();
    finished_.clear();
    last_delivered_.reset();
}

bool RemoteOutput::start() {
    return std::exchange(awaiting_forms_, false);
}

bool RemoteOutput::cancel() {
    const RemoteJob* const entry = job() ? site_.find(*job()) : nullptr;
    if (entry == nullptr) {
        return false;
    }
    const os::JobNumber number = entry->number;
    const std::vector<os::JobOutput> outputs = outputs_of(*entry);
    release_job();
    for (const os::JobOutput& output : outputs) {
        site_.delivered(number, output.id);
    }
    return true;
}

void RemoteOutput::let_go(os::JobNumber job) {
    if (this->job() == job) {
        release_job();
    }
}

void RemoteOutput::break_off() {
    RemoteJob* const entry = job() ? site_.find(*job()) : nullptr;
    if (entry != nullptr && last_delivered_ && stream_ == Rcb::printer) {
        entry->output = last_delivered_->output;
        entry->position = last_delivered_->reached.value_or(os::OutputPosition{});
        site_.tables.write_jobs();
    }
    release_job();
}

} // namespace glasshouse::rje
