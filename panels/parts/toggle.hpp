#pragma once

#include "panels/parts/part.hpp"

#include <QAbstractButton>

namespace glasshouse::panels {

/// A switch with a flat handle and two positions. It is checked while it is up.
class Toggle : public QAbstractButton, public Part {
    Q_OBJECT

public:
    Toggle(QColor handle, QWidget* parent);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QColor handle_;
};

/// A hole in a face, for another widget to be laid out in.
class Opening : public QWidget, public Part {
    Q_OBJECT

public:
    Opening(QSizeF size, QWidget* parent) : QWidget(parent), Part(*this, size) {}
};

} // namespace glasshouse::panels
