// The parser's work on keywords.

#include "engine/core/text.hpp"
#include "engine/tso/parse/parser.hpp"

#include <algorithm>
#include <span>

namespace glasshouse::tso::parsing {

namespace {

template <typename Test>
bool any_spelling(const Name& name, Test test) {
    return test(name.text) || std::ranges::any_of(name.aliases, test);
}

} // namespace

Parser::Lookup Parser::look_up(std::string_view word) {
    Lookup found;
    for (const Operand& operand : std::span(field().operands, field().size)) {
        if (operand.kind != Operand::Kind::keyword || word.empty()) {
            continue;
        }
        for (std::size_t index = 0; index < operand.names.size(); ++index) {
            const Name& name = operand.names[index];
            if (any_spelling(name, [word](const std::string& spelling) { return spelling == word; })) {
                return {&operand, index};
            }
            if (any_spelling(name, [word](const std::string& spelling) { return spelling.starts_with(word); })) {
                found = {&operand, index, found.keyword != nullptr};
            }
        }
    }
    return found;
}

bool Parser::has_keywords() {
    return std::ranges::any_of(std::span(field().operands, field().size),
                               [](const Operand& operand) { return operand.kind == Operand::Kind::keyword; });
}

void Parser::next_keyword() {
    if (!more()) {
        field().stage = Field::Stage::defaults;
        return;
    }
    Cursor& cursor = input();
    const std::size_t start = cursor.at();
    if (!has_keywords()) {
        std::size_t end = start;
        for (; !cursor.at_end() && (!field().enclosed || cursor.peek() != ')'); cursor.skip_separators()) {
            cursor.skip_operand();
            end = cursor.at();
        }
        cursor.move_to(end);
        need_ = {.complaint = "IKJ56716I EXTRANEOUS INFORMATION WAS IGNORED: " + printable(cursor.since(start).text)};
        return;
    }
    const Lookup found = look_up(cursor.take_word("(").text);
    const Name* const name = found.keyword != nullptr ? &found.keyword->names[found.name] : nullptr;
    if (name != nullptr && !found.ambiguous && (name->subfield || cursor.peek() != '(')) {
        choose(*found.keyword, found.name);
        return;
    }
    cursor.move_to(start);
    cursor.skip_operand();
    const std::string shown = printable(cursor.since(start).text);
    const std::string complaint =
        found.ambiguous ? "IKJ56704I " + shown + " AMBIGUOUS" : "IKJ56712I INVALID KEYWORD, " + shown;
    ask(Awaited::keyword, {.complaint = complaint,
                           .prompt = {"IKJ56703A REENTER"},
                           .refusal = {complaint},
                           .topic = fields_.size() > 1 ? topic() : "OPERANDS"});
}

void Parser::choose(const Operand& keyword, std::size_t index) {
    const Name& name = keyword.names[index];
    forget(keyword);
    chosen_[&keyword] = &name;
    Entry entry;
    entry.first.number = static_cast<std::uint32_t>(index + 1);
    results_.store(keyword, 0, entry);
    if (!name.subfield) {
        if (!name.inserted.empty()) {
            push_input(name.inserted);
        }
        return;
    }
    // Another keyword may share the subfield.
    for (const Operand& operand : *name.subfield) {
        forget(operand);
    }
    input().skip_separators();
    const bool enclosed = input().take('(');
    if (!enclosed) {
        push_input({});
    }
    open_field({.operands = name.subfield->data(),
                .size = name.subfield->size(),
                .enclosed = true,
                .owner = &name,
                .own_input = !enclosed});
}

void Parser::forget(const Operand& operand) {
    results_.erase(operand, 0);
    if (operand.kind == Operand::Kind::expression) {
        for (const Operand& part : operand.parts) {
            forget(part);
        }
    }
    const auto earlier = chosen_.extract(&operand);
    if (earlier && earlier.mapped()->subfield) {
        for (const Operand& within : *earlier.mapped()->subfield) {
            forget(within);
        }
    }
}

void Parser::next_default() {
    while (field().next_default < field().size) {
        const Operand& operand = field().operands[field().next_default++];
        if (operand.kind == Operand::Kind::keyword && operand.default_text && !chosen_.contains(&operand)) {
            push_input(*operand.default_text);
            field().stage = Field::Stage::keywords;
            return;
        }
    }
    close_field();
}

} // namespace glasshouse::tso::parsing
