#include "panels/unit_record/card_table.hpp"

#include "panels/parts/shading.hpp"
#include "panels/unit_record/card_art.hpp"

#include <QPainter>

namespace glasshouse::panels {
namespace {

constexpr QRgb table_top = 0x303135;
constexpr qreal table_gap = 8;

QRectF fitted(QSizeF size, const QRectF& room) {
    return centred(size.scaled(room.size(), Qt::KeepAspectRatio)).translated(room.center());
}

} // namespace

CardTable::CardTable(std::function<void(QPainter&)> paint_machine, QString hint, QWidget* parent)
    : QWidget(parent), paint_machine_(std::move(paint_machine)), hint_(std::move(hint)) {
    setAttribute(Qt::WA_OpaquePaintEvent);
}

void CardTable::show_card(const std::optional<view::CardImage>& card) {
    if (card_ != card) {
        card_ = card;
        setAccessibleDescription(card ? QString::fromLatin1(card->printed.data(), view::CardImage::columns) : hint_);
        update();
    }
}

QRectF CardTable::machine_place() const {
    return fitted(card_machine_size, QRectF(table_gap / 2, 0, width() * 0.19, height()));
}

QRectF CardTable::card_place() const {
    const QRectF room = QRectF(rect()).adjusted(width() * 0.19 + 1.5 * table_gap, table_gap, -table_gap, -table_gap);
    return fitted(card_size, room).toRect();
}

void CardTable::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(rect(), linear({0, 0}, QPointF(0, height()), {{0, QColor(0x45464B)}, {1, QColor(table_top)}}));
    painter.save();
    const QRectF machine = machine_place();
    painter.translate(machine.topLeft());
    painter.scale(machine.width() / card_machine_size.width(), machine.width() / card_machine_size.width());
    paint_machine_(painter);
    painter.restore();
    if (card_) {
        paint_card(painter);
        return;
    }
    const QRectF place = card_place();
    painter.setPen(QPen(shine(80), 1.5, Qt::DashLine));
    painter.setBrush(shade(30));
    painter.drawRoundedRect(place.adjusted(2, 2, -2, -2), 12, 12);
    painter.setPen(shine(220));
    painter.drawText(place.adjusted(24, 4, -24, -4), Qt::AlignCenter | Qt::TextWordWrap, hint_);
}

void CardTable::paint_card(QPainter& painter) {
    const QRectF place = card_place();
    const qreal scale = place.width() / card_size.width();
    if (const QSize pixels = (place.size() * devicePixelRatioF()).toSize(); blank_.size() != pixels) {
        blank_ = QPixmap(pixels);
        blank_.setDevicePixelRatio(devicePixelRatioF());
        blank_.fill(Qt::transparent);
        QPainter press(&blank_);
        press.setRenderHint(QPainter::Antialiasing);
        press.scale(scale, scale);
        paint_blank_card(press);
    }
    paint_box_shadow(painter, place.adjusted(12 * scale, 12 * scale, 0, 1), 4, 150);
    painter.drawPixmap(place.topLeft(), blank_);
    painter.translate(place.topLeft());
    painter.scale(scale, scale);
    paint_punching(painter, *card_, QColor(table_top).darker(140));
}

void CardTable::hideEvent(QHideEvent* /*event*/) {
    blank_ = {};
}

} // namespace glasshouse::panels
