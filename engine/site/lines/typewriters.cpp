#include "engine/site/lines/typewriters.hpp"

#include "engine/core/text.hpp"
#include "engine/line/teletype.hpp"
#include "engine/site/settings/settings.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

namespace {

std::optional<line::Terminal::Key> line_key_of(view::TypewriterKey key) {
    using Key = line::Terminal::Key;
    switch (key) {
    case view::TypewriterKey::bid:
        return Key::bid;
    case view::TypewriterKey::request:
        return Key::request;
    case view::TypewriterKey::end_of_block:
        return Key::end_of_block;
    case view::TypewriterKey::end_of_transmission:
        return Key::end_of_transmission;
    case view::TypewriterKey::cancel:
        return Key::cancel;
    default:
        return std::nullopt;
    }
}

} // namespace

void Typewriter::type(std::string_view utf8) {
    if (const auto keys = from_utf8(utf8)) {
        type_keys(*keys);
    } else {
        notice("Nothing was typed: the text has a character with no EBCDIC code.");
    }
}

void Typewriter::print(std::string_view text, bool keyed) {
    if (!keyed) {
        mask_.printed(text);
    }
    const std::string masked = keyed ? mask_.keyed(text) : std::string(text);
    if (copy_) {
        copy_(masked, keyed);
    }
    std::string shown = to_utf8(masked);
    line_begun_ = keyed && !text.ends_with('\n');
    if (keyed && model_ == view::TypewriterModel::teletype) {
        // It cannot backspace, and marks a correction with the left arrow.
        std::ranges::replace(shown, '\b', '_');
    }
    auto* last = events_.empty() ? nullptr : std::get_if<view::Printed>(&events_.back());
    if (last != nullptr && last->typewriter == model_ && last->keyed == keyed) {
        last->text += shown;
    } else {
        events_.emplace_back(view::Printed{model_, shown, keyed});
    }
}

void Typewriter::notice(std::string text) {
    events_.emplace_back(view::Notice{std::move(text)});
}

ConsoleTypewriter::ConsoleTypewriter(UnitAddress unit, std::vector<view::Event>& events, Clock& clock,
                                     s360::Model50& machine, std::function<bool()> always_needs_request)
    : Typewriter(view::TypewriterModel::console, events), unit_(unit), clock_(clock),
      always_needs_request_(std::move(always_needs_request)), machine_(machine),
      console_(machine.attach(unit, std::make_unique<s360::Console>(clock))),
      soon_(clock.devices(), [this] { work(); }), look_again_(clock.timers(), [this] { work(); }) {
    console_.on_print([this](std::string_view text, s360::Console::Origin origin) {
        last_activity_ = clock_.now();
        print(text, origin == s360::Console::Origin::keyed);
    });
    console_.on_state_change([this] { soon_.start({}); });
}

void ConsoleTypewriter::type_keys(std::string_view keys) {
    if (!machine_.powered()) {
        notice("The console has no power: press POWER ON, and then LOAD.");
        return;
    }
    // A program may have let an earlier REQUEST pass.
    requested_ = requested_ && (console_.request_pending() || always_needs_request_());
    keys_.insert(keys_.end(), keys.begin(), keys.end());
    work();
}

void ConsoleTypewriter::work() {
    requested_ = requested_ && !console_.proceed();
    for (; console_.proceed() && !keys_.empty(); keys_.pop_front()) {
        keys_.front() == '\n' ? console_.end_of_block() : console_.type(keys_.front());
    }
    if (keys_.empty() || requested_) {
        return;
    }
    if (!machine_.loading() && time_to_request()) {
        requested_ = true;
        console_.press_request();
    } else if (machine_.load_failure().empty()) {
        look_again_.start(std::chrono::milliseconds(10));
    }
}

bool ConsoleTypewriter::time_to_request() const {
    constexpr auto patience = std::chrono::seconds(5);
    const bool at_rest = !machine_.running() && !clock_.devices().next_event();
    return always_needs_request_() || at_rest || clock_.now() - last_activity_ >= patience;
}

void ConsoleTypewriter::machine_reset() {
    last_activity_ = clock_.now();
    requested_ = false;
    if (!machine_.powered()) {
        keys_.clear();
    }
    soon_.start({});
}

