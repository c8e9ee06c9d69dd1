#include "engine/tso/io/terminal.hpp"

#include "engine/core/text.hpp"

namespace glasshouse::tso {

namespace {
constexpr std::size_t most_waiting = 1024;
} // namespace

void Terminal::put_text(std::string_view text) {
    output_ += printable(text);
}

void Terminal::put_line(std::string_view text) {
    put_text(trim_right(text));
    output_ += '\n';
}

bool Terminal::backed_up() const {
    return output_.size() > most_waiting;
}

std::optional<std::string> Terminal::get_line() {
    wants_line_ = input_.empty();
    if (wants_line_) {
        return std::nullopt;
    }
    std::string line = std::move(input_.front());
    input_.pop_front();
    return line;
}

std::string Terminal::take_output() {
    return std::exchange(output_, {});
}

void Terminal::entered(std::string_view typed) {
    input_.push_back(apply_backspaces(typed));
    ++lines_entered_;
    wants_line_ = hidden_ = false;
}

void Terminal::attention() {
    output_.clear();
    input_.clear();
    wants_line_ = hidden_ = false;
    ++attentions_;
}

} // namespace glasshouse::tso
