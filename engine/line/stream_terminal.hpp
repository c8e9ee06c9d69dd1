#pragma once

#include "engine/core/text.hpp"
#include "engine/line/password_mask.hpp"
#include "engine/line/terminal.hpp"

namespace glasshouse::line {

/// A terminal whose keyboard and printer are a stream of UTF-8, such as a network call.
class StreamTerminal : private Terminal::Listener {
public:
    /// `changed` is called when there may be output to take, room for input, or an end to the call.
    /// It must not destroy this object.
    StreamTerminal(const TerminalKind& kind, End& end, std::function<void()> changed);

    /// At first the keys are not echoed. `erasure` is the echo of a backspace.
    void set_echo(bool on, std::string_view erasure = "\b \b") {
        echo_ = on;
        erasure_ = erasure;
    }
    /// Takes no more from the line while this much output is untaken.
    void print_ahead(std::size_t bytes) { most_untaken_ = bytes; }

    void attention() {
        terminal_->attention();
        mask_.end_line();
    }
    void feed(std::string_view bytes);
    /// False while so much is waiting, in either direction, that the stream should be left unread.
    bool wants_input() const;
    /// The central end has read every finished line.
    bool drained() const { return terminal_->backlog() == 0; }

    /// Output that is left untaken soon holds the central end back.
    std::string take_output();
    bool has_output() const { return !output_.empty(); }
    bool call_ended() const { return call_ended_; }

private:
    void printed(std::string_view text, bool keyed) override;
    void refused(char character) override;
    void hung_up() override { call_ended_ = true; }
    void progressed() override { changed_(); }
    bool can_print() const override;
    void take_key(char32_t character, std::string& keys);

    Utf8Decoder decoder_;
    PasswordMask mask_;
    std::function<void()> changed_;
    std::string output_;
    std::string erasure_;
    std::size_t most_untaken_ = 4096;
    bool echo_ = false;
    bool after_return_ = false;
    bool call_ended_ = false;
    std::unique_ptr<Terminal> terminal_;
};

} // namespace glasshouse::line
