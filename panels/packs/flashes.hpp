#pragma once

#include "engine/view/disks.hpp"

#include <QColor>
#include <QTimer>

#include <map>

namespace glasshouse::panels {

/// The afterglow of the tracks that have just been read and written. Its timer runs only while one glows.
class Flashes : public QObject {
    Q_OBJECT

public:
    struct Flash {
        float strength = 0; ///< from 1 down to 0
        bool write = false;

        QColor colour(float opacity = 1) const;
    };

    explicit Flashes(QObject* parent = nullptr);

    /// Later visits start brighter, so that the order shows even when they come together.
    void add(const std::vector<view::TrackVisit>& visits);
    void clear();
    const std::map<unsigned, Flash>& by_track() const { return glowing_; }
    /// The track that was visited last.
    unsigned latest() const { return latest_; }

signals:
    void changed();

private:
    void fade();

    QTimer timer_;
    std::map<unsigned, Flash> glowing_;
    unsigned latest_ = 0;
};

} // namespace glasshouse::panels
