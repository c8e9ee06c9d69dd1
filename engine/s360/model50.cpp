#include "engine/s360/model50.hpp"

#include <algorithm>

namespace glasshouse::s360 {

namespace {

/// What an instruction takes on the clock at max speed.
constexpr Duration instruction_at_max = std::chrono::nanoseconds(10);

} // namespace

Model50::Model50(Clock& clock)
    : clock_(clock), channels_(clock.devices(), storage_), processor_(storage_, channels_),
      interval_timer_(clock.timers(), storage_, processor_) {
    clock_.drive(this);
    channels_.on_working_change([this] { show_rest(); });
}

Model50::~Model50() {
    clock_.release(this);
}

void Model50::power_on() {
    if (!powered() && !emergency_pulled_) {
        processor_.psw() = {};
        storage_address_ = {};
        storage_data_ = 0;
        storage_data_faulty_ = false;
        faulty_word_.reset();
        reset(Mode::stopped);
    }
}

void Model50::power_off() {
    if (powered()) {
        reset(Mode::off);
    }
}

void Model50::emergency_pull() {
    power_off();
    emergency_pulled_ = true;
}

void Model50::system_reset() {
    if (powered()) {
        reset(Mode::stopped);
    }
}

void Model50::psw_restart() {
    if (powered()) {
        reset(Mode::stopped);
        processor_.psw() = Psw::from(storage_.doubleword(location::initial_psw));
        enter(switches_.rate == Rate::process ? Mode::operating : Mode::stopped);
    }
}

void Model50::load(UnitAddress unit) {
    if (powered()) {
        processor_.psw().wait = false;
        faulty_word_.reset();
        reset(Mode::loading);
        channels_.load(unit, [this, unit](const std::string& failure) { finish_load(unit, failure); });
    }
}

void Model50::finish_load(UnitAddress unit, const std::string& failure) {
    load_failure_ = failure;
    if (failure.empty()) {
        store16(storage_.span(location::initial_psw, 8), 2, unit.value());
        processor_.psw() = Psw::from(storage_.doubleword(location::initial_psw));
        enter(switches_.rate == Rate::process ? Mode::operating : Mode::stopped);
    }
}

void Model50::start() {
    if (!stopped() || hard_stop_) {
        return;
    }
    if (switches_.rate == Rate::process) {
        enter(Mode::operating);
        return;
    }
    if (processor_.has_work()) {
        processor_.take_interruptions();
        do_instruction(true);
        heed_storage_match();
        processor_.take_interruptions();
        heed_storage_match();
        latch_registers();
    }
    settle();
}

void Model50::stop() {
    if (mode_ == Mode::operating) {
        enter(Mode::stopped);
    }
}

void Model50::press_interrupt() {
    if (powered()) {
        processor_.raise_external(ExternalSource::interrupt_key);
        show_rest();
    }
}

void Model50::set_switches(const Switches& switches) {
    switches_ = switches;
    set_comparators();
    enter(mode_ == Mode::operating && switches.rate != Rate::process ? Mode::stopped : mode_);
}

void Model50::reset(Mode mode) {
    load_failure_.clear();
    master_check_ = hard_stop_ = false;
    l_register_.reset();
    f_register_.reset();
    enter(mode);
    channels_.reset();
    processor_.reset();
    set_comparators();
    show_rest();
}

void Model50::enter(Mode mode) {
    mode_ = mode;
    interval_timer_.set_counting(mode == Mode::operating && !switches_.disable_interval_timer);
    settle();
}

Clocked::Progress Model50::run(Duration budget) {
    const Time now = clock_.now();
    const bool real = clock_.speed() == Speed::real;
    const bool watched = meter_.watched(now);
    interval_timer_.update();
    if (real) {
        budget = std::min(budget, interval_timer_.until_tick());
    }
    Progress total;
    bool yielded = false;
    do {
        const Duration left = budget - total.period_time;
        const auto piece = run_piece(watched ? std::min(left, meter_.until_sample()) : left, total.instructions == 0);
        total.period_time += piece.progress.period_time;
        total.instructions += piece.progress.instructions;
        yielded = piece.yielded;
        latch_registers();
        if (watched && meter_.pass(piece.progress.period_time)) {
            Indications shown = indications();
            // The time being sampled was spent working, even if it ended in a wait.
            shown.wait = false;
            shown.system = true;
            meter_.sample(shown);
        }
    } while (!yielded && total.period_time < budget && running());
    const Duration length =
        real ? total.period_time : instruction_at_max * static_cast<Duration::rep>(total.instructions);
    hour_meters_.work(now, length);
    if (watched) {
        meter_.work(now, length);
    }
    settle();
    return total;
}

void Model50::latch_registers() {
    read_main(processor_.last_access());
    l_register_.reset();
    f_register_.reset();
}

void Model50::read_main(Address at) {
    const Address word(at.value() & ~3U);
    storage_address_ = at;
    storage_data_ = Storage::contains(word, 4) ? storage_.word(word) : 0;
    storage_data_faulty_ = has_bad_parity(word);
}

bool Model50::metering() const {
    return (mode_ == Mode::operating && !processor_.psw().wait) || channels_.working() != 0;
}

/// To be called after anything that may have left the processor at rest, or changed what it shows there.
void Model50::settle() {
    const Psw& psw = processor_.psw();
    interval_timer_.set_alarm(psw.wait && (psw.system_mask & Psw::external_mask) != 0);
    show_rest();
}

void Model50::show_rest() {
    hour_meters_.set(clock_.now(), metering(), switches_.service_meter);
    if (meter_.watched(clock_.now()) && !running()) {
        meter_.rest(clock_.now(), indications());
    }
}

bool Model50::waiting_for_good() const {
    const Psw& psw = processor_.psw();
    if (mode_ != Mode::operating || running() || clock_.devices().next_event() ||
        (channels_.working() & psw.system_mask) != 0) {
        return false;
    }
    const auto event = clock_.timers().next_event();
    return (psw.system_mask & Psw::external_mask) == 0 || !event || interval_timer_.is_wraparound(*event);
}

Lamps Model50::take_lamps() {
    const Indications shown = indications();
    const Lamps lamps = meter_.take(clock_.now(), shown);
    if (running()) {
        meter_.work(clock_.now(), Duration::zero());
    } else {
        meter_.rest(clock_.now(), shown);
    }
    return lamps;
}

} // namespace glasshouse::s360
