#include "engine/tso/session/line_task.hpp"

#include "engine/os/jobs/queue/spool.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/tso/clock_text.hpp"
#include "engine/tso/io/terminal_control.hpp"
#include "engine/tso/session/mail.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using Ending = os::LineEnding;
using Request = os::TerminalLine::Request;

constexpr Duration time_to_stop = std::chrono::seconds(1);
/// A terminal that will not take its last lines cannot hold up a closedown for longer.
constexpr Duration time_for_farewell = std::chrono::seconds(15);

} // namespace

LineTask::LineTask(Users& users, const Options& options, const LineOptions& line, std::function<void()> stopped)
    : users_(users), options_(options), line_options_(line), stopped_(std::move(stopped)),
      task_(users.system().dispatcher(), [this] { step(); }),
      line_(users.system().io().unit(line.unit), line.terminal, task_),
      logon_delay_(users.system().dispatcher(), task_), patience_(users.system().dispatcher(), [this] {
          if (job_ && session_->stopping()) {
              job_->cancel();
          } else if (stopping_ && state_ == State::leaving) {
              call_lost_ = true;
          }
          task_.post();
      }) {
    task_.post();
}

void LineTask::stop() {
    if (!std::exchange(stopping_, true)) {
        if (job_) {
            session_->put_line("TIME SHARING IS CLOSING DOWN");
        }
        end_session();
    }
}

void LineTask::end_session() {
    if (job_) {
        session_->stop();
    } else if (state_ == State::in_call) {
        state_ = State::leaving;
    }
    patience_.post_after(job_ ? time_to_stop : time_for_farewell);
    task_.post();
}

void LineTask::step() {
    const Request request = line_.request();
    if (const auto completion = line_.poll()) {
        completed(*completion, request);
    }
    if (state_ == State::in_call) {
        converse();
    }
    session_ ? work_line() : between_calls();
}

void LineTask::completed(const os::LineCompletion& completion, Request request) {
    if (state_ == State::hanging_up) {
        state_ = State::starting;
    } else if (completion.ending == Ending::lost) {
        if (job_) {
            users_.system().console().write(
                fmt::format("IEA000I {},TP LINE ERROR,{},TSO", unit().text(), session_->userid()));
        }
        call_lost_ = true;
        end_session();
    } else if (completion.ending == Ending::halted) {
        return;
    } else if (state_ == State::awaiting_call) {
        state_ = State::awaiting_return;
    } else if (state_ == State::awaiting_return) {
        session_.emplace(users_, line_options_.terminal, [this] { task_.post(); });
        logon_.emplace(*session_, options_.procedure);
        state_ = State::in_call;
        take_line(completion.ending == Ending::done && !completion.data_check ? completion.text : "");
    } else if (request == Request::watch) {
        stirred_ = true;
    } else if (completion.data_check || completion.ending == Ending::too_long) {
        session_->put_line(completion.data_check ? "TRANSMISSION ERROR, REENTER" : "LINE TOO LONG, REENTER");
    } else if (completion.ending == Ending::attention) {
        session_->attention();
    } else if (request == Request::read && completion.mid_line && has_attention_key(*session_)) {
        session_->attention(true);
    } else if (request == Request::read) {
        take_line(completion.text);
    }
}

void LineTask::take_line(const std::string& text) {
    if (state_ == State::in_call) {
        session_->entered(text);
    }
}

void LineTask::converse() {
    if (call_lost_) {
        // Nobody will read it, and a program must not wait for it to be printed.
        session_->take_output();
    }
    if (job_) {
        if (!job_->run()) {
            log_off();
        }
    } else if (session_->take_attentions() > 0) {
        logon_.emplace(*session_, options_.procedure);
        log_on({});
    } else if (const auto line = session_->get_line()) {
        log_on(*line);
    }
}

void LineTask::log_on(std::string_view line) {
    os::System& system = users_.system();
    const Logon::Result result = logon_->answer(line);
    if (logon_->take_wrong_guess()) {
        logon_delay_.start(system.now());
    }
    task_.post();
    if (result != Logon::Result::admitted) {
        state_ = result == Logon::Result::refused ? State::leaving : state_;
        return;
    }
    const LogonRequest& request = logon_->request();
    try {
        job_.emplace(*session_, task_, request);
    } catch (const Error& fault) {
        session_->put_line("LOGON FAILED - " + os::spool::printable(fault));
        state_ = State::leaving;
        return;
    }
    session_->put_line(fmt::format("{} LOGON IN PROGRESS AT {} ON {}", request.userid, clock_text(system.now()),
                                   date_text(system.now())));
    session_->begin(request.userid, job_->number());
    if (request.mail) {
        for (const std::string& message : take_mail(system.volumes(), request.userid)) {
            session_->put_line(message);
        }
    }
}

void LineTask::log_off() {
    const DateTime now = users_.system().now();
    job_.reset();
    session_->put_line(
        fmt::format("{} LOGGED OFF TSO AT {} ON {}", session_->userid(), clock_text(now), date_text(now)));
    session_->end();
    const std::string command = std::exchange(session_->last_command, {});
    if (stopping_ || call_lost_ || command.empty()) {
        end_session();
        return;
    }
    logon_.emplace(*session_, options_.procedure);
    log_on(command);
}

void LineTask::work_line() {
    const bool leaving = state_ == State::leaving;
    if (line_.busy()) {
        // A typewriter's keyboard is not taken from its user, since what had been typed would be lost.
        const bool may_break_in = leaving || session_->stopping() || (!reading_hidden_ && session_->output_breaks_in());
        const bool wanted = leaving || session_->has_output() || session_->wants_line();
        if (call_lost_ || (line_.request() == Request::watch && wanted) ||
            (line_.request() == Request::read && may_break_in)) {
            line_.halt();
        }
        return;
    }
    if ((logon_delay_.running() && !stopping_) || (call_lost_ && !leaving) || !task_.settled()) {
        return;
    }
    if (session_->has_output() && !call_lost_) {
        line_.write(session_->take_output());
        // A program may be waiting for room.
        task_.post();
    } else if (leaving) {
        logon_.reset();
        session_.reset();
        call_lost_ = call_lost_ || line_options_.terminal.switched;
        state_ = State::awaiting_return;
        task_.post();
    } else if (session_->stopping()) {
        return;
    } else if (std::exchange(stirred_, false) || session_->wants_line()) {
        reading_hidden_ = session_->hides_line() || !job_;
        line_.read(session_->hides_line() ? conversation::password_blot() : "");
    } else {
        line_.watch();
    }
}

void LineTask::between_calls() {
    if (state_ == State::at_rest || state_ == State::hanging_up) {
        return;
    }
    if (line_.busy()) {
        if (stopping_) {
            line_.halt();
        }
    } else if (state_ != State::starting && (std::exchange(call_lost_, false) || stopping_)) {
        state_ = State::hanging_up;
        line_.hang_up();
    } else if (stopping_) {
        if (task_.settled()) {
            state_ = State::at_rest;
            stopped_();
        }
    } else if (state_ == State::starting) {
        state_ = State::awaiting_call;
        call_lost_ = stirred_ = false;
        line_.await_call();
    } else {
        line_.read_initial();
    }
}

} // namespace glasshouse::tso
