// The I/O service routines as our own commands use them.

#include "engine/tso/io/input_stack.hpp"
#include "engine/tso/io/messages.hpp"
#include "engine/tso/io/reading.hpp"

namespace glasshouse::tso {

namespace {

using Purpose = LineRequest::Purpose;

Reply as_reply(const LineResult& result) {
    switch (result.kind) {
    case LineResult::Kind::typed:
        return {Reply::Outcome::line, result.text};
    case LineResult::Kind::from_job_input:
    case LineResult::Kind::from_stack:
        return {Reply::Outcome::line, result.text, false};
    case LineResult::Kind::attention:
        return {Reply::Outcome::attention};
    case LineResult::Kind::cannot_prompt:
        return {Reply::Outcome::cannot_prompt};
    default:
        return {Reply::Outcome::end_of_input, {}, false};
    }
}

void ask(const Caller& caller, LineRequest request, Caller::Answer answer) {
    read_line(caller, std::move(request),
              [answer = std::move(answer)](const LineResult& result) { answer(as_reply(result)); });
}

Message mode_message(const std::string& mode) {
    return {mode.empty() ? mode : " " + mode};
}

} // namespace

void Caller::put(std::string_view line) const {
    InputStack::of(*this).write(line);
}

void Caller::say(const Message& message) const {
    write_message(*this, message);
}

void Caller::fail(const Message& message) const {
    say(message);
    flush_stack();
    set_return_code(12);
}

void Caller::prompt(const Message& message, Answer answer) const {
    ask(*this, {.purpose = Purpose::reply, .message = message}, std::move(answer));
}

void Caller::prompt_hidden(const Message& message, Answer answer) const {
    ask(*this, {.purpose = Purpose::reply, .message = message, .hidden = true}, std::move(answer));
}

void Caller::next_command(const std::string& mode, Answer answer) const {
    ask(*this, {.purpose = Purpose::command, .message = mode_message(mode)}, std::move(answer));
}

void Caller::next_command_above(std::size_t depth, Answer answer) const {
    ask(*this, {.purpose = Purpose::command, .message = mode_message("READY"), .floor = depth}, std::move(answer));
}

void Caller::next_command_from_terminal(const std::string& mode, Answer answer) const {
    ask(*this, {.purpose = Purpose::command, .message = mode_message(mode), .from_terminal = true}, std::move(answer));
}

void Caller::get_line(const std::string& lead, Answer answer) const {
    ask(*this, {.message = {lead}, .continues = false}, std::move(answer));
}

void Caller::flush_stack() const {
    InputStack::of(*this).flush();
}

} // namespace glasshouse::tso
