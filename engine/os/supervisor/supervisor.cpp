#include "engine/os/supervisor/supervisor.hpp"

#include "engine/os/execution/execution.hpp"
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
        interrupt_program(s360::location::io_old_psw);
        system_->io().interrupted();
        break;
    case stub::Call::external_interruption:
        interrupt_program(s360::location::external_old_psw);
        system_->dispatcher().look_again();
        if (std::exchange(close_down_requested_, false)) {
            system_->close_down();
        }
        break;
    case stub::Call::supervisor_call:
    case stub::Call::program_interruption:
    case stub::Call::machine_check:
        serve_program(call);
        break;
    case stub::Call::sign_on:
        break;
    }
}

stub::Reply Supervisor::dispatch() {
    auto instruction = system_->io().next_instruction();
    if (!instruction) {
        system_->programs().check_timers();
        if (!system_->dispatcher().run_one()) {
            return start_program_or_wait();
        }
        instruction = system_->io().next_instruction();
    }
    if (!instruction) {
        return stub::Reply::more;
    }
    machine_.processor().registers()[stub::unit_register] = instruction->unit.value();
    return instruction->kind;
}

stub::Reply Supervisor::start_program_or_wait() {
    s360::Psw next{.system_mask = 0xFF, .wait = true};
    if (Execution* const execution = system_->programs().dispatch()) {
        const ProgramState& program = execution->state();
        machine_.processor().registers() = program.general;
        machine_.processor().floating_registers() = program.floating;
        next = program.psw;
    }
    machine_.storage().set_doubleword(stub::next_psw, next.doubleword());
    return stub::Reply::load_psw;
}

Execution* Supervisor::interrupt_program(s360::Address old_psw) {
    Execution* const execution = system_->programs().interrupt();
    if (execution != nullptr) {
        s360::Processor& processor = machine_.processor();
        execution->state() = {processor.registers(), processor.floating_registers(),
                              s360::Psw::from(machine_.storage().doubleword(old_psw))};
    }
    return execution;
}

void Supervisor::serve_program(stub::Call call) {
    const bool called = call == stub::Call::supervisor_call;
    Execution* const execution =
        interrupt_program(called ? s360::location::svc_old_psw : s360::location::program_old_psw);
    if (execution == nullptr || call == stub::Call::machine_check) {
        fail("the resident stub took an unexpected interruption, so storage has been altered");
        return;
    }
    called ? execution->supervisor_call() : execution->program_check();
    machine_.processor().psw().condition_code = static_cast<Byte>(dispatch());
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
