#include "engine/os/lines/typewriter_control.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

constexpr std::size_t right_margin = 130;
/// For a tab beyond the stops that TABSET has told of.
constexpr std::size_t guessed_tab_travel = 30;

/// IHKLEW's rule: the carrier travels ten columns in about one character time.
std::size_t idles_for(std::size_t columns) {
    return (24 + columns) / 10;
}

} // namespace

void TypewriterControl::Input::add(const LineIo::Result& result) {
    auto text = result.data.begin();
    if (!started) {
        text = std::ranges::find(result.data, line::control::circle_d);
        headless = headless ||
                   std::any_of(result.data.begin(), text, [](Byte code) { return code != line::control::circle_c; });
        started = text != result.data.end();
        text += started ? 1 : 0;
    }
    if (stored.size() <= longest_kept) {
        stored.insert(stored.end(), text, result.data.end());
    }
    if (!result.data.empty()) {
        last = result.data.back();
    }
    garbled = started && (garbled || result.data_check);
}

void TypewriterControl::cut_short() {
    column_ = furthest_column_;
}

std::size_t TypewriterControl::move_carrier(char character) {
    const std::size_t from = column_;
    if (character == '\n') {
        column_ = 0;
        return idles_for(from);
    }
    if (character == '\t') {
        const auto stop = std::ranges::upper_bound(stops_, from + 1);
        column_ = stop == stops_.end() ? from + guessed_tab_travel : *stop - 1;
    } else {
        column_ = character == '\b' ? std::max<std::size_t>(from, 1) - 1 : from + 1;
    }
    column_ = std::min(column_, right_margin);
    furthest_column_ = std::max(furthest_column_, column_);
    return character == '\t' ? idles_for(column_ - from) : 0;
}

Bytes TypewriterControl::encode(std::string_view text) {
    const auto& code = line::TypewriterCode::of(kind_.code);
    Bytes stored(std::exchange(idles_owed_, 0), line::control::idle);
    furthest_column_ = column_;
    for (const char c : text) {
        stored.push_back(code.encode(c).value_or(*code.encode('?')));
        stored.insert(stored.end(), move_carrier(c), line::control::idle);
    }
    return stored;
}

LineCompletion TypewriterControl::decode() {
    LineCompletion line{.ending = LineEnding::done, .data_check = input_.garbled, .mid_line = true};
    for (const Byte stored : input_.stored) {
        if (const auto c = line::TypewriterCode::of(kind_.code).decode(stored)) {
            idles_owed_ = move_carrier(*c);
            line.mid_line = *c != '\n';
            line.text.append(line.mid_line ? 1 : 0, *c);
        }
    }
    if (input_.stored.size() > longest_kept) {
        idles_owed_ = move_carrier('\n');
        return {.ending = LineEnding::too_long, .data_check = input_.garbled};
    }
    // The attention key and EOT end a line too, but leave the carrier where it is.
    if (line.text.empty() && line.mid_line && input_.last == line::control::circle_c) {
        line.ending = LineEnding::attention;
    }
    return line;
}

} // namespace glasshouse::os
