#include "engine/core/text.hpp"
#include "engine/language/fortran/grammar.hpp"

namespace glasshouse::language::fortran {

namespace {

constexpr std::uint32_t widest_field = 255;
constexpr std::uint32_t largest_scale = 127;
constexpr unsigned deepest_group = 2;
constexpr unsigned deepest_lenient_group = 8;

bool is_code_among(char code, std::string_view codes) {
    return codes.find(code) != std::string_view::npos;
}

std::vector<FormatItem> format_group(Scanner& in, unsigned depth);

void read_field(Scanner& in, FormatItem& item) {
    if (is_code_among(item.code, "GLZ")) {
        in.beyond_level_e("FORMAT CODE", item.position);
    }
    item.width = in.integer(1, widest_field);
    // G needs no decimal places for integer and logical data.
    if (is_code_among(item.code, "FED") || (item.code == 'G' && in.sees("."))) {
        in.expect(".");
        item.places = in.integer(0, widest_field);
        if (*item.places > item.width && !in.lenient()) {
            in.report(Fault::format_places, item.position);
        }
    }
}

std::optional<FormatItem> scale_factor(Scanner& in) {
    const std::size_t start = in.mark();
    FormatItem item{in.position(), 'P'};
    const bool negative = in.accept("-");
    if (!negative) {
        in.accept("+");
    }
    const std::size_t digits = in.mark();
    if (in.take_digits().empty() || !in.sees("P")) {
        in.return_to(start);
        return std::nullopt;
    }
    in.return_to(digits);
    item.count = static_cast<int>(in.integer(0, largest_scale)) * (negative ? -1 : 1);
    in.expect("P");
    return item;
}

FormatItem format_item(Scanner& in, unsigned depth) {
    if (in.sees_literal()) {
        return {.position = in.position(), .code = 'H', .text = literal(in).text};
    }
    if (auto scale = scale_factor(in)) {
        return std::move(*scale);
    }
    FormatItem item{in.position()};
    const bool counted = is_digit(in.peek());
    const std::uint32_t count = counted ? in.integer(1, widest_field) : 1;
    item.code = in.peek();
    if (is_code_among(item.code, "+-") || (counted && is_code_among(item.code, "T/'"))) {
        in.fail_at(Fault::format_count, item.position);
    }
    if (!counted && is_code_among(item.code, in.lenient() ? "HP" : "XHP")) {
        in.fail(Fault::integer_expected);
    }
    if (!is_code_among(item.code, "IFEDGLAZXT/(")) {
        in.fail(Fault::format_code_expected);
    }
    if (item.code == '(') {
        item.count = static_cast<int>(count);
        item.items = format_group(in, depth + 1);
        return item;
    }
    in.take();
    if (item.code == 'X') {
        item.width = count;
    } else if (item.code != '/') {
        item.count = static_cast<int>(count);
        read_field(in, item);
    }
    return item;
}

std::vector<FormatItem> format_group(Scanner& in, unsigned depth) {
    if (depth > (in.lenient() ? deepest_lenient_group : deepest_group)) {
        in.fail(Fault::format_depth);
    }
    if (depth == deepest_group) {
        in.beyond_level_e("GROUP WITHIN A GROUP", in.position());
    }
    in.expect("(");
    std::vector<FormatItem> items;
    if (depth == 0 && in.accept(")")) {
        return items;
    }
    while (true) {
        items.push_back(format_item(in, depth));
        if (in.accept(")")) {
            return items;
        }
        if (in.at_end()) {
            in.expect(")");
        }
        // A comma may be left out wherever the end of an item is plain without it.
        if (!in.accept(",") && !is_code_among(items.back().code, "HXP/(") && !is_code_among(in.peek(), "/'")) {
            in.expect_idle_comma();
        }
        if (in.lenient() && in.accept(")")) {
            return items;
        }
    }
}

} // namespace

Action format_statement(Scanner& in) {
    return Format{format_group(in, 0)};
}

} // namespace glasshouse::language::fortran
