#include "engine/language/fortran/checker.hpp"
#include "engine/language/pl1/checker.hpp"
#include "engine/tso/commands/jobs.hpp"
#include "engine/tso/edit/editor.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

using namespace operand;

Operand line_number(std::string name) {
    return number(std::move(name), "LINE NUMBER").longest(LineNumber::digits);
}

Operand place(std::string name) {
    return line_number(std::move(name)).or_asterisk();
}

Operand increment() {
    return number("increment", "INCREMENT").between(1, LineNumber::greatest);
}

std::vector<std::string> texts_of(const Lines& lines) {
    std::vector<std::string> texts;
    std::ranges::transform(lines, std::back_inserter(texts), &NumberedLine::text);
    return texts;
}

} // namespace

const std::vector<Editor::Subcommand>& Editor::subcommands() {
    const Syntax range{place("first"), line_number("last")};
    const Syntax moving{place("first").prompt("FIRST LINE NUMBER"), line_number("last"), place("to")};
    static const std::vector<Subcommand> all{
        {{"BOTTOM", "B"}, {}, &Editor::bottom},
        {{"CHANGE", "C"},
         {range[0], range[1], delimiter(), string("old").as_is().prompt("STRING TO BE CHANGED"), string("new").as_is(),
          keyword("ALL")},
         &Editor::change},
        {{"COPY", "CO"}, moving, &Editor::copy},
        {{"DELETE", "DEL", "D"}, range, &Editor::erase},
        {{"DOWN"}, {number("count", "COUNT")}, &Editor::down},
        {{"END"}, {choice("saving", {"SAVE", "NOSAVE"})}, &Editor::end},
        {{"FIND", "F"}, {delimiter(), string("sought").as_is()}, &Editor::find},
        {{"INPUT", "I"},
         {place("first"), increment(), choice("way", {"R", "I"}), choice("prompting", {"PROMPT", "NOPROMPT"})},
         &Editor::input},
        {{"INSERT", "IN"}, {}, &Editor::insert},
        {{"LIST", "L"}, {range[0], range[1], choice("numbers", {"NUM", "SNUM"})}, &Editor::list},
        {{"MERGE", "M"}, {data_set("name").prompt("DATA SET NAME"), place("to")}, &Editor::merge},
        {{"MOVE", "MO"}, moving, &Editor::move},
        {{"RENUM", "REN"}, {line_number("first"), increment(), line_number("from")}, &Editor::renumber},
        {{"SAVE", "S"}, {data_set_pattern("name"), keyword("REUSE")}, &Editor::save},
        {{"SCAN", "SC"}, range, &Editor::scan},
        {{"SUBMIT", "SUB"},
         {word("name", "DATA SET NAME").check([](const Item& name) { return name.text == "*"; })},
         &Editor::submit},
        {{"TABSET", "TAB"},
         {choice("tabs", {Name("ON", {number("stops", "COLUMN").between(1, 80).list()}), "OFF"})},
         &Editor::set_tabs},
        {{"TOP"}, {}, &Editor::top},
        {{"UNNUM", "UNN"}, {}, &Editor::unnumber},
        {{"UP"}, {number("count", "COUNT")}, &Editor::up},
        {{"VERIFY", "V"}, {choice("verifying", {"ON", "OFF"})}, &Editor::verify}};
    return all;
}

void Editor::input(const Operands& operands) {
    const Item& first = operands.item("first");
    const bool numbered = !first.text.empty() && first.text != "*";
    const LineNumber number = place_in(first);
    if (numbered && !operands.has("R") && work_.lines().contains(number)) {
        throw Refusal({fmt::format("IKJ52401I LINE {} EXISTS. THE OPERAND R REPLACES LINES", number.value())});
    }
    increment_ = operands.number("increment", increment_);
    const auto before = work_.lines().before(number);
    if (numbered || (operands.has("R") && operands.has("first"))) {
        input_after(before ? std::optional(before->number) : std::nullopt);
        input_->next = number;
    } else {
        input_after(operands.has("first") ? current_ : work_.lines().last_number());
    }
    input_->replacing = operands.has("R");
    input_->prompting = !operands.has("NOPROMPT");
}

