#include "app/desktop/keeping/background_work.hpp"

#include <QLabel>
#include <QProgressDialog>

namespace glasshouse::app {

BackgroundWork::BackgroundWork(QWidget& window, const QString& caption, Work work, std::function<void()> ended)
    : dialog_(std::make_unique<QProgressDialog>(&window)) {
    using namespace std::chrono_literals;
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(caption);
    dialog_->setLabel(label);
    dialog_->setObjectName("keeping progress");
    dialog_->setWindowTitle("Glasshouse");
    // It must not take the keyboard from someone who is typing.
    dialog_->setAttribute(Qt::WA_ShowWithoutActivating);
    dialog_->setAutoReset(false);
    dialog_->setMinimumDuration(300);
    dialog_->setMinimumWidth(320);
    dialog_->setValue(0);
    QObject::connect(dialog_.get(), &QProgressDialog::canceled, &watch_, [this] { cancelled_ = true; });

    QObject::connect(&watch_, &QTimer::timeout, &watch_, [this, ended = std::move(ended)] {
        if (outcome_.wait_for(0s) == std::future_status::ready) {
            watch_.stop();
            const auto last_call = ended; // the timer, and this function with it, may go
            last_call();
        } else if (!cancelled_) {
            dialog_->setValue(static_cast<int>(100 * share_done_));
        }
    });
    watch_.start(30ms);
    outcome_ = std::async(std::launch::async, [this, work = std::move(work)] {
        work({[this](double share) { share_done_ = share; }, [this] { return cancelled_.load(); }});
    });
}

BackgroundWork::~BackgroundWork() {
    cancelled_ = true;
    if (outcome_.valid()) {
        outcome_.wait();
    }
}

void BackgroundWork::wait() {
    watch_.stop();
    outcome_.get();
}

} // namespace glasshouse::app
