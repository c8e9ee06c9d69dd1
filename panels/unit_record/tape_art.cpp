#include "panels/unit_record/tape_art.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>
#include <QPainterPath>

#include <cmath>
#include <numbers>

namespace glasshouse::panels {
namespace {

constexpr QRgb oxide = 0x6B4226;
constexpr qreal reel_radius = 27.5;
constexpr QPointF file_reel(35.5, 67);
constexpr QPointF machine_reel(94.5, 67);

// In inches, for a reel of 2,400 feet and its leaders.
constexpr qreal flange_inches = 5.25;
constexpr qreal hub_inches = 2.56;
constexpr qreal tape_thickness = 0.0019;
constexpr qreal reel_feet = 2450;
constexpr qreal leader_feet = 15;

/// Tape wound on a hub.
struct Winding {
    explicit Winding(qreal feet)
        : inches(std::sqrt(hub_inches * hub_inches + std::max(feet, 0.0) * 12 * tape_thickness / std::numbers::pi)) {}

    qreal radius() const { return inches * reel_radius / flange_inches; }
    qreal degrees() const { return std::fmod((inches - hub_inches) / tape_thickness, 1) * 360; }

    qreal inches;
};

void paint_hub(QPainter& painter, QPointF centre, qreal angle) {
    paint_disc(painter, centre, 9.6, chrome(centre));
    paint_disc(painter, centre, 7.4,
               radial(centre - QPointF(2, 3), 11, {{0, QColor(0x55565B)}, {1, QColor(0x111113)}}));
    painter.setPen(QPen(QColor(0xC9CACB), 2.2, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(centre + polar(angle, 4.6), centre - polar(angle, 4.6));
}

void paint_reel(QPainter& painter, QPointF centre, const Winding& wound, qreal angle, const QColor& flange) {
    paint_round_shadow(painter, centre + QPointF(1.5, 2.5), reel_radius + 4, 190);
    paint_disc(painter, centre, reel_radius, QColor(0x2A2B2F));
    paint_disc(painter, centre, wound.radius(),
               radial(centre, wound.radius(),
                      {{0.5, QColor(oxide).darker(150)}, {0.93, QColor(oxide)}, {1, QColor(oxide).lighter(135)}}));

    QPainterPath face;
    face.addEllipse(centre, reel_radius, reel_radius);
    const QRectF outer = centred({50.4, 50.4}).translated(centre);
    const QRectF inner = centred({31, 31}).translated(centre);
    for (int window = 0; window < 3; ++window) {
        const qreal start = 120.0 * window - angle;
        face.arcMoveTo(outer, start);
        face.arcTo(outer, start, 62);
        face.arcTo(inner, start + 54, -46);
        face.closeSubpath();
    }
    QColor plastic = flange;
    plastic.setAlpha(135);
    painter.fillPath(face, plastic);
    painter.fillPath(face, linear(outer.topLeft(), outer.bottomRight(),
                                  {{0, shine(110)}, {0.45, shine(0)}, {0.46, shade(0)}, {1, shade(70)}}));
    painter.strokePath(face, QPen(shine(150), 0.5));
    paint_disc(painter, centre, Winding(0).radius(), flange);
}

void paint_file_reel(QPainter& painter, const view::TapeState& tape, const Winding& wound) {
    const qreal angle = -wound.degrees();
    paint_reel(painter, file_reel, wound, angle, QColor(0xA9C6DE));
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(QColor(0xF6F2E4), 6, Qt::SolidLine, Qt::FlatCap));
    painter.drawArc(centred({41, 41}).translated(file_reel), qRound((71 - angle) * 16), 40 * 16);
    if (tape.ring) {
        paint_disc(painter, file_reel, 12.2, QColor(0xF0B818));
    }
    paint_hub(painter, file_reel, angle);
}

/// Down the left column, under the head, and down the right. The column that feeds the head runs short.
void paint_tape_path(QPainter& painter, const view::TapeState& tape, qreal file_radius, qreal machine_radius) {
    qreal pull = 0;
    if (tape.motion != view::TapeMotion::still) {
        pull = tape.motion == view::TapeMotion::forward ? 13 : -13;
    }
    QPainterPath path(file_reel + polar(262, file_radius));
    path.lineTo(29, 109);
    path.arcTo(QRectF(29, 166 - pull, 18, 18), 180, 180);
    path.lineTo(47, 113);
    path.quadTo(47, 108, 52, 109);
    path.lineTo(65, 112);
    path.lineTo(78, 109);
    path.quadTo(83, 108, 83, 113);
    path.arcTo(QRectF(83, 166 + pull, 18, 18), 180, 180);
    path.lineTo(101, 109);
    path.lineTo(machine_reel + polar(98, machine_radius));
    painter.strokePath(path, QPen(QColor(oxide).lighter(165), 1.1));
}

void paint_indicator(QPainter& painter, int place, const QString& legend, const QColor& light, bool lit) {
    const QRectF lens(33 + 23.0 * place, 10, 21.5, 15);
    painter.fillRect(lens, lit ? radial(lens.center(), 15, {{0, light.lighter(150)}, {1, light}})
                               : QBrush(light.darker(420)));
    paint_bevel(painter, lens, 0.6, 60);
    Lettering{.height = 4, .ink = lit ? QColor(0x1A1612) : shine(150), .max_width = 19}.print(painter, lens.center(),
                                                                                              legend);
}

void paint_tape_cabinet(QPainter& painter) {
    const QRectF cabinet(2, 3, 126, 216);
    painter.fillRect(QRectF(7, 218, 116, 7), QColor(0x111113));
    painter.fillRect(cabinet,
                     linear(cabinet.topLeft(), cabinet.bottomRight(), {{0, QColor(0xDAD9D2)}, {1, QColor(0xA9A8A2)}}));
    paint_bevel(painter, cabinet, 1, 90);
    painter.fillRect(QRectF(5, 7, 120, 21), QColor(0x1C1D20));

    const QRectF deck(5, 32, 120, 92);
    painter.fillRect(deck, linear(deck.topLeft(), deck.bottomLeft(), {{0, QColor(0x2B2C30)}, {1, QColor(0x4A4C51)}}));
    paint_recess(painter, deck, 3);
    const QRectF door(5, 127, 120, 89);
    painter.fillRect(door, linear(door.topLeft(), door.bottomRight(), {{0, QColor(0x3B80BC)}, {1, QColor(0x245A8C)}}));
    paint_bevel(painter, door, 0.8, 70);
    for (const qreal left : {27.0, 81.0}) {
        const QRectF column(left, 114, 22, 94);
        painter.fillRect(column.adjusted(-1.5, 0, 1.5, 1.5), QColor(0xB9BABB));
        painter.fillRect(column,
                         linear(column.topLeft(), column.topRight(), {{0, QColor(0x121316)}, {1, QColor(0x34363B)}}));
        for (const qreal port : {156.0, 200.0}) {
            paint_disc(painter, {column.center().x(), port}, 1, QColor(0x77797D));
        }
    }
    Lettering{.height = 5.5, .ink = shine(220), .display = true}.print(painter, {65, 206}, "2401");
}

void paint_head(QPainter& painter) {
    for (const QPointF capstan : {QPointF(32.5, 109), QPointF(50.5, 112.5), QPointF(79.5, 112.5), QPointF(97.5, 109)}) {
        paint_disc(painter, capstan, 3, chrome(capstan));
    }
    const QRectF cover(56, 97, 18, 14);
    paint_box_shadow(painter, cover.translated(1, 1), 1.5, 170);
    painter.setBrush(linear(cover.topLeft(), cover.bottomRight(), {{0, QColor(0xF2F2EF)}, {1, QColor(0x808184)}}));
    painter.drawRoundedRect(cover, 2, 2);
    painter.fillRect(QRectF(62.5, 106, 5, 5.5), QColor(0x26272A));
}

} // namespace

void paint_tape_drive(QPainter& painter, const view::TapeState& tape, bool powered) {
    paint_tape_cabinet(painter);
    Lettering{.height = 9, .ink = shine(245), .display = true}.print(painter, {18.5, 17.5},
                                                                     QString::fromStdString(tape.unit.text()));
    paint_indicator(painter, 0, "SELECT", QColor(0xF2E6C0), tape.selected);
    paint_indicator(painter, 1, "READY", QColor(0x56D67C), tape.ready);
    paint_indicator(painter, 2, "FILE|PROTECT", QColor(0xFF7A62), powered && tape.mounted && !tape.ring);
    paint_indicator(painter, 3, "TAPE|INDICATE", QColor(0xFFC04A), powered && tape.past_end_marker);

    const qreal taken_up = tape.threaded || tape.feet > 0 ? tape.feet + leader_feet : 0;
    const Winding left(reel_feet - taken_up);
    const Winding right(taken_up);
    if (taken_up > 0) {
        paint_tape_path(painter, tape, left.radius(), right.radius());
    }
    paint_head(painter);
    paint_reel(painter, machine_reel, right, right.degrees(), QColor(0xC4C5C4));
    paint_hub(painter, machine_reel, right.degrees());
    if (tape.mounted) {
        paint_file_reel(painter, tape, left);
    } else {
        paint_round_shadow(painter, file_reel + QPointF(1.5, 2), 13, 190);
        paint_hub(painter, file_reel, 0);
    }
    // The glass of the door.
    painter.setPen(Qt::NoPen);
    painter.setBrush(shine(14));
    painter.drawPolygon(QPolygonF{{5, 32}, {78, 32}, {30, 124}, {5, 124}});
}

} // namespace glasshouse::panels
