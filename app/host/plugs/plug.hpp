#pragma once

#include "app/host/plugs/serial_ports.hpp"
#include "app/host/plugs/traces.hpp"
#include "engine/site/attachment.hpp"
#include "engine/view/room.hpp"

#include <QObject>

namespace glasshouse::line {
class End;
}
namespace glasshouse::site {
class Room;
}

namespace glasshouse::app {

/// One end of a line in the room, and how it is to be joined to the world.
struct Terminus {
    std::string jack;
    line::End* end;
    line::Wiring wiring;
};

/// What every plug has the use of.
struct PlugServices {
    site::Room& room;
    SerialPorts& serial_ports;
    Traces& traces;
    /// Asks for `service`, and for the room to run.
    std::function<void()> wake;
    std::function<void(view::Event)> tell;
    /// Whether a line has a plug to itself, so that a range must pass it over.
    std::function<bool(const std::string& jack)> plugged_apart;
};

/// What one jack of the patch panel, or a range of them, is plugged into.
class Plug : public QObject {
public:
    explicit Plug(site::Attachment attachment) : attachment_(std::move(attachment)) {}

    const site::Attachment& attachment() const { return attachment_; }
    /// Moves what is waiting. Returns whether the room has something new to do.
    virtual bool service() { return false; }
    /// Fills in the state, the status and the warning.
    virtual void report(view::PlugEntry& entry) const = 0;
    /// Ends any call on one line of its range.
    virtual void give_up(const std::string& /*jack*/) {}
    virtual std::optional<line::ModemSignals> modem_signals() { return std::nullopt; }

private:
    site::Attachment attachment_;
};

} // namespace glasshouse::app
