#pragma once

#include <QColor>

namespace glasshouse::panels {

/// How the type meets the paper. It decides the face, the stationery, the picture of the works and the sound.
enum class Mechanism {
    selectric, ///< a type ball, on pin-feed paper
    teletype,  ///< a type cylinder with capitals only, on a roll
    chain      ///< a line printer, on green-bar fanfold
};

struct PaperStyle {
    Mechanism mechanism = Mechanism::selectric;
    int columns = 130;
    QRgb paper = 0xF8F5EA;
    QRgb machine_ink = 0x17161A;
    QRgb keyed_ink = 0x17161A;
};

} // namespace glasshouse::panels