void ConsoleTypewriter::press(view::TypewriterKey key) {
    if (key == view::TypewriterKey::cancel) {
        keys_.clear();
        console_.cancel();
    } else if (machine_.powered() && !console_.proceed()) {
        requested_ = true;
        console_.press_request();
    }
}

view::TypewriterState ConsoleTypewriter::state() const {
    return {model_, unit_, machine_.powered(), console_.proceed(), console_.request_pending()};
}

TerminalTypewriter::TerminalTypewriter(view::TypewriterModel model, std::vector<view::Event>& events, Clock& clock,
                                       std::vector<LineSocket> dial_lines)
    : Typewriter(model, events), dial_lines_(std::move(dial_lines)), clearing_(clock.devices(), [this] { unplug(); }) {}

void TerminalTypewriter::plug(const LineSocket& socket) {
    plug_outward(socket.kind, *socket.end);
    unit_ = socket.unit;
}

void TerminalTypewriter::plug_outward(const line::TerminalKind& kind, line::End& end) {
    unplug();
    line::Terminal::Listener& listener = *this;
    terminal_ = model_ == view::TypewriterModel::teletype ? std::make_unique<line::Teletype>(end, listener)
                                                          : line::Terminal::make(kind, end, listener);
}

void TerminalTypewriter::unplug() {
    clearing_.cancel();
    terminal_.reset();
    unit_.reset();
    dialled_ = false;
}

void TerminalTypewriter::originate() {
    const auto free = [](const LineSocket& each) { return !each.end->plugged(); };
    // From the top, so that the first lines stay free for callers from outside.
    const auto answering = std::find_if(dial_lines_.rbegin(), dial_lines_.rend(), [&](const LineSocket& each) {
        return free(each) && each.end->far_end_ready();
    });
    if (answering != dial_lines_.rend()) {
        plug(*answering);
        dialled_ = true;
    } else if (dial_lines_.empty()) {
        notice("This site has no switched ASCII line for the Teletype to dial.");
    } else {
        notice(std::ranges::any_of(dial_lines_, free)
                   ? "Nothing answers: LOAD the system, and type S CRJE on the console."
                   : "All the dial lines are busy.");
    }
}

void TerminalTypewriter::hung_up() {
    if (dialled_) {
        clearing_.start({});
    }
}

void TerminalTypewriter::type_keys(std::string_view keys) {
    if (!terminal_) {
        notice(model_ == view::TypewriterModel::teletype
                   ? "The Teletype has no call: press ORIG to dial in."
                   : "This terminal is on no line: plug it in at the patch panel.");
    } else if (terminal_->connected()) {
        terminal_->type(keys);
    } else if (!unit_) {
        notice("Nothing answers this terminal: the patch panel says why.");
    } else {
        notice(fmt::format("Nothing answers on line {}: LOAD the system, and type S {} on the console.", unit_->text(),
                           unit_ == first_tso_line || unit_ == last_tso_line ? "TSO" : "CRJE"));
    }
}

void TerminalTypewriter::press(view::TypewriterKey key) {
    if (key == view::TypewriterKey::attention && terminal_) {
        // Otherwise the rest of a file that is being typed in would be taken for commands.
        if (terminal_->forget_keys() > 0) {
            notice("What had been typed ahead has been dropped.");
        }
        terminal_->attention();
        end_line();
    } else if (key == view::TypewriterKey::originate && !terminal_) {
        originate();
    } else if (key == view::TypewriterKey::clear && dialled_) {
        unplug();
    } else if (const auto line_key = line_key_of(key); line_key && terminal_ && terminal_->connected()) {
        terminal_->press(*line_key);
        if (key != view::TypewriterKey::bid && key != view::TypewriterKey::request) {
            end_line();
        }
    } else if (line_key) {
        // As for any other key, a notice says why nothing answers.
        type_keys({});
    }
}

void TerminalTypewriter::refused(char character) {
    notice(fmt::format("This typewriter has no key for {}", to_utf8({&character, 1})));
}

view::TypewriterState TerminalTypewriter::state() const {
    if (!terminal_ || !terminal_->connected()) {
        return {model_, unit_};
    }
    const line::Terminal::Lamps lamps = terminal_->lamps();
    return {model_, unit_, true, terminal_->unlocked(), lamps.request_pending, lamps.receiving, lamps.data_check};
}

} // namespace glasshouse::site
