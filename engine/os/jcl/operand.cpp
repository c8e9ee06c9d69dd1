#include "engine/os/jcl/operand.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::jcl {

namespace {

class OperandParser {
public:
    explicit OperandParser(std::string_view field) : rest_(field) {}

    std::vector<Operand> whole_field() {
        std::vector<Operand> operands = list(0);
        if (!rest_.empty()) {
            throw JclError(rest_[0] == ')' ? "IEF622I UNBALANCED PARENTHESIS" : "IEF632I FORMAT ERROR");
        }
        return operands;
    }

private:
    bool take(char wanted) {
        const bool present = rest_.starts_with(wanted);
        rest_.remove_prefix(present ? 1 : 0);
        return present;
    }

    std::size_t keyword_length() const {
        const std::size_t end = rest_.find_first_of("=,()'");
        return end != std::string_view::npos && rest_[end] == '=' ? end : 0;
    }

    std::vector<Operand> list(int depth) {
        std::vector<Operand> operands;
        do {
            operands.push_back(operand(depth));
        } while (take(','));
        return operands;
    }

    Operand operand(int depth) {
        if (depth > 8) {
            throw JclError("IEF632I FORMAT ERROR");
        }
        Operand result;
        if (const std::size_t length = keyword_length(); length > 0) {
            result.keyword = rest_.substr(0, length);
            rest_.remove_prefix(length + 1);
        }
        const std::string_view start = rest_;
        if (keyword_length() > 0) {
            result.list.push_back(operand(depth + 1));
        } else if (take('(')) {
            result.list = list(depth + 1);
            if (!take(')')) {
                throw JclError("IEF622I UNBALANCED PARENTHESIS");
            }
        } else if (take('\'')) {
            result.text = quoted_text();
            result.quoted = true;
        } else {
            result.text = plain_text();
        }
        result.source = start.substr(0, start.size() - rest_.size());
        return result;
    }

    std::string quoted_text() {
        std::string text;
        while (!rest_.empty()) {
            const char next = rest_[0];
            rest_.remove_prefix(1);
            if (next == '\'' && !take('\'')) {
                return text;
            }
            text += next;
        }
        throw JclError("IEF629I INCORRECT USE OF APOSTROPHE");
    }

    /// A member name's parentheses belong to the text.
    std::string plain_text() {
        std::string text;
        int open = 0;
        for (; !rest_.empty() && (open > 0 || (rest_[0] != ',' && rest_[0] != ')')); rest_.remove_prefix(1)) {
            if (rest_[0] == '\'') {
                throw JclError("IEF629I INCORRECT USE OF APOSTROPHE");
            }
            open += rest_[0] == '(' ? 1 : 0;
            open -= rest_[0] == ')' ? 1 : 0;
            text += rest_[0];
        }
        if (open > 0) {
            throw JclError("IEF622I UNBALANCED PARENTHESIS");
        }
        return text;
    }

    std::string_view rest_;
};

} // namespace

std::vector<Operand> Operand::items() const {
    if (!list.empty()) {
        return list;
    }
    Operand alone = *this;
    alone.keyword.clear();
    return {alone};
}

Operand Operand::item(std::size_t index) const {
    const std::vector<Operand> all = items();
    return index < all.size() && all[index].keyword.empty() ? all[index] : Operand{};
}

std::vector<Operand> parse_operands(std::string_view field) {
    return field.empty() ? std::vector<Operand>{} : OperandParser(field).whole_field();
}

void reject(std::string_view message, std::string_view field) {
    throw JclError(fmt::format("{} IN THE {} FIELD", message, field));
}

unsigned number_in(const Operand& operand, std::string_view field, unsigned least, unsigned most) {
    if (operand.source.empty()) {
        reject("IEF646I REQUIRED POSITIONAL PARAMETER MISSING", field);
    }
    const auto value = parse_number(operand.text);
    if (!value || *value < least || *value > most) {
        reject(fmt::format("IEF632I FORMAT ERROR - {} IS NOT A NUMBER FROM {} TO {} -", operand.source, least, most),
               field);
    }
    return *value;
}

std::size_t choice_in(const Operand& operand, std::string_view field, std::initializer_list<std::string_view> words) {
    const auto* const found = std::ranges::find(words, std::string_view(operand.source));
    if (found == words.end()) {
        reject(fmt::format("IEF643I UNIDENTIFIED POSITIONAL PARAMETER {}", operand.source), field);
    }
    return static_cast<std::size_t>(found - words.begin());
}

std::string name_in(std::string_view text, std::string_view field) {
    if (text.size() > 8) {
        reject("IEF642I EXCESSIVE PARAMETER LENGTH", field);
    }
    if (!is_name(text)) {
        reject(text.empty() || is_letter(text[0]) ? "IEF632I FORMAT ERROR"
                                                  : "IEF647I NON-ALPHABETIC FIRST CHARACTER OF NAME",
               field);
    }
    return std::string(text);
}

std::string delimiter_in(const Operand& operand) {
    std::string delimiter = operand.text;
    for (std::size_t at = 0; delimiter.size() > 2 && (at = delimiter.find("&&", at)) != std::string::npos; ++at) {
        delimiter.erase(at, 1);
    }
    if (delimiter.size() != 2) {
        reject("IEF632I FORMAT ERROR", "DLM");
    }
    return delimiter;
}

void limit_positionals(const Operand& operand, std::string_view field, std::size_t count) {
    if (operand.list.size() > count) {
        reject("IEF640I EXCESSIVE NUMBER OF POSITIONAL PARAMETERS", field);
    }
    for (const Operand& item : operand.list) {
        if (!item.keyword.empty()) {
            reject("IEF630I UNIDENTIFIED KEYWORD " + item.keyword, field);
        }
    }
}

} // namespace glasshouse::os::jcl
