#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace glasshouse::station::system34 {

/// Ends a statement or a command. Its text is for the operator, in capitals.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A verb and its parameters, in capitals: `VERB WORD,KEYWORD-value`. A comment may follow a blank.
/// Whatever finds a fault throws Refusal.
class Statement {
public:
    explicit Statement(std::string_view text);

    const std::string& verb() const { return verb_; }
    /// A parameter that has no keyword; empty if there are not so many.
    std::string word(std::size_t index) const;
    const std::map<std::string, std::string, std::less<>>& keywords() const { return keywords_; }

    /// Refuses any more `words`, and any keyword that is not among these, which blanks separate.
    void allow(std::size_t words, std::string_view keywords) const;
    std::optional<std::string> value(std::string_view keyword) const;
    /// One of `choices`, of which the first is the default.
    std::string choice(std::string_view keyword, std::string_view choices) const;
    std::optional<unsigned> number(std::string_view keyword, unsigned least, unsigned greatest) const;
    /// A file's label or a member's name: the keyword's value, or else the first word.
    std::string label(std::string_view keyword) const;
    [[noreturn]] void reject(std::string_view parameter, std::string_view cause = "IS INVALID") const;

private:
    std::string verb_;
    std::vector<std::string> words_;
    std::map<std::string, std::string, std::less<>> keywords_;
};

} // namespace glasshouse::station::system34
