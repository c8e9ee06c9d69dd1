#include "panels/room/cabinet.hpp"
#include "panels/room/machine_art.hpp"

namespace glasshouse::panels {
namespace {

constexpr std::size_t station_rows = 3;
constexpr std::size_t station_bits = 10;

Signs station_signs(const view::Snapshot& snapshot) {
    const view::Ibm1130Lamps lamps = snapshot.ibm1130 ? snapshot.ibm1130->lamps : view::Ibm1130Lamps{};
    Signs signs{lamps.power > 0};
    for (const auto* row : {&lamps.instruction_address, &lamps.storage_buffer, &lamps.accumulator}) {
        for (std::size_t bit = row->size() - station_bits; bit < row->size(); ++bit) {
            signs.push_back(row->at(bit) > 0.4F);
        }
    }
    return signs;
}

void paint_station(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    const auto lit = [&](std::size_t sign) { return sign < signs.size() && signs[sign]; };
    draw.desk(60);
    draw.frame(34, 26, 27, paint::blue, 2);
    draw.patch(4, 10, 30, 17, paint::charcoal);
    draw.patch(5, 30, 2, 13, paint::charcoal);
    draw.patch(33, 30, 2, 13, paint::charcoal);
    draw.patch(13, 36, 14, 6, paint::paper);
    draw.block(8, 30, 23, 7, paint::charcoal, paint::steel, 2);
    draw.patch(6, 27.6, 28, 2.4, paint::glass, 0.5);
    draw.lamp(9, 28.8, lit(0), 0xFFF6DC);
    draw.block(1, 42, 38, 10, paint::pebble, paint::pebble, 2);
    draw.patch(7, 42.8, 26, 8.4, 0x141416);
    draw.patch(8, 53.6, 13, 2.4, paint::steel);
    draw.patch(8, 53.6, 4.4, 2.4, 0x141416);
    draw.disc(4, 47, 1.6, 0xD0281E);
    draw.disc(36, 47, 2.1, 0x141416);
    for (std::size_t row = 0; row < station_rows; ++row) {
        for (std::size_t bit = 0; bit < station_bits; ++bit) {
            draw.lamp(9.2 + static_cast<qreal>(bit) * 2.4, 49.4 - static_cast<qreal>(row) * 2.4,
                      lit(1 + row * station_bits + bit), 0xFFC566, 0.7);
        }
    }
}

Signs system34_signs(const view::Snapshot& snapshot) {
    return {snapshot.system34 && snapshot.system34->powered, snapshot.system34 && snapshot.system34->carrier};
}

void paint_system34(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    const auto lit = [&](std::size_t sign) { return sign < signs.size() && signs[sign]; };
    draw.desk(30);
    draw.block(3, 31, 22, 18, paint::pebble, paint::pebble, 3);
    draw.patch(5, 34, 18, 13, paint::charcoal, 1.5);
    draw.patch(6.2, 35.2, 15.6, 10.6, paint::glass, 1.5);
    for (int row = 0; row < 4 && lit(0); ++row) {
        draw.patch(7.6, 43.4 - row * 2.2, 12.4 - row % 3 * 3.2, 0.8, paint::green);
    }
    draw.patch(4, 29, 20, 2.4, paint::charcoal, 0.5);
    draw.frame(31, 27, 46, paint::pebble, 2);
    draw.patch(31, 36, 27, 8, paint::blue);
    draw.patch(47, 38, 9, 4, paint::charcoal, 0.5);
    draw.lamp(49.5, 40, lit(0), 0xFFF6DC);
    draw.lamp(53.5, 40, lit(1));
}

} // namespace

const MachineArt art::ibm1130{60, paint_station, station_signs};
const MachineArt art::system34{58, paint_system34, system34_signs};

} // namespace glasshouse::panels
