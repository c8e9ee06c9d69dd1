#include "engine/line/typewriters/typewriter.hpp"

namespace glasshouse::line {

Typewriter::Typewriter(const TerminalKind& kind, End& end, Listener& listener)
    : Terminal(end, listener), code_(TypewriterCode::of(kind.code)) {}

void Typewriter::type(std::string_view keys) {
    for (const char key : keys) {
        if (code_.encode(key)) {
            keys_.push_back(key);
        } else {
            listener_.refused(key);
        }
    }
    send_keys();
}

Bytes Typewriter::strike(char key) {
    const Byte stored = code_.encode(key).value();
    const bool upper = (stored & TypewriterCode::shift_bit) != 0;
    Bytes codes;
    if (upper != keyboard_shifted_ && static_cast<Byte>(key) > ' ') {
        keyboard_shifted_ = upper;
        codes.push_back(upper ? control::upper_case : control::lower_case);
    }
    codes.push_back(static_cast<Byte>(stored & ~TypewriterCode::shift_bit));
    return codes;
}

void Typewriter::print(Byte code, std::string& text) {
    if (code == control::upper_case || code == control::lower_case) {
        printer_shifted_ = code == control::upper_case;
    } else if (const auto character =
                   code_.decode(static_cast<Byte>(printer_shifted_ ? code | TypewriterCode::shift_bit : code))) {
        text += *character;
    }
}

void Typewriter::echo(std::string_view typed) {
    if (!typed.empty()) {
        listener_.printed(typed, true);
    }
}

} // namespace glasshouse::line
