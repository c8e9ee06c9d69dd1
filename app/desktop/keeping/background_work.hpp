#pragma once

#include "engine/media/images/progress.hpp"

#include <QTimer>
#include <atomic>
#include <future>

class QProgressDialog;

namespace glasshouse::app {

/// One piece of work on a thread of its own, with a progress dialog if it lasts. The window stays usable.
class BackgroundWork {
public:
    using Work = std::function<void(const media::Progress&)>;

    /// `ended` is called from the event loop once `wait` would not block. It may destroy this object.
    BackgroundWork(QWidget& window, const QString& caption, Work work, std::function<void()> ended);
    /// Cancels, and waits.
    ~BackgroundWork();
    BackgroundWork(const BackgroundWork&) = delete;
    BackgroundWork& operator=(const BackgroundWork&) = delete;

    /// Waits, and throws what the work threw. Call it once.
    void wait();

private:
    std::atomic<double> share_done_ = 0;
    std::atomic<bool> cancelled_ = false;
    std::unique_ptr<QProgressDialog> dialog_;
    QTimer watch_;
    std::future<void> outcome_;
};

} // namespace glasshouse::app
