#include "engine/ibm1130/machine.hpp"

#include "engine/ibm1130/codes.hpp"
#include "engine/ibm1130/interpreter.hpp"

#include <algorithm>

namespace glasshouse::ibm1130 {

namespace {

bool may_start_timer(const Iocc& iocc) {
    if (iocc.device == DeviceCode::hook || (iocc.device == DeviceCode::adapter && iocc.modifier != 0)) {
        return true;
    }
    return iocc.function != Function::sense_device && iocc.function != Function::sense_interrupt;
}

bool runs_on(Mode mode) {
    return mode == Mode::run || mode == Mode::interrupt_run;
}

std::unique_ptr<Printer> make_printer(Bus& bus, const Configuration& configuration) {
    if (configuration.printer == PrinterModel::ibm1403) {
        return std::make_unique<Printer1403>(bus, configuration.carriage_tape);
    }
    return std::make_unique<Printer1132>(bus, configuration.carriage_tape);
}

} // namespace

Machine::Machine(Clock& clock, const Configuration& configuration)
    : bus_{clock, Storage(configuration.storage_words)}, punch_(bus_, configuration.reader),
      printer_(make_printer(bus_, configuration)),
      printer_code_(configuration.printer == PrinterModel::ibm1403 ? DeviceCode::printer1403 : DeviceCode::printer1132),
      adapter_(bus_, configuration.line_speed) {
    if (configuration.reader == ReaderModel::ibm2501) {
        reader2501_.emplace(bus_);
    }
    bus_.lamps_changed = [this] { settle(); };
    clock.drive(this);
}

Machine::~Machine() {
    bus_.clock.release(this);
}

void Machine::set_hook(Hook* hook) {
    hook_ = hook;
    signed_on_ = false;
}

void Machine::power_on() {
    if (!std::exchange(powered_, true)) {
        adapter_.set_power(true);
        reset();
    }
}

void Machine::power_off() {
    reset();
    powered_ = false;
    adapter_.set_power(false);
    settle();
}

void Machine::reset() {
    if (!powered_) {
        return;
    }
    started_ = false;
    state_ = {};
    sequencer_.reset();
    for (const DeviceCode code : {DeviceCode::console, DeviceCode::read_punch, DeviceCode::reader2501, printer_code_,
                                  DeviceCode::disk, DeviceCode::adapter}) {
        if (Device* each = device(code)) {
            each->reset();
        }
    }
    level5_.drop();
    bus_.interrupts = {};
    bus_.stolen_cycles = 0;
    if (std::exchange(signed_on_, false)) {
        hook_->reset();
    }
    settle();
}

void Machine::program_start() {
    if (!powered_) {
        return;
    }
    level5_.drop(switches::program_stop);
    Word& next = state_.registers.instruction_address;
    switch (switches_.mode) {
    case Mode::single_step:
        sequencer_.step();
        break;
    case Mode::single_cycle:
        sequencer_.finish_cycle();
        break;
    case Mode::single_instruction:
        sequencer_.finish_instruction();
        break;
    case Mode::load:
        bus_.storage[next] = switches_.entry;
        [[fallthrough]];
    case Mode::display:
        sequencer_.reset();
        state_.storage_address = next;
        state_.storage_buffer = bus_.storage[next];
        next = word((next + 1U) & (bus_.storage.size() - 1));
        break;
    default:
        state_.waiting = false;
        if (!sequencer_.between_instructions()) {
            sequencer_.finish_instruction();
        }
        started_ = true;
    }
    settle();
}

void Machine::program_stop() {
    if (powered_) {
        level5_.raise(switches::program_stop);
    }
}

void Machine::immediate_stop() {
    started_ = false;
    settle();
}

void Machine::load_iar() {
    if (powered_ && !running()) {
        sequencer_.reset();
        state_.registers.instruction_address = word(switches_.entry & (bus_.storage.size() - 1));
        settle();
    }
}

bool Machine::program_load() {
    if (!powered_ || !reader().ready()) {
        return false;
    }
    reset();
    unsigned address = 0;
    for (const media::Punches punches : reader().feed_for_load().columns) {
        bus_.storage[address++] = load_mode_word(punches);
    }
    started_ = runs_on(switches_.mode);
    settle();
    return true;
}

void Machine::set_switches(const Switches& switches) {
    switches_ = switches;
    console_.set_switch_at_console(switches.console);
    started_ = started_ && runs_on(switches.mode);
    if (switches.mode != Mode::interrupt_run) {
        level5_.drop(switches::interrupt_run);
    }
    settle();
}

Device* Machine::device(DeviceCode code) {
    switch (code) {
    case DeviceCode::console:
        return &console_;
    case DeviceCode::read_punch:
        return &punch_;
    case DeviceCode::reader2501:
        return reader2501_ ? &*reader2501_ : nullptr;
    case DeviceCode::disk:
        return &disk_;
    case DeviceCode::adapter:
        return &adapter_;
    default:
        return code == printer_code_ ? printer_.get() : nullptr;
    }
}

Duration Machine::execute_io(const Iocc& iocc) {
    if (iocc.device == DeviceCode::hook && (signed_on_ || iocc.function == Function::initiate_write)) {
        return call_hook(iocc);
    }
    Word& accumulator = state_.registers.accumulator;
    Device* chosen = device(iocc.device);
    if (iocc.function == Function::sense_interrupt) {
        accumulator = bus_.interrupts.status_word();
    } else if (iocc.device == DeviceCode::switches) {
        use_switches(iocc);
    } else if (iocc.function == Function::sense_device) {
        accumulator = chosen != nullptr ? chosen->sense(iocc) : Word{0};
    } else if (chosen != nullptr) {
        chosen->execute(iocc);
    }
    return iocc.function == Function::read || iocc.function == Function::write ? storage_cycle : Duration::zero();
}

void Machine::use_switches(const Iocc& iocc) {
    if (iocc.function == Function::read) {
        bus_.storage[iocc.address] = switches_.entry;
    } else if (iocc.function == Function::sense_device) {
        state_.registers.accumulator = level5_.bits();
    }
}

Duration Machine::call_hook(const Iocc& iocc) {
    if (signed_on_) {
        return hook_->call(iocc, state_.registers, bus_.storage);
    }
    unsigned at = iocc.address;
    if (std::ranges::all_of(hook_signature, [&](Word each) { return bus_.storage[at++] == each; })) {
        signed_on_ = hook_ != nullptr && hook_->sign_on(bus_.storage[at]);
        state_.registers.accumulator = bits_if(signed_on_, 1);
    }
    return Duration::zero();
}

Clocked::Progress Machine::run(Duration budget) {
    const Time now = bus_.clock.now();
    const bool watched = meter_.watched(now);
    meter_.work(now);
    in_burst_ = true;
    const Duration stolen = lose_stolen_cycles(budget, watched);
    budget -= stolen;
    Progress total;
    bool commanded = false;
    do {
        // A command must find the device timeline at its own time, and may start a timer that ends the burst.
        const auto command = bus_.interrupts.due() ? std::nullopt : next_command(state_, bus_);
        commanded = command && may_start_timer(*command);
        if (commanded && total.instructions != 0) {
            break;
        }
        const Duration left = budget - total.period_time;
        const Progress piece = watched ? run_watched(left) : run_piece(left);
        total.period_time += piece.period_time;
        total.instructions += piece.instructions;
    } while (!commanded && total.period_time < budget && running());
    in_burst_ = false;
    total.period_time += stolen;
    if (watched && !running()) {
        meter_.rest(bus_.clock.speed() == Speed::real ? now + total.period_time : now, indications());
    }
    return total;
}

/// Devices take at most one cycle in eight, and none is owed once the processor has waited.
Duration Machine::lose_stolen_cycles(Duration budget, bool watched) {
    if (state_.waiting) {
        bus_.stolen_cycles = 0;
    }
    const Duration::rep cycles = std::min<Duration::rep>(bus_.stolen_cycles, budget / (8 * storage_cycle));
    bus_.stolen_cycles -= static_cast<unsigned>(cycles);
    stealing_ = watched && cycles != 0 ? static_cast<double>(cycles) / static_cast<double>(budget / storage_cycle) : 0;
    return cycles * storage_cycle;
}

Clocked::Progress Machine::run_piece(Duration budget) {
    if (bus_.interrupts.due()) {
        return {interpret_interrupt(state_, bus_), 1};
    }
    if (switches_.mode == Mode::interrupt_run) {
        return run_tracing();
    }
    Progress progress = interpret(state_, bus_, budget);
    if (progress.instructions == 0) {
        progress = {interpret_io(state_, bus_, execute_io_), 1};
    }
    return progress;
}

Clocked::Progress Machine::run_tracing() {
    constexpr unsigned level5 = 1U << switches::level;
    const unsigned before = bus_.interrupts.active();
    sequencer_.finish_instruction();
    if (before == 0) {
        level5_.raise(switches::interrupt_run);
    } else if ((before & ~bus_.interrupts.active()) == level5) {
        level5_.drop(switches::interrupt_run);
    }
    return {sequencer_.time(), 1};
}

} // namespace glasshouse::ibm1130
