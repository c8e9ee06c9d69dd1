// Finding, showing and placing EDIT's lines.

#include "engine/tso/edit/editor.hpp"

#include <algorithm>

namespace glasshouse::tso {

void Editor::edit_line(std::string_view line) {
    const std::size_t end = line.front() == '*' ? 1 : std::min(line.find_first_not_of("0123456789"), line.size());
    const auto number = line.front() == '*' ? current_ : LineNumber::parse(line.substr(0, end));
    std::string_view text = line.substr(end);
    if (!number) {
        throw Refusal({line.front() == '*' ? "IKJ52504I THERE IS NO CURRENT LINE"
                                           : "IKJ52504I A LINE NUMBER HAS AT MOST 8 DIGITS"});
    }
    if (line.front() != '*' && !work_.form().numbered) {
        throw Refusal({"IKJ52502I DATA SET NOT LINE NUMBERED"});
    }
    if (!text.empty()) {
        text.remove_prefix(text.front() == ' ' || text.front() == ',' ? 1 : 0);
        work_.put({*number, as_line(text)});
        current_ = number;
    } else if (work_.erase({*number, *number}) == 0) {
        throw Refusal({fmt::format("IKJ52504I LINE NUMBER {} NOT FOUND", number->value())});
    } else {
        const auto before = work_.lines().before(*number);
        go_to(before ? std::optional(before->number) : std::nullopt);
    }
}

std::string Editor::in_case(const std::string& text) const {
    return work_.form().capitals ? to_upper(text) : text;
}

std::string Editor::as_line(std::string_view typed) const {
    using Verdict = conversation::EditedLine::Verdict;
    const conversation::EditedLine edited = conversation::edit_typed_line(typed, tabs_);
    if (edited.verdict == Verdict::no_code) {
        throw Refusal({"IKJ52400I LINE NOT ENTERED, IT HAS A CHARACTER WITH NO EBCDIC CODE"});
    }
    if (edited.verdict != Verdict::entered || trim_right(edited.text).size() > work_.form().width()) {
        throw Refusal(
            {fmt::format("IKJ52400I LINE NOT ENTERED, IT HAS MORE THAN {} CHARACTERS", work_.form().width())});
    }
    return in_case(std::string(trim_right(edited.text)));
}

LineNumber Editor::place_in(const Item& item) const {
    if (item.text.empty() || item.text == "*") {
        const auto first = work_.lines().first_in({});
        return current_.value_or(first ? first->number : LineNumber());
    }
    if (!work_.form().numbered) {
        throw Refusal({"IKJ52502I DATA SET NOT LINE NUMBERED"});
    }
    return LineNumber(item.number);
}

LineRange Editor::range_in(const Operands& operands) const {
    const Item& first = operands.item("first");
    LineRange range{place_in(first), place_in(first)};
    if (first.text == "*") {
        // After an asterisk comes a count.
        for (std::uint32_t count = 1; count < operands.number("last"); ++count) {
            const auto next = work_.lines().after(range.last);
            if (!next) {
                break;
            }
            range.last = next->number;
        }
    } else if (operands.has("last")) {
        range.last = LineNumber(operands.number("last"));
    }
    if (work_.lines().empty()) {
        throw Refusal({"IKJ52501I NO LINES IN DATA SET"});
    }
    if (!work_.lines().first_in(range)) {
        throw Refusal({range.first == range.last
                           ? fmt::format("IKJ52504I LINE NUMBER {} NOT FOUND", range.first.value())
                           : "IKJ52504I NO LINES IN THAT RANGE"});
    }
    return range;
}

void Editor::insert_after(std::optional<LineNumber> place, const std::vector<std::string>& texts, Lines into) {
    auto at = place ? std::ranges::upper_bound(into, *place, {}, &NumberedLine::number) : into.begin();
    const std::uint32_t start = place.value_or(LineNumber()).value();
    const std::size_t gap = at == into.end() ? LineNumber::greatest : at->number.value() - start;
    const auto step = static_cast<std::uint32_t>(std::clamp<std::size_t>(gap / (texts.size() + 1), 1, increment_));
    const auto next_number = [](LineNumber before, std::uint32_t increment) {
        const auto number = before.plus(increment);
        return number ? *number : throw Refusal({"IKJ52403I THE LINE NUMBERS HAVE RUN OUT. USE RENUM"});
    };

    LineNumber last(start);
    Lines added;
    for (const std::string& text : texts) {
        last = next_number(last, step);
        added.push_back({last, text});
    }
    const LineNumber last_added = last;
    for (auto later = at; later != into.end() && later->number <= last; ++later) {
        later->number = last = next_number(last, 1);
    }
    into.insert(at, added.begin(), added.end());
    if (last == last_added && texts.size() == 1 && into.size() == work_.lines().size() + 1) {
        work_.put(added.front());
    } else {
        work_.assign({work_.form(), std::move(into)});
    }
    current_ = texts.empty() ? current_ : last_added;
}

void Editor::input_after(std::optional<LineNumber> place) {
    current_ = place;
    input_ = {place.value_or(LineNumber()).plus(increment_)};
    shown_.emplace_back("INPUT");
}

void Editor::show(const NumberedLine& line, bool with_number) {
    shown_.push_back(with_number && work_.form().numbered ? fmt::format("{:05} {}", line.number.value(), line.text)
                                                          : line.text);
}

void Editor::go_to(std::optional<LineNumber> number) {
    current_ = number;
    if (const auto line = number && verifying_ ? work_.lines().first_in({*number, *number}) : std::nullopt) {
        show(*line);
    }
}

} // namespace glasshouse::tso
