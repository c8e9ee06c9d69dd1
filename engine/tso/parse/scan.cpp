#include "engine/tso/parse/scan.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {
/// The last is EBCDIC's new line.
constexpr std::string_view command_delimiters = "\t ,.()&*;-/'=\x85";

bool ends_command(std::string_view text, std::size_t at) {
    return at == text.size() || text[at] == ';' || text[at] == '\x85';
}
} // namespace

std::size_t skip_separators(std::string_view text, std::size_t offset) {
    while (offset < text.size()) {
        if (text.substr(offset).starts_with("/*")) {
            const std::size_t end = text.find("*/", offset + 2);
            offset = end == std::string_view::npos ? text.size() : end + 2;
        } else if (text[offset] == ' ' || text[offset] == ',' || text[offset] == '\t') {
            ++offset;
        } else {
            return offset;
        }
    }
    return text.size();
}

ScannedCommand scan_command(std::string_view text, std::size_t offset, bool check_syntax) {
    using Kind = ScannedCommand::Kind;
    offset = std::min(offset, text.size());
    std::size_t start = skip_separators(text, offset);
    if (ends_command(text, start)) {
        return {.kind = Kind::empty, .offset = text.size()};
    }
    if (text[start] == '?') {
        return {.kind = Kind::question_mark, .offset = offset};
    }
    const bool implicit = check_syntax && text[start] == '%';
    start += implicit ? 1 : 0;
    const std::size_t end = std::min(text.find_first_of(command_delimiters, start), text.size());
    std::string name = to_upper(text.substr(start, end - start));
    const std::size_t operands = skip_separators(text, end);
    const bool separated = operands > end || ends_command(text, end);
    if (name.empty() || (check_syntax && !(is_name(name) && separated))) {
        const std::string_view rest = text.substr(start - (implicit ? 1 : 0));
        return {.kind = Kind::invalid, .name = to_upper(rest.substr(0, rest.find_first_of(" ,\t"))), .offset = offset};
    }
    const bool has_operands = !ends_command(text, operands);
    return {Kind::valid, std::move(name), start, has_operands ? operands : text.size(), has_operands, implicit};
}

} // namespace glasshouse::tso
