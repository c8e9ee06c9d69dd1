#include "engine/language/assembler/listing/pages.hpp"

#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::language::assembler {

void Pages::begin(std::string title, std::string columns) {
    title_ = std::move(title);
    columns_ = std::move(columns);
    eject();
}

void Pages::begin_part(std::string_view title, std::string columns) {
    begin(fmt::format("{:^100}", title), std::move(columns));
    page_ = 0;
}

void Pages::space(unsigned lines) {
    if (lines >= room_) {
        eject();
    }
    for (; room_ > 0 && lines > 0; --lines) {
        print({});
    }
}

void Pages::print(std::string_view line) {
    char control = ' ';
    if (room_ == 0) {
        put('1', fmt::format("{} {}  PAGE {:4}", padded(deck_name_, 8), padded(title_, 100), ++page_));
        put('-', columns_);
        room_ = lines_a_page_;
        control = '0';
    }
    put(control, line);
    --room_;
}

void Pages::put(char control, std::string_view line) {
    waiting.emplace_back(1, control).append(trim_right(line.substr(0, width)));
    ++printed_;
}

} // namespace glasshouse::language::assembler
