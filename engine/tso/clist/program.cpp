#include "engine/tso/clist/program.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/clist/fault.hpp"
#include "engine/tso/clist/substitution.hpp"
#include "engine/tso/clist/words.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::tso::clist {

namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::size_t most_parameters = 255;
constexpr std::size_t longest_parameter = 31;

struct Line {
    /// With its continuations.
    std::string raw;
    /// And without its comments.
    std::string text;
    std::size_t number = 0;
};

/// A function's argument and a quoted string have no comments.
std::string without_comments(std::string_view text) {
    std::string kept;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = text.substr(at);
        std::size_t length = 1;
        if (rest.starts_with("/*")) {
            const std::size_t end = rest.find("*/", 2);
            at += end == nowhere ? rest.size() : end + 2;
            kept += ' ';
            continue;
        }
        if (rest.starts_with('&')) {
            length += name_length(rest.substr(1));
            if (rest.substr(length).starts_with('(') && is_function(to_upper(rest.substr(1, length - 1)))) {
                length = closing_parenthesis(rest, length) + 1;
            }
        } else if (rest.starts_with('\'') && (at == 0 || name_length(text.substr(at - 1, 1)) == 0)) {
            length += rest.find('\'', 1) == nowhere ? 0 : rest.find('\'', 1);
        }
        kept += rest.substr(0, length);
        at += length;
    }
    return std::string(trim_right(kept));
}

std::vector<Line> joined(std::span<const std::string> lines) {
    std::vector<Line> whole;
    char mark = ' ';
    for (std::size_t number = 0; number < lines.size(); ++number) {
        std::string_view part = trim_right(mark == '+' ? trim_left(lines[number]) : std::string_view(lines[number]));
        if (mark == ' ') {
            whole.push_back({{}, {}, number + 1});
        }
        mark = part.ends_with('+') || part.ends_with('-') ? part.back() : ' ';
        whole.back().raw += part.substr(0, part.size() - (mark == ' ' ? 0 : 1));
        if (whole.back().raw.size() > longest_text) {
            throw Fault(FaultCode::storage, fmt::format("THE STATEMENT IS LONGER THAN {} CHARACTERS, IN LINE {}",
                                                        longest_text, whole.back().number));
        }
    }
    for (Line& line : whole) {
        line.text = without_comments(line.raw);
    }
    return whole;
}

/// A statement's first word and what follows it.
struct Head {
    explicit Head(std::string_view statement) {
        statement = trim_left(statement);
        const std::size_t length = name_length(statement);
        const std::string_view after = statement.substr(length);
        if (after.starts_with(':') && length > 0) {
            label = to_upper(statement.substr(0, length));
            rest = after.substr(1);
        } else if (after.empty() || after.starts_with(' ') || after.starts_with('\t') || after.starts_with('(')) {
            word = to_upper(statement.substr(0, length));
            rest = after.substr(after.empty() || after.starts_with('(') ? 0 : 1);
        }
    }

    std::string label;
    std::string word;
    std::string_view rest;
};

/// Takes the part from a keyword onward off the end of the text, and gives it without the keyword.
std::optional<std::string_view> take_clause(std::string_view& text, std::string_view keyword) {
    const std::size_t at = find_keyword(text, keyword);
    if (at == nowhere) {
        return std::nullopt;
    }
    return trim(std::exchange(text, text.substr(0, at)).substr(at + keyword.size()));
}

class Compiler {
public:
    explicit Compiler(std::span<const std::string> lines) : lines_(joined(lines)) {}

    Program compile() {
        if (const auto operands = take_if("PROC")) {
            parameters(*operands);
        }
        while (next_ < lines_.size()) {
            line(0);
        }
        return std::move(program_);
    }

private:
    Fault fault(std::string_view cause) const {
        return {FaultCode::syntax, fmt::format("{}, IN LINE {}", cause, number_)};
    }

    std::size_t here() const { return program_.statements.size(); }

    std::size_t emit(Verb verb, std::string_view operands = {}, std::string_view text = {}) {
        program_.statements.push_back({verb, std::string(operands), std::string(trim(text)), number_});
        return here() - 1;
    }

    void land(std::size_t jump) { program_.statements[jump].target = here(); }

    /// Takes the next statement if it begins with this word, and gives the rest of it.
    std::optional<std::string_view> take_if(std::string_view word) {
        std::size_t place = next_;
        while (place < lines_.size() && lines_[place].text.empty()) {
            ++place;
        }
        if (place == lines_.size() || Head(lines_[place].text).word != word) {
            return std::nullopt;
        }
        next_ = place + 1;
        number_ = lines_[place].number;
        return Head(lines_[place].text).rest;
    }

