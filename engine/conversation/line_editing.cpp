#include "engine/conversation/line_editing.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::conversation {

EditedLine edit_typed_line(std::string_view typed, const TabStops& stops) {
    if (typed.ends_with('\b')) {
        return {EditedLine::Verdict::cancelled};
    }
    std::string text;
    for (const char c : apply_backspaces(typed)) {
        if (c != '\t' || stops.empty()) {
            text += c;
            continue;
        }
        const auto stop = std::ranges::upper_bound(stops, text.size() + 1);
        text.resize(stop == stops.end() ? text.size() + 1 : *stop - 1, ' ');
    }
    if (text.find('\x1A') != std::string::npos) {
        return {EditedLine::Verdict::no_code};
    }
    if (trim_right(text).size() > EditedLine::longest) {
        return {EditedLine::Verdict::too_long};
    }
    return {EditedLine::Verdict::entered, text};
}

std::optional<std::string> substituted(std::string_view line, std::string_view old_text, std::string_view new_text,
                                       bool all) {
    std::size_t found = line.find(old_text);
    if (found == std::string_view::npos) {
        return std::nullopt;
    }
    std::string changed;
    while (found != std::string_view::npos) {
        changed.append(line.substr(0, found)).append(new_text);
        line.remove_prefix(found + old_text.size());
        found = all && !old_text.empty() ? line.find(old_text) : std::string_view::npos;
    }
    return changed.append(line);
}

std::string with_output_tabs(std::string_view line, const TabStops& stops) {
    std::string tabbed;
    std::size_t done = 0;
    for (const std::size_t stop : stops) {
        if (stop > line.size()) {
            break;
        }
        const std::string_view field = line.substr(done, stop - 1 - done);
        const std::string_view text = trim_right(field);
        tabbed += field.size() - text.size() > 3 ? std::string(text) + '\t' : std::string(field);
        done = stop - 1;
    }
    return tabbed.append(line.substr(done));
}

} // namespace glasshouse::conversation
