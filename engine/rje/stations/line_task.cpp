#include "engine/rje/stations/line_task.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace bsc = line::bsc;
using Mode = LineOptions::Mode;
using State = bsc::Link::State;

namespace {

using namespace std::chrono_literals;

/// Between the EOTs or polls of an idle line, which would otherwise go as fast as the processor can.
constexpr Duration idle_pause = 300ms;
constexpr Duration pause_after_refusal = 3s;
constexpr Duration pause_after_wrong_key = 1500ms;
/// For a command in slow input mode; and for anything at all from a processor that has dialled in.
constexpr Duration longest_think = 3min;
constexpr Duration closing_patience = 4s;

bsc::Rules rules_for(const LineOptions& options) {
    bsc::Rules rules = options.rules;
    rules.role = options.mode == Mode::multipoint ? bsc::Rules::Role::control : bsc::Rules::Role::secondary;
    return rules;
}

} // namespace

LineTask::LineTask(CentralSite& site, const LineOptions& options, std::function<void()> stopped)
    : site_(site), options_(options), stopped_(std::move(stopped)), task_(site.system.dispatcher(), [this] { step(); }),
      link_(rules_for(options)), line_(site.system.io().unit(options.unit, os::BscLine::buffer_size), link_, task_) {
    for (const std::string& station : is(Mode::multipoint) ? options.stations : std::vector<std::string>(1)) {
        sessions_.emplace_back(site, options.unit, station);
    }
    task_.post();
}

void LineTask::look_again() {
    if (connected()) {
        task_.post();
    }
}

void LineTask::stop() {
    if (!stop_by_) {
        stop_by_ = site_.system.time() + closing_patience;
        std::ranges::for_each(sessions_, &StationSession::close_down);
        task_.post();
    }
}

void LineTask::step() {
    const Time now = site_.system.time();
    wake_.reset();
    try {
        work(now);
    } catch (const Error& fault) {
        site_.tell_operator(message(Msg::cannot_start, to_upper(fault.what())));
        stop_by_ = now;
        link_.reset();
        line_.hang_up();
    }
    if (!task_.settled()) {
        return;
    }
    line_.proceed(now, wake_);
    if (at_rest()) {
        stopped_();
    }
}

void LineTask::work(Time now) {
    const bool was_connected = connected();
    if (line_.collect(now)) {
        fail("THE CALL WAS LOST");
    }
    if (!connected()) {
        if (stop_by_) {
            line_.hang_up();
        } else if (line_.at_rest()) {
            line_.await_call();
        }
        return;
    }
    if (!was_connected) {
        last_heard_ = now;
        answer_due_ = false;
    }
    while (const auto event = link_.take_event()) {
        take(*event, now);
    }
    const bool nobody =
        std::ranges::all_of(sessions_, [](const StationSession& each) { return each.station().empty(); });
    if (stop_by_ && (nobody || due(*stop_by_, now))) {
        end_sessions();
        line_.hang_up();
    } else if (link_.state() == State::deciding && due(quiet_until_, now)) {
        link_.accept();
    } else if (link_.state() == State::holding) {
        send_next(now);
    } else if (link_.state() == State::idle && connected()) {
        start_turn(now);
    }
}

bool LineTask::due(Time when, Time now) {
    if (when > now) {
        wake_ = std::min(wake_.value_or(when), when);
    }
    return when <= now;
}

void LineTask::take(Event event, Time now) {
    StationSession& session = sessions_.at(current_);
    const bool unheard = event == Event::timed_out || (event == Event::declined && is(Mode::multipoint));
    last_heard_ = unheard ? last_heard_ : now;
    answer_due_ = event == Event::ended || event == Event::aborted;
    switch (event) {
    case Event::acknowledged:
        session.acknowledged();
        break;
    case Event::interrupted:
        session.acknowledged();
        if (session.sending_job()) {
            session.interrupted();
            link_.end();
            quiet_until_ = now + options_.rules.reply_wait;
        }
        break;
    case Event::aborted:
        session.discontinued();
        quiet_until_ = now + idle_pause;
        break;
    case Event::declined:
        quiet_until_ = now + (is(Mode::multipoint) ? idle_pause : pause_after_refusal);
        break;
    case Event::block:
        take_block(now);
        break;
    case Event::ended:
        session.input_ended();
        break;
    case Event::disconnected:
        fail("THE STATION HAS DISCONNECTED");
        break;
    case Event::timed_out:
    case Event::rejected:
        fail(event == Event::rejected ? "A BLOCK WAS REFUSED TOO OFTEN" : "TIME-OUT");
        quiet_until_ = now + idle_pause;
        break;
    default:
        break;
    }
}

