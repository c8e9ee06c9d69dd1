#pragma once

#include "engine/media/pack_store.hpp"
#include "engine/os/supervisor/installation.hpp"
#include "engine/os/supervisor/resident_stub.hpp"
#include "engine/s360/model50.hpp"

namespace glasshouse::os {

class Execution;

/// The hook behind DIAGNOSE. It is inert until the resident stub signs on, and the operating system then acts
/// only within the stub's calls: STOP freezes it, and a reset is a crash.
class Supervisor : public s360::DiagnoseHandler {
public:
    Supervisor(s360::Model50& machine, Clock& clock, media::PackStore& store, Installation installation);
    ~Supervisor() override;
    Supervisor(const Supervisor&) = delete;
    Supervisor& operator=(const Supervisor&) = delete;

    void diagnose(Byte code, s360::Address operand) override;
    void system_reset() override;

    /// Null unless the stub has signed on.
    const System* system() const { return system_.get(); }
    System* system() { return system_.get(); }
    /// Why the system has entered a disabled wait, once.
    std::optional<std::string> take_failure();

    /// A pack has been put on a drive, or is about to be taken off. A running system and each later one will know.
    void mount(MountedPack mounted);
    void unmount(UnitAddress unit);

    /// Call it when more of the journal has become durable.
    void flushed() { signal(); }
    /// Asks for System::close_down at the stub's next call.
    void request_close_down();

private:
    void sign_on(s360::Address signature);
    void serve(stub::Call call);
    stub::Reply dispatch();
    stub::Reply start_program_or_wait();
    /// Takes the processor from the program that had it, if any, whose PSW has been stored at `old_psw`.
    Execution* interrupt_program(s360::Address old_psw);
    void serve_program(stub::Call call);
    void fail(const std::string& cause);
    void signal();

    s360::Model50& machine_;
    Clock& clock_;
    media::PackStore& store_;
    Installation installation_;
    std::unique_ptr<System> system_;
    std::optional<std::string> failure_;
    bool close_down_requested_ = false;
};

} // namespace glasshouse::os
