#include "engine/os/jcl/procedures/symbols.hpp"

#include "engine/core/text.hpp"

namespace glasshouse::os::jcl {

namespace {

constexpr std::size_t longest_symbol_value = 255;
constexpr std::size_t longest_substitution = 4000;

std::string_view symbol_at(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size() && (is_letter(text[length]) || is_digit(text[length]))) {
        ++length;
    }
    return text.substr(0, length);
}

std::string with_apostrophes_doubled(std::string_view value) {
    std::string doubled;
    for (const char c : value) {
        doubled.append(c == '\'' ? 2 : 1, c);
    }
    return doubled;
}

} // namespace

void Symbols::assign(const Operand& operand) {
    if (operand.keyword.empty()) {
        reject("IEF640I EXCESSIVE NUMBER OF POSITIONAL PARAMETERS", "OPERAND");
    }
    if (operand.source.size() > longest_symbol_value) {
        reject("IEF642I EXCESSIVE PARAMETER LENGTH", operand.keyword);
    }
    values_.emplace(name_in(operand.keyword, "SYMBOLIC PARAMETER"), operand.quoted ? operand.text : operand.source);
}

std::string Symbols::substitute(std::string_view operands) {
    std::string result;
    bool quoted = false;
    while (!operands.empty()) {
        const auto found = operands[0] == '&' ? values_.find(symbol_at(operands.substr(1))) : values_.end();
        if (found == values_.end()) {
            const std::size_t length = operands.starts_with("&&") ? 2 : 1;
            quoted = quoted != (operands[0] == '\'');
            result += operands.substr(0, length);
            operands.remove_prefix(length);
            continue;
        }
        used_.insert(found->first);
        result += quoted ? with_apostrophes_doubled(found->second) : found->second;
        operands.remove_prefix(1 + found->first.size());
        operands.remove_prefix(operands.starts_with('.') ? 1 : 0);
        if (result.size() > longest_substitution) {
            reject("IEF642I EXCESSIVE PARAMETER LENGTH", "OPERAND");
        }
    }
    return result;
}

} // namespace glasshouse::os::jcl
