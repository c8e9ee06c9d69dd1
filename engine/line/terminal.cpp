#include "engine/line/terminal.hpp"

#include "engine/line/ascii_terminal.hpp"
#include "engine/line/typewriters/ibm1050.hpp"
#include "engine/line/typewriters/ibm2740.hpp"
#include "engine/line/typewriters/ibm2741.hpp"

namespace glasshouse::line {

std::unique_ptr<Terminal> Terminal::make(const TerminalKind& kind, End& end, Listener& listener) {
    switch (kind.type) {
    case TerminalType::ibm2741:
        return std::make_unique<Ibm2741>(kind, end, listener);
    case TerminalType::ibm2740:
        return std::make_unique<Ibm2740>(kind, end, listener);
    case TerminalType::ibm1050:
        return std::make_unique<Ibm1050>(kind, end, listener);
    default:
        return std::make_unique<AsciiTerminal>(end, listener);
    }
}

Terminal::Terminal(End& end, Listener& listener) : end_(end), listener_(listener) {
    end_.set_ready(true);
    end_.watch([this] { work(); });
}

Terminal::~Terminal() {
    end_.watch({});
    end_.set_ready(false);
}

void Terminal::work() {
    if (end_.take_break()) {
        receive_break();
    }
    if (listener_.can_print()) {
        std::string text;
        while (const auto byte = end_.receive()) {
            receive(*byte, text);
        }
        if (!text.empty()) {
            listener_.printed(text, false);
        }
    }
    if (!end_.has_input() && end_.take_hang_up()) {
        keys_.clear();
        call_ended();
        listener_.hung_up();
    }
    if (end_.carrier()) {
        send_keys();
    }
    listener_.progressed();
}

} // namespace glasshouse::line
