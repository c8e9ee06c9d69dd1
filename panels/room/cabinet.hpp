#pragma once

#include <QColor>
#include <QRectF>

class QPainter;

namespace glasshouse::panels {

namespace paint {
constexpr QRgb blue = 0x2F6DA8;
constexpr QRgb red = 0xB93A2B;
constexpr QRgb pebble = 0xD9D6CC;
constexpr QRgb charcoal = 0x3B3D42;
constexpr QRgb glass = 0x20262C;
constexpr QRgb steel = 0xA9ADB2;
constexpr QRgb paper = 0xFAF7EA;
constexpr QRgb manila = 0xEBD9A8;
constexpr QRgb amber = 0xFFB23E;
constexpr QRgb green = 0x3FD672;
} // namespace paint

/// The shapes that the room's machines are made of. Heights are measured up from the floor.
class Cabinet {
public:
    explicit Cabinet(QPainter& painter);

    /// A flat patch.
    void patch(qreal left, qreal bottom, qreal width, qreal height, const QColor& colour, qreal corner = 0) const;
    /// A solid, with its top and right side showing.
    void block(qreal left, qreal bottom, qreal width, qreal height, QRgb front, QRgb top = paint::pebble,
               qreal depth = 4) const;
    /// A block on a dark plinth, with its shadow and the seams of its doors.
    void frame(qreal left, qreal width, qreal height, QRgb front, int doors = 1) const;
    void window(qreal left, qreal bottom, qreal width, qreal height) const;
    void disc(qreal x, qreal height, qreal radius, const QColor& colour) const;
    void lamp(qreal x, qreal height, bool lit, QRgb colour = paint::amber, qreal radius = 0.9) const;
    /// A table on two steel legs, 29 high.
    void desk(qreal width) const;
    void shadow(qreal left, qreal width) const;
    /// A stack of platters.
    void pack(qreal left, qreal bottom, qreal width, int platters) const;
    /// A Selectric on a desk.
    void typewriter(qreal left, QRgb cover, bool lit) const;

private:
    QPainter& painter_;
};

} // namespace glasshouse::panels
