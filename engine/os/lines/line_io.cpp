#include "engine/os/lines/line_io.hpp"

#include "engine/s360/devices/line_port.hpp"

namespace glasshouse::os {

LineIo::LineIo(UnitIo& unit, Task& owner) : unit_(unit), owner_(owner) {
    unit_.set_owner(&owner);
}

void LineIo::send(Bytes bytes, std::function<void()> then) {
    if (bytes.empty()) {
        then();
        return;
    }
    const ByteView first = ByteView(bytes).first(std::min(bytes.size(), UnitIo::buffer_size));
    Bytes rest(bytes.begin() + std::ssize(first), bytes.end());
    command(s360::LinePort::write, first,
            [this, rest = std::move(rest), then = std::move(then)](const Result& /*result*/) { send(rest, then); });
}

void LineIo::command(Byte code, ByteView bytes, Then then) {
    then_ = std::move(then);
    bytes.empty() ? unit_.control(code) : unit_.write(code, bytes);
}

void LineIo::receive(Byte code, std::size_t count, Then then) {
    then_ = std::move(then);
    unit_.read(code, count);
}

void LineIo::finish(LineCompletion completion) {
    // A chain with no command in it has had no interruption to post the owner.
    if (!polling_) {
        owner_.post();
    }
    completion_ = std::move(completion);
    then_ = nullptr;
    halting_ = cut_short_ = false;
}

void LineIo::halt() {
    halting_ = static_cast<bool>(then_);
    unit_.halt();
}

std::optional<LineCompletion> LineIo::poll() {
    if (const auto result = unit_.take_result(); result && then_) {
        polling_ = true;
        ended(*result);
        polling_ = false;
    }
    return std::exchange(completion_, std::nullopt);
}

void LineIo::ended(const IoResult& result) {
    const Stage stage = std::exchange(stage_, Stage::working);
    if (stage != Stage::working && result.unit_check()) {
        ++errors_.interventions;
        finish({LineEnding::lost});
    } else if (halting_ || stage == Stage::testing_call) {
        result_ = {stage == Stage::working ? result.data : Bytes()};
        finish({.ending = halting_ ? LineEnding::halted : LineEnding::attention, .mid_line = true});
        cut_short_ = true;
    } else if (stage == Stage::sensing) {
        sensed(result.data.empty() ? Byte{0} : result.data.front());
    } else {
        result_ = {result.data, (result.status & s360::unit_status::status_modifier) != 0};
        if (result.unit_check()) {
            stage_ = Stage::sensing;
            unit_.read(s360::Ccw::sense, 1);
        } else {
            go_on();
        }
    }
}

void LineIo::sensed(Byte sense) {
    result_.data_check = (sense & s360::sense::data_check) != 0;
    result_.timed_out = (sense & s360::LinePort::sense_time_out) != 0;
    if ((sense & s360::sense::intervention_required) == 0 && (result_.data_check || result_.timed_out)) {
        go_on();
        return;
    }
    // Only the next command tells a break from a hang-up.
    stage_ = Stage::testing_call;
    unit_.control(s360::Ccw::no_operation);
}

void LineIo::go_on() {
    const Then then = std::exchange(then_, nullptr);
    then(result_);
}

} // namespace glasshouse::os
