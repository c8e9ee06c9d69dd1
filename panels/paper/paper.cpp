#include "panels/paper/paper.hpp"

#include <QStringList>

#include <algorithm>

namespace glasshouse::panels {
namespace {

constexpr int tab_interval = 8;
/// By then a cell is solid ink.
constexpr std::ptrdiff_t most_strikes_in_a_cell = 12;

bool hides(char16_t character) {
    return character != u'_' && character != u' ';
}

} // namespace

void Paper::print(const QString& text, bool keyed) {
    for (const char32_t character : text.toStdU32String()) {
        if (character == '\n') {
            feed();
            concealing_ = false;
        } else if (character == '\f') {
            do {
                feed();
            } while (carrier().line % form_lines_ != 0);
        } else if (character == '\r') {
            column_ = 0;
        } else if (character == '\b') {
            column_ = std::max(column_ - 1, 0);
        } else if (character == '\t') {
            column_ = std::min((column_ / tab_interval + 1) * tab_interval, columns_);
        } else if (QChar::category(character) != QChar::Other_Control) {
            strike(QChar::requiresSurrogates(character) ? u'\uFFFD' : static_cast<char16_t>(character), keyed);
        }
        widest_ = std::max(widest_, column_);
    }
}

void Paper::feed() {
    finished_.push_back(line_);
    line_.clear();
    column_ = inked_columns_ = 0;
    if (finished_.size() >= length_) {
        finished_.pop_front();
        ++first_line_;
    }
}

void Paper::tear_off() {
    first_line_ = carrier().line;
    finished_ = {};
    widest_ = std::max(column_, inked_columns_);
}

void Paper::strike(char16_t character, bool keyed) {
    if (column_ == columns_) {
        feed();
    }
    const auto column = static_cast<std::uint8_t>(column_++);
    if (column >= inked_columns_ && !concealing_) {
        if (character != u' ') {
            add({character, column, keyed});
        }
        return;
    }
    const auto here = [column](const Strike& old) { return old.column == column; };
    const auto layers = std::ranges::count_if(
        line_, [&](const Strike& old) { return here(old) && !old.keyed && hides(old.character); });

    if (keyed && layers > 0) {
        // One layer may be only a prompt that was backed into.
        concealing_ = concealing_ || layers > 1;
    } else if (keyed && concealing_) {
        // A password that outruns its mask takes the mask along.
        for (const char16_t blot : {u'M', u'8', u'X'}) {
            add({blot, column, false});
        }
    } else if (character != u' ' || (keyed && std::ranges::any_of(line_, here))) {
        if (!keyed && hides(character)) {
            std::erase_if(line_, [&](const Strike& old) { return here(old) && old.keyed; });
        }
        add({character, column, keyed});
    }
}

void Paper::add(Strike strike) {
    if (strike.column >= inked_columns_) {
        inked_columns_ = strike.column + 1;
    } else if (std::ranges::count(line_, strike.column, &Strike::column) >= most_strikes_in_a_cell) {
        line_.erase(std::ranges::find(line_, strike.column, &Strike::column));
    }
    if (line_.empty()) {
        last_inked_ = carrier().line;
    }
    line_.push_back(strike);
}

PaperPlace Paper::carrier() const {
    return {first_line_ + static_cast<qint64>(finished_.size()), column_};
}

std::vector<Strike> Paper::strikes(qint64 line) const {
    return line == carrier().line ? line_ : finished_.at(static_cast<std::size_t>(line - first_line_));
}

QString Paper::line_text(qint64 line) const {
    // Blanks count up to the carrier, so that a prompt which ends in one can be told.
    QString text(line == carrier().line ? column_ : 0, ' ');
    for (const Strike& strike : strikes(line)) {
        if (text.size() <= strike.column) {
            text.resize(strike.column + 1, ' ');
        }
        if (strike.keyed || strike.character != u'_' || text[strike.column] == ' ') {
            text[strike.column] = strike.character;
        }
    }
    return text;
}

QString Paper::text() const {
    return text({first_line_, 0}, {carrier().line, columns_});
}

QString Paper::text(PaperPlace from, PaperPlace to) const {
    QStringList lines;
    for (qint64 line = std::max(from.line, first_line_); line <= std::min(to.line, carrier().line); ++line) {
        lines << line_text(line).left(line == to.line ? to.column : columns_).mid(line == from.line ? from.column : 0);
    }
    return lines.join('\n');
}

} // namespace glasshouse::panels
