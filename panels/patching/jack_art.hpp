#pragma once

// The things that a jack field is made of. Sizes are in the painter's units; a jack is 20 across.

#include "panels/patching/jacks.hpp"

#include <QColor>
#include <QRectF>

class QPainter;

namespace glasshouse::panels {

/// A strip of black phenolic, screwed to the frame, with its name engraved along the top.
void paint_jack_strip(QPainter& painter, const QRectF& box, const QString& name);
void paint_jack(QPainter& painter, QPointF centre);
QColor colour_of(Jack::Light light);
void paint_jack_lamp(QPainter& painter, QPointF centre, Jack::Light light);
/// A slip of card in a holder. '|' parts its lines.
void paint_designation(QPainter& painter, const QRectF& box, const QString& text, qreal letter_height);

struct Cord {
    QPointF from{};
    QPointF to{};
    QColor colour{};
    qreal plug_size = 1; ///< at `from`, beside the usual size
};

void paint_cord(QPainter& painter, const Cord& cord);

} // namespace glasshouse::panels
