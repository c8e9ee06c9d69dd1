#include "engine/os/fortran/io/format.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr std::size_t longest_format = 8000;
constexpr int largest_format_number = 255;

class FormatText {
public:
    FormatText(const ProgramStorage& storage, s360::Address at) : storage_(storage), start_(at) {}

    /// The next character that is not blank.
    char peek() {
        while (here() == ebcdic::blank) {
            ++offset_;
        }
        return ebcdic::decode(here());
    }

    bool accept(char wanted) {
        const bool seen = peek() == wanted;
        offset_ += seen ? 1 : 0;
        return seen;
    }

    [[noreturn]] void refuse() { throw FormatError{fmt::format("ILLEGAL CHARACTER {} IN FORMAT", peek())}; }

    FormatStep take_step() {
        const bool negative = accept('-');
        const bool has_sign = negative || accept('+');
        const std::optional<int> count = take_number();
        FormatStep step{peek(), count.value_or(1)};
        if (std::string_view("IFEDGLAZXTPH'/()").find(step.code) == std::string_view::npos ||
            (has_sign && step.code != 'P')) {
            refuse();
        }
        ++offset_;
        if (step.code == 'H' || step.code == '\'') {
            take_literal(step);
        } else if (step.code == 'P') {
            step.count = negative ? -step.count : step.count;
        } else if (step.code == 'X') {
            step.width = static_cast<unsigned>(step.count);
        } else if (step.takes_data() || step.code == 'T') {
            step.width = static_cast<unsigned>(take_number().value_or(0));
            if (step.width == 0) {
                throw FormatError{fmt::format("CODE {} HAS NO WIDTH IN FORMAT", step.code)};
            }
            step.places = accept('.') ? take_number().value_or(0) : 0;
        }
        return step;
    }

private:
    Byte here() const {
        if (offset_ >= longest_format) {
            throw FormatError{"NO CLOSING PARENTHESIS IN FORMAT"};
        }
        return storage_.byte(start_ + offset_);
    }

    std::optional<int> take_number() {
        std::optional<int> number;
        for (; is_digit(peek()); ++offset_) {
            number = number.value_or(0) * 10 + (peek() - '0');
            if (*number > largest_format_number) {
                throw FormatError{"NUMBER OVER 255 IN FORMAT"};
            }
        }
        return number;
    }

    void take_literal(FormatStep& step) {
        const Byte quote = ebcdic::encode('\'');
        step.text_at = start_ + offset_;
        for (; step.code != 'H' || std::ssize(step.text) < step.count; ++offset_) {
            if (step.code != 'H' && here() == quote) {
                ++offset_;
                if (here() != quote) {
                    break;
                }
            }
            step.text.push_back(here());
        }
        step.code = 'H';
    }

    const ProgramStorage& storage_;
    s360::Address start_;
    std::size_t offset_ = 0;
};

} // namespace

Format::Format(const ProgramStorage& storage, s360::Address at) {
    FormatText text(storage, at);
    if (!text.accept('(')) {
        text.refuse();
    }
    for (int depth = 1; depth > 0;) {
        if (text.accept(',')) {
            continue;
        }
        const char code = steps_.emplace_back(text.take_step()).code;
        if (code == '(' && depth++ == 1) {
            reversion_ = steps_.size() - 1;
        }
        depth -= code == ')' ? 1 : 0;
    }
}

void Format::advance() {
    const FormatStep& current = step();
    if ((current.takes_data() || current.code == '/') && ++done_ < current.count) {
        return;
    }
    done_ = 0;
    if (current.code == '(') {
        groups_.push_back({next_});
    } else if (current.code == ')' && ++groups_.back().done < steps_[groups_.back().start].count) {
        next_ = groups_.back().start;
    } else if (current.code == ')') {
        groups_.pop_back();
    }
    ++next_;
}

void Format::revert() {
    if (std::ranges::none_of(std::span(steps_).subspan(reversion_), &FormatStep::takes_data)) {
        throw FormatError{"NO CODE FOR THE LIST'S DATA IN FORMAT"};
    }
    next_ = reversion_;
}

} // namespace glasshouse::os::fortran
