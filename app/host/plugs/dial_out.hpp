#pragma once

#include "app/host/plugs/call.hpp"

#include <QTimer>

namespace glasshouse::app {

/// Calls a host whenever the line would answer, and again after each call or failure.
class DialOut : public Plug {
public:
    DialOut(const site::Attachment& attachment, Terminus terminus, PlugServices& services);
    ~DialOut() override;

    bool service() override;
    void report(view::PlugEntry& entry) const override;

private:
    void dial();
    void give_up_attempt(const QString& cause);
    void hold_line() const;

    PlugServices& services_;
    Terminus terminus_;
    QTcpSocket* attempt_ = nullptr;
    std::optional<Call> call_;
    QTimer pause_{this};
    QTimer patience_{this};
    std::string failure_;
};

} // namespace glasshouse::app
