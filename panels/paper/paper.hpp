#pragma once

#include "panels/paper/printed_lines.hpp"

#include <QString>

#include <compare>

namespace glasshouse::panels {

/// A place between two characters. Lines keep their numbers when older ones are torn off.
struct PaperPlace {
    qint64 line = 0;
    int column = 0;

    bool operator==(const PaperPlace&) const = default;
    std::strong_ordering operator<=>(const PaperPlace& other) const {
        return line != other.line ? line <=> other.line : column <=> other.column;
    }
};

/// What a machine has printed. Where the machine's print and a person's keys fall on one another, that is
/// a password and its mask: the keys are not kept, so neither the text nor the picture can give them away.
class Paper {
public:
    static constexpr std::size_t usual_length = 250'000;

    /// The oldest lines are torn off beyond `length`.
    explicit Paper(int columns = 130, std::size_t length = usual_length) : columns_(columns), length_(length) {}

    /// Obeys '\n', '\r', '\f', '\b' and '\t'. A line that passes the margin goes on below, so that none of it is lost.
    void print(const QString& text, bool keyed);

    /// Leaves only the line at the carrier.
    void tear_off();
    /// Pages begin at the multiples of this.
    void set_form_lines(int lines) { form_lines_ = std::max(lines, 1); }

    int columns() const { return columns_; }
    int form_lines() const { return form_lines_; }
    /// The last line with ink on it, or the first line.
    qint64 last_inked_line() const { return std::max(last_inked_, first_line_); }
    qint64 first_line() const { return first_line_; }
    PaperPlace carrier() const;
    /// The columns that the longest line has used.
    int widest() const { return widest_; }
    /// In the order in which they were struck.
    std::vector<Strike> strikes(qint64 line) const;

    /// Plain text: of characters struck over one another the last, except that an underscore gives way.
    QString text() const;
    QString text(PaperPlace from, PaperPlace to) const;
    QString line_text(qint64 line) const;

private:
    void feed();
    void strike(char16_t character, bool keyed);
    void add(Strike strike);

    int columns_;
    std::size_t length_;
    int form_lines_ = 66;
    PrintedLines finished_;
    std::vector<Strike> line_;
    int inked_columns_ = 0; ///< of that line
    qint64 last_inked_ = 0;
    qint64 first_line_ = 0;
    int column_ = 0;
    int widest_ = 0;
    bool concealing_ = false; ///< a password has been begun on this line
};

} // namespace glasshouse::panels
