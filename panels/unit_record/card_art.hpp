#pragma once

// An 80-column card and the 2540, as pictures.

#include "engine/view/unit_record.hpp"

#include <QRectF>

class QColor;
class QPainter;

namespace glasshouse::panels {

/// In hundredths of an inch, which are the painter's units for a card.
constexpr QSizeF card_size(737.5, 325);

/// `column` counts from 0, and `row` from the top: 12, 11, then 0 to 9.
QRectF hole_of(int column, int row);
void paint_blank_card(QPainter& painter);
/// The holes, and the line that an interpreter prints along the top.
void paint_punching(QPainter& painter, const view::CardImage& card, const QColor& behind);

constexpr QSizeF card_machine_size(130, 220);

/// The reader's end of the machine, with its sloping file feed.
void paint_reader(QPainter& painter, const QString& model, std::size_t in_hopper, std::size_t in_stacker);
/// The punch's end, whose hopper is never short of blank cards.
void paint_punch(QPainter& painter, const QString& model, std::size_t in_stacker);

} // namespace glasshouse::panels
