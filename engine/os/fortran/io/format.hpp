#pragma once

#include "engine/os/execution/service_call.hpp"

namespace glasshouse::os::fortran {

struct FormatStep {
    char code = 0;      ///< a letter (H for both kinds of literal), a slash or a parenthesis
    int count = 1;      ///< repetitions, or the scale factor of P
    unsigned width = 0; ///< also the blanks of X and the column of T
    int places = 0;
    Bytes text{};
    s360::Address text_at{};

    bool takes_data() const { return std::string_view("IFEDGLAZ").find(code) != std::string_view::npos; }
};

/// Thrown for a format that cannot be understood.
struct FormatError {
    std::string cause;
};

/// A format from a program's storage, and how far a statement has gone through it.
class Format {
public:
    Format(const ProgramStorage& storage, s360::Address at);

    /// A parenthesis is passed with `advance`, like anything else.
    const FormatStep& step() const { return steps_[next_]; }
    bool at_end() const { return next_ + 1 == steps_.size(); }
    /// Takes one repetition of the step.
    void advance();
    /// From the end, goes back to the last group. Throws FormatError if no data would ever be taken.
    void revert();

private:
    struct OpenGroup {
        std::size_t start = 0;
        int done = 0;
    };

    std::vector<FormatStep> steps_;
    std::size_t reversion_ = 0;
    std::size_t next_ = 0;
    int done_ = 0;
    std::vector<OpenGroup> groups_;
};

} // namespace glasshouse::os::fortran
