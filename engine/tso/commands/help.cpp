#include "engine/tso/commands/help.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/parse/parse.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using Cards = std::vector<std::string>;

constexpr std::size_t text_columns = 71;
constexpr std::size_t most_cards = 20'000;
constexpr unsigned most_inclusions = 100;

/// The members of SYSHELP and then SYS1.HELP, with those that they include.
class HelpFile {
public:
    explicit HelpFile(const Caller& caller) : libraries_(caller.execution().step().libraries("SYSHELP")) {
        if (const auto system = find_data_set(caller, "SYS1.HELP"); system && system->partitioned()) {
            libraries_.emplace_back(*system->volume, "SYS1.HELP");
        }
    }

    Cards member(const std::string& name) {
        Cards cards;
        inclusions_ = 0;
        add(cards, name);
        return cards;
    }

private:
    void add(Cards& cards, const std::string& name) {
        const auto library = std::ranges::find_if(
            libraries_, [&name](const dataset::Library& each) { return each.find(name).has_value(); });
        if (!is_name(name) || library == libraries_.end() || ++inclusions_ > most_inclusions) {
            return;
        }
        for (const Bytes& record : library->read(name).value_or(std::vector<Bytes>{})) {
            const std::string card(trim_right(padded(ebcdic::decode(record), text_columns)));
            if (card.starts_with(")I ")) {
                add(cards, std::string(split(trim(std::string_view(card).substr(3)), ' ').front()));
            } else if (cards.size() < most_cards) {
                cards.push_back(card);
            }
        }
    }

    std::vector<dataset::Library> libraries_;
    unsigned inclusions_ = 0;
};

/// The cards of a subcommand, or with no name those of the command itself.
Cards section(const Cards& member, std::string_view subcommand) {
    Cards cards;
    bool within = subcommand.empty();
    for (const std::string& card : member) {
        if (card.starts_with('=')) {
            within = !subcommand.empty() && std::ranges::count(split(split(card, ' ').front(), '='), subcommand) > 0;
        } else if (within) {
            cards.push_back(card);
        }
    }
    return cards;
}

/// Cards that begin with a control card, which is shown without its control characters.
struct Paragraph {
    /// The letter of the last )S, )F, )X, )M or )O.
    char group = ' ';
    /// That of a )) card.
    std::string name{};
    /// Counts the )P cards from 1.
    unsigned position = 0;
    Cards lines{};
};

std::vector<Paragraph> paragraphs_of(const Cards& cards) {
    std::vector<Paragraph> paragraphs(1);
    unsigned positions = 0;
    for (const std::string& card : cards) {
        if (card.size() < 2 || card.front() != ')') {
            paragraphs.back().lines.push_back(card);
            continue;
        }
        const char control = card[1];
        Paragraph next{control == ')' || control == 'P' ? paragraphs.back().group : control};
        next.name = control == ')' ? card.substr(2, card.find_first_of(" (", 2) - 2) : "";
        next.position = control == 'P' ? ++positions : 0;
        if (card.size() > 2) {
            next.lines.push_back(control == ')' || control == 'P' ? "  " + card.substr(2)
                                                                  : std::string(trim(card.substr(2))));
        }
        paragraphs.push_back(std::move(next));
    }
    return paragraphs;
}

void add_named(Cards& lines, const std::vector<Paragraph>& paragraphs, char group, const std::string& name) {
    const auto named = [&](bool whole) {
        return std::ranges::find_if(paragraphs, [&](const Paragraph& each) {
            return each.group == group && (whole ? each.name == name : each.name.starts_with(name));
        });
    };
    const auto found = named(true) != paragraphs.end() ? named(true) : named(false);
    if (found == paragraphs.end()) {
        lines.push_back(fmt::format("{} {} NOT FOUND", group == 'M' ? "MESSAGE" : "KEYWORD", name));
    } else {
        std::ranges::copy(found->lines, std::back_inserter(lines));
    }
}

Cards chosen_lines(const Cards& cards, const Operands& operands) {
    const bool all =
        operands.has("ALL") || std::ranges::none_of(std::array{"FUNCTION", "SYNTAX", "OPERANDS", "MSGID", "POSITIONAL"},
                                                    [&](const char* keyword) { return operands.has(keyword); });
    std::string groups = all ? " SFXO" : "";
    groups += operands.has("FUNCTION") ? "F" : "";
    groups += operands.has("SYNTAX") ? "X" : "";
    groups += operands.has("OPERANDS") && !operands.has("keywords") ? "O" : "";
    groups += operands.has("MSGID") && !operands.has("messages") ? "M" : "";

    const std::vector<Paragraph> paragraphs = paragraphs_of(cards);
    Cards lines;
    for (const Paragraph& paragraph : paragraphs) {
        if (groups.find(paragraph.group) != std::string::npos ||
            (paragraph.position != 0 && paragraph.position == operands.number("position"))) {
            std::ranges::copy(paragraph.lines, std::back_inserter(lines));
        }
    }
    for (const Item& keyword : operands.list("keywords")) {
        add_named(lines, paragraphs, 'O', keyword.text);
    }
    for (const Item& message : operands.list("messages")) {
        add_named(lines, paragraphs, 'M', message.text);
    }
    return lines;
}

Cards help_for(const Caller& caller, const Operands& operands) {
    HelpFile file(caller);
    const std::string& name = operands.text("command");
    if (operands.has("subcommand")) {
        return chosen_lines(section(file.member(name), operands.text("subcommand")), operands);
    }
    const Cards running = file.member(caller.storage().text(caller.environment_table() + ect::command, 8));
    if (!name.empty()) {
        const Cards subcommand = section(running, name);
        return chosen_lines(subcommand.empty() ? section(file.member(name), {}) : subcommand, operands);
    }
    Cards lines;
    for (const Paragraph& paragraph : paragraphs_of(section(running, {}))) {
        if (paragraph.group == 'S') {
            std::ranges::copy(paragraph.lines, std::back_inserter(lines));
        }
    }
    return lines.empty() ? chosen_lines(file.member("COMMANDS"), {}) : lines;
}

} // namespace

bool has_help(const Caller& caller, const std::string& command) {
    bool found = false;
    refusal_of([&] { found = !HelpFile(caller).member(command).empty(); });
    return found;
}

void help_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{
        name("command", "COMMAND NAME"),
        keyword("ALL"),
        keyword("FUNCTION"),
        keyword(Name("SYNTAX").alias("S")),
        keyword("OPERANDS", {word("keywords", "KEYWORD").list()}),
        keyword("MSGID", {word("messages", "MESSAGE IDENTIFIER").list()}),
        keyword("POSITIONAL", {number("position", "POSITION").prompt("POSITION OF THE OPERAND")}),
        keyword("SUBCOMMAND", {name("subcommand", "SUBCOMMAND").prompt("SUBCOMMAND NAME")})};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        Cards lines;
        if (!attempt(invocation, [&] { lines = help_for(invocation, operands); })) {
            return;
        }
        if (lines.empty()) {
            invocation.say({"IKJ56802I HELP NOT AVAILABLE+",
                            {"IKJ56802I NO HELP MEMBER HAS THAT. ENTER HELP FOR A LIST OF THE COMMANDS"}});
            invocation.set_return_code(12);
            return;
        }
        invocation.repeat([invocation, lines, next = std::size_t{0}]() mutable {
            invocation.put(lines[next]);
            return ++next < lines.size();
        });
    });
}

} // namespace glasshouse::tso
