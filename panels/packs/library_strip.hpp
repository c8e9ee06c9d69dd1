#pragma once

#include "panels/packs/flashes.hpp"
#include "panels/packs/owner_colours.hpp"

#include <QVariantAnimation>
#include <QWidget>

namespace glasshouse::panels {

/// A library's tracks laid end to end like lines of text, with its directory, its members and its dead space.
/// When a condensing moves members, they slide to their new places.
class LibraryStrip : public QWidget {
    Q_OBJECT

public:
    explicit LibraryStrip(const Flashes& flashes, QWidget* parent = nullptr);

    void show_library(const view::PackArea& area, const view::LibraryContents& library);
    void select_member(const std::string& name);
    QColor colour_of(const std::string& member) { return colours_.of(member); }
    /// A rectangle for each row that the stretch touches.
    std::vector<QRectF> boxes(view::Stretch stretch) const;

signals:
    void member_chosen(const QString& name);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    bool event(QEvent* event) override;

private:
    unsigned columns() const;
    view::Stretch shown_stretch(const view::MemberPlace& member) const;
    const view::MemberPlace* member_at(QPointF point) const;
    void paint_stretch(QPainter& painter, view::Stretch stretch, const QBrush& brush, const QString& name) const;
    void paint_flashes(QPainter& painter) const;

    const Flashes& flashes_;
    view::PackArea area_;
    view::LibraryContents library_;
    std::map<std::string, view::Stretch> before_;
    QVariantAnimation slide_;
    OwnerColours colours_;
    std::string selected_;
};

} // namespace glasshouse::panels
