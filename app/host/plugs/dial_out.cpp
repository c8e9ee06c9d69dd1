#include "app/host/plugs/dial_out.hpp"

#include "engine/line/line.hpp"

#include <QNetworkProxy>
#include <QTcpSocket>
#include <fmt/core.h>

namespace glasshouse::app {

namespace {
constexpr auto redial_pause = std::chrono::seconds(1);
constexpr auto ringing_patience = std::chrono::seconds(20);
} // namespace

DialOut::DialOut(const site::Attachment& attachment, Terminus terminus, PlugServices& services)
    : Plug(attachment), services_(services), terminus_(std::move(terminus)) {
    pause_.setSingleShot(true);
    patience_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, services.wake);
    connect(&patience_, &QTimer::timeout, this, [this] { give_up_attempt("No answer"); });
    hold_line();
}

DialOut::~DialOut() {
    if (attempt_ != nullptr) {
        attempt_->disconnect(this);
    }
    call_.reset();
    terminus_.end->watch({});
}

void DialOut::hold_line() const {
    terminus_.end->watch([] {});
}

bool DialOut::service() {
    if (attempt_ != nullptr && attempt_->state() == QAbstractSocket::ConnectedState) {
        patience_.stop();
        failure_.clear();
        attempt_->disconnect(this);
        call_.emplace(*std::exchange(attempt_, nullptr), services_).put_through(terminus_, false);
    }
    if (!call_) {
        if (attempt_ == nullptr && !pause_.isActive() && terminus_.end->far_end_ready()) {
            dial();
        }
        return false;
    }
    const bool worked = call_->service();
    if (!call_->over()) {
        return worked;
    }
    call_.reset();
    hold_line();
    pause_.start(redial_pause);
    return true;
}

void DialOut::dial() {
    attempt_ = new QTcpSocket(this);
    attempt_->setProxy(QNetworkProxy::NoProxy);
    connect(attempt_, &QTcpSocket::connected, this, services_.wake);
    connect(attempt_, &QTcpSocket::errorOccurred, this, [this] { give_up_attempt(attempt_->errorString()); });
    patience_.start(ringing_patience);
    attempt_->connectToHost(QString::fromStdString(attachment().host), attachment().port);
}

void DialOut::give_up_attempt(const QString& cause) {
    const std::string failure = fmt::format("{}. It is being called again.", cause.toStdString());
    if (std::exchange(failure_, failure) != failure) {
        services_.tell(view::Notice{fmt::format("{} on {}: {}", attachment().target, terminus_.jack, failure)});
    }
    attempt_->disconnect(this);
    std::exchange(attempt_, nullptr)->deleteLater();
    patience_.stop();
    pause_.start(redial_pause);
}

void DialOut::report(view::PlugEntry& entry) const {
    using enum view::PlugEntry::State;
    if (call_) {
        entry.state = connected;
        entry.status = "The call is through.";
    } else if (!failure_.empty()) {
        entry.state = fault;
        entry.status = failure_;
    } else {
        entry.status = terminus_.end->far_end_ready() ? "Calling." : "It will be called when the line is in service.";
    }
}

} // namespace glasshouse::app
