#pragma once

#include "engine/language/fortran/checker.hpp"
#include "engine/language/fortran/fault.hpp"
#include "engine/language/fortran/tree.hpp"
#include "engine/language/message_table.hpp"

namespace glasshouse::language::fortran {

/// Columns 7 to 72 of a statement's cards, end to end.
struct StatementText {
    static constexpr std::size_t first_column = 7;
    static constexpr std::size_t card_width = 66;

    std::string characters;
    std::vector<std::uint32_t> lines;
};

Complaint diagnose(Fault fault, Position where, std::string_view source = {}, std::string_view detail = {});

/// The checker keeps to the language manual. The compiler also takes the common liberties whose meaning is plain.
enum class Reading { strict, lenient };

/// Reads one statement by characters, since FORTRAN has no tokens apart from their context. It passes over blanks and
/// folds case, except in literals. A copy looks ahead without disturbing the original.
class Scanner {
public:
    Scanner(const StatementText& text, Level level, Reading reading);

    Level level() const { return level_; }
    bool lenient() const { return reading_ == Reading::lenient; }
    const std::vector<Complaint>& complaints() const { return complaints_; }

    bool at_end() const { return next_ >= end_; }
    /// NUL at the end.
    char peek() const;
    char take();
    bool sees(std::string_view word) const;
    bool accept(std::string_view word);
    void expect(std::string_view word);
    /// A comma that separates nothing that could run together.
    void expect_idle_comma();
    void expect_end();
    std::string take_digits();
    bool sees_name() const;
    /// Letters and digits, however many.
    std::string take_word();
    Name name();
    Label label();
    /// An unsigned integer constant, which should lie within these bounds.
    std::uint32_t integer(std::uint32_t least = 1, std::uint32_t most = largest_integer);

    bool sees_literal() const;
    /// The characters of 'text' or nHtext; nothing, if the statement ends first.
    std::optional<std::string> take_literal();

    Position position() const;
    std::size_t mark() const { return next_; }
    void return_to(std::size_t mark) { next_ = mark; }

    /// Notes an error, after which the scan can go on.
    void report(Fault fault, Position where, std::string_view detail = {});
    [[noreturn]] void fail(Fault fault, std::string_view detail = {});
    [[noreturn]] void fail_at(Fault fault, Position where, std::string_view detail = {});
    /// Reports, once in a statement, a feature that Basic FORTRAN IV lacks.
    void beyond_level_e(std::string_view feature, Position where);
    [[nodiscard]] Nesting nest();

    static constexpr std::uint32_t largest_integer = 2147483647;

private:
    void move_to(std::size_t offset);
    std::size_t after(std::string_view word) const;
    std::string_view source_at(Position where) const;

    const StatementText* text_;
    Level level_;
    Reading reading_;
    std::size_t end_;      ///< after the last character that is not blank
    std::size_t next_ = 0; ///< never at a blank
    unsigned depth_ = 0;
    bool level_reported_ = false;
    std::vector<Complaint> complaints_;
};

/// One or more of what `item` reads, with commas between.
template <typename Read>
auto comma_list(Scanner& in, Read item) {
    std::vector<decltype(item(in))> items;
    do {
        items.push_back(item(in));
    } while (in.accept(","));
    return items;
}

template <typename Read>
auto parenthesized_list(Scanner& in, Read item) {
    in.expect("(");
    auto items = comma_list(in, item);
    in.expect(")");
    return items;
}

} // namespace glasshouse::language::fortran
