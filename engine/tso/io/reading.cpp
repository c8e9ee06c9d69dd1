#include "engine/tso/io/reading.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/io/input_stack.hpp"
#include "engine/tso/io/messages.hpp"

namespace glasshouse::tso {

namespace {

using Purpose = LineRequest::Purpose;
using Result = LineResult::Kind;
using os::WorkState;

/// It leaves room for the header, within a positive halfword.
constexpr std::size_t longest_line = 32'760;
constexpr Duration cost_of_a_turn = std::chrono::microseconds(100);
constexpr Duration time_of_a_rest = std::chrono::milliseconds(2);
constexpr unsigned turns_between_rests = 20;

/// One request, as work that is polled.
class Reading {
public:
    Reading(const Caller& caller, LineRequest request, std::function<void(const LineResult&)> finish)
        : caller_(caller), stack_(InputStack::of(caller)), terminal_(caller.environment().terminal()),
          request_(std::move(request)), finish_(std::move(finish)), announced_(request_.silent_at_first) {}

    WorkState operator()() {
        if (caller_.interrupted()) {
            return end(Result::attention);
        }
        if (request_.purpose == Purpose::reply) {
            return prompt();
        }
        if (request_.from_terminal) {
            return terminal_ != nullptr ? converse(nullptr) : read(stack_.bottom());
        }
        if (stack_.depth() <= request_.floor) {
            return end(Result::end);
        }
        const std::shared_ptr<InputSource> source = stack_.current();
        if (source->kind() == InputSource::Kind::barrier && request_.stops_at_barrier) {
            return end(Result::barrier);
        }
        if (!source->leads_to_terminal()) {
            return read(*source);
        }
        return terminal_ != nullptr ? converse(source.get()) : end(Result::end);
    }

private:
    WorkState end(Result kind, std::string text = {}) {
        finish_({kind, std::move(text)});
        return WorkState::done;
    }

    WorkState deliver(Result kind) {
        if (request_.purpose == Purpose::command) {
            forget_second_level(caller_);
        }
        return end(kind, std::move(line_));
    }

    /// Adds a physical line. False if it is continued.
    bool complete_with(std::string_view part) {
        if (std::exchange(mark_, ' ') == '+') {
            part.remove_prefix(std::min(part.find_first_not_of(" \t"), part.size()));
        }
        const std::string_view kept = trim_right(part);
        const bool continued = request_.continues && (kept.ends_with('-') || kept.ends_with('+'));
        mark_ = continued ? kept.back() : ' ';
        line_ += continued ? kept.substr(0, kept.size() - 1) : part;
        line_.resize(std::min(line_.size(), longest_line));
        return !continued;
    }

    void type(std::string_view message) const {
        const std::string_view text = shown_text(caller_, message);
        if (request_.editing) {
            terminal_->put_edited(text, *request_.editing);
            return;
        }
        for (const std::string_view line : split(text, '\n')) {
            terminal_->put_line(line);
        }
    }

    void announce() {
        if (request_.purpose == Purpose::data) {
            terminal_->put_text(request_.message.text);
        } else if (!request_.message.text.empty()) {
            type(request_.message.text);
        }
        if (request_.hidden) {
            terminal_->hide_next_line();
        }
        announced_ = true;
    }

    void answer_question_mark() {
        if (request_.purpose == Purpose::command) {
            write_second_level(caller_);
            announced_ = false;
            return;
        }
        const std::vector<std::string>& levels = request_.message.second_level;
        type(levels_shown_ < levels.size() ? levels[levels_shown_++] : no_information);
        if (request_.hidden) {
            terminal_->hide_next_line();
        }
    }

    /// `source` is null if the stack is being passed over.
    WorkState converse(InputSource* source) {
        if (!announced_) {
            if (terminal_->backed_up()) {
                return request_.waits_to_put ? WorkState::wait : end(Result::not_put);
            }
            announce();
        }
        const auto part = terminal_->get_line();
        if (!part) {
            return request_.waits_to_get || mark_ != ' ' ? WorkState::wait : end(Result::not_typed);
        }
        if (!complete_with(*part)) {
            return WorkState::more;
        }
        if (request_.purpose != Purpose::data && request_.answers_question_marks && trim(line_) == "?") {
            line_.clear();
            answer_question_mark();
            return WorkState::more;
        }
        if (source != nullptr && request_.purpose == Purpose::command && source->ends_with(line_)) {
            stack_.remove(*source);
            forget_second_level(caller_);
            line_.clear();
            announced_ = false;
            return WorkState::more;
        }
        return deliver(Result::typed);
    }