void Editor::insert(const Operands& operands) {
    if (trim(operands.text("text")).empty()) {
        input_after(current_);
    } else {
        insert_after(current_, {as_line(operands.text("text"))}, work_.lines().lines());
    }
}

void Editor::list(const Operands& operands) {
    const bool whole = !operands.has("first") && !work_.lines().empty();
    for (const NumberedLine& line : work_.lines().lines(whole ? LineRange{} : range_in(operands))) {
        show(line, !operands.has("SNUM"));
        current_ = line.number;
    }
    if (whole) {
        shown_.emplace_back("END OF DATA");
    }
}

void Editor::erase(const Operands& operands) {
    const LineRange range = range_in(operands);
    work_.erase(range);
    const auto before = work_.lines().before(range.first);
    go_to(before ? std::optional(before->number) : std::nullopt);
}

void Editor::change(const Operands& operands) {
    const std::string old_text = in_case(operands.text("old"));
    Lines changed;
    for (const NumberedLine& line : work_.lines().lines(range_in(operands))) {
        const auto text = conversation::substituted(padded(line.text, work_.form().width()), old_text,
                                                    in_case(operands.text("new")), operands.has("ALL"));
        if (text && trim_right(*text).size() > work_.form().width()) {
            throw Refusal({fmt::format("IKJ52507I NOTHING CHANGED, LINE {} WOULD HAVE MORE THAN {} CHARACTERS",
                                       line.number.value(), work_.form().width())});
        }
        if (text) {
            changed.push_back({line.number, std::string(trim_right(*text))});
        }
    }
    if (changed.empty()) {
        throw Refusal({"IKJ52506I TEXT NOT FOUND"});
    }
    for (const NumberedLine& line : changed) {
        work_.put(line);
        go_to(line.number);
    }
}

void Editor::find(const Operands& operands) {
    // The same string again is looked for from the next line.
    const bool again = operands.text("sought").empty();
    sought_ = again ? sought_ : in_case(operands.text("sought"));
    for (const NumberedLine& line : work_.lines().lines({current_.value_or(LineNumber())})) {
        if (!sought_.empty() && !(again && line.number == current_) && line.text.find(sought_) != std::string::npos) {
            current_ = line.number;
            show(line);
            return;
        }
    }
    throw Refusal({"IKJ52506I TEXT NOT FOUND"});
}

void Editor::top(const Operands& /*operands*/) {
    current_.reset();
}

void Editor::bottom(const Operands& /*operands*/) {
    go_to(work_.lines().last_number());
}

void Editor::up(const Operands& operands) {
    const Lines above = current_ ? work_.lines().lines({{}, *current_}) : Lines{};
    const std::size_t count = operands.number("count", 1);
    go_to(count < above.size() ? std::optional(above[above.size() - 1 - count].number) : std::nullopt);
    if (!current_) {
        shown_.emplace_back("TOP OF DATA SET");
    }
}

void Editor::down(const Operands& operands) {
    Lines below = work_.lines().lines({current_.value_or(LineNumber())});
    std::erase_if(below, [this](const NumberedLine& line) { return line.number == current_; });
    const std::size_t count = operands.number("count", 1);
    if (const std::size_t steps = std::min(count, below.size()); steps > 0) {
        go_to(below[steps - 1].number);
    }
    if (count > below.size()) {
        shown_.emplace_back("END OF DATA");
    }
}

void Editor::transfer(const Operands& operands, bool moving) {
    // With two numbers, the second is the place.
    const bool one_line = !operands.has("to") && operands.text("first") != "*";
    const LineRange range = range_in(one_line ? Operands({{"first", {operands.item("first")}}}) : operands);
    const LineNumber place = place_in(operands.item(one_line ? "last" : "to"));
    Lines rest = work_.lines().lines();
    std::erase_if(rest, [&](const NumberedLine& line) { return moving && range.contains(line.number); });
    insert_after(place, texts_of(work_.lines().lines(range)), std::move(rest));
}

