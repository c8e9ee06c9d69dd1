#include "engine/station/system34/console.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

namespace {
/// At twice as many, the older half go.
constexpr std::size_t history_kept = 1000;
} // namespace

void Console::say(const std::string& text) {
    show(text);
    log(text);
}

void Console::write_history() {
    const std::vector<std::string> lines = std::exchange(unlogged_, {});
    if (lines.empty()) {
        return;
    }
    const FileName history{std::string(history_label)};
    try {
        disk_.append(history.label, lines);
        logged_ = logged_.value_or(2 * history_kept) + lines.size();
        if (*logged_ >= 2 * history_kept) {
            const std::vector<std::string> all = disk_.read(history).value_or(lines);
            logged_ = all.size() < 2 * history_kept ? all.size() : history_kept;
            disk_.write(history, std::span(all).last(*logged_));
        }
        history_failed_ = false;
    } catch (const Error& fault) {
        if (!std::exchange(history_failed_, true)) {
            show("THE HISTORY FILE CANNOT BE WRITTEN: " + from_utf8(fault.what()).value_or(""));
        }
    }
}

void Console::halt(const std::string& text, std::string options, std::function<void(char)> answered) {
    halts_.push_back({text, std::move(options), std::move(answered)});
    if (halts_.size() == 1) {
        say(current_halt());
        sound_alarm();
    }
}

std::string Console::current_halt() const {
    return halts_.empty() ? "" : fmt::format("OPTIONS ({}) {}", halts_.front().options, halts_.front().text);
}

void Console::answer(std::string_view reply) {
    reply = trim(reply);
    if (reply.size() != 1 || halts_.front().options.find(reply) == std::string::npos) {
        show("THAT IS NOT AN OPTION");
        show(current_halt());
        sound_alarm();
        return;
    }
    say(std::string(reply));
    const Halt halt = std::move(halts_.front());
    halts_.pop_front();
    if (!halts_.empty()) {
        say(current_halt());
    }
    halt.answered(reply.front());
}

} // namespace glasshouse::station::system34
