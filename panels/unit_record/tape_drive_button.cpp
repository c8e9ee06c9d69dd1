#include "panels/unit_record/tape_drive_button.hpp"

#include "panels/paper/machine_piece.hpp"
#include "panels/parts/shading.hpp"
#include "panels/unit_record/tape_art.hpp"

#include <QFileInfo>
#include <QPainter>

namespace glasshouse::panels {

TapeDriveButton::TapeDriveButton(UnitAddress unit, QWidget* parent) : QAbstractButton(parent), state_{unit} {
    setObjectName("TAPE " + QString::fromStdString(unit.text()));
    setAccessibleName(tr("Tape drive %1").arg(QString::fromStdString(unit.text())));
    setCheckable(true);
    setAutoExclusive(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    describe();
}

void TapeDriveButton::show_state(const view::TapeState& state, bool powered) {
    if (state == state_ && powered == powered_) {
        return;
    }
    const bool another_reel = state.file != state_.file || state.ring != state_.ring;
    state_ = state;
    powered_ = powered;
    if (another_reel) {
        describe();
    }
    update();
}

void TapeDriveButton::describe() {
    const QString ring =
        state_.ring ? tr("The ring is in, so it can be written.") : tr("The ring is out, so it is protected.");
    setAccessibleDescription(state_.mounted ? shown_name(state_.file) + '\n' + ring
                                            : tr("Drop a .tap or .aws file here."));
    setToolTip("<qt>" + accessibleDescription().toHtmlEscaped().replace('\n', "<br>") + "</qt>");
}

QString TapeDriveButton::position() const {
    if (!state_.mounted) {
        return {};
    }
    if (state_.motion == view::TapeMotion::rewinding) {
        return tr("rewinding");
    }
    if (!state_.threaded) {
        return tr("unloaded");
    }
    if (state_.blocks_passed == 0) {
        return tr("load point");
    }
    const QString feet = tr("%1 ft").arg(qRound(state_.feet));
    const QString both = tr("block %1, %2").arg(state_.blocks_passed).arg(feet);
    return fontMetrics().horizontalAdvance(both) < width() - 12 ? both : feet;
}

void TapeDriveButton::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(rect(), linear({0, 0}, QPointF(0, height()), {{0, QColor(0x45464B)}, {1, QColor(0x303135)}}));

    const qreal line = fontMetrics().height();
    const qreal label = 2 * line + 6;
    const QSizeF drive = tape_drive_size.scaled(width() - 4, height() - label - 4, Qt::KeepAspectRatio);
    const qreal top = (height() - label - drive.height()) / 2;
    const QRectF plate(3, top + drive.height() + 1, width() - 6, label - 4);
    if (isChecked()) {
        painter.setPen(hasFocus() ? QPen(shine(230), 1.2) : QPen(Qt::NoPen));
        painter.setBrush(QColor(0x2F6FA8));
        painter.drawRoundedRect(plate, 4, 4);
    }
    const auto write = [&](const QString& words, Qt::Alignment side, int strength) {
        painter.setPen(shine(strength));
        painter.drawText(plate.adjusted(0, 1, 0, -1), static_cast<int>(Qt::AlignHCenter | side),
                         fontMetrics().elidedText(words, Qt::ElideMiddle, width() - 12));
    };
    write(state_.mounted ? QFileInfo(shown_name(state_.file)).fileName() : tr("no tape"),
          state_.mounted ? Qt::AlignTop : Qt::AlignVCenter, state_.mounted || isChecked() ? 255 : 170);
    write(position(), Qt::AlignBottom, 200);

    painter.translate((width() - drive.width()) / 2, top);
    painter.scale(drive.width() / tape_drive_size.width(), drive.width() / tape_drive_size.width());
    paint_tape_drive(painter, state_, powered_);
}

} // namespace glasshouse::panels
