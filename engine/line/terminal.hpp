#pragma once

#include "engine/line/line.hpp"
#include "engine/line/terminal_kind.hpp"

#include <deque>
#include <memory>
#include <string>

namespace glasshouse::line {

/// A keyboard and a printer at the remote end of a line. It is switched on for as long as it exists.
class Terminal {
public:
    /// Whoever sits at the terminal. None of these calls may destroy it.
    class Listener {
    public:
        virtual ~Listener() = default;
        /// In the room's text, where '\n' is a carrier return with a line feed. `keyed` text is the user's own.
        virtual void printed(std::string_view text, bool keyed) = 0;
        /// A character was typed for which the keyboard has no key.
        virtual void refused(char character) = 0;
        /// The central end has ended the call, and all that it sent is printed.
        virtual void hung_up() = 0;
        /// Keys have been taken, or the keyboard has locked or unlocked.
        virtual void progressed() {}
        /// While this is false the terminal takes nothing from the line; call `work` when it is true again.
        virtual bool can_print() const { return true; }
    };

    /// The keys that work the line on a 2740 or a 1050.
    enum class Key { bid, request, end_of_block, end_of_transmission, cancel };

    struct Lamps {
        bool request_pending = false; ///< Bid or REQUEST has been pressed, and the line is not yet ours
        bool receiving = false;
        bool data_check = false; ///< the last block, in either direction, failed its check
    };

    static std::unique_ptr<Terminal> make(const TerminalKind& kind, End& end, Listener& listener);

    virtual ~Terminal();
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;

    /// Keys wait their turn, and none is lost. '\n' is RETURN.
    virtual void type(std::string_view keys) = 0;
    virtual void attention() = 0;
    /// A key that this model lacks does nothing.
    virtual void press(Key /*key*/) {}
    virtual bool unlocked() const = 0;
    virtual Lamps lamps() const { return {}; }
    /// Keys that are ready to go and that the central end has not yet read.
    std::size_t backlog() const { return keys_.size() + end_.unread_at_far_end(); }
    /// Returns how many had not been sent.
    std::size_t forget_keys() { return std::exchange(keys_, {}).size(); }
    bool connected() const { return end_.carrier(); }

    void work();

protected:
    Terminal(End& end, Listener& listener);

    /// Takes one byte from the line, and adds what it prints to `text`.
    virtual void receive(Byte byte, std::string& text) = 0;
    virtual void receive_break() {}
    virtual void send_keys() = 0;
    virtual void call_ended() {}

    End& end_;
    Listener& listener_;
    std::deque<char> keys_;
};

} // namespace glasshouse::line
