#include "engine/line/line.hpp"

#include <algorithm>

namespace glasshouse::line {

End::End(Timeline& timeline)
    : notice_(timeline, [this] {
          // A copy, because the watcher may unplug itself.
          if (const auto changed = changed_) {
              changed();
          }
      }) {}

void End::watch(std::function<void()> changed) {
    changed_ = std::move(changed);
    if (!changed_) {
        character_time_.reset();
        window_ = capacity;
    }
    notify();
}

void End::set_listening(bool listening) {
    if (std::exchange(listening_, listening) != listening) {
        far_->notify();
    }
}

void End::set_ready(bool ready) {
    if (ready == ready_) {
        return;
    }
    far_->hung_up_ = far_->hung_up_ || carrier();
    ready_ = ready;
    if (ready) {
        arrived_.clear();
        hung_up_ = false;
        break_ = false;
    }
    far_->notify();
}

std::size_t End::send(ByteView bytes) {
    if (!carrier()) {
        return bytes.size();
    }
    const ByteView taken = bytes.first(std::min(bytes.size(), room()));
    for (const Byte byte : taken) {
        far_->arrived_.push_back(byte);
        show_tap(byte);
    }
    if (!taken.empty()) {
        far_->notify();
    }
    return taken.size();
}

std::optional<Byte> End::receive() {
    if (arrived_.empty()) {
        return std::nullopt;
    }
    const Byte byte = arrived_.front();
    arrived_.pop_front();
    far_->notify();
    return byte;
}

void End::discard_input() {
    if (has_input()) {
        arrived_.clear();
        far_->notify();
    }
}

void End::send_break() {
    if (carrier()) {
        far_->break_ = true;
        show_tap(std::nullopt);
        far_->notify();
    }
}

void End::show_tap(std::optional<Byte> byte) const {
    if (tap_) {
        tap_(true, byte);
    }
    if (far_->tap_) {
        far_->tap_(false, byte);
    }
}

void End::notify() {
    if (changed_ && !notice_.pending()) {
        notice_.start(Duration::zero());
    }
}

Line::Line(Timeline& timeline) : central_(timeline), remote_(timeline) {
    central_.far_ = &remote_;
    remote_.far_ = &central_;
}

} // namespace glasshouse::line
