#include "engine/line/teletype.hpp"

#include "engine/core/text.hpp"

namespace glasshouse::line {

Teletype::Teletype(End& end, Listener& listener) : Terminal(end, listener) {
    end_.set_character_time(std::chrono::milliseconds(100));
}

void Teletype::type(std::string_view keys) {
    const std::string capitals = to_upper(keys);
    keys_.insert(keys_.end(), capitals.begin(), capitals.end());
    send_keys();
}

void Teletype::attention() {
    keys_.clear();
    end_.send_break();
}

void Teletype::receive(Byte byte, std::string& text) {
    if ((byte >= ' ' && byte != 0x7F) || byte == '\n' || byte == '\b' || byte == '\a') {
        text += to_upper(std::string(1, static_cast<char>(byte)));
    }
}

void Teletype::send_keys() {
    // The prompt is printed first, and a break is seen before the next key.
    if (!keys_.empty() && unlocked() && !end_.has_input() && end_.unread_at_far_end() == 0) {
        const char key = keys_.front();
        keys_.pop_front();
        end_.send(static_cast<Byte>(key == '\n' ? '\r' : key));
        listener_.printed({&key, 1}, true);
    }
}

} // namespace glasshouse::line
