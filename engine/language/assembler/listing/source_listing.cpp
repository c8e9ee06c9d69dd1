#include "engine/language/assembler/listing/source_listing.hpp"

#include <fmt/core.h>

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t code_column = 7;
constexpr std::size_t address_column = 22;
constexpr std::size_t number_end = 39;
constexpr std::size_t source_column = 40;
constexpr std::size_t bytes_a_line = 8;
// A generated statement is folded as if it were on cards.
constexpr std::size_t generated_width = 71;
constexpr std::size_t generated_indent = 15;

void put_hex(std::string& line, std::size_t column, std::size_t digits, std::uint32_t value) {
    for (; digits > 0; value >>= 4U) {
        line[column + --digits] = std::string_view("0123456789ABCDEF")[value % 16];
    }
}

void put_code(std::string& line, ByteView code, bool by_halfwords) {
    for (std::size_t index = 0; index < std::min(code.size(), bytes_a_line); ++index) {
        put_hex(line, code_column + 2 * index + (by_halfwords ? index / 2 : 0), 2, code[index]);
    }
}

} // namespace

SourceListing::SourceListing(Program& program, Pages* pages, std::string_view date)
    : program_(program), pages_(pages),
      columns_(fmt::format("{:<102}F{:>17}", "  LOC  OBJECT CODE    ADDR1 ADDR2  STMT   SOURCE STATEMENT", date)) {
    if (pages_ != nullptr) {
        pages_->begin_part({}, columns_);
    }
}

void SourceListing::list(StatementNumber number, const Encoded& encoded) {
    const PlacedStatement& statement = program_.statements[number - 1];
    bool hidden = !showing(statement);
    try {
        hidden = control(statement, number) || (hidden && !showing(statement));
    } catch (const Fault& fault) {
        program_.diagnostics.report(number, fault, statement.operand);
    }
    const bool flagged = program_.diagnostics.flagged(number);
    if (pages_ == nullptr || (hidden && !flagged)) {
        return;
    }
    print(statement, number, encoded);
    if (flagged) {
        pages_->print(statement.is(Directive::mnote) ? "       *** MNOTE ***" : "       *** ERROR ***");
    }
}

bool SourceListing::showing(const PlacedStatement& statement) const {
    return pages_ != nullptr && on_ && (generated_ || !statement.from_macro || statement.is(Directive::mnote));
}

bool SourceListing::control(const PlacedStatement& statement, StatementNumber number) {
    Cursor in(statement.operand);
    if (statement.is(Directive::print)) {
        set_print_options(statement.operand);
        return false;
    }
    if (statement.is(Directive::title)) {
        std::string title = unpaired(in.quoted());
        in.expect_end();
        if (pages_ != nullptr) {
            pages_->begin(std::move(title), columns_);
        }
        return true;
    }
    if (statement.is(Directive::space)) {
        Evaluator evaluator(program_, Evaluator::Pass::second, number);
        const bool omitted = in.done() || in.peek() == ',';
        const std::int32_t lines = omitted ? 1 : evaluator.absolute(in, 0, address_limit, Message::invalid_operand);
        if (showing(statement)) {
            pages_->space(static_cast<unsigned>(lines));
        }
        return true;
    }
    if (statement.is(Directive::eject) && showing(statement)) {
        pages_->eject();
    }
    return statement.is(Directive::eject);
}

void SourceListing::set_print_options(std::string_view operand) {
    if (operand.empty()) {
        throw Fault{Message::missing_operand};
    }
    for (const std::string_view option : split_operands(operand)) {
        if (option == "ON" || option == "OFF") {
            on_ = option == "ON";
        } else if (option == "GEN" || option == "NOGEN") {
            generated_ = option == "GEN";
        } else if (option == "DATA" || option == "NODATA") {
            data_ = option == "DATA";
        } else {
            throw Fault{Message::invalid_operand, std::string(option), option.data()};
        }
    }
}

void SourceListing::print(const PlacedStatement& statement, StatementNumber number, const Encoded& encoded) {
    if (statement.padding > 0) {
        print_data(*encoded.location - statement.padding, Bytes(statement.padding));
    }
    line_.assign(source_column, ' ');
    if (encoded.location) {
        put_hex(line_, 0, 6, *encoded.location);
    }
    put_code(line_, encoded.code, statement.is(Directive::machine));
    for (std::size_t index = 0; index < encoded.addresses.size(); ++index) {
        if (encoded.addresses[index]) {
            put_hex(line_, address_column + 6 * index, 5, *encoded.addresses[index]);
        }
    }
    const std::string digits = std::to_string(number);
    line_.replace(number_end - digits.size(), digits.size(), digits);
    line_[number_end] = statement.generated ? '+' : ' ';

    const bool folded = statement.generated || statement.is(Directive::literal);
    std::string_view rest = trim_right(statement.image);
    std::size_t width = folded ? generated_width : card_width;
    while (rest.size() > width) {
        pages_->print(line_.append(rest.substr(0, width)).append(folded ? "X" : ""));
        rest.remove_prefix(width);
        line_.assign(source_column + (folded ? generated_indent : 0), ' ');
        line_[number_end] = statement.generated ? '+' : ' ';
        width = folded ? generated_width - generated_indent : card_width;
    }
    pages_->print(line_.append(rest));
    for (std::size_t at = bytes_a_line; data_ && at < encoded.code.size(); at += bytes_a_line) {
        print_data(*encoded.location + static_cast<std::uint32_t>(at), ByteView(encoded.code).subspan(at));
    }
}

void SourceListing::print_data(std::uint32_t location, ByteView data) {
    line_.assign(source_column, ' ');
    put_hex(line_, 0, 6, location);
    put_code(line_, data, false);
    pages_->print(line_);
}

} // namespace glasshouse::language::assembler
