#include "engine/station/director.hpp"

#include "engine/core/ebcdic.hpp"

namespace glasshouse::station {

using line::bsc::Frame;
using LinkState = line::bsc::Link::State;

namespace {
/// Between the EOTs of an idle switched line, which would otherwise go as fast as the host can.
constexpr Duration pause_between_eots = std::chrono::milliseconds(100);
/// A job ends at EOT, which nothing acknowledges on a leased line; so it is said again if the job draws no word.
constexpr unsigned repeated_eots = 2;
} // namespace

Director::Director(Drivers& drivers, const line::bsc::Rules& rules, UserExit* exit,
                   const std::optional<CardRead>& first)
    : drivers_(drivers), rules_(rules), input_(drivers, rjcon_, [this] { disk_question(Message::disk_error_input); }),
      output_(drivers, rjcon_, input_, exit) {
    if (first) {
        input_.keep(*first);
    }
    begin();
}

void Director::begin() {
    drivers_.disk.read(rjcon_sector, [this](const std::optional<SectorData>& data) {
        if (data) {
            rjcon_.words = *data;
            begun_ = true;
            input_.look_for_rjstart();
        } else {
            drivers_.typewriter.ask(rjcon_.text(Message::disk_error), "TX",
                                    [this](char reply) { finish(reply == 'T' ? Ending::dump : Ending::exit); });
        }
    });
}

void Director::advance() {
    output_.advance();
    if (!begun_ || ending_) {
        return;
    }
    input_.advance(output_.punch_waits());
    if (drivers_.line.is_open()) {
        work_line();
    } else if (drivers_.line.closed() && input_.queue().has_block()) {
        open_line();
    }
}

void Director::open_line() {
    using Role = line::bsc::Rules::Role;
    rules_.role = is(LineKind::multipoint) ? Role::tributary : Role::primary;
    rules_.polling = rjcon_.polling();
    rules_.selection = rjcon_.selection();
    drivers_.line.open(rules_);
}

void Director::work_line() {
    LineDriver& line = drivers_.line;
    while (const auto event = line.is_open() ? line.link().take_event() : std::nullopt) {
        take(*event);
    }
    if (!line.is_open() || !line.connected()) {
        return;
    }
    if (line.connected() == false) {
        if (call_.made) {
            line_error();
        } else if (is(LineKind::switched) && !std::exchange(call_.told_to_dial, true)) {
            drivers_.typewriter.say(rjcon_.text(Message::establish_connection));
        }
        line.wake_soon();
        return;
    }
    if (!std::exchange(call_.made, true) && is(LineKind::leased)) {
        // RESET may have left the central system in the middle of a job, which this makes it drop.
        line.link().end();
    }
    aborted_ = aborted_ && !input_.reading();
    if (line.link().state() == LinkState::idle) {
        start_turn();
    } else if (line.link().state() == LinkState::holding) {
        send_next();
    } else if (line.link().state() == LinkState::deciding) {
        decide();
    }
}

void Director::take(Event event) {
    switch (event) {
    case Event::acknowledged:
    case Event::interrupted:
        input_.queue().acknowledged();
        return;
    case Event::block:
        call_.handed_over = false;
        return;
    case Event::aborted:
        input_aborted();
        return;
    case Event::declined:
        ++call_.unanswered < rules_.tries ? listen() : line_error();
        return;
    case Event::disconnected:
    case Event::timed_out:
    case Event::rejected:
        line_error();
        return;
    default:
        break;
    }
    input_.queue().heard();
    call_.listen_until.reset();
    call_.next_eot = drivers_.line.now() + pause_between_eots;
    call_.unanswered = 0;
    call_.heard = true;
    if (std::exchange(call_.receiving, event == Event::called)) {
        output_.end_transmission();
    }
    if (event == Event::ended && call_.closing_down) {
        finish(Ending::exit);
    }
}

void Director::start_turn() {
    LineDriver& line = drivers_.line;
    while (input_.queue().take_turn()) {
    }
    if (!line.quiet() || (call_.listen_until && line.now() < *call_.listen_until)) {
        line.wake_soon();
        return;
    }
    const bool trading_eots = is(LineKind::switched) && call_.heard && input_.signed_on();
    const bool met_silence = std::exchange(call_.listen_until, std::nullopt).has_value();
    if (met_silence && trading_eots && ++call_.unanswered >= rules_.tries) {
        line_error();
    } else if (input_.queue().has_block()) {
        line.link().bid();
    } else if (trading_eots ? line.now() >= call_.next_eot
                            : met_silence && input_.queue().job_in_doubt() && ++call_.unanswered <= repeated_eots) {
        end_turn();
    } else if (trading_eots) {
        line.wake_soon();
    }
}

void Director::send_next() {
    if (input_.queue().take_turn()) {
        end_turn();
    } else if (input_.queue().has_block()) {
        drivers_.line.link().send(input_.queue().next_block());
    }
}

void Director::end_turn() {
    drivers_.line.link().end();
    listen();
}

void Director::listen() {
    if (!is(LineKind::multipoint)) {
        call_.listen_until = drivers_.line.now() + rules_.reply_wait;
        drivers_.line.wake_soon();
    }
}

/// A block is acknowledged once its device is at work on it, so that the next arrives meanwhile. The last of a data
/// set must be on paper first, since the central system then deletes the whole.
void Director::decide() {
    line::bsc::Link& link = drivers_.line.link();
    const Frame& block = link.block();
    const bool message = output_.heading().device == Heading::Device::console;
    if (discontinue_ && !block.heading && !message && !call_.handed_over) {
        discontinue_ = false;
        refuse_output();
        return;
    }
    if (!call_.handed_over && output_.idle()) {
        call_.handed_over = true;
        hand_over(block);
    }
    if (!call_.handed_over || ending_) {
        return;
    }
    const bool may_overlap = (message || !block.last) && output_.flowing();
    if (!output_.idle() && !may_overlap && !block.parts.empty()) {
        return;
    }
    if (const auto failure = output_.take_failure()) {
        refuse_output();
        if (is(LineKind::switched)) {
            input_.queue().pause_in_slow_mode();
        }
        disk_question(*failure);
    } else {
        link.accept();
    }
}

void Director::hand_over(const Frame& block) {
    const std::string text = block.heading ? ebcdic::decode(*block.heading) : "";
    if (text == "5") {
        call_.closing_down = true;
    } else if (const auto heading = Heading::parse(text)) {
        data_sets_ += heading->device == Heading::Device::console ? 0U : 1U;
        output_.begin(*heading);
    } else if (block.heading) {
        finish(Ending::dump);
        return;
    }
    for (const Bytes& part : block.parts) {
        output_.take(part);
    }
}

void Director::refuse_output() {
    call_.receiving = false;
    output_.end_transmission();
    end_turn();
}

void Director::disk_question(Message message) {
    drivers_.typewriter.ask(rjcon_.text(message), "ABCT", [this, message](char reply) {
        message == Message::disk_error_input ? input_.resume() : input_.queue().resume();
        obey(reply);
    });
}

void Director::operator_request() {
    drivers_.typewriter.ask("OCR=", "ABDNT", [this](char reply) {
        obey(reply);
        drivers_.stub.leave_level();
    });
}

void Director::obey(char reply) {
    if (reply == 'A') {
        aborted_ = false;
        input_.start_reader();
    } else if (reply == 'B') {
        input_.start_keyboard();
    } else if (reply == 'D') {
        discontinue_ = true;
    } else if (reply == 'T') {
        finish(Ending::dump);
    }
}

void Director::input_aborted() {
    aborted_ = true;
    drivers_.typewriter.say(rjcon_.text(Message::input_aborted));
    input_.abandon(input_.signed_on());
    listen();
}

void Director::close_line() {
    LineDriver& line = drivers_.line;
    if (line.is_open() && !call_.closing_down) {
        is(LineKind::switched) ? line.link().disconnect() : line.link().end();
    }
    line.close();
    output_.end_transmission();
    input_.abandon(false);
    call_ = {};
    begun_ = discontinue_ = false;
}

void Director::line_error() {
    if (call_.closing_down) {
        finish(Ending::exit);
        return;
    }
    close_line();
    drivers_.typewriter.ask(rjcon_.text(Message::line_error), "ATX", [this](char reply) {
        reply == 'A' ? begin() : finish(reply == 'T' ? Ending::dump : Ending::exit);
    });
}

void Director::finish(Ending ending) {
    close_line();
    ending_ = ending;
    if (ending == Ending::dump) {
        output_.drop_cards();
    }
}

void Director::report(Status& status) const {
    status.stage = input_.signed_on() ? Status::Stage::signed_on : Status::Stage::awaiting_rjstart;
    status.input_aborted = aborted_;
    status.input_sent = input_.all_sent() && !status.input_aborted;
    status.output_done = !call_.receiving && output_.idle();
    status.data_sets += data_sets_;
}

} // namespace glasshouse::station
