#pragma once

#include "panels/paper/paper_style.hpp"
#include "panels/paper/printed_lines.hpp"

#include <QFont>
#include <QRawFont>

class QPainter;

namespace glasshouse::panels {

/// A machine's type, at a fixed pitch.
class TypeHead {
public:
    enum class Medium {
        screen,  ///< with the mechanism's unevenness
        document ///< in straight lines and a font that can be embedded, so that the text can be searched
    };

    /// A Selectric's face is the font in that file, or the system's typewriter face if it cannot be read.
    explicit TypeHead(PaperStyle style = {}, Medium medium = Medium::screen,
                      const QString& font_file = courier_prime());

    /// The file of Courier Prime's regular face, if installed. Its four files all claim one style, so asking
    /// for it by name can give the bold italic.
    static QString courier_prime();

    QString family() const { return face_.familyName(); }
    /// The width of a column in pixels.
    void set_pitch(qreal pitch);
    qreal pitch() const { return pitch_; }
    int line_height() const;

    /// `origin` is on the baseline, left of column 0. A line's `number` keeps its unevenness the same each time.
    void print(QPainter& painter, QPointF origin, const std::vector<Strike>& strikes, qint64 number) const;

private:
    QChar slug(char16_t character) const;
    QPointF misalignment(const Strike& strike) const;

    PaperStyle style_;
    bool uneven_;
    QFont fallback_;
    QRawFont face_;
    qreal pitch_ = 0;
};

} // namespace glasshouse::panels
