#pragma once

#include "engine/view/unit_record.hpp"

#include <QSizeF>

class QPainter;

namespace glasshouse::panels {

constexpr QSizeF tape_drive_size(130, 226);

/// A 2401 from the front. The reels' angles and the tape on each follow from the tape's position alone.
void paint_tape_drive(QPainter& painter, const view::TapeState& tape, bool powered);

} // namespace glasshouse::panels
