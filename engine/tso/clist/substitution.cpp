#include "engine/tso/clist/substitution.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/clist/fault.hpp"
#include "engine/tso/clist/words.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::clist {

namespace {

constexpr std::size_t most_work = 500'000;
constexpr std::size_t work_of_a_name = 20;

std::string to_lower(std::string text) {
    for (char& c : text) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return text;
}

std::size_t position(Expression expression) {
    const auto number = whole_number(plain_value(expression));
    if (!number) {
        throw Fault(FaultCode::substring_not_numeric, "A POSITION IN A STRING IS NOT A NUMBER");
    }
    if (*number < 1) {
        throw Fault(FaultCode::substring_too_low, "A POSITION IN A STRING IS LESS THAN 1");
    }
    return static_cast<std::size_t>(*number);
}

std::string substring(Expression argument) {
    const auto parts = split_at(argument, ',', 2);
    if (parts.size() != 2) {
        throw Fault(FaultCode::wrong_substring, "&SUBSTR NEEDS POSITIONS, A COMMA AND A STRING");
    }
    const auto ends = split_at(parts[0], ':', 2);
    const std::size_t first = position(ends.front());
    const std::size_t last = position(ends.back());
    if (last < first) {
        throw Fault(FaultCode::wrong_substring, "THE SUBSTRING ENDS BEFORE IT BEGINS");
    }
    if (last > parts[1].size()) {
        throw Fault(FaultCode::substring_outside, "THE SUBSTRING IS OUTSIDE THE STRING");
    }
    return text_of(parts[1].subspan(first - 1, last - first + 1));
}

std::size_t index_of(Expression argument) {
    const auto parts = split_at(argument, ',', 3);
    if (parts.size() < 2) {
        throw Fault(FaultCode::no_argument, "&SYSINDEX NEEDS TWO STRINGS");
    }
    const std::string sought = text_of(parts[0]);
    const std::size_t place = text_of(parts[1]).find(sought, parts.size() == 3 ? position(parts[2]) - 1 : 0);
    return sought.empty() || place == std::string::npos ? 0 : place + 1;
}

class Substitution {
public:
    explicit Substitution(const Symbols& symbols) : symbols_(symbols) {}

    struct Scan {
        Origin origin = Origin::statement;
        /// How many times more a value may take a variable's place.
        std::size_t levels = 0;
        std::size_t depth = 0;
        bool keeps_pairs = false;
    };

    std::size_t work() const { return work_; }

    void expand(std::string_view text, const Scan& scan, Expansion& result) {
        if (scan.depth > 8 * deepest_nesting) {
            throw Fault(FaultCode::syntax, "THE FUNCTIONS ARE NESTED TOO DEEPLY");
        }
        while (!text.empty()) {
            const std::size_t plain = scan.levels == 0 ? text.size() : std::min(text.find('&'), text.size());
            add(text.substr(0, plain), scan.origin, result);
            text.remove_prefix(plain);
            if (!text.empty()) {
                text.remove_prefix(replace(text, scan, result));
            }
        }
    }

private:
    void count(std::size_t work) {
        work_ += work;
        if (work_ > most_work) {
            throw Fault(FaultCode::storage, "THE STATEMENT NEEDS TOO MUCH SUBSTITUTION");
        }
    }

    void add(std::string_view text, Origin origin, Expansion& result) {
        count(text.size());
        if (result.size() + text.size() > longest_text) {
            throw Fault(FaultCode::storage, fmt::format("THE TEXT IS LONGER THAN {} CHARACTERS", longest_text));
        }
        for (const char code : text) {
            result.push_back({code, origin});
        }
    }

    /// The text begins with an ampersand. Gives how much of it has been used.
    std::size_t replace(std::string_view text, const Scan& scan, Expansion& result) {
        if (text.starts_with("&&")) {
            add(scan.keeps_pairs ? "&&" : "&", scan.origin, result);
            return 2;
        }
        const std::size_t end = 1 + name_length(text.substr(1));
        if (end == 1) {
            add("&", scan.origin, result);
            return 1;
        }
        const std::string name = to_upper(text.substr(1, end - 1));
        count(work_of_a_name + name.size());
        if (is_function(name)) {
            if (!text.substr(end).starts_with('(')) {
                throw Fault(FaultCode::no_argument, fmt::format("&{} NEEDS A VALUE IN PARENTHESES", name));
            }
            const std::size_t close = closing_parenthesis(text, end);
            count(close);
            const Value value = call(name, text.substr(end + 1, close - end - 1), scan);
            add(value.text, value.kind == Value::Kind::string ? Origin::string : Origin::variable, result);
            return std::min(close + 1, text.size());
        }
        const Value value = symbols_.value_of(name);
        if (value.kind == Value::Kind::ordinary) {
            expand(value.text, {Origin::variable, scan.levels - 1, scan.depth + 1}, result);
        } else {
            add(value.text, value.kind == Value::Kind::string ? Origin::string : Origin::variable, result);
        }
        return end + (text.substr(end).starts_with('.') ? 1 : 0);
    }

    Value call(const std::string& name, std::string_view text, const Scan& outer) {
        Scan scan{Origin::statement, outer.levels, outer.depth + 4};
        if (name == "NRSTR") {
            scan.levels = 1;
            scan.keeps_pairs = true;
        } else if (name == "SYSNSUB") {
            const std::size_t comma = text.find(',');
            Expansion levels;
            expand(text.substr(0, comma), scan, levels);
            const std::int32_t wanted = number_value(levels);
            if (comma == std::string_view::npos || wanted < 0 || wanted > 99) {
                throw Fault(FaultCode::no_argument, "&SYSNSUB NEEDS A LEVEL FROM 0 TO 99, A COMMA AND A STRING");
            }
            scan.levels = static_cast<std::size_t>(wanted);
            text.remove_prefix(comma + 1);
        }
        Expansion argument;
        expand(text, scan, argument);
        return apply(name, argument);
    }

    Value apply(const std::string& name, Expression argument) {
        constexpr auto string = Value::Kind::string;
        if (name == "EVAL") {
            return {assigned_value(argument)};
        }
        if (name == "LENGTH") {
            return {std::to_string(plain_value(argument).size())};
        }
        if (name == "DATATYPE") {
            return {whole_number(plain_value(argument)) ? "NUM" : "CHAR"};
        }
        if (name == "SYSINDEX") {
            return {std::to_string(index_of(argument))};
        }
        if (name == "SUBSTR") {
            return {substring(argument), string};
        }
        if (name == "SYSDSN") {
            count(most_work / 20);
            return {symbols_.data_set_status(text_of(trimmed(argument))), string};
        }
        if (name == "SYSCAPS") {
            return {to_upper(text_of(argument)), string};
        }
        return {name == "SYSLC" ? to_lower(text_of(argument)) : text_of(argument), string};
    }

    const Symbols& symbols_;
    std::size_t work_ = 0;
};

} // namespace

bool is_function(std::string_view name) {
    return std::ranges::binary_search(function_names, name);
}

Expansion substitute(std::string_view text, const Symbols& symbols, std::size_t& work) {
    Substitution substitution(symbols);
    Expansion result;
    const std::size_t levels = parse_number(symbols.value_of("SYSSCAN").text).value_or(0);
    // One that fails may have done any amount.
    work += most_work;
    substitution.expand(text, {.levels = levels}, result);
    work -= most_work - substitution.work();
    return result;
}

} // namespace glasshouse::tso::clist
