#include "engine/os/supervisor/supervisor.hpp"

#include "engine/os/supervisor/system.hpp"

#include <algorithm>

namespace glasshouse::os {

Supervisor::Supervisor(s360::Model50& machine, Clock& clock, media::PackStore& store, Installation installation)
    : machine_(machine), clock_(clock), store_(store), installation_(std::move(installation)) {
    machine_.processor().set_diagnose_handler(this);
}

Supervisor::~Supervisor() {
    machine_.processor().set_diagnose_handler(nullptr);
}

void Supervisor::diagnose(Byte code, s360::Address operand) {
    const auto call = static_cast<stub::Call>(code);
    try {
        if (system_) {
            serve(call);
        } else if (call == stub::Call::sign_on) {
            sign_on(operand);
        }
    } catch (const Error& fault) {
        fail(fault.what());
    }
}

void Supervisor::sign_on(s360::Address signature) {
    const Bytes ours = stub::signature();
    if (s360::Storage::contains(signature, ours.size()) &&
        std::ranges::equal(machine_.storage().read(signature, ours.size()), ours)) {
        system_ = std::make_unique<System>(installation_, clock_, store_, machine_.storage(), [this] { signal(); });
    }
}

void Supervisor::serve(stub::Call call) {
    s360::Processor& processor = machine_.processor();
    switch (call) {
    case stub::Call::dispatch:
        processor.psw().condition_code = static_cast<Byte>(dispatch());
        break;
    case stub::Call::io_started:
        system_->io().started(UnitAddress(processor.registers()[stub::unit_register]), processor.psw().condition_code);
        break;
    case stub::Call::io_interruption:
        system_->io().interrupted();
        break;
    case stub::Call::external_interruption:
        system_->dispatcher().look_again();
        if (std::exchange(close_down_requested_, false)) {
            system_->close_down();
        }
        break;
    case stub::Call::unexpected_interruption:
        fail("the resident stub took an unexpected interruption, so storage has been altered");
        break;
    case stub::Call::sign_on:
        break;
    }
}

stub::Reply Supervisor::dispatch() {
    auto instruction = system_->io().next_instruction();
    if (!instruction) {
        if (!system_->dispatcher().run_one()) {
            return stub::Reply::wait;
        }
        instruction = system_->io().next_instruction();
    }
    if (!instruction) {
        return stub::Reply::more;
    }
    machine_.processor().registers()[stub::unit_register] = instruction->unit.value();
    return instruction->kind;
}

void Supervisor::fail(const std::string& cause) {
    failure_ = cause;
    system_.reset();
    machine_.processor().psw() = {.wait = true, .address = s360::Address{0xEEE}};
}

void Supervisor::system_reset() {
    system_.reset();
    close_down_requested_ = false;
}

std::optional<std::string> Supervisor::take_failure() {
    return std::exchange(failure_, std::nullopt);
}

void Supervisor::mount(MountedPack mounted) {
    if (system_) {
        system_->mount(mounted);
    }
    const auto place = std::ranges::lower_bound(installation_.packs, mounted.unit, {}, &MountedPack::unit);
    installation_.packs.insert(place, std::move(mounted));
    signal();
}

void Supervisor::unmount(UnitAddress unit) {
    if (system_) {
        system_->unmount(unit);
    }
    std::erase_if(installation_.packs, [unit](const MountedPack& each) { return each.unit == unit; });
    signal();
}

void Supervisor::request_close_down() {
    close_down_requested_ = true;
    signal();
}

void Supervisor::signal() {
    if (system_) {
        machine_.processor().raise_external(s360::ExternalSource::signal_2);
    }
}

} // namespace glasshouse::os
