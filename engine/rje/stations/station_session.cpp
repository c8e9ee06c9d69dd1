#include "engine/rje/stations/station_session.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::rje {

using line::bsc::Frame;

namespace {

constexpr std::size_t most_replies = 500;

bool is_rjstart(std::string_view card) {
    return Statement::is_on(card) && Statement::of_station(Statement::text_of(card)).operation() == "RJSTART";
}

} // namespace

StationSession::StationSession(CentralSite& site, UnitAddress line, std::string only)
    : site_(site), line_(line), only_(std::move(only)) {}

StationOptions StationSession::station_options() const {
    if (const auto found = site_.options.stations.find(station_.empty() ? only_ : station_);
        found != site_.options.stations.end()) {
        return found->second;
    }
    return {.type = sends_plain_text_ ? StationOptions::Type::ibm2780 : StationOptions::Type::processor};
}

bool StationSession::is_processor() const {
    return station_options().type == StationOptions::Type::processor;
}

bool StationSession::receive(const Frame& block) {
    if (block.heading && block.parts.empty()) {
        const std::string heading = ebcdic::decode(*block.heading);
        slow_ = heading == "D" || (slow_ && heading != "R");
        return true;
    }
    sends_plain_text_ = !block.transparent;
    const std::vector<std::string> cards = cards_in(block);
    // A station that has been restarted in the middle of a job begins again, even within DD DATA.
    if (!input_whole_ && entry_ && !cards.empty() && (cards.size() == 1 || slow_ || !entry_->shielded()) &&
        is_rjstart(cards.front())) {
        drop_unfinished_job();
    }
    input_whole_ = block.last;
    return std::ranges::all_of(cards, [this](const std::string& card) { return take_card(card); });
}

void StationSession::input_ended() {
    // In slow mode the operator is seeing to the reader, and the job goes on in the next transmission.
    if (!entry_ || slow_) {
        return;
    }
    input_whole_ ? entry_->finish() : drop_unfinished_job();
}

void StationSession::drop_unfinished_job() {
    continued_.clear();
    if (const auto name = entry_ ? entry_->abandon() : std::nullopt) {
        site_.post({station_, {}, message(Msg::job_cut_off, *name)});
    }
}

void StationSession::reply(std::string text) {
    if (replies_.size() <= most_replies) {
        replies_.push_back(replies_.size() == most_replies ? message(Msg::replies_skipped) : std::move(text));
    }
}

bool StationSession::is_ours(const HeldMessage& held) const {
    return !station_.empty() && (held.station == station_ || (!held.userid.empty() && held.userid == userid()));
}

const RemoteJob* StationSession::next_job() const {
    const auto found = std::ranges::find_if(site_.tables.jobs, [this](const RemoteJob& job) {
        return job.ended && !job.discontinued && job.destination == station_;
    });
    return found == site_.tables.jobs.end() || station_.empty() || output_stopped_ || ending_ ? nullptr : &*found;
}

bool StationSession::has_output() {
    return !slow_ && !signed_off_ &&
           (ending_ || !replies_.empty() || next_job() != nullptr ||
            std::ranges::any_of(site_.tables.messages, [this](const HeldMessage& each) { return is_ours(each); }));
}

std::optional<Frame> StationSession::next_block() {
    // A data set is not broken into for messages.
    if (message_blocks_.empty() && !sender_) {
        block_messages();
    }
    if (!message_blocks_.empty()) {
        return message_blocks_.front();
    }
    if (auto block = next_of_jobs()) {
        return block;
    }
    if (ending_ && !signed_off_ && is_processor()) {
        return Frame::heading_alone(ebcdic::encode("5"));
    }
    signed_off_ = ending_;
    return std::nullopt;
}

