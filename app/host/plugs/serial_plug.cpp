#include "app/host/plugs/serial_plug.hpp"

#include "engine/core/error.hpp"
#include "engine/site/room.hpp"

#include <fmt/core.h>

namespace glasshouse::app {

SerialPlug::SerialPlug(const site::Attachment& attachment, Terminus terminus, PlugServices& services)
    : Plug(attachment), services_(services), terminus_(std::move(terminus)), device_name_(attachment.device) {
    terminus_.end->watch([] {});
    retry_.setSingleShot(true);
    connect(&retry_, &QTimer::timeout, this, services.wake);
}

SerialPlug::~SerialPlug() {
    attendant_.reset();
    terminus_.end->watch({});
}

bool SerialPlug::service() {
    // It is opened here, so as to belong to the engine's thread.
    if (!device_ && !retry_.isActive()) {
        try_to_open();
    }
    if (!device_) {
        return false;
    }
    bool worked = false;
    if (!test_) {
        worked = attendant_->service();
    } else if (const auto outcome = test_->service()) {
        end_test(*outcome);
        attend();
        worked = true;
    }
    if (const std::string cause = device_->failure(); !cause.empty()) {
        fail(cause);
        worked = true;
    }
    return worked;
}

void SerialPlug::try_to_open() {
    const auto adapter = services_.serial_ports.find(attachment().device, attachment().adapter);
    if (!adapter) {
        fail(fmt::format("The adapter with the serial number {} is not plugged in.", attachment().adapter));
        return;
    }
    device_name_ = adapter->device;
    try {
        device_ = services_.serial_ports.open(device_name_, terminus_.wiring, [this] {
            if (attendant_) {
                attendant_->stir();
            }
            services_.wake();
        });
    } catch (const Error& fault) {
        fail(fault.what());
        return;
    }
    monitored_.emplace(*device_, terminus_.wiring, services_.room.clock().timers(),
                       services_.traces.reader(terminus_.jack));
    attend();
    if (!std::exchange(failure_, {}).empty()) {
        tell("It is connected.");
    }
    warning_ = shortcoming(*adapter, terminus_.wiring);
    if (terminus_.wiring.carrier != line::Wiring::Carrier::none && !device_->modem_signals()) {
        warning_ += warning_.empty() ? "" : " ";
        warning_ += "It has no modem signals, so a terminal is taken to be there.";
    }
    if (!warning_.empty()) {
        tell(warning_);
    }
}

void SerialPlug::attend() {
    attendant_.emplace(*terminus_.end, *monitored_, terminus_.wiring, services_.room.clock().timers());
}

void SerialPlug::fail(const std::string& cause) {
    if (test_) {
        end_test({cause});
    }
    attendant_.reset();
    monitored_.reset();
    device_.reset();
    terminus_.end->watch([] {});
    retry_.start(std::chrono::seconds(1));
    if (std::exchange(failure_, cause) != cause) {
        tell(cause + " It is tried again every second.");
    }
}

void SerialPlug::tell(const std::string& text) const {
    services_.tell(view::Notice{fmt::format("{} on {}: {}", device_name_, terminus_.jack, text)});
}

void SerialPlug::begin(view::TestJack::Test test) {
    if (!device_ || test_) {
        throw InputError(test_ ? "A test is under way." : fmt::format("{}: {}", device_name_, failure_));
    }
    attendant_.reset();
    terminus_.end->watch([] {});
    const auto make = test == view::TestJack::Test::pattern ? line::CableTest::pattern : line::CableTest::loopback;
    test_ = make(*monitored_, terminus_.wiring, services_.room.clock().timers());
}

void SerialPlug::end_test(const line::CableTest::Outcome& outcome) {
    services_.tell(view::PatchOutcome{terminus_.jack, outcome.text, !outcome.passed});
    test_.reset();
}

std::optional<line::ModemSignals> SerialPlug::modem_signals() {
    return device_ ? device_->modem_signals() : std::nullopt;
}

void SerialPlug::report(view::PlugEntry& entry) const {
    using enum view::PlugEntry::State;
    entry.warning = warning_;
    if (!device_) {
        entry.state = failure_.empty() ? waiting : fault;
        entry.status = failure_;
    } else if (test_) {
        entry.state = testing;
        entry.status = "A test is under way.";
    } else if (attendant_->in_call()) {
        entry.state = connected;
        entry.status = fmt::format("{} is on the line.", device_name_);
    } else {
        entry.status = fmt::format("{} is open, and waits for {}.", device_name_,
                                   terminus_.end->far_end_ready() ? "a carrier" : "the line to be in service");
    }
}

} // namespace glasshouse::app
