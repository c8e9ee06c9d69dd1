#include "engine/rje/output_sender.hpp"

#include "engine/os/supervisor/system.hpp"

namespace glasshouse::rje {

namespace {

os::OutputReader open_output(CentralSite& site, os::JobNumber job, os::OutputId output, os::OutputPosition start) {
    auto reader = site.system.jobs().read_output(job, output, start);
    if (!reader) {
        throw dataset::DataError("it has gone from the queue");
    }
    return std::move(*reader);
}

BlockMaker maker_for(CentralSite& site, os::JobNumber job, const os::JobOutput& output, const StationOptions& station) {
    if (output.output_class != 'U') {
        return {station, output.output_class == 'B' ? Device::punch : Device::printer,
                output.control != dataset::ControlCharacters::none};
    }
    std::size_t longest = 80;
    for (os::OutputReader reader = open_output(site, job, output.id, {}); const auto line = reader.next();) {
        longest = std::max(longest, line->text.size());
    }
    return {station, Device::user_exit, false, std::min(longest, BlockMaker::longest_block)};
}

} // namespace

OutputSender::OutputSender(CentralSite& site, const RemoteJob& job, const os::JobOutput& output,
                           const StationOptions& station)
    : job_(job.number), output_(output.id),
      acknowledged_(job.output == output.id ? job.position : os::OutputPosition{}),
      reader_(open_output(site, job_, output_, acknowledged_)), maker_(maker_for(site, job_, output, station)) {
    read_line();
    read_line();
    if (line_ && acknowledged_ == os::OutputPosition{}) {
        line_->control = '1';
    }
    if (const auto heading = maker_.heading(); heading && line_) {
        blocks_.push_back(*heading);
    }
}

void OutputSender::read_line() {
    line_position_ = std::exchange(following_position_, reader_.position());
    line_ = std::exchange(following_, reader_.next());
}

std::optional<line::bsc::Frame> OutputSender::next() {
    if (blocks_.empty()) {
        while (line_ && maker_.add(*line_, following_ ? following_->control : '1')) {
            read_line();
        }
        blocks_ = maker_.take(!line_);
    }
    return blocks_.empty() ? std::nullopt : std::optional(blocks_.front());
}

void OutputSender::acknowledged() {
    blocks_.pop_front();
    if (blocks_.empty()) {
        acknowledged_ = line_position_;
    }
}

} // namespace glasshouse::rje
