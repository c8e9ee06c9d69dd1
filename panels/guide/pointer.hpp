#pragma once

#include <QPointer>
#include <QWidget>

namespace glasshouse::panels {

/// A ring round a control, and an arrow. It lies over the control's window, and lets clicks through.
class GuidePointer : public QWidget {
    Q_OBJECT

public:
    static constexpr QRgb colour = 0xFFB400;

    explicit GuidePointer(QWidget* window);

    /// Call it again when the target may have moved. Null, or a target that is out of sight, hides it.
    void point_at(QWidget* target);
    QWidget* target() const { return isVisible() ? target_.data() : nullptr; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QWidget* home_;
    QPointer<QWidget> target_;
    QRect ring_;
    bool arrow_above_ = true;
};

} // namespace glasshouse::panels
