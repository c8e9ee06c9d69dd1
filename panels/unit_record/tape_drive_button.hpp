#pragma once

#include "engine/view/room.hpp"

#include <QAbstractButton>

namespace glasshouse::panels {

/// One drive of the row. The checked one is the one that the keys work.
class TapeDriveButton : public QAbstractButton {
    Q_OBJECT

public:
    TapeDriveButton(UnitAddress unit, QWidget* parent);

    void show_state(const view::TapeState& state, bool powered);
    const view::TapeState& state() const { return state_; }

    QSize sizeHint() const override { return {128, 255}; }
    QSize minimumSizeHint() const override { return {56, 100}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString position() const;
    void describe();

    view::TapeState state_;
    bool powered_ = false;
};

} // namespace glasshouse::panels
