#include "app/host/plugs/dial_in_group.hpp"

#include "engine/site/generation/new_site.hpp"
#include "engine/site/room.hpp"

#include <QHostInfo>
#include <QNetworkProxy>
#include <QTcpSocket>
#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::app {

namespace {

using namespace std::chrono_literals;

/// Long enough for a line whose caller has just hung up to come free.
constexpr auto busy_patience = 2000ms;
constexpr std::size_t most_ringing = 256;
constexpr const char* busy_signal = "ALL LINES ARE BUSY\r\n";

/// What must be done before strangers may call these lines; empty if nothing.
std::string danger_on(site::Room& room, const std::vector<Terminus>& lines) {
    const auto sample = [](std::string_view account, std::string_view marker) {
        return fmt::format("{0} has the sample password; on the console, type USERID {1}DELETE=({0},{0})", account,
                           marker);
    };
    for (const Terminus& line : lines) {
        const auto& all = room.settings().rje.lines;
        const auto options = std::ranges::find(all, UnitAddress::parse(line.jack), &rje::LineOptions::unit);
        if (options != all.end() && options->mode == rje::LineOptions::Mode::multileaving) {
            if (const std::string remote = room.open_remote(); !remote.empty()) {
                return fmt::format("{0} has no password; on the console, type USERID ADD=({0},password)", remote);
            }
        } else if (line.wiring.synchronous && room.has_sample_key()) {
            return sample(rje::sample_user, "");
        }
    }
    return !lines.front().wiring.synchronous && room.has_sample_password() ? sample(site::sample_userid, "C,") : "";
}

QHostAddress listening_address(const std::function<std::string()>& danger, const site::Attachment& attachment) {
    const QString host = QString::fromStdString(attachment.host);
    QHostAddress address = host == "localhost" ? QHostAddress(QHostAddress::LocalHost) : QHostAddress(host);
    if (address.isNull()) {
        address = QHostInfo::fromName(host).addresses().value(0);
    }
    if (address.isNull()) {
        attachment.reject(fmt::format("there is no host called {}", attachment.host));
    }
    if (const std::string cause = address.isLoopback() ? "" : danger(); !cause.empty()) {
        attachment.reject("only loopback is allowed while " + cause);
    }
    return address;
}

} // namespace

DialInGroup::DialInGroup(const site::Attachment& attachment, std::vector<Terminus> lines, PlugServices& services)
    : Plug(attachment), services_(services), lines_(std::move(lines)) {
    server_.setProxy(QNetworkProxy::NoProxy);
    server_.setListenBacklogSize(static_cast<int>(most_ringing));
    if (!server_.listen(listening_address([&] { return danger_on(services.room, lines_); }, attachment),
                        attachment.port)) {
        attachment.reject(
            fmt::format("cannot listen on port {}: {}", attachment.port, server_.errorString().toStdString()));
    }
    connect(&server_, &QTcpServer::newConnection, this, [this] { accept(); });
    ringing_.setSingleShot(true);
    connect(&ringing_, &QTimer::timeout, this, services.wake);
}

void DialInGroup::accept() {
    while (QTcpSocket* socket = server_.nextPendingConnection()) {
        // The sample account may have come back since we began to listen.
        const bool unsafe = !server_.serverAddress().isLoopback() && !danger_on(services_.room, lines_).empty();
        if (unsafe || callers_.size() >= lines_.size() + most_ringing) {
            socket->write(unsafe ? "THIS SITE TAKES NO CALLS WHILE IT HAS ITS SAMPLE PASSWORD\r\n" : busy_signal);
            socket->flush();
            socket->abort();
            socket->deleteLater();
            continue;
        }
        callers_.emplace_back(*socket, services_, QDeadlineTimer(busy_patience));
    }
    services_.wake();
}

bool DialInGroup::service() {
    bool worked = false;
    callers_.remove_if([&](Caller& caller) {
        if (caller.call.terminus() == nullptr && !ring(caller)) {
            return true;
        }
        const bool moved = caller.call.service();
        const bool over = caller.call.over();
        worked = worked || moved || over;
        return over;
    });
    return worked;
}

bool DialInGroup::taken(const Terminus& line) const {
    return line.end->plugged() || (lines_.size() > 1 && services_.plugged_apart(line.jack));
}

bool DialInGroup::ring(Caller& caller) {
    const auto answering = std::ranges::find_if(
        lines_, [this](const Terminus& each) { return each.end->far_end_ready() && !taken(each); });
    if (answering != lines_.end()) {
        caller.call.put_through(*answering, attachment().kind == site::Attachment::Kind::telnet &&
                                                answering->wiring.echo == line::Wiring::Echo::host);
        return true;
    }
    const bool busy = std::ranges::all_of(lines_, [this](const Terminus& each) { return taken(each); }) ||
                      std::ranges::any_of(lines_, [](const Terminus& each) { return each.end->carrier(); });
    if (!busy) {
        // The computer is not up yet, and the call goes on ringing.
        caller.patience = QDeadlineTimer(busy_patience);
    } else if (caller.patience.hasExpired()) {
        caller.call.socket().write(busy_signal);
        return false;
    }
    if (!ringing_.isActive()) {
        ringing_.start(200ms);
    }
    return true;
}

void DialInGroup::give_up(const std::string& jack) {
    callers_.remove_if(
        [&](const Caller& each) { return each.call.terminus() != nullptr && each.call.terminus()->jack == jack; });
}

void DialInGroup::report(view::PlugEntry& entry) const {
    const auto calls =
        std::ranges::count_if(callers_, [](const Caller& each) { return each.call.terminus() != nullptr; });
    entry.state = calls > 0 ? view::PlugEntry::State::connected : view::PlugEntry::State::waiting;
    entry.status = fmt::format("Listening on {} port {}", attachment().host, attachment().port);
    entry.status += calls == 0 ? "." : fmt::format(", with {} call{}.", calls, calls == 1 ? "" : "s");
    if (!server_.serverAddress().isLoopback()) {
        entry.warning = attachment().units.size() == 1 && attachment().units.front() == os::console_unit
                            ? "The console has no password: whoever can reach this port is the operator."
                            : "Other computers can call, and nothing is encrypted.";
    }
}

} // namespace glasshouse::app
