#include "engine/os/lines/block_control.hpp"

#include "engine/line/typewriters/blocks.hpp"
#include "engine/s360/devices/line_port.hpp"

namespace glasshouse::os {

using line::control::circle_b;
using line::control::circle_c;
using line::control::circle_d;
using line::control::circle_n;
using line::control::circle_y;
using s360::LinePort;

void BlockControl::write(std::string_view text) {
    begin_write(text, [this] { io_.finish({LineEnding::done}); });
}

void BlockControl::read(std::string_view prompt, Reading reading) {
    reading_ = reading;
    failures_ = 0;
    prompt.empty() ? invite() : begin_write(prompt, [this] { invite(); });
}

void BlockControl::cut_short() {
    TypewriterControl::cut_short();
    mode_ = Mode::unknown;
    written_ = nullptr;
}

/// What brings the line to control mode. A 1050's address always follows circle-C.
Bytes BlockControl::reset_codes() {
    const Mode mode = std::exchange(mode_, Mode::control);
    if (mode == Mode::answer_owed) {
        return {circle_y, circle_c};
    }
    return mode == Mode::control && !polled() ? Bytes{} : Bytes{circle_c};
}

void BlockControl::retry(unsigned& counter, const std::function<void()>& again) {
    ++counter;
    if (++failures_ > most_line_retries) {
        io_.finish({LineEnding::lost});
    } else {
        ++io_.errors().retries;
        again();
    }
}

/// Nothing stands for silence.
void BlockControl::await_answer(const Answered& then, bool first) {
    io_.receive(LinePort::read, 1, [this, then, first](const LineIo::Result& result) {
        if (first && result.data == Bytes{circle_c}) {
            // The terminal gave up the line just as we took it, and its answer is still to come.
            mode_ = Mode::unknown;
            await_answer(then, false);
        } else {
            then(result.data.empty() ? std::nullopt : std::optional(result.data.front()));
        }
    });
}

void BlockControl::retry_block(std::optional<Byte> answer) {
    retry(answer ? io_.errors().data_checks : io_.errors().time_outs, [this] { select_printer(); });
}

void BlockControl::begin_write(std::string_view text, std::function<void()> then) {
    block_ = encode(text);
    block_.push_back(circle_b);
    written_ = std::move(then);
    failures_ = 0;
    select_printer();
}

void BlockControl::select_printer() {
    if (mode_ == Mode::printing) {
        send_block({});
        return;
    }
    Bytes codes = reset_codes();
    if (polled()) {
        codes.push_back(line::address_code(kind_.address));
        codes.push_back(line::address_code(line::printer_component));
        io_.send(std::move(codes), [this] { await_answer([this](auto answer) { printer_answered(answer); }); });
    } else {
        codes.push_back(circle_d);
        send_block(std::move(codes));
    }
}

void BlockControl::printer_answered(std::optional<Byte> answer) {
    const bool was_not_ready = std::exchange(not_ready_, answer == circle_n);
    if (answer == circle_y) {
        send_block({circle_d});
    } else if (not_ready_) {
        // It may only need paper, so it is asked again for as long as it answers. The Read passes the time.
        io_.errors().interventions += was_not_ready ? 0 : 1;
        failures_ = 0;
        io_.receive(LinePort::read, 1, [this](const LineIo::Result& /*result*/) { select_printer(); });
    } else {
        retry_block(answer);
    }
}

void BlockControl::send_block(Bytes before) {
    mode_ = Mode::printing;
    append(before, block_);
    io_.send(std::move(before), [this] { await_answer([this](auto answer) { block_answered(answer); }); });
}

void BlockControl::block_answered(std::optional<Byte> answer) {
    if (answer == circle_y) {
        failures_ = 0;
        std::exchange(written_, nullptr)();
    } else if (answer == circle_d && !polled() && !early_line_) {
        // Both ends bid at once, and a 2740 that is sending hears nothing.
        input_ = {.started = true};
        continuing_ = false;
        collect(LinePort::inhibit);
    } else {
        mode_ = answer == circle_n ? mode_ : Mode::unknown;
        retry_block(answer);
    }
}

void BlockControl::invite() {
    input_ = {};
    continuing_ = false;
    if (early_line_) {
        io_.finish(*std::exchange(early_line_, std::nullopt));
    } else if (mode_ == Mode::answer_owed) {
        answer_and_collect(circle_y);
    } else if (polled()) {
        poll();
    } else if (mode_ == Mode::new_call) {
        collect(LinePort::read);
    } else {
        io_.send(reset_codes(), [this] { collect(LinePort::inhibit); });
    }
}

void BlockControl::poll() {
    io_.send(reset_codes(), [this] {
        const Bytes list{line::address_code(kind_.address), line::address_code(line::keyboard_component), 1};
        io_.command(LinePort::poll, list, [this](const auto& result) { poll_ended(result); });
    });
}

void BlockControl::poll_ended(const LineIo::Result& result) {
    if (result.timed_out) {
        poll_failed(io_.errors().time_outs);
    } else if (result.station_answered) {
        // The index in the polling list comes first.
        io_.receive(LinePort::read, 2, [this](const LineIo::Result& answer) {
            if (answer.data.size() == 2 && answer.data.back() == circle_d) {
                input_ = {.started = true};
                collect(LinePort::inhibit);
            } else {
                poll_failed(io_.errors().data_checks);
            }
        });
    } else if (reading_ == Reading::if_requested) {
        io_.finish({LineEnding::done});
    } else {
        failures_ = 0;
        poll();
    }
}

void BlockControl::poll_failed(unsigned& counter) {
    failures_ = reading_ == Reading::initial ? 0 : failures_;
    retry(counter, [this] { poll(); });
}

void BlockControl::collect(Byte command) {
    io_.receive(command, UnitIo::buffer_size, [this](const LineIo::Result& result) {
        input_.add(result);
        if (result.timed_out && !input_.started) {
            // A crash may have left the 2740 waiting for more text, and then it cannot bid.
            io_.send(reset_codes(), [this] { collect(LinePort::inhibit); });
        } else if (input_.last == circle_c) {
            transmission_ended();
        } else if (input_.last == circle_b && !result.timed_out) {
            block_ended();
        } else {
            collect(LinePort::inhibit);
        }
    });
}

void BlockControl::answer_and_collect(Byte answer) {
    input_ = {.started = true};
    continuing_ = true;
    mode_ = Mode::unknown;
    io_.send({answer}, [this] { collect(LinePort::inhibit); });
}

void BlockControl::block_ended() {
    if (input_.garbled || !input_.started) {
        retry(io_.errors().data_checks, [this] { answer_and_collect(circle_n); });
    } else {
        mode_ = Mode::answer_owed;
        deliver();
    }
}

void BlockControl::transmission_ended() {
    mode_ = Mode::control;
    if (!input_.started || (continuing_ && input_.stored.size() == 1)) {
        written_ ? select_printer() : invite();
    } else {
        io_.errors().data_checks += input_.garbled ? 1 : 0;
        deliver();
    }
}

void BlockControl::deliver() {
    if (written_) {
        early_line_ = decode();
        select_printer();
    } else {
        io_.finish(decode());
    }
}

} // namespace glasshouse::os
