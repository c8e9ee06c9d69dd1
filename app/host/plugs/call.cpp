#include "app/host/plugs/call.hpp"

#include "engine/line/bridge/telnet_port.hpp"
#include "engine/site/room.hpp"

#include <QTcpSocket>
#include <QTimer>

namespace glasshouse::app {

namespace {

constexpr auto closing_patience = std::chrono::seconds(30);
/// Beyond this in a socket's buffer, TCP itself holds the sender back.
constexpr qint64 socket_buffer = 8192;

bool is_connected(const QTcpSocket& socket) {
    return socket.state() == QAbstractSocket::ConnectedState;
}

class SocketPort : public line::Port {
public:
    explicit SocketPort(QTcpSocket& socket) : socket_(socket) {}

    std::vector<line::Arrival> read() override {
        std::vector<line::Arrival> arrivals;
        for (const char each : socket_.bytesAvailable() > 0 ? socket_.read(socket_buffer) : QByteArray()) {
            arrivals.push_back({static_cast<Byte>(each)});
        }
        return arrivals;
    }

    void write(ByteView bytes) override {
        if (is_connected(socket_)) {
            socket_.write(QByteArray::fromStdString({bytes.begin(), bytes.end()}));
            // Otherwise the reply would wait for another turn of the event loop.
            socket_.flush();
        }
    }

    std::size_t unsent() const override {
        return is_connected(socket_) ? static_cast<std::size_t>(socket_.bytesToWrite()) : 0;
    }

private:
    QTcpSocket& socket_;
};

} // namespace

Call::Call(QTcpSocket& socket, PlugServices& services) : socket_(socket), services_(services) {
    socket.setReadBufferSize(socket_buffer);
    socket.setSocketOption(QAbstractSocket::LowDelayOption, 1);
    socket.setSocketOption(QAbstractSocket::KeepAliveOption, 1);
    const auto stir = [this] {
        if (bridge_) {
            bridge_->stir();
        }
        services_.wake();
    };
    QObject::connect(&socket, &QTcpSocket::readyRead, &socket, stir);
    QObject::connect(&socket, &QTcpSocket::bytesWritten, &socket, stir);
    QObject::connect(&socket, &QTcpSocket::disconnected, &socket, stir);
}

Call::~Call() {
    bridge_.reset();
    socket_.disconnect(&socket_);
    socket_.flush();
    socket_.disconnectFromHost();
    if (socket_.state() == QAbstractSocket::UnconnectedState) {
        socket_.deleteLater();
    } else {
        QObject::connect(&socket_, &QTcpSocket::disconnected, &socket_, &QObject::deleteLater);
        QTimer::singleShot(closing_patience, &socket_, &QObject::deleteLater);
    }
}

void Call::put_through(const Terminus& terminus, bool negotiate_telnet) {
    Timeline& timers = services_.room.clock().timers();
    terminus_ = &terminus;
    raw_ = std::make_unique<SocketPort>(socket_);
    if (!terminus.wiring.synchronous) {
        telnet_ = std::make_unique<line::TelnetPort>(*raw_, negotiate_telnet);
    }
    monitored_ = std::make_unique<line::MonitoredPort>(telnet_ ? *telnet_ : *raw_, terminus.wiring, timers,
                                                       services_.traces.reader(terminus.jack));
    bridge_ = line::Bridge::make(*terminus.end, *monitored_, terminus.wiring, timers);
}

bool Call::over() const {
    if (!bridge_) {
        return !is_connected(socket_);
    }
    return bridge_->call_ended() || (!is_connected(socket_) && socket_.bytesAvailable() == 0 && bridge_->drained());
}

} // namespace glasshouse::app
