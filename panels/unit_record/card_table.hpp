#pragma once

#include "engine/view/room.hpp"

#include <QPixmap>
#include <QWidget>

#include <functional>
#include <optional>

namespace glasshouse::panels {

/// The card machine, and beside it one card held up to be seen.
class CardTable : public QWidget {
    Q_OBJECT

public:
    /// `hint` stands where there is no card.
    CardTable(std::function<void(QPainter&)> paint_machine, QString hint, QWidget* parent);

    void show_card(const std::optional<view::CardImage>& card);
    /// In pixels.
    QRectF card_place() const;

    QSize sizeHint() const override { return {640, 230}; }
    QSize minimumSizeHint() const override { return {280, 80}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QRectF machine_place() const;
    void paint_card(QPainter& painter);

    std::function<void(QPainter&)> paint_machine_;
    QString hint_;
    std::optional<view::CardImage> card_;
    /// Its thousand figures are too many to draw for each card.
    QPixmap blank_;
};

} // namespace glasshouse::panels
