#pragma once

#include "engine/ibm1130/bus.hpp"

#include <deque>
#include <string_view>

namespace glasshouse::ibm1130 {

/// The console printer and the keyboard.
class Console final : public Device {
public:
    /// Room text, in which '\n' is a carrier return with a line feed, and '\b' a backspace.
    using Typed = std::function<void(std::string_view text, bool red)>;

    explicit Console(Bus& bus);

    void on_type(Typed typed) { typed_ = std::move(typed); }
    /// The key, in card code, waits until a program selects the keyboard.
    void strike(Word key);
    /// '\n' is EOF and '\b' the backspace key. Characters that have no key are left out.
    void type(std::string_view text);
    void press_interrupt_request() { responses_.raise(console::interrupt_request); }
    /// Forgets the keys that are waiting.
    void restore_keyboard() { keys_.clear(); }
    void set_switch_at_console(bool at_console) { at_console_ = at_console; }
    bool keyboard_selected() const { return selected_; }

    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    void print(std::uint8_t code);
    void offer_key();
    void take_key();

    Bus& bus_;
    Responses responses_;
    Timer printing_;
    Timer keying_;
    Typed typed_ = [](std::string_view /*text*/, bool /*red*/) {};
    std::deque<Word> keys_;
    Word key_ = 0;
    std::size_t column_ = 0;
    bool red_ = false;
    bool selected_ = false;
    bool at_console_ = false;
};

} // namespace glasshouse::ibm1130
