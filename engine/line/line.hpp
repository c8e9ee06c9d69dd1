#pragma once

#include "engine/core/bytes.hpp"
#include "engine/core/timeline.hpp"

#include <algorithm>
#include <boost/circular_buffer.hpp>
#include <utility>

namespace glasshouse::line {

/// One end of a line. Each end takes what was sent to it at its own pace, and a full line holds the sender
/// back, so nothing is lost to type-ahead or a slow printer.
class End {
public:
    static constexpr std::size_t capacity = 512;

    /// `changed` is called, as an event of its own, after anything that the far end does; and once now.
    /// An empty function unplugs this end.
    void watch(std::function<void()> changed);
    bool plugged() const { return static_cast<bool>(changed_); }

    /// Data terminal ready. Raising it starts with an empty line toward this end; dropping it ends the call.
    void set_ready(bool ready);
    bool ready() const { return ready_; }
    /// The far end is ready, and has seen the end of any earlier call.
    bool far_end_ready() const { return far_->ready_ && !far_->hung_up_; }
    /// Both ends are ready.
    bool carrier() const { return ready_ && far_->ready_; }
    /// Whether the far end has ended a call since this was last asked, or since this end became ready.
    bool take_hang_up() { return std::exchange(hung_up_, false); }

    /// How many bytes `send` would take now.
    std::size_t room() const { return far_->window_ - std::min(far_->window_, unread_at_far_end()); }
    std::size_t unread_at_far_end() const { return far_->arrived_.size(); }
    /// Sends as many as there is room for, and returns that number. With no carrier they all go nowhere.
    std::size_t send(ByteView bytes);
    void send(Byte byte) { send(ByteView(&byte, 1)); }
    /// Bytes that arrived before a hang-up can still be received after it.
    std::optional<Byte> receive();
    bool has_input() const { return !arrived_.empty(); }
    void discard_input();

    /// A terminal that has a speed of its own says so, until it is unplugged.
    void set_character_time(Duration time) { character_time_ = time; }
    std::optional<Duration> far_character_time() const { return far_->character_time_; }
    /// Holds the far end to so many unread bytes, until this one is unplugged.
    void set_window(std::size_t bytes) { window_ = std::min(bytes, capacity); }
    /// This end is waiting for input. Bytes may be sent to it all the same.
    void set_listening(bool listening);
    bool far_end_listening() const { return far_->listening_ && !far_->break_; }

    /// A break overtakes any bytes that are still on the line.
    void send_break();
    bool take_break() { return std::exchange(break_, false); }

    /// Sees every byte that is sent either way. Nothing stands for a break.
    using Tap = std::function<void(bool from_this_end, std::optional<Byte> byte)>;
    void tap(Tap tap) { tap_ = std::move(tap); }

private:
    friend class Line;
    explicit End(Timeline& timeline);
    void notify();
    void show_tap(std::optional<Byte> byte) const;

    End* far_ = nullptr;
    std::function<void()> changed_;
    Timer notice_;
    boost::circular_buffer<Byte> arrived_{capacity};
    std::optional<Duration> character_time_;
    Tap tap_;
    std::size_t window_ = capacity;
    bool listening_ = false;
    bool ready_ = false;
    bool hung_up_ = false;
    bool break_ = false;
};

/// Carries bytes, break and carrier between two ends, which can be replugged while the system runs.
class Line {
public:
    /// `timeline` is the clock's device timeline.
    explicit Line(Timeline& timeline);

    End& central() { return central_; }
    End& remote() { return remote_; }

private:
    End central_;
    End remote_;
};

} // namespace glasshouse::line
