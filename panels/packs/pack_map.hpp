#pragma once

#include "panels/packs/flashes.hpp"
#include "panels/packs/owner_colours.hpp"

#include <QPixmap>
#include <QWidget>

#include <optional>

namespace glasshouse::panels {

/// Every track of a pack, with cylinders across and heads down, in the colour of its owner.
/// The wheel, + and - show fewer cylinders, larger.
class PackMap : public QWidget {
    Q_OBJECT

public:
    explicit PackMap(const Flashes& flashes, QWidget* parent = nullptr);

    void show_drive(const view::DriveState& drive);
    void show_areas(const std::vector<view::PackArea>& areas, OwnerColours& colours);
    /// Outlines these tracks.
    void show_selection(std::vector<view::TrackRun> extents, unsigned cursor);

    /// Null for a free track.
    const view::PackArea* owner(unsigned track) const;
    std::optional<unsigned> track_at(QPointF point) const;
    QRectF cell(unsigned track) const;

signals:
    void track_chosen(unsigned track);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool event(QEvent* event) override;

private:
    QRectF grid() const;
    QFont small_font() const;
    /// Keeps the cylinder at `anchor`, from 0 to 1 across the map, where it is.
    void zoom(qreal factor, qreal anchor);
    void show_cylinders(qreal first, qreal count);
    void render_tracks();
    void paint_scales(QPainter& painter) const;
    void paint_key(QPainter& painter) const;
    void paint_selection(QPainter& painter) const;

    const Flashes& flashes_;
    unsigned cylinders_ = 1;
    unsigned heads_ = 1;
    qreal first_shown_ = 0;
    qreal cylinders_shown_ = 1;
    bool mounted_ = false;
    std::optional<unsigned> arm_;
    std::vector<view::PackArea> areas_;
    std::vector<QColor> colours_; ///< of the areas
    std::vector<view::TrackRun> selection_;
    unsigned cursor_ = 0;
    QPixmap tracks_;
};

} // namespace glasshouse::panels