    WorkState prompt() {
        if (!announced_) {
            const std::shared_ptr<InputSource> source = stack_.current();
            if (auto reply = source->prepared_reply(caller_)) {
                return end(Result::typed, std::move(*reply));
            }
            if (terminal_ == nullptr || caller_.profile_has(upt::no_prompt) || !source->allows_prompts()) {
                return end(Result::cannot_prompt);
            }
        }
        return converse(nullptr);
    }

    WorkState pause() {
        if (!std::exchange(pausing_, true)) {
            terminal_->put_line(shown_text(caller_, "IKJ56762A PAUSE"));
        }
        const auto line = terminal_->get_line();
        if (!line) {
            return WorkState::wait;
        }
        if (trim(*line) == "?") {
            write_second_level(caller_);
        } else if (trim(*line).empty()) {
            forget_second_level(caller_);
        } else {
            terminal_->put_line(shown_text(caller_, "IKJ56761A INVALID RESPONSE, ENTER ? OR A NULL LINE"));
        }
        return WorkState::more;
    }

    /// Lets time pass while a procedure loops, as it would while a program did.
    WorkState rest() {
        if (++turns_ % turns_between_rests != 0) {
            return WorkState::more;
        }
        if (!rest_) {
            os::Execution& execution = caller_.execution();
            rest_ = std::make_shared<Timer>(execution.programs().clock().timers(), [&execution] { execution.wake(); });
        }
        rest_->start(time_of_a_rest);
        return WorkState::wait;
    }

    WorkState read(InputSource& source) {
        if ((terminal_ != nullptr && terminal_->backed_up()) || (rest_ && rest_->pending())) {
            return WorkState::wait;
        }
        // A source may never run dry, and only `more` gives the lines a turn.
        if (!std::exchange(yielded_, true)) {
            return WorkState::more;
        }
        const bool command = request_.purpose == Purpose::command;
        if (command && terminal_ != nullptr && has_second_level(caller_) && !source.exhausted(caller_)) {
            if (caller_.profile_has(upt::pause)) {
                return pause();
            }
            if (request_.guards_second_level && !fetched_) {
                return end(Result::second_level_unseen);
            }
        }
        if (command && stack_.is_bottom(source) && !std::exchange(announced_, true) && !request_.message.text.empty()) {
            stack_.show(shown_text(caller_, request_.message.text));
        }
        caller_.execution().charge(cost_of_a_turn);
        stack_.note_reading();
        fetched_ = true;
        pausing_ = false;
        return take(source, source.fetch(caller_, command ? InputSource::Use::command : InputSource::Use::data));
    }

    WorkState take(InputSource& source, const InputSource::Fetched& fetched) {
        using Kind = InputSource::Fetched::Kind;
        const bool bottom = stack_.is_bottom(source);
        const Result origin = bottom ? Result::from_job_input : Result::from_stack;
        if (fetched.kind == Kind::more || fetched.kind == Kind::wait) {
            return fetched.kind == Kind::more ? rest() : WorkState::wait;
        }
        if (fetched.kind == Kind::line && source.kind() != InputSource::Kind::data_set) {
            line_ = fetched.text.substr(0, longest_line);
            return deliver(origin);
        }
        if (fetched.kind == Kind::line) {
            return complete_with(fetched.text) ? deliver(origin) : WorkState::more;
        }
        if (mark_ != ' ') {
            return deliver(origin);
        }
        stack_.remove(source);
        if (fetched.kind == Kind::failed) {
            stack_.flush();
        }
        if (bottom || request_.purpose == Purpose::data) {
            return end(fetched.kind == Kind::failed && !bottom ? Result::failed : Result::end);
        }
        return WorkState::more;
    }

    Caller caller_;
    InputStack& stack_;
    Terminal* terminal_;
    LineRequest request_;
    std::function<void(const LineResult&)> finish_;

    std::shared_ptr<Timer> rest_;
    unsigned turns_ = 0;
    bool announced_;
    bool yielded_ = false;
    bool fetched_ = false;
    bool pausing_ = false;
    std::size_t levels_shown_ = 0;
    std::string line_;
    /// What ended the last physical line, if it is continued.
    char mark_ = ' ';
};

} // namespace

void read_line(const Caller& caller, LineRequest request, std::function<void(const LineResult&)> finish) {
    caller.execution().carry_on(Reading(caller, std::move(request), std::move(finish)));
}

} // namespace glasshouse::tso
