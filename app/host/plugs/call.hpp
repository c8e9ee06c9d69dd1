#pragma once

#include "app/host/plugs/plug.hpp"
#include "engine/line/bridge/bridge.hpp"

class QTcpSocket;

namespace glasshouse::app {

/// One network call, which is put through to a line when one answers.
class Call {
public:
    /// Takes the socket, and closes it in order at the end.
    Call(QTcpSocket& socket, PlugServices& services);
    ~Call();
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;

    QTcpSocket& socket() const { return socket_; }
    /// `terminus` must outlive the call.
    void put_through(const Terminus& terminus, bool negotiate_telnet);
    /// Null until it has been put through.
    const Terminus* terminus() const { return terminus_; }

    bool service() { return bridge_ && bridge_->service(); }
    /// What a caller sent before hanging up is still read.
    bool over() const;

private:
    QTcpSocket& socket_;
    PlugServices& services_;
    const Terminus* terminus_ = nullptr;
    std::unique_ptr<line::Port> raw_;
    std::unique_ptr<line::Port> telnet_;
    std::unique_ptr<line::Port> monitored_;
    std::unique_ptr<line::Bridge> bridge_;
};

} // namespace glasshouse::app
