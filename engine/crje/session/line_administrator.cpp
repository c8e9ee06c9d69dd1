#include "engine/crje/session/line_administrator.hpp"

#include "engine/os/lines/terminal_test.hpp"
#include "engine/os/supervisor/system.hpp"

namespace glasshouse::crje {

namespace {

using Ending = os::LineEnding;

/// A terminal that will not take its last lines cannot hold up a closedown for longer.
constexpr Duration farewell_patience = std::chrono::seconds(15);

} // namespace

LineAdministrator::LineAdministrator(ControlTable& control, const LineOptions& options,
                                     std::function<void()> deactivated)
    : control_(control), options_(options), deactivated_(std::move(deactivated)),
      task_(control.system.dispatcher(), [this] { step(); }),
      line_(control.system.io().unit(options.unit), options.terminal, task_),
      logon_delay_(control.system.dispatcher(), task_) {}

void LineAdministrator::activate() {
    farewell_.reset();
    saying_farewell_ = false;
    state_ = State::starting;
    task_.post();
}

void LineAdministrator::deactivate(Msg farewell) {
    if (active() && !farewell_) {
        farewell_ = farewell;
        task_.post();
    }
}

void LineAdministrator::step() {
    const bool was_writing = line_.writing();
    const auto completion = line_.poll();
    // Outside a session, silence only means that the terminal is switched off.
    if (const os::LineErrors errors = line_.take_errors(); state_ == State::in_session) {
        count(errors, completion.has_value());
    }
    if (completion) {
        completed(*completion, was_writing);
    }
    if (deactivating() && state_ != State::hanging_up) {
        say_farewell();
    }
    // While the delay runs the line is not looked at, so a hang-up does not free it.
    if (!line_.busy() && (farewell_ || !logon_delay_.running())) {
        proceed();
    }
}

void LineAdministrator::completed(const os::LineCompletion& completion, bool was_writing) {
    if (state_ == State::hanging_up) {
        state_ = State::starting;
    } else if (completion.ending == Ending::lost || (completion.data_check && ++retries_ > os::most_line_retries)) {
        line_lost();
    } else if (completion.ending == Ending::halted || saying_farewell_) {
        return;
    } else if (state_ == State::awaiting_call) {
        state_ = State::awaiting_return;
    } else if (state_ == State::awaiting_return) {
        if (!was_writing && (completion.data_check || !run_terminal_test(completion.text))) {
            session_.emplace(control_, options_);
            state_ = State::in_session;
        }
    } else if (completion.ending == Ending::attention && !completion.data_check) {
        session_->attention(was_writing);
    } else if (completion.ending == Ending::too_long || completion.data_check) {
        session_->reenter(completion.data_check ? Msg::line_error_reenter : Msg::line_too_long);
    } else if (!was_writing) {
        take_line(completion.text);
    }
}

void LineAdministrator::take_line(const std::string& text) {
    retries_ = 0;
    if (!session_->logged_on() && !session_->asking() && run_terminal_test(text)) {
        return;
    }
    session_->entered(text);
    if (session_->take_wrong_guess()) {
        logon_delay_.start(control_.now());
    }
}

bool LineAdministrator::run_terminal_test(const std::string& request) {
    const auto reply = options_.online_test ? os::terminal_test_reply(request, options_.terminal) : std::nullopt;
    if (reply) {
        line_.write(*reply);
    }
    return reply.has_value();
}

void LineAdministrator::line_lost() {
    if (session_ && session_->logged_on()) {
        control_.system.console().write(
            fmt::format("IEA000I {},TP LINE ERROR,{},CRJE", unit().text(), session_->user().userid));
        session_->terminate(Msg::line_error, false);
    }
    hang_up();
}

void LineAdministrator::say_farewell() {
    if (!std::exchange(saying_farewell_, true)) {
        // The user's work is put away first, whatever the terminal then does.
        if (session_) {
            session_->terminate(*farewell_, true);
        }
        due_.reset();
        if (!line_.writing()) {
            line_.halt();
        }
        task_.post_after(farewell_patience);
    } else if (!task_.alarm_pending()) {
        session_.reset();
        line_.halt();
    }
}

void LineAdministrator::proceed() {
    if (state_ == State::inactive) {
        return;
    }
    if (session_) {
        converse();
    } else if (farewell_ && state_ != State::starting) {
        hang_up();
    } else if (farewell_) {
        if (task_.settled()) {
            state_ = State::inactive;
            deactivated_();
        }
    } else if (state_ == State::starting) {
        state_ = State::awaiting_call;
        line_.await_call();
    } else {
        line_.read_initial();
    }
}

void LineAdministrator::converse() {
    if (!due_) {
        due_ = session_->next();
    }
    // A step with nothing to send waits too, or a command list would book the drives far ahead of every other line.
    if (!task_.settled()) {
        return;
    }
    const Session::Step step = *std::exchange(due_, std::nullopt);
    line_.set_tab_stops(session_->tab_stops());
    switch (step.kind) {
    case Session::Step::Kind::write:
        line_.write(step.text);
        break;
    case Session::Step::Kind::read:
        line_.read(step.text);
        break;
    case Session::Step::Kind::await_request:
        line_.read_if_requested();
        break;
    case Session::Step::Kind::yield:
        task_.post();
        break;
    case Session::Step::Kind::end:
        session_.reset();
        state_ = State::awaiting_return;
        options_.terminal.switched ? hang_up() : task_.post();
        break;
    }
}

void LineAdministrator::hang_up() {
    session_.reset();
    due_.reset();
    retries_ = 0;
    state_ = State::hanging_up;
    line_.hang_up();
}

void LineAdministrator::count(const os::LineErrors& errors, bool completed) {
    counters_.transmissions += errors.retries + (completed ? 1 : 0);
    counters_.data_checks += errors.data_checks;
    counters_.interventions += errors.interventions;
    counters_.time_outs += errors.time_outs;

    const LineCounts& limits = options_.thresholds;
    const bool troubled = counters_.data_checks >= limits.data_checks ||
                          counters_.interventions >= limits.interventions || counters_.time_outs >= limits.time_outs;
    if (troubled) {
        control_.system.console().write(fmt::format("IEC801I {} THRESHOLD TRANS={:03} DC={:03} IR={:03} TO={:03}",
                                                    unit().text(), counters_.transmissions, counters_.data_checks,
                                                    counters_.interventions, counters_.time_outs));
    }
    if (troubled || counters_.transmissions >= limits.transmissions) {
        accumulators_ = totals();
        counters_ = {};
    }
}

LineStatus LineAdministrator::status() const {
    if (!session_) {
        return {active()};
    }
    return {true, true, session_->userid(), session_->in_edit_mode(), session_->asking()};
}

LineCounts LineAdministrator::totals() const {
    return {accumulators_.transmissions + counters_.transmissions, accumulators_.data_checks + counters_.data_checks,
            accumulators_.interventions + counters_.interventions, accumulators_.time_outs + counters_.time_outs};
}

} // namespace glasshouse::crje
