#pragma once

#include "panels/piece.hpp"

namespace glasshouse::panels {

class CardPunchView : public Piece {
    Q_OBJECT

public:
    explicit CardPunchView(QWidget* parent = nullptr) : Piece(parent) { setWindowTitle(tr("2540 punch")); }
};

} // namespace glasshouse::panels
