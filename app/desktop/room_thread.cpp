#include "app/desktop/room_thread.hpp"

#include "engine/core/error.hpp"

#include <QCoreApplication>
#include <future>

namespace glasshouse::app {

RoomThread::RoomThread(const std::filesystem::path& site, const site::RoomOptions& options, Observer observer)
    : observer_(std::move(observer)) {
    const auto show = [this](std::vector<view::Event> events) {
        to_window([this, events = std::move(events)] { std::ranges::for_each(events, observer_.event); });
    };
    const auto finished = [this](const std::optional<std::string>& error) {
        error_ = error;
        to_window([this] {
            if (!closed_) {
                observer_.stopped();
            }
        });
    };
    driver_ = std::make_unique<RoomDriver>(
        site, options,
        RoomDriver::Observer{.events = show,
                             .snapshot =
                                 [this](const view::Snapshot& snapshot) {
                                     to_window([this, snapshot] { observer_.snapshot(snapshot); });
                                 },
                             .failed = [show](const std::string& cause) { show({view::Notice{cause}}); },
                             .finished = finished});
    driver_->moveToThread(&thread_);
    thread_.start();
    QMetaObject::invokeMethod(driver_.get(), [this] { driver_->start(); });
}

RoomThread::~RoomThread() {
    close();
}

void RoomThread::apply(const view::Command& command) {
    if (!closed_) {
        QMetaObject::invokeMethod(driver_.get(), [this, command] { driver_->apply(command); });
    }
}

void RoomThread::with_room(const std::function<void(site::Room&)>& work) {
    if (closed_) {
        throw Error("The room has closed down.");
    }
    std::packaged_task<void()> task([&] { driver_->work_on_room(work); });
    std::future<void> outcome = task.get_future();
    QMetaObject::invokeMethod(
        driver_.get(), [&task] { task(); }, Qt::BlockingQueuedConnection);
    outcome.get();
}

std::optional<std::string> RoomThread::close() {
    if (!std::exchange(closed_, true)) {
        QMetaObject::invokeMethod(driver_.get(), [this] {
            driver_->close_down([this] {
                driver_->moveToThread(receiver_.thread());
                thread_.quit();
            });
        });
        thread_.wait();
        // The last lines that the typewriters printed.
        QCoreApplication::sendPostedEvents(&receiver_);
    }
    return error_;
}

void RoomThread::to_window(std::function<void()> call) {
    QMetaObject::invokeMethod(&receiver_, std::move(call), Qt::QueuedConnection);
}

} // namespace glasshouse::app
