#include "engine/os/lines/terminal_line.hpp"

#include "engine/line/typewriters/blocks.hpp"
#include "engine/os/lines/block_control.hpp"
#include "engine/os/lines/telegraph_control.hpp"
#include "engine/os/lines/turn_control.hpp"
#include "engine/s360/devices/line_port.hpp"

namespace glasshouse::os {

void TerminalLine::await_call() {
    if (line::checks_blocks(kind_)) {
        control_ = std::make_unique<BlockControl>(io_, kind_);
    } else if (kind_.typewriter()) {
        control_ = std::make_unique<TurnControl>(io_, kind_);
    } else {
        control_ = std::make_unique<TelegraphControl>(io_);
    }
    mid_line_ = false;
    connect(s360::LinePort::enable);
}

void TerminalLine::hang_up() {
    connect(s360::LinePort::disable);
}

void TerminalLine::connect(Byte command) {
    request_ = Request::connection;
    io_.command(command, {}, [this](const LineIo::Result& /*result*/) { io_.finish({LineEnding::done}); });
}

void TerminalLine::watch() {
    request_ = Request::watch;
    io_.command(s360::LinePort::prepare, {},
                [this](const LineIo::Result& /*result*/) { io_.finish({LineEnding::done}); });
}

void TerminalLine::write(std::string_view text) {
    request_ = Request::write;
    control_->write(on_new_line(text));
}

void TerminalLine::begin_read(std::string_view prompt, LineControl::Reading reading) {
    request_ = Request::read;
    control_->read(on_new_line(prompt), reading);
}

std::string TerminalLine::on_new_line(std::string_view text) {
    return (std::exchange(mid_line_, false) ? "\n" : "") + std::string(text);
}

std::optional<LineCompletion> TerminalLine::poll() {
    auto completion = io_.poll();
    if (completion && std::exchange(request_, Request::none) != Request::watch) {
        mid_line_ = completion->mid_line;
        if (io_.cut_short() && control_) {
            control_->cut_short();
            if (completion->ending == LineEnding::halted && !kind_.typewriter()) {
                mid_line_ = control_->keep_input(io_.read_before_halt());
            }
        }
    }
    return completion;
}

} // namespace glasshouse::os
