#pragma once

#include "panels/piece.hpp"

namespace glasshouse::panels {

class PrinterView : public Piece {
    Q_OBJECT

public:
    explicit PrinterView(QWidget* parent = nullptr) : Piece(parent) { setWindowTitle(tr("1403 printer")); }
};

} // namespace glasshouse::panels
