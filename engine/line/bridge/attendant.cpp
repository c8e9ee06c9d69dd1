#include "engine/line/bridge/attendant.hpp"

namespace glasshouse::line {

namespace {
constexpr Duration poll_interval = std::chrono::milliseconds(100);
/// Long enough for a modem to hang up, and for the system to be ready for another call.
constexpr Duration clearing_time = std::chrono::seconds(1);
} // namespace

Attendant::Attendant(End& end, Port& port, const Wiring& wiring, Timeline& timers)
    : end_(end), port_(port), wiring_(wiring), timers_(timers), poll_(timers, [this] { stirred_ = true; }),
      clearing_(timers, [this] { stirred_ = true; }) {
    end_.watch([this] { stirred_ = true; });
    set_dtr(wiring_.dtr == Wiring::Dtr::on);
}

Attendant::~Attendant() {
    bridge_.reset();
    end_.watch({});
}

void Attendant::stir() {
    stirred_ = true;
    if (bridge_) {
        bridge_->stir();
    }
}

bool Attendant::terminal_present() {
    if (wiring_.carrier != Wiring::Carrier::none && !poll_.pending()) {
        poll_.start(poll_interval);
        const auto inputs = port_.modem_signals();
        present_ = !inputs ||
                   std::array{inputs->dcd, inputs->dsr, inputs->cts}.at(static_cast<std::size_t>(wiring_.carrier) - 1);
    }
    return present_;
}

bool Attendant::service() {
    const bool stirred = std::exchange(stirred_, false);
    if (!bridge_) {
        return stirred && await_call();
    }
    const bool worked = bridge_->service();
    if (!terminal_present() || bridge_->call_ended()) {
        end_call();
        return true;
    }
    return worked;
}

bool Attendant::await_call() {
    const bool modem = wiring_.dtr == Wiring::Dtr::call;
    const bool answering = end_.far_end_ready() && !(modem && clearing_.pending());
    if (modem) {
        set_dtr(answering);
    }
    if (terminal_present() && answering) {
        bridge_ = Bridge::make(end_, port_, wiring_, timers_);
        return true;
    }
    // What is typed straight after LOGOFF belongs to the next session. Anything else has nobody to go to.
    if (modem || !present_ || !clearing_.pending()) {
        stirred_ = !port_.read().empty();
    }
    return stirred_;
}

void Attendant::end_call() {
    bridge_.reset();
    end_.watch([this] { stirred_ = true; });
    clearing_.start(clearing_time);
    stirred_ = true;
}

void Attendant::set_dtr(bool on) {
    if (std::exchange(dtr_, on) != on) {
        port_.set_dtr(on);
    }
}

} // namespace glasshouse::line
