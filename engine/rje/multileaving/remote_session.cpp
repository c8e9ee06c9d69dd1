#include "engine/rje/multileaving/remote_session.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace ml = line::multileaving;
using Kind = ml::Event::Kind;

namespace {

/// With so many waiting, the station is told to send no more until it has taken some.
constexpr std::size_t replies_that_hold_up = 200;
constexpr std::size_t most_waiting_replies = 2000;
constexpr std::size_t longest_console_line = 120;

bool is_sign_off(std::string_view card) {
    return to_upper(trim(card)) == "/*SIGNOFF";
}

} // namespace

RemoteSession::RemoteSession(CentralSite& site, ml::Streams& streams, std::string station, UnitAddress line)
    : site_(site), streams_(streams), station_(std::move(station)), line_(line),
      printer_(site, streams, Rcb::printer, station_, [this](std::string text) { reply(std::move(text)); }),
      punch_(site, streams, Rcb::punch, station_, [this](std::string text) { reply(std::move(text)); }) {
    site_.stations.emplace(station_, AttachedStation{line, station_});
    site_.tell_operator(message(Msg::station_attached, station_, line.text()));
    reply(message(Msg::signed_on, station_));
    for (const auto& [number, text] : site_.tables.broadcasts) {
        reply(message(Msg::broadcast, number, text));
    }
}

void RemoteSession::reply(std::string text) {
    if (replies_.size() <= most_waiting_replies) {
        replies_.push_back(replies_.size() == most_waiting_replies ? message(Msg::replies_skipped) : std::move(text));
    }
}

void RemoteSession::take(const ml::Event& event) {
    const Rcb stream = event.record.rcb;
    if (event.kind == Kind::general) {
        signed_off_ = signed_off_ || event.record.srcb == ml::srcb::sign_off;
    } else if (event.kind == Kind::requested) {
        take_request(stream);
    } else if (event.kind == Kind::record) {
        take_record(event.record);
    } else if (event.kind == Kind::end_of_file) {
        readers_.at(stream).finish();
    } else if (event.kind == Kind::delivered && stream == Rcb::message) {
        message_delivered();
    } else if (event.kind == Kind::delivered) {
        (stream == Rcb::printer ? printer_ : punch_).delivered();
    }
}

void RemoteSession::take_request(Rcb reader) {
    JobEntry& entry =
        readers_.try_emplace(reader, site_, station_, station_, [this](std::string text) { reply(std::move(text)); })
            .first->second;
    drop_unfinished_job(entry);
    if (!closing_) {
        streams_.permit(reader);
    }
}

void RemoteSession::take_record(const ml::Record& record) {
    const std::string text = record.text();
    const bool command = record.rcb == Rcb::command;
    if (is_sign_off(text) && (command || !readers_.at(record.rcb).shielded())) {
        if (!command) {
            readers_.at(record.rcb).finish();
        }
        signed_off_ = true;
    } else if (!command && text == "/*DEL") {
        if (const auto name = readers_.at(record.rcb).abandon()) {
            reply(message(Msg::job_deleted, *name));
        }
    } else if (!command) {
        readers_.at(record.rcb).feed(padded(text, 80));
    } else if (!text.empty()) {
        try {
            obey(trim(text));
        } catch (const Refusal& refusal) {
            reply(refusal.what());
        }
    }
}

void RemoteSession::feed_streams() {
    const auto put_message = [this](const std::string& text, bool held) {
        streams_.put(ml::Record::of_text(Rcb::message, text.substr(0, longest_console_line)));
        on_their_way_.push_back(held ? std::optional(text) : std::nullopt);
    };
    if (!closing_) {
        printer_.feed();
        punch_.feed();
    }
    for (; !replies_.empty() && streams_.wants(Rcb::message); replies_.pop_front()) {
        put_message(replies_.front(), false);
    }
    if (on_their_way_.empty()) {
        for (const HeldMessage& held : site_.tables.messages) {
            if (held.station == station_ || held.userid == station_) {
                put_message(held.text, true);
            }
        }
    }
    streams_.set_wait_a_bit(replies_.size() >= replies_that_hold_up);
}

void RemoteSession::message_delivered() {
    const std::optional<std::string> text = on_their_way_.front();
    on_their_way_.pop_front();
    std::vector<HeldMessage>& all = site_.tables.messages;
    const auto found = std::ranges::find_if(all, [&](const HeldMessage& each) {
        return (each.station == station_ || each.userid == station_) && each.text == text;
    });
    if (found != all.end()) {
        all.erase(found);
        site_.tables.write_messages();
    }
}

void RemoteSession::drop_unfinished_job(JobEntry& entry) {
    if (const auto name = entry.abandon()) {
        site_.post({station_, {}, message(Msg::job_cut_off, *name)});
    }
}

void RemoteSession::close_down() {
    closing_ = true;
    reply(message(Msg::closing_down));
}

void RemoteSession::detach() {
    for (auto& [stream, entry] : readers_) {
        drop_unfinished_job(entry);
    }
    printer_.break_off();
    punch_.break_off();
    site_.stations.erase(station_);
    site_.tell_operator(message(Msg::station_detached, station_, line_.text()));
}

} // namespace glasshouse::rje