    void parameters(std::string_view operands) {
        const std::vector<std::string> words = split_values(operands);
        const auto positionals = words.empty() ? std::nullopt : parse_number(words.front());
        if (!positionals || *positionals >= words.size() || words.size() > most_parameters + 1) {
            throw fault("PROC NEEDS THE NUMBER OF POSITIONAL PARAMETERS, AND THEN THAT MANY NAMES");
        }
        auto& all = program_.parameters.emplace();
        for (std::size_t place = 1; place < words.size(); ++place) {
            const Keyword word(words[place]);
            const bool positional = place <= *positionals;
            if (!is_variable_name(word.name) || word.name.size() > longest_parameter ||
                (positional && word.has_value) || std::ranges::count(all, word.name, &Parameter::name) > 0) {
                throw fault(fmt::format("THE PARAMETER {} IS NOT VALID", words[place].substr(0, longest_parameter)));
            }
            const Parameter::Kind kind = word.has_value ? Parameter::Kind::keyword : Parameter::Kind::flag;
            all.push_back({positional ? Parameter::Kind::positional : kind, word.name,
                           word.value.starts_with('\'') ? split_values(word.value).front() : word.value});
        }
    }

    /// True if it is the END of the group that it is in.
    bool line(std::size_t depth) {
        const Line& line = lines_[next_++];
        number_ = line.number;
        if (line.raw.empty()) {
            emit(Verb::blank);
            return false;
        }
        std::string_view text = line.text;
        for (Head head(text); !head.label.empty(); head = Head(text)) {
            if (!program_.labels.emplace(head.label, here()).second) {
                throw fault(fmt::format("THE LABEL {} IS USED TWICE", head.label));
            }
            text = head.rest;
        }
        if (depth > 0 && Head(text).word == end_word_) {
            return true;
        }
        statement(text, depth);
        return false;
    }

    void statement(std::string_view text, std::size_t depth) {
        static const std::map<std::string_view, Verb> simple{
            {"CLOSFILE", Verb::closfile}, {"CONTROL", Verb::control}, {"EXIT", Verb::exit},
            {"GETFILE", Verb::getfile},   {"GLOBAL", Verb::global},   {"GOTO", Verb::go_to},
            {"OPENFILE", Verb::openfile}, {"PUTFILE", Verb::putfile}, {"READ", Verb::read},
            {"READDVAL", Verb::readdval}, {"RETURN", Verb::resume},   {"SET", Verb::set},
            {"TERMIN", Verb::termin},     {"WHEN", Verb::when},       {"WRITE", Verb::write},
            {"WRITENR", Verb::writenr}};
        static const std::map<std::string_view, std::string_view> misplaced{
            {"ELSE", "ELSE HAS NO IF"},
            {"ENDDATA", "ENDDATA HAS NO DATA"},
            {"OTHERWISE", "OTHERWISE HAS NO SELECT"},
            {"PROC", "PROC IS NOT THE FIRST STATEMENT"},
            {"SYSCALL", "THERE ARE NO SUBPROCEDURES FOR SYSCALL"}};
        if (depth > deepest_nesting) {
            throw fault("THE STATEMENTS ARE NESTED TOO DEEPLY");
        }
        const Head head(text);
        if (const auto verb = simple.find(head.word); verb != simple.end()) {
            emit(verb->second, head.rest, text);
            note_end_word(verb->second == Verb::control ? head.rest : "");
        } else if (const auto cause = misplaced.find(head.word); cause != misplaced.end()) {
            throw fault(cause->second);
        } else if (head.word == "IF") {
            choice(head.rest, depth + 1);
        } else if (head.word == "DO") {
            group(head.rest, text, depth + 1);
        } else if (head.word == "SELECT") {
            selection(trim(head.rest), depth + 1);
        } else if (head.word == "ERROR" || head.word == "ATTN") {
            handler(head, depth + 1);
        } else if (head.word == "DATA") {
            data(to_upper(trim(head.rest)) == "PROMPT" ? Verb::reply : Verb::command);
        } else if (!trim(text).empty()) {
            emit(Verb::command, text, text);
        }
    }

    void note_end_word(std::string_view operands) {
        for (const std::string& each : split_values(operands)) {
            if (const Keyword word(each); word.name == "END" && is_variable_name(word.value)) {
                end_word_ = to_upper(word.value);
            }
        }
    }

    void choice(std::string_view condition, std::size_t depth) {
        const auto action = take_clause(condition, "THEN");
        if (!action) {
            throw fault("IF HAS NO THEN");
        }
        const std::size_t test = emit(Verb::test, condition, fmt::format("IF {} THEN", trim(condition)));
        statement(*action, depth);
        // A chain of ELSE IF is no deeper than its first.
        if (const auto otherwise = take_if("ELSE")) {
            const std::size_t past = emit(Verb::jump);
            land(test);
            if (++alternatives_ > 8 * deepest_nesting) {
                throw fault("THE STATEMENTS ARE NESTED TOO DEEPLY");
            }
            statement(*otherwise, depth - (Head(*otherwise).word == "IF" ? 1 : 0));
            --alternatives_;
            land(past);
        } else {
            land(test);
        }
    }

