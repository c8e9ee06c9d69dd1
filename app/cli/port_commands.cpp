#include "app/cli/port_commands.hpp"

#include "app/host/plugs/serial_ports.hpp"
#include "engine/core/error.hpp"
#include "engine/line/bridge/cable_tests.hpp"
#include "engine/site/attachment.hpp"

#include <QCoreApplication>
#include <QElapsedTimer>
#include <QTimer>
#include <fmt/core.h>
#include <iostream>

namespace glasshouse::app {

namespace {

line::Wiring wiring_to_test(site::Attachment& attachment) {
    if (attachment.kind != site::Attachment::Kind::serial) {
        throw InputError("expected serial:DEVICE");
    }
    line::TerminalKind kind = attachment.terminal_kind;
    const auto code = attachment.wiring.find("code");
    kind.type = code != attachment.wiring.end() && code->second == "line" ? line::TerminalType::ibm2741
                                                                          : line::TerminalType::ascii;
    return line::Wiring::of(attachment.wiring, line::Wiring::Medium::serial, kind);
}

} // namespace

void list_ports() {
    const std::vector<SerialAdapter> adapters = SerialPorts::of_this_computer().list();
    for (const SerialAdapter& adapter : adapters) {
        const view::SerialPortEntry port = describe(adapter);
        std::cout << fmt::format("{}  {}\n", port.target, port.name);
        if (!port.warning.empty()) {
            std::cout << "    Warning: " << port.warning << '\n';
        }
    }
    if (adapters.empty()) {
        std::cout << "This computer has no serial ports.\n";
    }
}

bool test_port(const std::string& target, bool loopback) {
    int no_arguments = 0;
    const QCoreApplication application(no_arguments, nullptr);
    // An on-screen terminal's jack takes every option that a test may need.
    site::Attachment attachment = site::Attachment::parse_plug("2741", target, target + ": ");
    SerialPorts& ports = SerialPorts::of_this_computer();
    line::Wiring wiring;
    std::unique_ptr<SerialDevice> device;
    try {
        wiring = wiring_to_test(attachment);
        const auto adapter = ports.find(attachment.device, attachment.adapter);
        if (!adapter) {
            throw InputError("that adapter is not plugged in");
        }
        device = ports.open(adapter->device, wiring, [] {});
        if (const std::string warning = shortcoming(*adapter, wiring); !warning.empty()) {
            std::cerr << "Warning: " << warning << '\n';
        }
    } catch (const Error& fault) {
        attachment.reject(fault.what());
    }

    Timeline timers;
    const auto test = (loopback ? line::CableTest::loopback : line::CableTest::pattern)(*device, wiring, timers);
    std::optional<line::CableTest::Outcome> outcome;
    QElapsedTimer wall;
    wall.start();
    QTimer beat;
    beat.setTimerType(Qt::PreciseTimer);
    QObject::connect(&beat, &QTimer::timeout, [&] {
        timers.advance_to(Time(Duration(wall.nsecsElapsed())));
        outcome = device->failure().empty() ? test->service() : line::CableTest::Outcome{device->failure()};
        if (outcome) {
            beat.stop();
            QCoreApplication::exit();
        }
    });
    beat.start(2);
    QCoreApplication::exec();
    std::cout << outcome->text << '\n';
    return outcome->passed;
}

} // namespace glasshouse::app
