#pragma once

#include "app/host/plugs/call.hpp"

#include <QDeadlineTimer>
#include <QTcpServer>
#include <QTimer>
#include <list>

namespace glasshouse::app {

/// Listens on a TCP port, and puts each call through to the first of its lines that answers.
class DialInGroup : public Plug {
public:
    /// Throws InputError if it cannot listen, or if the address is one that the site is not safe on.
    DialInGroup(const site::Attachment& attachment, std::vector<Terminus> lines, PlugServices& services);

    bool service() override;
    void report(view::PlugEntry& entry) const override;
    void give_up(const std::string& jack) override;

private:
    struct Caller {
        Caller(QTcpSocket& socket, PlugServices& services, QDeadlineTimer limit)
            : call(socket, services), patience(limit) {}

        Call call;
        QDeadlineTimer patience;
    };

    void accept();
    /// False if the caller is to be let go.
    bool ring(Caller& caller);
    bool taken(const Terminus& line) const;

    PlugServices& services_;
    std::vector<Terminus> lines_;
    QTcpServer server_{this};
    QTimer ringing_{this};
    std::list<Caller> callers_;
};

} // namespace glasshouse::app
