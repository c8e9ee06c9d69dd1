#include "panels/paper/type_head.hpp"

#include <QFile>
#include <QGlyphRun>
#include <QPainter>
#include <QStandardPaths>

#include <array>

namespace glasshouse::panels {
namespace {

/// Courier's letters, and those of the faces that stand in for it, are 0.6 em wide.
constexpr qreal ems_in_a_column = 0.6;

/// A fixed scatter, from -1 to 1.
qreal scatter(quint64 seed) {
    seed = (seed + 1) * 0x9E3779B97F4A7C15U;
    seed = (seed ^ seed >> 29U) * 0xBF58476D1CE4E5B9U;
    return static_cast<qreal>(seed >> 56U) / 127.5 - 1;
}

/// The glyphs that are printed in one shade.
struct Impression {
    QColor ink;
    QList<quint32> glyphs{};
    QList<QPointF> places{};
};

} // namespace

QString TypeHead::courier_prime() {
    const QString packaged =
        QStandardPaths::locate(QStandardPaths::GenericDataLocation, "fonts/opentype/courier-prime/Courier Prime.otf");
    return packaged.isEmpty() ? QStandardPaths::locate(QStandardPaths::FontsLocation, "Courier Prime.ttf") : packaged;
}

TypeHead::TypeHead(PaperStyle style, Medium medium, const QString& font_file)
    : style_(style), uneven_(medium == Medium::screen && style.mechanism != Mechanism::selectric) {
    fallback_.setFamilies({"DejaVu Sans Mono", "Courier New"});
    fallback_.setStyleHint(QFont::TypeWriter);
    fallback_.setHintingPreference(uneven_ ? QFont::PreferNoHinting : QFont::PreferVerticalHinting);
    QFont named = fallback_;
    if (style.mechanism == Mechanism::selectric && medium == Medium::document) {
        named.setFamilies({"TeX Gyre Cursor", "Courier New", "DejaVu Sans Mono"});
        named.setBold(true);
    } else if (style.mechanism == Mechanism::selectric && QFile::exists(font_file)) {
        face_.loadFromFile(font_file, 14, QFont::PreferVerticalHinting);
    }
    if (!face_.isValid()) {
        face_ = QRawFont::fromFont(named);
    }
    set_pitch(8);
}

void TypeHead::set_pitch(qreal pitch) {
    pitch_ = pitch;
    // The chain's slugs are small for their pitch.
    const qreal size = pitch / ems_in_a_column * (style_.mechanism == Mechanism::chain ? 0.94 : 1);
    face_.setPixelSize(size);
    fallback_.setPixelSize(qRound(size));
}

int TypeHead::line_height() const {
    return qRound(pitch_ * (style_.mechanism == Mechanism::chain ? 1.8 : 2));
}

/// The Model 33 has the 64 characters of 1963's ASCII, and does not look at the bit that makes lower case.
QChar TypeHead::slug(char16_t character) const {
    if (style_.mechanism != Mechanism::teletype) {
        return character;
    }
    if (character >= u'`' && character <= u'~') {
        character = static_cast<char16_t>(character - 0x20);
    }
    if (character == u'^' || character == u'¬') {
        return u'↑';
    }
    if (character == u'0' && uneven_) {
        return u'Ø';
    }
    return character == u'_' ? u'←' : character;
}

/// Each character of a type cylinder stands a little high or low; each hammer of a chain fires a little early or late.
QPointF TypeHead::misalignment(const Strike& strike) const {
    if (!uneven_) {
        return {};
    }
    return style_.mechanism == Mechanism::teletype ? QPointF(0, 0.055 * pitch_ * scatter(strike.character))
                                                   : QPointF(0.06 * pitch_ * scatter(strike.column), 0);
}

void TypeHead::print(QPainter& painter, QPointF origin, const std::vector<Strike>& strikes, qint64 number) const {
    std::array<Impression, 4> impressions{
        {{style_.machine_ink}, {style_.keyed_ink}, {style_.machine_ink}, {style_.keyed_ink}}};
    impressions[2].ink.setAlpha(205);
    impressions[3].ink.setAlpha(205);
    for (const Strike& strike : strikes) {
        const bool faint = uneven_ && scatter(static_cast<quint64>(number) * 256 + strike.column) > 0.3;
        Impression& impression = impressions.at((strike.keyed ? 1U : 0U) + (faint ? 2U : 0U));
        const QChar character = slug(strike.character);
        const QPointF place = QPointF(strike.column * pitch_, 0) + misalignment(strike);
        quint32 glyph = 0;
        int count = 1;
        if (face_.glyphIndexesForChars(&character, 1, &glyph, &count) && glyph != 0) {
            impression.glyphs << glyph;
            impression.places << place;
        } else {
            painter.setPen(impression.ink);
            painter.setFont(fallback_);
            painter.drawText(origin + place, QString(character));
        }
    }
    for (const Impression& impression : impressions) {
        if (!impression.glyphs.isEmpty()) {
            QGlyphRun run;
            run.setRawFont(face_);
            run.setGlyphIndexes(impression.glyphs);
            run.setPositions(impression.places);
            painter.setPen(impression.ink);
            painter.drawGlyphRun(origin, run);
            if (uneven_ && style_.mechanism == Mechanism::teletype) {
                // Its hammer spreads the ink.
                painter.drawGlyphRun(origin + QPointF(0.04 * pitch_, 0), run);
            }
        }
    }
}

} // namespace glasshouse::panels
