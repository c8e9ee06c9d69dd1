#include "engine/rje/multileaving/remote_line.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

namespace glasshouse::rje {

namespace ml = line::multileaving;
using Kind = ml::Event::Kind;

namespace {

using namespace std::chrono_literals;

/// Short, because the station cannot speak until it is over.
constexpr Duration host_idle_pause = 500ms;
constexpr Duration farewell_patience = 4s;
constexpr Duration bar_after_wrong_password = 1500ms;

ml::Rules host_rules(const line::bsc::Rules& given) {
    return {.role = ml::Role::host, .tries = given.tries, .silence = given.silence, .idle_pause = host_idle_pause};
}

std::string sign_on_field(const std::string& card, std::size_t column) {
    return to_upper(trim(padded(card, 80).substr(column - 1, 8)));
}

} // namespace

RemoteLine::RemoteLine(CentralSite& site, const LineOptions& options, std::function<void()> stopped)
    : site_(site), options_(options), stopped_(std::move(stopped)), task_(site.system.dispatcher(), [this] { step(); }),
      link_(host_rules(options.rules)),
      line_(site.system.io().unit(options.unit, os::BscLine::buffer_size), link_, task_) {
    task_.post();
}

line::bsc::Procedure::Counts RemoteLine::counts() const {
    const ml::Link::Statistics& all = link_.statistics();
    return {all.transmissions, all.data_checks + all.naks_received + all.invalid_responses + all.lost_data,
            all.time_outs};
}

void RemoteLine::look_again() {
    if (session_) {
        task_.post();
    }
}

void RemoteLine::stop() {
    if (!std::exchange(stopping_, true)) {
        farewell_by_ = site_.system.time() + (session_ ? farewell_patience : Duration::zero());
        if (session_) {
            session_->close_down();
        }
        task_.post();
    }
}

void RemoteLine::step() {
    const Time now = site_.system.time();
    try {
        work(now);
    } catch (const Error& fault) {
        site_.tell_operator(message(Msg::cannot_start, to_upper(fault.what())));
        stopping_ = true;
        link_.reset();
        line_.hang_up();
    }
    if (!task_.settled()) {
        return;
    }
    const bool barred = line_.at_rest() && barred_until_ > now;
    line_.proceed(now, barred ? barred_until_ : farewell_by_);
    if (at_rest()) {
        stopped_();
    }
}

void RemoteLine::work(Time now) {
    if (line_.collect(now)) {
        fail("THE CALL WAS LOST");
    }
    if (!connected()) {
        farewell_by_.reset();
        if (stopping_) {
            line_.hang_up();
        } else if (line_.at_rest() && now >= barred_until_) {
            line_.await_call();
        }
        return;
    }
    while (const auto event = link_.take_event()) {
        take(*event, now);
    }
    if (session_ && session_->signed_off()) {
        end_session();
        farewell_by_ = now;
    } else if (session_) {
        session_->feed_streams();
    }
    if (farewell_by_ && (now >= *farewell_by_ || link_.streams().drained())) {
        end_session();
        farewell_by_.reset();
        line_.hang_up();
    }
}

void RemoteLine::take(const ml::Event& event, Time now) {
    if (event.kind == Kind::connected) {
        end_session();
        // A station that has been refused gets no second guess in the same call.
        farewell_by_ = farewell_by_ ? std::optional(now) : std::nullopt;
    } else if (event.kind == Kind::failed) {
        fail(event.text);
    } else if (event.kind == Kind::noted) {
        site_.tell_operator(
            message(Msg::line_note, options_.unit.text(), session_ ? session_->station() : "", event.text));
        if (session_) {
            session_->reply(message(Msg::note, event.text));
        }
    } else if (session_) {
        session_->take(event);
    } else if (farewell_by_ || event.kind == Kind::delivered) {
        return;
    } else if (event.kind == Kind::general && event.record.srcb == ml::srcb::sign_on) {
        sign_on(event.record.text(), now);
    } else {
        refuse(message(Msg::sign_on_required), now);
    }
}

void RemoteLine::sign_on(const std::string& card, Time now) {
    const std::string name = sign_on_field(card, 16);
    const auto key = site_.tables.users.find(name);
    if (!card.starts_with("/*SIGNON") || !site_.options.is_multileaving_station(name) ||
        (key != site_.tables.users.end() && !key->second.matches(sign_on_field(card, 25)))) {
        // A name that is not known may be a password in the wrong columns.
        site_.tell_operator(message(Msg::sign_on_refused, options_.unit.text(),
                                    site_.options.stations.contains(name) ? name : "AN UNKNOWN REMOTE"));
        barred_until_ = now + bar_after_wrong_password;
        refuse(message(Msg::wrong_sign_on), now);
    } else if (site_.stations.contains(name)) {
        refuse(message(Msg::station_in_use, name), now);
    } else {
        link_.set_block_size(site_.options.stations.at(name).block_size);
        session_.emplace(site_, link_.streams(), name, options_.unit);
    }
}

void RemoteLine::refuse(const std::string& text, Time now) {
    link_.streams().put(ml::Record::of_text(ml::Rcb::message, text));
    link_.streams().put({ml::Rcb::general, ml::srcb::sign_off});
    farewell_by_ = now + farewell_patience;
}

void RemoteLine::fail(std::string_view cause) {
    if (session_) {
        site_.tell_operator(message(Msg::line_error, options_.unit.text(), session_->station(), cause));
    }
    end_session();
    farewell_by_.reset();
    line_.hang_up();
}

void RemoteLine::end_session() {
    if (session_) {
        session_->detach();
        session_.reset();
    }
}

} // namespace glasshouse::rje
