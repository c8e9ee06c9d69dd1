#pragma once

#include "panels/room/machine_art.hpp"

#include <QWidget>

class QAbstractButton;

namespace glasshouse::panels {

class FloorMachine;

/// The installation in one picture, a row of machines on a raised floor. Each machine is a button.
class FloorView : public QWidget {
    Q_OBJECT

public:
    FloorView();

    /// Puts a machine at the right of the others. Files that are dropped on it go to its `piece`.
    QAbstractButton& add(const MachineArt& art, const QString& caption, const QString& tip, QWidget& piece);
    /// The machines that follow stand outside the glass.
    void add_glass_wall() { inside_ = machines_.size(); }
    void show_snapshot(const view::Snapshot& snapshot);

    QSize sizeHint() const override { return {600, height()}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    std::vector<FloorMachine*> machines_;
    std::size_t inside_ = 0;
    int glass_at_ = 0;
    qreal scale_ = 1;
};

} // namespace glasshouse::panels