void StationSession::block_messages() {
    std::vector<std::string> lines(replies_.begin(), replies_.end());
    replies_in_blocks_ = lines.size();
    held_in_blocks_.clear();
    for (const HeldMessage& held : site_.tables.messages) {
        if (is_ours(held)) {
            lines.push_back(held_in_blocks_.emplace_back(held.text));
        }
    }
    BlockMaker maker(station_options(), Device::console, false);
    if (const auto heading = maker.heading(); heading && !lines.empty()) {
        message_blocks_.push_back(*heading);
    }
    for (const std::string& line : lines) {
        while (!maker.add({' ', line}, ' ')) {
            std::ranges::move(maker.take(false), std::back_inserter(message_blocks_));
        }
    }
    std::ranges::move(maker.take(true), std::back_inserter(message_blocks_));
}

void StationSession::messages_delivered() {
    replies_.erase(replies_.begin(),
                   replies_.begin() + static_cast<std::ptrdiff_t>(std::exchange(replies_in_blocks_, 0)));
    std::vector<HeldMessage>& all = site_.tables.messages;
    for (const std::string& text : held_in_blocks_) {
        const auto found =
            std::ranges::find_if(all, [&](const HeldMessage& each) { return is_ours(each) && each.text == text; });
        all.erase(found, found == all.end() ? found : found + 1);
    }
    if (!std::exchange(held_in_blocks_, {}).empty()) {
        site_.tables.write_messages();
    }
}

std::optional<Frame> StationSession::next_of_jobs() {
    if (ending_) {
        break_off(false);
    }
    while (const RemoteJob* job = sender_ ? site_.find(sender_->job()) : next_job()) {
        const os::JobNumber number = job->number;
        const std::vector<os::JobOutput> outputs = site_.outputs_of(*job);
        const os::OutputId output = outputs.empty() ? os::OutputId{} : outputs.front().id;
        try {
            if (!sender_ && !outputs.empty()) {
                sender_.emplace(site_, *job, outputs.front(), station_options());
                site_.stations.at(station_).receiving = number;
            }
            if (auto block = sender_ ? sender_->next() : std::nullopt) {
                return block;
            }
        } catch (const dataset::DataError& fault) {
            reply(message(Msg::output_unreadable, job->name, to_upper(fault.what())));
        }
        sender_.reset();
        site_.stations.at(station_).receiving.reset();
        site_.delivered(number, output);
    }
    sender_.reset();
    return std::nullopt;
}

void StationSession::acknowledged() {
    if (!message_blocks_.empty()) {
        message_blocks_.pop_front();
        if (message_blocks_.empty()) {
            messages_delivered();
        }
    } else if (sender_) {
        sender_->acknowledged();
    } else {
        signed_off_ = ending_;
    }
}

void StationSession::break_off(bool discontinued) {
    message_blocks_.clear();
    if (RemoteJob* job = sender_ ? site_.find(sender_->job()) : nullptr) {
        job->output = sender_->output();
        job->position = sender_->position();
        job->discontinued = discontinued;
        site_.changed();
        if (discontinued) {
            reply(message(Msg::output_interrupted, job->name));
        }
    }
    sender_.reset();
    if (!station_.empty()) {
        site_.stations.at(station_).receiving.reset();
    }
}

void StationSession::interrupted() {
    // A data set that has no block left is deleted first.
    next_of_jobs();
    break_off(false);
}

void StationSession::discontinued() {
    output_stopped_ = output_stopped_ || sender_.has_value();
    signed_off_ = ending_;
    break_off(true);
}

void StationSession::close_down() {
    if (!station_.empty() && !std::exchange(ending_, true)) {
        slow_ = false;
        reply(message(Msg::closing_down));
    }
}

void StationSession::detach() {
    drop_unfinished_job();
    break_off(false);
    if (site_.stations.erase(station_) > 0) {
        site_.tell_operator(message(Msg::station_detached, station_, line_.text()));
    }
    station_.clear();
    entry_.reset();
    replies_.clear();
    slow_ = output_stopped_ = ending_ = signed_off_ = false;
}

} // namespace glasshouse::rje
