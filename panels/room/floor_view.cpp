#include "panels/room/floor_view.hpp"

#include "panels/parts/shading.hpp"

#include <QAbstractButton>
#include <QMimeData>
#include <QPaintEvent>
#include <QPainter>

namespace glasshouse::panels {
namespace {

/// In the pictures' units.
constexpr qreal headroom = 76;
constexpr qreal elbow_room = 18;
constexpr qreal glass_room = 24;
/// In pixels.
constexpr int caption_height = 19;

bool dark_theme(const QWidget& widget) {
    return widget.palette().color(QPalette::Window).lightness() < 128;
}

} // namespace

class FloorMachine : public QAbstractButton {
public:
    FloorMachine(const MachineArt& art, QWidget* parent) : QAbstractButton(parent), art_(art) {
        setAttribute(Qt::WA_Hover);
        setCursor(Qt::PointingHandCursor);
        setFocusPolicy(Qt::TabFocus);
        setAcceptDrops(true);
    }

    qreal art_width() const { return art_.width; }

    void show_snapshot(const view::Snapshot& snapshot) {
        if (Signs signs = art_.signs(snapshot); signs != signs_) {
            signs_ = std::move(signs);
            update();
        }
    }

    void pass_drops_to(QWidget& piece) { piece_ = &piece; }

protected:
    /// A file that is dragged over a machine opens it, to be dropped there. One that is dropped here goes to it too.
    void dragEnterEvent(QDragEnterEvent* event) override {
        event->setAccepted(event->mimeData()->hasUrls());
        if (event->isAccepted()) {
            click();
        }
    }

    void dropEvent(QDropEvent* event) override {
        if (piece_ != nullptr && piece_->acceptDrops()) {
            // Not through the application, which would hand it to the widget that the drag is over.
            static_cast<QObject*>(piece_)->event(event);
        }
    }

    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        if (underMouse() || hasFocus()) {
            QColor glow = palette().color(QPalette::Highlight);
            painter.setPen(hasFocus() ? QPen(glow, 1.5) : QPen(Qt::NoPen));
            glow.setAlpha(isDown() ? 120 : 70);
            painter.setBrush(glow);
            painter.drawRoundedRect(QRectF(rect()).adjusted(1, 1, -1, -1), 5, 5);
        }
        QFont small = font();
        small.setPixelSize(height() > 100 ? 12 : 11);
        painter.setFont(small);
        painter.setPen(QColor(dark_theme(*this) ? 0xE9E7E1 : 0x24252A));
        painter.drawText(rect().adjusted(0, height() - caption_height + 2, 0, 0), Qt::AlignCenter,
                         painter.fontMetrics().elidedText(text(), Qt::ElideRight, width()));
        const qreal scale = (height() - caption_height) / headroom;
        painter.translate((width() - (art_.width + 4) * scale) / 2, height() - caption_height);
        painter.scale(scale, scale);
        art_.paint(painter, signs_);
    }

private:
    const MachineArt& art_;
    QWidget* piece_ = nullptr;
    Signs signs_;
};

FloorView::FloorView() {
    setObjectName("ROOM");
    setAccessibleName(tr("The machine room"));
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFixedHeight(84);
}

QAbstractButton& FloorView::add(const MachineArt& art, const QString& caption, const QString& tip, QWidget& piece) {
    auto* machine = machines_.emplace_back(new FloorMachine(art, this));
    machine->pass_drops_to(piece);
    machine->setText(caption);
    machine->setToolTip(tip);
    machine->setObjectName("OPEN " + caption.toUpper());
    return *machine;
}

void FloorView::show_snapshot(const view::Snapshot& snapshot) {
    for (FloorMachine* machine : machines_) {
        machine->show_snapshot(snapshot);
    }
}

void FloorView::resizeEvent(QResizeEvent* /*event*/) {
    qreal whole = glass_room;
    for (const FloorMachine* machine : machines_) {
        whole += machine->art_width() + elbow_room;
    }
    // A laptop has no height to spare.
    const qreal tallest = std::clamp(window()->height() * 0.12 - caption_height, 50.0, 130.0);
    const int picture = qRound(std::min(tallest, width() / whole * headroom));
    setFixedHeight(picture + caption_height);
    scale_ = picture / headroom;

    const qreal spare = (width() - whole * scale_) / static_cast<qreal>(machines_.size() + 1);
    qreal left = spare / 2;
    for (std::size_t place = 0; place < machines_.size(); ++place) {
        if (place == inside_) {
            glass_at_ = qRound(left + glass_room * scale_ / 2);
            left += glass_room * scale_;
        }
        const qreal span = (machines_[place]->art_width() + elbow_room) * scale_ + spare;
        machines_[place]->setGeometry(qRound(left), 0, qRound(span), height());
        left += span;
    }
}

void FloorView::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    const bool dark = dark_theme(*this);
    const int horizon = height() - caption_height - qRound(9 * scale_);
    const auto wash = [&](const QRect& area, QRgb top, QRgb bottom) {
        const int dimming = dark ? 290 : 100;
        painter.fillRect(area, linear(area.topLeft(), area.bottomLeft(),
                                      {{0, QColor(top).darker(dimming)}, {1, QColor(bottom).darker(dimming)}}));
    };
    wash({0, 0, glass_at_, horizon}, 0xF3F1EA, 0xD9D8D2);
    wash({glass_at_, 0, width() - glass_at_, horizon}, 0xEADFC6, 0xD3C4A2);
    wash({0, horizon, glass_at_, height() - horizon}, 0xC9CBCB, 0xE9EAE8);
    wash({glass_at_, horizon, width() - glass_at_, height() - horizon}, 0xAEB4A0, 0xCFD3C2);
    painter.fillRect(0, horizon - 2, width(), 2, shade(50));

    painter.setRenderHint(QPainter::Antialiasing);
    const qreal lean = (height() - horizon) / 0.7;
    painter.setPen(QPen(shade(dark ? 50 : 22), 1));
    for (int tile = 0; tile * 36 * scale_ < glass_at_; ++tile) {
        const qreal x = glass_at_ - tile * 36 * scale_;
        if (x >= event->rect().left() && x - lean <= event->rect().right()) {
            painter.drawLine(QPointF(x, horizon), QPointF(x - lean, height()));
        }
    }
    const QRectF pane(glass_at_ - 5 * scale_, -2, 10 * scale_, height() - caption_height + 2);
    painter.setPen(QPen(QColor(0x8D949B), 1.2));
    painter.setBrush(QColor(170, 214, 228, 120));
    painter.drawPolygon(
        QPolygonF({pane.topLeft(), pane.topRight(), {pane.right(), static_cast<qreal>(horizon)}, pane.bottomLeft()}));
}

} // namespace glasshouse::panels
