#pragma once

#include "app/host/plugs/plug.hpp"
#include "engine/line/bridge/attendant.hpp"
#include "engine/line/bridge/cable_tests.hpp"

#include <QTimer>

namespace glasshouse::app {

/// A serial port. While it is absent or cannot be opened the line has no call, and it is tried once a second.
class SerialPlug : public Plug {
public:
    SerialPlug(const site::Attachment& attachment, Terminus terminus, PlugServices& services);
    ~SerialPlug() override;

    bool service() override;
    void report(view::PlugEntry& entry) const override;
    std::optional<line::ModemSignals> modem_signals() override;
    /// Ends any call, and answers later with a PatchOutcome. Throws InputError if the port is not open.
    void begin(view::TestJack::Test test);

private:
    void try_to_open();
    void fail(const std::string& cause);
    void attend();
    void end_test(const line::CableTest::Outcome& outcome);
    void tell(const std::string& text) const;

    PlugServices& services_;
    Terminus terminus_;
    std::string device_name_;
    std::string failure_;
    std::string warning_;
    QTimer retry_{this};
    std::unique_ptr<SerialDevice> device_;
    std::optional<line::MonitoredPort> monitored_;
    std::optional<line::Attendant> attendant_;
    std::unique_ptr<line::CableTest> test_;
};

} // namespace glasshouse::app
