#pragma once

#include "engine/ibm1130/configuration.hpp"
#include "engine/ibm1130/devices/adapter.hpp"
#include "engine/ibm1130/devices/card_machines.hpp"
#include "engine/ibm1130/devices/console.hpp"
#include "engine/ibm1130/devices/disk_drive.hpp"
#include "engine/ibm1130/devices/printers.hpp"
#include "engine/ibm1130/hook.hpp"
#include "engine/ibm1130/lamps.hpp"
#include "engine/ibm1130/sequencer.hpp"

#include <random>

namespace glasshouse::ibm1130 {

enum class Mode { single_step, single_cycle, interrupt_run, run, single_instruction, display, load };

struct Switches {
    Mode mode = Mode::run;
    Word entry = 0;
    bool console = false; ///< CONSOLE/KEYBOARD is at CONSOLE
    bool lamp_test = false;
};

/// An 1131 with its storage, console and devices. It begins with power off.
class Machine final : public Clocked {
public:
    /// Has the clock drive it for as long as it exists.
    explicit Machine(Clock& clock, const Configuration& configuration = {});
    ~Machine() override;
    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;

    Storage& storage() { return bus_.storage; }
    Registers& registers() { return state_.registers; }
    Console& console() { return console_; }
    /// The 2501, or else the 1442.
    CardFeed& reader() { return reader2501_ ? static_cast<CardFeed&>(*reader2501_) : punch_; }
    ReadPunch& punch() { return punch_; }
    Printer& printer() { return *printer_; }
    DiskDrive& disk() { return disk_; }
    Adapter& adapter() { return adapter_; }
    /// It must outlive the machine, or be replaced first. Null is none.
    void set_hook(Hook* hook);
    bool signed_on() const { return signed_on_; }

    // The keys. With power off only `power_on` does anything.

    void power_on();
    void power_off();
    void program_start();
    void program_stop();
    void immediate_stop();
    void reset();
    /// Only while the processor is stopped or waiting.
    void load_iar();
    /// Resets, reads a card into words 0 to 79, and starts at 0. False, with nothing done, if the reader is not ready.
    bool program_load();

    const Switches& switches() const { return switches_; }
    void set_switches(const Switches& switches);

    bool powered() const { return powered_; }
    /// It takes no interrupt until PROGRAM START.
    bool stopped() const { return !started_; }
    bool waiting() const { return state_.waiting; }
    Indications indications() const;
    /// The lamps since the last call. After more than a second without a call, it gives them as they are now.
    Lamps take_lamps();

    bool running() const override { return started_ && (!state_.waiting || bus_.interrupts.due()); }
    Progress run(Duration budget) override;

private:
    Device* device(DeviceCode code);
    Duration execute_io(const Iocc& iocc);
    Duration call_hook(const Iocc& iocc);
    void use_switches(const Iocc& iocc);

    Duration lose_stolen_cycles(Duration budget, bool watched);
    Progress run_piece(Duration budget);
    Progress run_watched(Duration budget);
    Progress run_tracing();
    Indications indications(bool working, bool stealing) const;
    void settle();

    Bus bus_;
    ProcessorState state_;
    ExecuteIo execute_io_{[this](const Iocc& iocc) { return execute_io(iocc); }};
    Sequencer sequencer_{state_, bus_, execute_io_};
    Responses level5_{bus_, switches::level, switches::ilsw};
    Console console_{bus_};
    ReadPunch punch_;
    std::optional<Reader2501> reader2501_;
    std::unique_ptr<Printer> printer_;
    DeviceCode printer_code_;
    DiskDrive disk_{bus_};
    Adapter adapter_;

    Hook* hook_ = nullptr;
    bool signed_on_ = false;
    Switches switches_;
    bool powered_ = false;
    bool started_ = false;
    bool in_burst_ = false;
    LampMeter meter_;
    Duration until_sample_{};
    double stealing_ = 0; ///< the share of this burst's cycles that devices take
    std::minstd_rand dice_;
};

} // namespace glasshouse::ibm1130
