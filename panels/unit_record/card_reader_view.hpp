#pragma once

#include "panels/piece.hpp"

namespace glasshouse::panels {

class CardReaderView : public Piece {
    Q_OBJECT

public:
    explicit CardReaderView(QWidget* parent = nullptr) : Piece(parent) { setWindowTitle(tr("2540 reader")); }
};

} // namespace glasshouse::panels
