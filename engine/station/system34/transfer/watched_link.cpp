#include "engine/station/system34/transfer/watched_link.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

using Kind = line::bsc::Frame::Kind;

namespace {

constexpr std::size_t most_errors_held = 100;
constexpr std::size_t most_trace_entries = 2000;

std::string time_of(const Clock& clock) {
    const auto time = time_of_day(clock.date_time());
    return fmt::format("{:02}.{:02}.{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
}

void add_latest(std::vector<std::string>& entries, std::string entry, std::size_t most) {
    if (entries.size() == most) {
        entries.erase(entries.begin());
    }
    entries.push_back(std::move(entry));
}

} // namespace

void WatchedLink::note(std::string_view direction, const Frame& frame) {
    if (!plan_.trace) {
        return;
    }
    constexpr std::array names{"TEXT", "ENQ", "EOT", "NAK", "ACK0", "ACK1", "WACK", "RVI", "TTD", "DISC", "INVALID"};
    std::string entry =
        fmt::format("{} {} {}", time_of(clock_), direction, names.at(static_cast<std::size_t>(frame.kind)));
    if (frame.kind == Kind::block) {
        entry +=
            fmt::format(" {} {}{}", frame.text().size(), frame.last ? "ETX" : "ETB", frame.damaged ? " CHECK" : "");
    }
    add_latest(trace, std::move(entry), most_trace_entries);
}

void WatchedLink::note_error(std::string_view counter, bool permanent) {
    ++counters[std::string(counter)];
    add_latest(errors, fmt::format("{} {} {}", time_of(clock_), permanent ? "PERMANENT" : "TEMPORARY", counter),
               most_errors_held);
}

std::optional<WatchedLink::Frame> WatchedLink::take_output() {
    std::optional<Frame> frame;
    leaving_aside_ = !aside_.empty();
    if (leaving_aside_) {
        frame = aside_.front();
        aside_.pop_front();
    } else {
        frame = link_.take_output();
    }
    if (frame) {
        if (plan_.switched() && !identified_ && (frame->kind == Kind::enq || frame->kind == Kind::ack0)) {
            frame->address = plan_.own_id;
        }
        leaving_ = true;
        last_sent_ = frame->kind;
        note("SENT", *frame);
    }
    return frame;
}

void WatchedLink::transmitted(Time now) {
    leaving_ = false;
    if (!leaving_aside_) {
        link_.transmitted(now);
    }
}

void WatchedLink::received(const Frame& frame, Time now) {
    ++frames_heard_;
    note("RECEIVED", frame);
    if (frame.damaged || frame.kind == Kind::garbage) {
        note_error(frame.damaged ? "DATA CHECKS" : "INVALID RESPONSES", false);
    } else if (frame.kind == Kind::nak && last_sent_ == Kind::block) {
        note_error("NAKS RECEIVED", false);
    }
    forward_abort_ = after_ttd_ && (frame.kind == Kind::eot || frame.kind == Kind::disconnect);
    after_ttd_ = frame.kind == Kind::ttd;
    if (plan_.switched() && !identified_) {
        const bool names_itself = frame.kind == Kind::enq || frame.kind == Kind::ack0;
        wrong_id_ = names_itself && !plan_.their_id.empty() && frame.address != plan_.their_id;
        // A caller repeats its ID until it has ours, so an answering station is sure only at the next frame.
        identified_ = !wrong_id_ && (frame.kind == Kind::ack0 || (last_sent_ == Kind::ack0 && frame.kind != Kind::enq));
    }
    const bool selected =
        plan_.line == TransferPlan::Line::multipoint && frame.kind == Kind::enq &&
        (frame.address == Bytes{plan_.rules.selection} || frame.address == Bytes(2, plan_.rules.selection));
    if (selected && putting_ && aside_.empty()) {
        send_aside(Kind::rvi);
    } else if (!wrong_id_ && !(selected && putting_)) {
        link_.received(frame, now);
    }
}

void WatchedLink::advance(Time now) {
    const unsigned before = link_.counts().time_outs;
    link_.advance(now);
    if (link_.counts().time_outs > before) {
        note_error("RECEIVE TIME-OUTS", false);
    }
}

} // namespace glasshouse::station::system34
