#pragma once

#include "engine/line/bridge/port.hpp"
#include "engine/line/bridge/wiring.hpp"
#include "engine/view/patching.hpp"

#include <functional>
#include <memory>

namespace glasshouse::app {

struct SerialAdapter {
    std::string device;
    std::string description{};
    /// Its serial number, with #2 and so on for the later ports of one adapter. Empty if it has none.
    std::string identity{};
    std::uint16_t usb_vendor = 0;
    /// The user may not open it, and this says what to do.
    std::string forbidden{};
};

/// An open serial port.
class SerialDevice : public line::Port {
public:
    /// Why it has stopped working, as when it is pulled out; empty while it works.
    virtual std::string failure() const = 0;
};

/// The computer's serial ports. Tests have their own.
class SerialPorts {
public:
    static SerialPorts& of_this_computer();

    virtual ~SerialPorts() = default;
    virtual std::vector<SerialAdapter> list() = 0;
    /// `news` is called, on this thread's event loop, at input and failure. Throws Error with the cause.
    virtual std::unique_ptr<SerialDevice> open(const std::string& device, const line::Wiring& wiring,
                                               std::function<void()> news) = 0;

    /// The adapter with that identity; with no identity, whatever has that name, listed or not. Nothing if it is
    /// absent.
    std::optional<SerialAdapter> find(const std::string& device, const std::string& identity);
};

view::SerialPortEntry describe(const SerialAdapter& adapter);
/// What the adapter cannot do of this; empty if it can do it all.
std::string shortcoming(const SerialAdapter& adapter, const line::Wiring& wiring);

} // namespace glasshouse::app