void LineTask::take_block(Time now) {
    StationSession& session = sessions_.at(current_);
    quiet_until_ = now;
    if (!session.receive(link_.block())) {
        link_.refuse();
        quiet_until_ = now + idle_pause;
        // Having said EOT, we need not wait for the station's.
        answer_due_ = true;
    }
    if (session.take_wrong_key()) {
        quiet_until_ = now + pause_after_wrong_key;
    }
}

void LineTask::send_next(Time now) {
    StationSession& session = sessions_.at(current_);
    if (auto block = session.next_block()) {
        link_.send(std::move(*block));
        return;
    }
    quiet_until_ = now + idle_pause;
    if (session.signed_off() && is(Mode::switched)) {
        link_.disconnect();
        line_.hang_up();
    } else {
        link_.end();
    }
    if (session.signed_off()) {
        session.detach();
    }
    task_.post();
}

void LineTask::start_turn(Time now) {
    StationSession& session = sessions_.at(current_);
    if (session.signed_off()) {
        session.detach();
        task_.post();
    } else if (is(Mode::multipoint)) {
        turn_of_multipoint(now);
    } else if (session.in_slow_mode() && due(last_heard_ + longest_think, now)) {
        fail("NOTHING CAME IN SLOW INPUT MODE");
        task_.post();
    } else if (is(Mode::switched)) {
        turn_of_switched(now);
    } else if (session.has_output() && due(quiet_until_, now)) {
        link_.bid();
    }
}

void LineTask::turn_of_switched(Time now) {
    StationSession& session = sessions_.front();
    // A processor and we take turns, by EOT. A 2780 is sent its output whenever the line is free.
    const bool our_turn = answer_due_ || !session.is_processor();
    if (session.has_output()) {
        if (due(our_turn ? quiet_until_ : std::max(quiet_until_, last_heard_ + options_.rules.reply_wait), now)) {
            answer_due_ = false;
            link_.bid();
        }
    } else if (answer_due_ && session.is_processor()) {
        if (due(last_heard_ + idle_pause, now)) {
            answer_due_ = false;
            link_.end();
            task_.post();
        }
    } else if ((session.is_processor() || session.station().empty()) && due(last_heard_ + longest_think, now)) {
        fail("THE LINE HAS FALLEN SILENT");
        task_.post();
    }
}

void LineTask::turn_of_multipoint(Time now) {
    if (!due(quiet_until_, now)) {
        return;
    }
    const auto address = [this](char StationOptions::*which) {
        return Bytes(2, ebcdic::encode(site_.options.stations.at(options_.stations.at(current_)).*which));
    };
    // Each station is polled, and then given its output, so that neither direction can starve the other.
    selected_last_ = !selected_last_ && sessions_.at(current_).has_output();
    if (selected_last_) {
        link_.bid(address(&StationOptions::selection));
    } else {
        current_ = (current_ + 1) % sessions_.size();
        link_.poll(address(&StationOptions::polling));
    }
}

void LineTask::fail(std::string_view cause) {
    StationSession& session = sessions_.at(current_);
    if (!session.station().empty()) {
        site_.tell_operator(message(Msg::line_error, options_.unit.text(), session.station(), cause));
    }
    connected() ? session.detach() : end_sessions();
    if (connected() && is(Mode::switched)) {
        link_.disconnect();
        line_.hang_up();
    }
}

void LineTask::end_sessions() {
    std::ranges::for_each(sessions_, &StationSession::detach);
}

} // namespace glasshouse::rje
