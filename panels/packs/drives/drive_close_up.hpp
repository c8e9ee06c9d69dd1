#pragma once

#include "panels/packs/drives/drive_art.hpp"
#include "panels/packs/flashes.hpp"

#include <QPixmap>
#include <QWidget>

class QAbstractButton;

namespace glasshouse::panels {

/// One drive from close by: its pack, its access mechanism, and its operator's panel.
class DriveCloseUp : public QWidget {
    Q_OBJECT

public:
    static constexpr QSizeF units{400, 330};

    explicit DriveCloseUp(const Flashes& flashes, QWidget* parent = nullptr);

    void show_drive(view::DriveState drive);

signals:
    /// The switches only ask. They move when the drive's state does.
    void start_stop_pressed();
    void read_only_pressed();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    bool event(QEvent* event) override;

private:
    PackPicture picture() const;
    QRectF window() const;
    void render_still_parts();
    static void paint_cabinet(QPainter& painter);
    void paint_drawer(QPainter& painter) const;
    void paint_operator_panel(QPainter& painter) const;
    void paint_actuator(QPainter& painter) const;
    void paint_moving_parts(QPainter& painter) const;
    void paint_glass(QPainter& painter) const;

    const Flashes& flashes_;
    view::DriveState drive_;
    QAbstractButton* start_stop_;
    QAbstractButton* read_only_;
    QPixmap still_;
    QPixmap disk_;
};

} // namespace glasshouse::panels
