#include "engine/station/drivers/print_driver.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/ibm1130/codes.hpp"

#include <algorithm>

namespace glasshouse::station {

namespace printer1132 = ibm1130::printer1132;
namespace printer1403 = ibm1130::printer1403;

namespace {
constexpr Word print_buffer = 0x380;
constexpr std::size_t print_positions = 120;
/// A skip to a channel that the tape lacks ends here.
constexpr unsigned most_holes = 24;
} // namespace

void PrintDriver::print(std::string_view text) {
    for (text = trim_right(text); !text.empty();) {
        std::string line = to_upper(text.substr(0, print_positions));
        text.remove_prefix(line.size());
        std::ranges::replace_if(
            line, [](char each) { return ibm1130::wheel_characters.find(each) == std::string_view::npos; }, ' ');
        steps_.push_back({Step::Kind::text, 0, std::move(line)});
        space(text.empty() ? 0 : 1);
    }
}

void PrintDriver::space(unsigned lines) {
    steps_.insert(steps_.end(), lines, {Step::Kind::space});
}

void PrintDriver::list(std::string_view text) {
    print(text);
    space(1);
    steps_.push_back({Step::Kind::overflow});
}

void PrintDriver::advance(bool again) {
    if (!busy_ && !steps_.empty() && (again || !not_ready_)) {
        busy_ = true;
        stub_.sense(device(), 0, [this](Word status) { begin(status); });
    }
}

void PrintDriver::begin(Word status) {
    not_ready_ = (status & (has_1403_ ? printer1403::not_ready : printer1132::not_ready)) != 0;
    if (not_ready_) {
        busy_ = false;
        return;
    }
    ++steps_begun_;
    const Step& step = steps_.front();
    const Word channel_12 = has_1403_ ? printer1403::channel_12 : printer1132::channel(12);
    if (step.kind == Step::Kind::overflow && (status & channel_12) == 0) {
        end_step();
    } else if (has_1403_) {
        begin_on_1403(step);
    } else {
        begin_on_1132(step);
    }
}

void PrintDriver::begin_on_1403(const Step& step) {
    if (step.kind == Step::Kind::text) {
        const std::string line = padded(step.text, print_positions);
        for (std::size_t at = 0; at < print_positions; at += 2) {
            stub_.storage()[word(print_buffer + static_cast<unsigned>(at / 2))] =
                word(unsigned{ibm1130::code_1403(line[at])} << 8U | ibm1130::code_1403(line[at + 1]));
        }
        stub_.xio(device(), Function::initiate_write, 0, print_buffer);
    } else if (step.kind == Step::Kind::space) {
        stub_.xio(device(), Function::control);
    } else {
        stub_.xio(device(), Function::write, 0, printer1403::skip_to(step.channel));
    }
}

void PrintDriver::begin_on_1132(const Step& step) {
    Word order = printer1132::start_carriage;
    if (step.kind == Step::Kind::text) {
        order = printer1132::start_printer;
    } else if (step.kind == Step::Kind::space || printer1132::channel(step.channel) == 0) {
        order = printer1132::space;
    }
    holes_passed_ = 0;
    stub_.xio(device(), Function::control, order);
}

void PrintDriver::interrupt() {
    stub_.sense(device(), ibm1130::reset_responses, [this](Word status) {
        if (busy_ && !has_1403_) {
            respond_to_1132(status);
        } else if (busy_ && (status & (printer1403::print_complete | printer1403::carriage_complete)) != 0) {
            end_step();
        }
    });
}

void PrintDriver::respond_to_1132(Word status) {
    const Step& step = steps_.front();
    const auto stop = [this](Word order) {
        stub_.xio(device(), Function::control, order, 0, [this](Word /*nothing*/) { end_step(); });
    };
    if ((status & printer1132::emitter_response) != 0 && trim(step.text).empty()) {
        stop(printer1132::stop_printer);
    } else if ((status & printer1132::emitter_response) != 0) {
        stub_.xio(device(), Function::read, 0, 0, [this](Word emitted) { scan(emitted); });
    } else if ((status & printer1132::space_response) != 0) {
        end_step();
    } else if ((status & printer1132::channel(step.channel)) != 0 || ++holes_passed_ > most_holes) {
        stop(printer1132::stop_carriage);
    }
}

void PrintDriver::scan(Word emitted) {
    ibm1130::Storage& storage = stub_.storage();
    for (unsigned place = 0; place < printer1132::scan_words; ++place) {
        storage[printer1132::scan_field + place] = word(place + 1 == printer1132::scan_words ? 1U : 0U);
    }
    std::string& text = steps_.front().text;
    const char coming = ebcdic::decode(static_cast<Byte>(emitted >> 8U));
    for (unsigned position = 0; position < text.size(); ++position) {
        if (text[position] == coming) {
            storage[printer1132::scan_field + position / 16] |= word(0x8000U >> position % 16);
            text[position] = ' ';
        }
    }
}

void PrintDriver::end_step() {
    steps_.pop_front();
    busy_ = false;
}

} // namespace glasshouse::station