    void group(std::string_view control, std::string_view text, std::size_t depth) {
        const std::size_t first_line = number_;
        const auto until = take_clause(control, "UNTIL");
        const auto so_long = take_clause(control, "WHILE");
        const std::string_view step = take_clause(control, "BY").value_or("1");
        const auto limit = take_clause(control, "TO");
        std::string_view counter = trim(control.substr(0, control.find('=')));
        counter.remove_prefix(counter.starts_with('&') ? 1 : 0);
        if (limit ? !is_variable_name(counter) || control.find('=') == nowhere : !trim(control).empty()) {
            throw fault("DO TAKES WHILE, UNTIL OR NAME = FIRST TO LAST");
        }
        if (limit) {
            emit(Verb::set, control, text);
        }
        const std::size_t top = here();
        std::vector<std::size_t> exits;
        if (limit) {
            exits.push_back(emit(Verb::test, fmt::format("&EVAL((({1}) - &{0}) * ({2})) GE 0", counter, *limit, step)));
        }
        if (so_long) {
            exits.push_back(emit(Verb::test, *so_long, text));
        }
        do {
            if (next_ == lines_.size()) {
                number_ = first_line;
                throw fault("DO HAS NO " + end_word_);
            }
        } while (!line(depth));
        number_ = first_line;
        if (until) {
            const std::size_t test = emit(Verb::test, *until, text);
            exits.push_back(emit(Verb::jump));
            land(test);
        }
        if (limit) {
            emit(Verb::set, fmt::format("{0} = &{0} + ({1})", counter, step));
        }
        if (limit || so_long || until) {
            program_.statements[emit(Verb::jump)].target = top;
        }
        std::ranges::for_each(exits, [this](std::size_t jump) { land(jump); });
    }

    /// The condition that the subject is one of the values, or within one of the ranges.
    static std::string matching(std::string_view subject, std::string_view values) {
        std::string condition;
        while (!values.empty()) {
            const std::size_t bar = values.find('|');
            const std::size_t word = find_keyword(values, "OR");
            const std::string_view value = values.substr(0, std::min(bar, word));
            values.remove_prefix(std::min(value.size() + (word < bar ? 2 : 1), values.size()));
            const std::size_t colon = value.find(':');
            condition += condition.empty() ? "" : " OR ";
            condition += colon == nowhere || value.find('(') < colon
                             ? fmt::format("{} = {}", subject, value)
                             : fmt::format("{0} GE {1} AND {0} LE {2}", subject, value.substr(0, colon),
                                           value.substr(colon + 1));
            if (condition.size() > longest_text) {
                break;
            }
        }
        return condition;
    }

    void selection(std::string_view subject, std::size_t depth) {
        std::vector<std::size_t> exits;
        while (const auto clause = take_if("WHEN")) {
            const std::string_view text = trim(*clause);
            if (!text.starts_with('(') || closing_parenthesis(text, 0) == text.size()) {
                throw fault("WHEN NEEDS A CONDITION IN PARENTHESES");
            }
            const std::string_view inside = text.substr(1, closing_parenthesis(text, 0) - 1);
            const std::size_t test = emit(Verb::test, subject.empty() ? std::string(inside) : matching(subject, inside),
                                          fmt::format("WHEN ({})", inside));
            statement(text.substr(inside.size() + 2), depth);
            exits.push_back(emit(Verb::jump));
            land(test);
        }
        if (const auto action = take_if("OTHERWISE")) {
            statement(*action, depth);
        }
        if (!take_if(end_word_)) {
            throw fault("SELECT HAS NO " + end_word_);
        }
        std::ranges::for_each(exits, [this](std::size_t jump) { land(jump); });
    }

    void handler(const Head& head, std::size_t depth) {
        const std::string_view action = trim(head.rest);
        const bool off = to_upper(action) == "OFF";
        const std::size_t start = emit(head.word == "ERROR" ? Verb::error : Verb::attention, off ? "OFF" : "",
                                       off ? head.word + " OFF" : head.word);
        if (!off && !action.empty()) {
            statement(action, depth);
            emit(Verb::end_of_action);
        }
        land(start);
    }

    void data(Verb verb) {
        for (; next_ < lines_.size(); ++next_) {
            const Line& line = lines_[next_];
            if (Head(line.text).word == "ENDDATA") {
                ++next_;
                return;
            }
            program_.statements.push_back({verb, line.raw, line.raw, line.number});
        }
        throw fault("DATA HAS NO ENDDATA");
    }

    std::vector<Line> lines_;
    std::size_t next_ = 0;
    std::size_t number_ = 0;
    std::size_t alternatives_ = 0;
    std::string end_word_ = "END";
    Program program_;
};

} // namespace

std::size_t Program::size() const {
    std::size_t total = 0;
    for (const Statement& statement : statements) {
        total += sizeof(Statement) + statement.operands.size() + statement.text.size();
    }
    return total;
}

Program compile(std::span<const std::string> lines) {
    return Compiler(lines).compile();
}

} // namespace glasshouse::tso::clist
