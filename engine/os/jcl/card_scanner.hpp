#pragma once

// Cards are room text of any length: a short one counts as filled with blanks, and JCL ends at column 72.

#include "engine/os/jcl/statement.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace glasshouse::os::jcl {

/// If the card starts a JOB statement, its name field, which may be empty or no proper name.
std::optional<std::string> job_statement_name(std::string_view card);

enum class CardKind {
    job,       ///< the first card of a JOB statement
    statement, ///< any other // card, continuations and comments included
    null,      ///< the null statement, which ends a job
    delimiter, ///< slash and asterisk, or what DLM puts in their place
    data       ///< in-stream data, or a card that is no JCL
};

/// Tells JCL from data in a stream of cards.
class CardScanner {
public:
    CardKind scan(std::string_view card);
    /// Whether the last card completed a DD * or DD DATA statement, or was data after one.
    bool in_data() const { return data_ != Data::none && expected_ == Continuation::none; }
    bool expects_continuation() const { return expected_ != Continuation::none; }
    /// Whether the last statement, comments apart, was typed in lower case.
    bool in_lower_case() const { return lower_case_; }

private:
    enum class Data { none, until_statement, until_delimiter };

    void note_delimiter();
    bool is_delimiter(std::string_view card) const;

    Data data_ = Data::none;
    std::string operands_; ///< of the DD statement that starts the data
    std::string delimiter_;
    Continuation expected_ = Continuation::none;
    bool lower_case_ = false;
};

} // namespace glasshouse::os::jcl