void Editor::merge(const Operands& operands) {
    const Document other = read_document(caller_, {qualified(caller_, operands.item("name"), work_.form().type)});
    records_of({work_.form(), other.lines});
    insert_after(operands.has("to") ? place_in(operands.item("to")) : work_.lines().last_number(),
                 texts_of(other.lines), work_.lines().lines());
}

void Editor::renumber(const Operands& operands) {
    Document document = work_.document();
    document.form.numbered = true;
    records_of(document);
    Lines& lines = document.lines;
    const auto current = std::ranges::find(lines, current_, &NumberedLine::number);
    const auto from = std::ranges::lower_bound(lines, LineNumber(operands.number("from")), {}, &NumberedLine::number);
    const LineNumber first(operands.number("first", usual_increment));
    const std::uint32_t step = operands.number("increment", usual_increment);
    if ((from != lines.begin() && std::prev(from)->number >= first) ||
        !conversation::number_lines({from, lines.end()}, first, step)) {
        throw Refusal({"IKJ52573I THOSE NUMBERS WOULD BE OUT OF ORDER OR TOO GREAT"});
    }
    work_.assign(document);
    increment_ = step;
    current_ = current == lines.end() ? std::nullopt : std::optional(current->number);
}

void Editor::unnumber(const Operands& /*operands*/) {
    Document document = work_.document();
    document.form.numbered = false;
    work_.assign(document);
}

void Editor::scan(const Operands& operands) {
    const std::string& type = work_.form().type;
    if (type != "FORT" && type != "PLI") {
        throw Refusal({"IKJ52575I SCAN IS FOR THE TYPES FORT AND PLI"});
    }
    const Lines lines = work_.lines().lines(operands.has("first") ? range_in(operands) : LineRange{});
    std::vector<language::SourceLine> source;
    for (const NumberedLine& line : lines) {
        source.push_back({line.number.value(), line.text});
    }
    for (const auto& error : type == "FORT" ? language::fortran::check(source, language::fortran::Level::g)
                                            : language::pl1::check(source, {})) {
        shown_.push_back(fmt::format("{} {:05} {}", error.id, error.line, error.text));
    }
}

void Editor::set_tabs(const Operands& operands) {
    tabs_ = operands.has("OFF") || operands.has("stops") ? conversation::TabStops{} : work_.form().usual_tabs();
    std::ranges::transform(operands.list("stops"), std::back_inserter(tabs_), &Item::number);
    std::ranges::sort(tabs_);
}

void Editor::verify(const Operands& operands) {
    verifying_ = !operands.has("OFF");
}

void Editor::save(const Operands& operands) {
    Document document = work_.document();
    Form& form = document.form;
    if (operands.has("name") && operands.text("name") != "*") {
        form.name = qualified(caller_, operands.item("name"), form.type);
        if (shown(form.name) != shown(work_.form().name) && !operands.has("REUSE") && exists(caller_, form.name)) {
            throw Refusal(
                {fmt::format("IKJ52301I {} ALREADY EXISTS. THE OPERAND REUSE REPLACES IT", shown(form.name))});
        }
    }
    const auto found = find_data_set(caller_, form.name.data_set);
    form.attributes = found ? found->label->attributes.filled_from(form.attributes) : form.attributes;
    write_document(caller_, document);
    work_.mark_saved();
    caller_.say({"IKJ52580I SAVED"});
}

void Editor::submit(const Operands& /*operands*/) {
    Document document = work_.document();
    document.form.attributes = card_images;
    submit_lines(caller_, records_of(document));
}

void Editor::end(const Operands& operands) {
    if (operands.has("SAVE")) {
        save({});
    } else if (operands.has("NOSAVE") || end_refused_) {
        work_.mark_saved();
    }
    ended_ = !work_.changed();
    end_refused_ = !ended_;
    if (end_refused_) {
        caller_.say({"IKJ52555I NOTHING SAVED"});
        caller_.say({"IKJ52563A ENTER SAVE OR END -"});
    }
}

} // namespace glasshouse::tso
