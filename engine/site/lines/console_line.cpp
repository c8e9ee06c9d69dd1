#include "engine/site/lines/console_line.hpp"

#include "engine/core/text.hpp"

namespace glasshouse::site {

namespace {

/// Nearly half an hour's printing, on a Teletype.
constexpr std::size_t most_unprinted = 16'384;
constexpr std::size_t longest_command = 1024;
constexpr std::string_view skip_notice = "\r\n(THIS TERMINAL HAS FALLEN BEHIND, AND MISSES SOME LINES HERE)\r\n";

} // namespace

ConsoleLine::ConsoleLine(Clock& clock, ConsoleTypewriter& console)
    : console_(console), line_(clock.devices()), soon_(clock.devices(), [this] { work(); }) {
    line_.central().set_ready(true);
    line_.central().watch([this] { work(); });
    console.on_copy([this](std::string_view text, bool keyed) { copy(text, keyed); });
}

void ConsoleLine::copy(std::string_view text, bool keyed) {
    if (keyed && own_lines_ > 0) {
        own_lines_ -= text.ends_with('\n') ? 1U : 0U;
    } else if (line_.central().carrier() && !skipping_) {
        for (const char character : text) {
            unsent_.insert(unsent_.end(), character == '\n' ? 1 : 0, '\r');
            unsent_.push_back(character);
        }
        skipping_ = unsent_.size() > most_unprinted;
        if (skipping_) {
            unsent_.insert(unsent_.end(), skip_notice.begin(), skip_notice.end());
        }
    }
    if (line_.central().carrier() || line_.central().has_input()) {
        soon_.start({});
    }
}

void ConsoleLine::work() {
    line::End& end = line_.central();
    if (end.take_break()) {
        typed_.clear();
        unsent_ = {'\r', '\n'};
        own_lines_ = 0;
    }
    // The next line waits until the machine has taken this one.
    while (end.has_input() && !console_.has_keys_waiting()) {
        const auto key = static_cast<char>(*end.receive());
        if (key == '\r') {
            own_lines_ = console_.state().connected ? 1 : 0;
            console_.type(to_utf8(apply_backspaces(std::exchange(typed_, {}))) + '\n');
        } else if (typed_.size() < longest_command) {
            typed_ += key;
        }
    }
    if (!end.has_input() && end.take_hang_up()) {
        typed_.clear();
        unsent_.clear();
    }
    for (; !unsent_.empty() && end.room() > 0; unsent_.pop_front()) {
        end.send(static_cast<Byte>(unsent_.front()));
    }
    skipping_ = skipping_ && !unsent_.empty();
    end.set_listening(unsent_.empty());
}

} // namespace glasshouse::site
