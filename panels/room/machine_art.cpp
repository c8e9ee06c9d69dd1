#include "panels/room/machine_art.hpp"

#include "panels/parts/shading.hpp"
#include "panels/room/cabinet.hpp"

#include <QPainter>
#include <QPainterPath>

#include <algorithm>

namespace glasshouse::panels {
namespace {

using view::Snapshot;

/// Hands out a machine's signs in order. Before the first snapshot there are none, and all is dark.
class SignReader {
public:
    explicit SignReader(const Signs& signs) : signs_(signs) {}
    bool next() { return place_ < signs_.size() && signs_[place_++]; }

private:
    const Signs& signs_;
    std::size_t place_ = 0;
};

Signs no_signs(const Snapshot& /*snapshot*/) {
    return {};
}

Signs power_sign(const Snapshot& snapshot) {
    return {snapshot.lamps.power > 0};
}

template <view::TypewriterModel model>
Signs keyboard_sign(const Snapshot& snapshot) {
    const auto state = std::ranges::find(snapshot.typewriters, model, &view::TypewriterState::typewriter);
    return {state != snapshot.typewriters.end() && state->proceed};
}

Signs drive_signs(const Snapshot& snapshot, std::string_view device) {
    Signs signs;
    for (const view::DriveState& drive : snapshot.drives) {
        if (drive.device == device) {
            signs.insert(signs.end(), {drive.mounted, drive.ready});
        }
    }
    return signs;
}

Signs tape_signs(const Snapshot& snapshot) {
    Signs signs;
    for (const view::TapeState& tape : snapshot.unit_record.tapes) {
        signs.insert(signs.end(), {tape.mounted, tape.ready});
    }
    return signs;
}

Signs processor_signs(const Snapshot& snapshot) {
    const view::Model50Lamps& lamps = snapshot.lamps;
    Signs signs{lamps.power > 0};
    std::vector<std::array<view::LampShare, 36>> rows(lamps.rollers.begin(), lamps.rollers.end());
    rows.push_back(lamps.storage_data);
    for (const auto& row : rows) {
        // The last two bytes, without their parity lamps.
        for (std::size_t place = 19; place < row.size(); ++place) {
            if (place != 27) {
                signs.push_back(row.at(place) > 0.4F);
            }
        }
    }
    return signs;
}

void paint_tapes(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    SignReader sign(signs);
    for (int drive = 0; drive < 5; ++drive) {
        const qreal left = drive * 29;
        const bool mounted = sign.next();
        draw.frame(left, 28.4, 62, paint::blue);
        draw.patch(left, 34, 28.4, 26.4, paint::pebble);
        draw.window(left + 1.5, 35.5, 25.4, 19);
        draw.patch(left + 1.5, 55.8, 25.4, 3.6, paint::charcoal);
        draw.lamp(left + 5, 57.6, sign.next(), paint::green);
        for (const qreal x : {7.9, 20.5}) {
            if (mounted || x > 10) {
                draw.disc(left + x, 47.5, 5.6, QColor(205, 216, 224, 190));
            }
            if (mounted) {
                draw.disc(left + x, 47.5, x > 10 ? 3 : 4.8, 0x6E4126);
            }
            draw.disc(left + x, 47.5, 1.9, 0x15161A);
            draw.disc(left + x, 47.5, 0.8, paint::steel);
        }
        draw.patch(left + 11.7, 36.5, 5, 4, paint::steel, 0.6);
    }
}

void paint_2314(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    SignReader sign(signs);
    draw.frame(0, 128, 58, paint::blue, 5);
    draw.patch(0, 52, 102.4, 4.4, paint::charcoal);
    for (int drive = 0; drive < 8; ++drive) {
        const int column = drive / 2;
        const qreal left = column * 25.6 + 1.4;
        const qreal bottom = drive % 2 == 0 ? 29 : 6;
        draw.patch(left, bottom, 22.8, 21.6, paint::pebble, 0.8);
        draw.window(left + 2, bottom + 8, 18.8, 11.6);
        draw.patch(left + 5, bottom + 3.4, 12.8, 1.4, paint::charcoal, 0.7);
        if (sign.next()) {
            draw.pack(left + 4, bottom + 8.2, 14.8, 7);
        }
        draw.lamp(left + (drive % 2 == 0 ? 7 : 16), 54.2, sign.next(), paint::green);
    }
}

void paint_2311(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    SignReader sign(signs);
    for (int drive = 0; drive < 4; ++drive) {
        const qreal left = drive * 28;
        draw.frame(left, 26.5, 31, paint::blue);
        draw.patch(left, 25, 26.5, 4.4, paint::charcoal);
        draw.patch(left + 4.5, 32, 21, 10, QColor(60, 72, 84, 110), 2.5);
        if (sign.next()) {
            draw.pack(left + 7, 32.2, 16, 6);
        }
        draw.patch(left + 6.2, 33.5, 1.2, 7, shine(130), 0.6);
        draw.lamp(left + 4, 27.2, sign.next(), paint::green);
    }
}

void paint_processor(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    SignReader sign(signs);
    draw.frame(0, 104, 66, paint::red, 4);
    draw.block(27, 0, 50, 68, paint::charcoal, paint::charcoal, 1.5);
    draw.patch(29, 62, 46, 4.6, 0x141416);
    draw.patch(31, 63.2, 6, 2.2, shine(200));
    draw.patch(29, 28, 46, 33, 0xCFC8B2);
    draw.patch(32, 54.5, 7, 4.5, paint::paper, 0.5);
    for (int knob = 0; knob < 5; ++knob) {
        draw.disc(45 + knob * 5, 56.8, 1.3, 0x1B1C1F);
    }
    draw.disc(71.5, 57.5, 1.7, 0xD0281E);
    draw.lamp(63, 30.7, sign.next(), 0xFFF6DC, 1.1);
    draw.patch(67, 29.6, 2.6, 2.2, 0xD0281E);
    draw.patch(70.8, 29.6, 2.6, 2.2, paint::blue);
    for (int row = 0; row < 5; ++row) {
        for (int bit = 0; bit < 16; ++bit) {
            draw.lamp(32.4 + bit * 2.6, 51 - row * 3.8, sign.next(), 0xFF9A1F, 0.85);
        }
    }
    draw.block(24, 24.5, 54, 2, paint::steel, 0xECE9DF, 2);
}

void paint_console(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    draw.desk(48);
    draw.patch(16, 1, 18, 8, 0xB99A6B);
    draw.patch(17.5, 9, 15, 18, QColor(250, 247, 234, 150));
    draw.typewriter(10, 0x8C9096, SignReader(signs).next());
}

void paint_card_machine(const Cabinet& draw, qreal width, bool ready) {
    draw.frame(0, width, 42, paint::blue, 2);
    draw.patch(0, 26, width, 14.4, paint::pebble);
    draw.patch(3, 28, width - 6, 7, paint::glass);
    for (int pocket = 1; pocket < 3; ++pocket) {
        draw.patch(3 + (width - 6) * pocket / 3, 28, 0.8, 7, paint::steel);
    }
    draw.lamp(width - 5, 37.8, ready, paint::green);
}

void paint_reader(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    SignReader sign(signs);
    paint_card_machine(draw, 38, sign.next());
    const bool loaded = sign.next();
    // The file feed, which slopes down into the machine.
    for (int step = 0; step < 20; ++step) {
        draw.patch(16 + step, 43 + step * 0.62, 1.2, 1.8, paint::charcoal);
        if (loaded && step < 15) {
            draw.patch(16 + step, 44.6 + step * 0.62, 1.05, 5, QColor(paint::manila).darker(100 + step % 2 * 10));
        }
    }
    draw.block(9, 42.5, 9, 5, paint::charcoal, paint::steel, 2);
}

void paint_punch(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    paint_card_machine(draw, 36, SignReader(signs).next());
    draw.block(8, 42.5, 11, 8, paint::manila, paint::manila, 2);
    draw.block(7, 42.5, 13, 4, paint::charcoal, paint::manila, 1);
}

void paint_printer(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    draw.shadow(0, 54);
    draw.block(2, 0, 9, 28, paint::charcoal);
    draw.block(16, 0, 22, 9, 0xB99A6B, paint::paper, 2);
    draw.patch(18, 9.5, 19, 19, paint::paper);
    draw.block(43, 0, 9, 28, paint::charcoal);
    draw.block(0, 26, 54, 26, paint::pebble);
    draw.patch(0, 26, 54, 8, paint::blue);
    draw.window(13, 36.5, 30, 13);
    draw.patch(18, 36.5, 20, 13, paint::paper);
    for (int bar = 0; bar < 4; ++bar) {
        draw.patch(19.4, 37.4 + bar * 3.2, 17.2, 1.6, 0xB5DDB6);
        draw.patch(19.2, 11 + bar * 4, 16.6, 2, 0xC6E4C4);
    }
    draw.patch(2.5, 38, 8, 10, paint::charcoal, 0.6);
    draw.lamp(6.5, 45, SignReader(signs).next(), paint::green);
}

void paint_line_control(QPainter& painter, const Signs& /*signs*/) {
    const Cabinet draw(painter);
    draw.frame(0, 56, 64, paint::blue, 2);
    draw.patch(4, 31, 48, 28, paint::glass, 0.8);
    for (int jack = 0; jack < 32; ++jack) {
        const int row = jack / 8;
        draw.disc(8.8 + jack % 8 * 5.5, 54.5 - row * 6.2, 1.7, 0xC9A85A);
        draw.disc(8.8 + jack % 8 * 5.5, 54.5 - row * 6.2, 0.9, 0x111111);
    }
    for (const auto& [left, colour] : {std::pair(14.3, 0xE0452F), std::pair(30.8, 0xE8E1CC)}) {
        QPainterPath cord({left, -54.5});
        cord.cubicTo({left, -22}, {left + 11, -16}, {left + 11, -35.9});
        painter.strokePath(cord, QPen(QColor(colour), 1.4, Qt::SolidLine, Qt::RoundCap));
    }
}

void paint_data_sets(QPainter& painter, const Signs& /*signs*/) {
    const Cabinet draw(painter);
    draw.frame(0, 26, 56, paint::charcoal);
    for (int shelf = 0; shelf < 5; ++shelf) {
        draw.patch(2, 6 + shelf * 9.6, 22, 7.6, 0xB8BCB6, 1);
        draw.patch(4, 8.2 + shelf * 9.6, 11, 3.2, paint::glass, 0.5);
        draw.disc(19.6, 9.8 + shelf * 9.6, 1.5, paint::charcoal);
    }
}

void paint_line_monitor(QPainter& painter, const Signs& /*signs*/) {
    const Cabinet draw(painter);
    draw.desk(34);
    draw.block(4, 30, 25, 19, 0x7F98A6, paint::steel);
    draw.patch(6, 34, 14, 13, 0x173A2C, 2.5);
    for (int line = 1; line < 4; ++line) {
        draw.patch(6 + line * 3.5, 34.5, 0.3, 12, shine(70));
        draw.patch(6.5, 34 + line * 3.2, 13, 0.3, shine(70));
        draw.disc(24.6, 30.6 + line * 4.6, 1.5, paint::glass);
    }
}

void paint_card_index(QPainter& painter, const Signs& /*signs*/) {
    const Cabinet draw(painter);
    draw.frame(3, 26, 50, 0x8A9489);
    for (int drawer = 0; drawer < 4; ++drawer) {
        const qreal bottom = 4.4 + drawer * 11;
        draw.patch(4.6, bottom, 22.8, 10, shade(70), 0.5);
        draw.patch(5, bottom + 0.4, 22, 9.3, 0x99A398, 0.4);
        draw.patch(12.5, bottom + 5.8, 7, 2.4, paint::paper);
        draw.patch(11.5, bottom + 2.6, 9, 1.3, 0xE1E3E4, 0.6);
    }
}

void paint_2741(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    draw.desk(48);
    draw.patch(5, 10, 38, 17, paint::blue);
    draw.patch(5, 25, 38, 2, shade(60));
    draw.typewriter(10, 0xCBC6B6, SignReader(signs).next());
}

void paint_2740(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    draw.desk(44);
    draw.patch(5, 10, 34, 17, paint::red);
    draw.patch(5, 25, 34, 2, shade(60));
    draw.typewriter(8, 0xCBC6B6, SignReader(signs).next());
}

void paint_1050(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    draw.desk(48);
    draw.frame(24, 24, 27, paint::blue);
    draw.typewriter(9, 0x8C9096, SignReader(signs).next());
}

void paint_teletype(QPainter& painter, const Signs& signs) {
    const Cabinet draw(painter);
    draw.shadow(4, 28);
    draw.block(5, 0, 26, 2, paint::charcoal, paint::steel, 3);
    draw.block(8, 2, 20, 25, 0xBDB49E, paint::pebble, 3);
    draw.patch(10, 38, 14, 11, 0xEFD98F);
    draw.patch(9, 38.5, 16, 3.4, 0xDCC376, 1.6);
    draw.patch(2, 26, 34, 12, 0xDDD3B8, 2);
    draw.patch(8, 34, 18, 4.6, QColor(70, 78, 86, 170), 1);
    draw.patch(28, 27, 7, 10, 0x8F8B80, 0.8);
    draw.disc(31.5, 33.8, 2.3, paint::paper);
    draw.disc(31.5, 33.8, 1, paint::charcoal);
    for (int key = 0; key < 9; ++key) {
        draw.disc(6 + key * 2.3, 31, 0.85, 0x5D6A62);
        draw.disc(6.9 + key * 2.3, 28.8, 0.85, 0x5D6A62);
    }
    draw.lamp(31.5, 29, SignReader(signs).next());
}

Signs reader_signs(const Snapshot& snapshot) {
    return {snapshot.unit_record.reader_ready, snapshot.unit_record.cards_in_hopper > 0};
}

Signs call_sign(const Snapshot& snapshot) {
    const auto state =
        std::ranges::find(snapshot.typewriters, view::TypewriterModel::teletype, &view::TypewriterState::typewriter);
    return {state != snapshot.typewriters.end() && state->connected};
}

} // namespace

namespace art {
const MachineArt tapes{145, paint_tapes, tape_signs};
const MachineArt disks_2314{128, paint_2314, [](const Snapshot& now) { return drive_signs(now, "2314"); }};
const MachineArt disks_2311{111, paint_2311, [](const Snapshot& now) { return drive_signs(now, "2311"); }};
const MachineArt processor{104, paint_processor, processor_signs};
const MachineArt console{48, paint_console, keyboard_sign<view::TypewriterModel::console>};
const MachineArt reader{38, paint_reader, reader_signs};
const MachineArt punch{36, paint_punch, power_sign};
const MachineArt printer{54, paint_printer, [](const Snapshot& now) { return Signs{now.unit_record.printer_ready}; }};
const MachineArt line_control{56, paint_line_control, no_signs};
const MachineArt data_sets{26, paint_data_sets, no_signs};
const MachineArt line_monitor{36, paint_line_monitor, no_signs};
const MachineArt card_index{32, paint_card_index, no_signs};
const MachineArt terminal_2741{48, paint_2741, keyboard_sign<view::TypewriterModel::ibm2741>};
const MachineArt terminal_2740{44, paint_2740, keyboard_sign<view::TypewriterModel::ibm2740>};
const MachineArt terminal_1050{48, paint_1050, keyboard_sign<view::TypewriterModel::ibm1050>};
const MachineArt teletype{38, paint_teletype, call_sign};
} // namespace art

} // namespace glasshouse::panels
