#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace glasshouse::os::jcl {

/// A fault in a statement. `what` is the whole message, such as "IEF630I UNIDENTIFIED KEYWORD SPAEC".
class JclError : public std::runtime_error {
public:
    explicit JclError(const std::string& message) : std::runtime_error(message) {}
};

/// A parameter or subparameter: a text, or a list in parentheses. VOL=SER=X is read as VOL=(SER=X).
struct Operand {
    std::string keyword; ///< empty if it is positional
    std::string text;    ///< without its apostrophes
    bool quoted = false;
    std::vector<Operand> list;
    std::string source; ///< the value as it was punched

    bool omitted() const { return source.empty() && keyword.empty(); }
    /// The list, or else this value as a list of one.
    std::vector<Operand> items() const;
    /// The positional subparameter at `index`, which is `omitted` if there is none.
    Operand item(std::size_t index) const;
};

/// Throws JclError for unbalanced parentheses or apostrophes.
std::vector<Operand> parse_operands(std::string_view field);

// These throw JclError, naming `field`.

[[noreturn]] void reject(std::string_view message, std::string_view field);
unsigned number_in(const Operand& operand, std::string_view field, unsigned least, unsigned most);
/// The place of the operand's text among `words`.
std::size_t choice_in(const Operand& operand, std::string_view field, std::initializer_list<std::string_view> words);
std::string name_in(std::string_view text, std::string_view field);
/// The two characters of DLM.
std::string delimiter_in(const Operand& operand);
/// Requires at most `count` subparameters, none of them with a keyword.
void limit_positionals(const Operand& operand, std::string_view field, std::size_t count);

} // namespace glasshouse::os::jcl
