#pragma once

#include "panels/piece.hpp"

namespace glasshouse::panels {

class TapeView : public Piece {
    Q_OBJECT

public:
    explicit TapeView(QWidget* parent = nullptr) : Piece(parent) { setWindowTitle(tr("2400 tapes")); }
};

} // namespace glasshouse::panels
