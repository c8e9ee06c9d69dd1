// The I/O service routines as our own commands use them.

#include "engine/tso/caller.hpp"
#include "engine/tso/environment.hpp"

namespace glasshouse::tso {

void Caller::put(std::string_view line) const {
    if (Terminal* const terminal = environment().terminal()) {
        terminal->put_line(line);
    }
}

void Caller::say(const Message& message) const {
    put(std::string_view(message.text).substr(message.text.find(' ') + 1));
}

void Caller::fail(const Message& message) const {
    say(message);
    flush_stack();
    set_return_code(12);
}

void Caller::prompt(const Message& message, Answer answer) const {
    say(message);
    get_line({}, std::move(answer));
}

void Caller::next_command(const std::string& mode, Answer answer) const {
    next_command_from_terminal(mode, std::move(answer));
}

void Caller::next_command_from_terminal(const std::string& mode, Answer answer) const {
    put(mode);
    get_line({}, std::move(answer));
}

void Caller::get_line(const std::string& lead, Answer answer) const {
    Terminal* const terminal = environment().terminal();
    if (terminal == nullptr) {
        then([answer] { answer({Reply::Outcome::end_of_input}); });
        return;
    }
    terminal->put_text(lead);
    execution_->carry_on([terminal, answer = std::move(answer)] {
        const auto line = terminal->get_line();
        if (line) {
            answer({Reply::Outcome::line, *line});
        }
        return line ? os::WorkState::done : os::WorkState::wait;
    });
}

void Caller::flush_stack() const {}

} // namespace glasshouse::tso
