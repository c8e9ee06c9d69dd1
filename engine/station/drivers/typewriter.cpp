#include "engine/station/drivers/typewriter.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/ibm1130/codes.hpp"

#include <utility>

namespace glasshouse::station {

namespace console = ibm1130::console;

namespace {

Byte typing_code(char character) {
    if (character == '\n' || character == '\b') {
        return character == '\n' ? console::carrier_return : console::backspace;
    }
    return ibm1130::console_code(character).value_or(console::space);
}

bool within_logon_key(std::string_view line) {
    const std::size_t logon = line.find("LOGON");
    return logon != std::string_view::npos && line.find(',', logon) != std::string_view::npos;
}

} // namespace

void Typewriter::ask(const std::string& question, std::string_view replies, const std::function<void(char)>& then) {
    turns_.push_back({question, [then](const std::string& line) { then(line.front()); }, false, std::string(replies)});
}

void Typewriter::forget_reading() {
    const auto reading = [](const Turn& turn) { return turn.then && !turn.any_key && turn.replies.empty(); };
    if (begun_ && reading(turns_.front())) {
        begun_ = false;
        to_type_ += std::exchange(line_, {}).empty() ? "" : "\n";
    }
    std::erase_if(turns_, reading);
}

std::string Typewriter::question() const {
    return begun_ && selected_ && to_type_.empty() ? turns_.front().text.substr(0, turns_.front().text.find('\n')) : "";
}

void Typewriter::advance() {
    if (typing_) {
        return;
    }
    if (to_type_.empty() && !begun_ && !turns_.empty()) {
        to_type_ = turns_.front().text;
        begun_ = static_cast<bool>(turns_.front().then);
        if (!begun_) {
            turns_.pop_front();
        }
    }
    if (!to_type_.empty()) {
        typing_ = true;
        stub_.xio(DeviceCode::console, Function::write, 0, word(unsigned{typing_code(to_type_.front())} << 8U));
        to_type_.erase(0, 1);
    } else if (begun_ && !std::exchange(selected_, true)) {
        stub_.xio(DeviceCode::console, Function::control);
    }
}

void Typewriter::interrupt() {
    stub_.sense(DeviceCode::console, ibm1130::reset_responses, [this](Word status) {
        typing_ = typing_ && (status & console::printer_response) == 0;
        if ((status & console::keyboard_response) != 0) {
            stub_.xio(DeviceCode::console, Function::read, 0, 0, [this](Word key) { take_key(key); });
        }
    });
}

void Typewriter::take_key(Word key) {
    selected_ = false;
    const bool end = key == console::end_of_field_key;
    if ((std::exchange(spare_end_, false) && end) || !begun_) {
        return;
    }
    if (end || turns_.front().any_key) {
        spare_end_ = !end;
        end_line();
    } else if (key == console::erase_field_key) {
        line_.clear();
        to_type_ += '\n';
    } else if (key == console::backspace_key && !line_.empty()) {
        line_.pop_back();
        to_type_ += '\b';
    } else if (key != console::backspace_key) {
        const char character = ebcdic::decode(ibm1130::ebcdic_of_card_code(key).value_or(ebcdic::blank));
        to_type_ += within_logon_key(line_) ? '*' : character;
        line_ += character;
    }
}

void Typewriter::end_line() {
    begun_ = false;
    std::string line = std::exchange(line_, {});
    Turn& turn = turns_.front();
    to_type_ += line.empty() && turn.replies.empty() ? "" : "\n";
    if (!turn.replies.empty()) {
        line = std::string(trim(line));
        if (line.size() != 1 || turn.replies.find(line) == std::string::npos) {
            return;
        }
    }
    const Answered then = std::move(turn.then);
    turns_.pop_front();
    then(line);
}

} // namespace glasshouse::station
