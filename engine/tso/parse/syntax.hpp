#pragma once

// What a command's operands may be. Our commands declare it with the functions below (see parse.hpp), and IKJPARS
// reads it from a program's parameter control list.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace glasshouse::tso {

/// One value of a positional operand, or the name that was chosen for a keyword.
struct Item {
    /// Without its quotes, delimiters, member or password.
    std::string text{};
    /// A data set's name with the user's prefix, unless it was quoted or begins with an asterisk.
    std::string qualified{};
    /// A data set's member, or a job's identifier.
    std::string member{};
    std::string password{};
    bool quoted = false;
    /// The letter before a value's string.
    char type = 0;
    /// Of an integer, or of a text that is all digits.
    std::uint32_t number = 0;
    /// The end of a range; empty if there is none.
    std::string last{};
    std::uint32_t last_number = 0;
};

/// As FIRST and OTHER, in the order of their codes. Letters include @, # and $, but for the plain ones.
enum class Characters { any, letters, digits, letters_and_digits, plain_letters, plain_letters_and_digits };

struct Operand;
/// Positional operands are expected in the order in which they stand here.
using Syntax = std::vector<Operand>;

/// One of the names of a keyword or a reserved word.
struct Name {
    Name(const char* spelling) : text(spelling) {}
    explicit Name(std::string spelling) : text(std::move(spelling)) {}
    Name(std::string spelling, Syntax operands);

    Name alias(std::string other) const;
    /// Keywords that it implies.
    Name insert(std::string keywords) const;

    std::string text;
    std::vector<std::string> aliases{};
    std::string inserted{};
    std::shared_ptr<const Syntax> subfield{};
};

struct Operand {
    enum class Kind {
        keyword,
        space,
        delimiter,
        string,
        value,
        address,
        parenthesized,
        userid,
        userid_two_passwords,
        data_set,
        data_set_pattern,
        quoted,
        job,
        identifier,
        characters,
        integer,
        hexadecimal,
        statement,
        constant,
        variable,
        constant_or_variable,
        expression,
        reserved_word,
    };

    /// False has the user told that it is invalid, and asked for another.
    using Check = std::function<bool(const Item&)>;

    /// It is required: "ENTER text".
    Operand prompt(std::string text) const;
    /// The default, as it would be typed.
    Operand otherwise(std::string text) const;
    /// One more second-level message.
    Operand help(std::string text) const;
    Operand check(Check is_valid) const;
    /// A check of `number`, and of `last_number` in a range.
    Operand between(std::uint32_t least, std::uint32_t most) const;
    Operand list() const;
    Operand range() const;
    /// Not folded to capitals.
    Operand as_is() const;
    Operand or_asterisk() const;
    Operand longest(std::size_t length) const;
    /// A word that names a keyword is that keyword, and this operand is then missing.
    Operand unless_keyword() const;

    Kind kind = Kind::identifier;
    /// By which its value is read.
    std::string name{};
    /// "INVALID what, ...". If it is empty, the kind has a word of its own.
    std::string what{};
    std::optional<std::string> prompt_text{};
    std::optional<std::string> default_text{};
    std::vector<std::string> second_level{};
    Check valid{};
    Characters first = Characters::letters;
    Characters other = Characters::letters_and_digits;
    std::optional<std::size_t> most_characters{};
    bool takes_list = false;
    bool takes_range = false;
    bool keeps_case = false;
    bool takes_asterisk = false;
    bool yields_to_keywords = false;
    /// An optional operand that begins wrongly is invalid rather than missing, if nothing else could follow.
    bool strict = true;
    bool hidden_reply = false;
    bool may_be_quoted = false;
    bool prefixed = false;
    bool volume_serial = false;
    bool dd_name = false;
    bool extended = false;
    /// Of a keyword or a reserved word; or a constant's figurative constants.
    std::vector<Name> names{};
    /// A variable's subscript; or an expression's operand, operator, operand and perhaps the term that may stand for
    /// it.
    std::vector<Operand> parts{};

    // From a parameter control list.
    std::size_t entry_offset = 0;
    std::size_t result_offset = 0;
    std::optional<std::uint32_t> exit{};
};

/// In each, `name` is what the value is read by, and `what` is its name in messages.
namespace operand {

/// A letter and then letters and digits, eight at most.
Operand name(std::string name, std::string what);
Operand word(std::string name, std::string what, Characters first = Characters::any,
             Characters other = Characters::any);
/// Decimal digits, nine at most.
Operand number(std::string name, std::string what);
/// Decimal, X'hex' or B'bits'.
Operand integer(std::string name, std::string what);
/// Any word, or a quoted string.
Operand characters(std::string name, std::string what);
/// The same, or X'hex', which gives the characters that have those codes.
Operand hexadecimal(std::string name, std::string what);
/// name(member)/password, quoted or not.
Operand data_set(std::string name);
/// The same, with an asterisk for any qualifier or for the whole name.
Operand data_set_pattern(std::string name);
Operand userid(std::string name);
/// jobname(jobid).
Operand job(std::string name);
Operand quoted(std::string name);
Operand parenthesized(std::string name);
/// X'string', with any letter.
Operand value(std::string name);
Operand address(std::string name);
/// A delimiter of the user's choice, for the strings that follow: /old/new/.
Operand delimiter();
/// After delimiter(); or 'quoted'.
Operand string(std::string name);
/// Makes the string that follows the rest of the line.
Operand space();
/// One of these words, in this position.
Operand reserved_word(std::string name, std::string what, std::vector<Name> names);

/// Keywords that exclude one another. The last one typed counts.
Operand choice(std::string name, std::vector<Name> names);
/// A keyword that stands alone, and is read by its own spelling.
Operand keyword(Name name);
Operand keyword(std::string spelling, Syntax subfield);

} // namespace operand

} // namespace glasshouse::tso
