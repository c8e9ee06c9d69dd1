#include "engine/station/system34/printer.hpp"

#include "engine/core/text.hpp"
#include "engine/line/multileaving/block.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

namespace srcb = line::multileaving::srcb;

namespace {

/// A 5211 Model 2 prints 300 lines a minute.
constexpr Duration print_time = std::chrono::milliseconds(200);
constexpr std::size_t print_positions = 132;
constexpr std::size_t spool_lines = 2000;
constexpr unsigned longest_page = 112;

} // namespace

Carriage Carriage::changed_by(const Statement& statement) const {
    statement.allow(0, "LINES C1 C2 C3 C4 C5 C6 C7 C8 C9 C10 C11 C12");
    Carriage changed = *this;
    changed.page_lines = statement.number("LINES", 1, longest_page).value_or(page_lines);
    for (std::size_t index = 0; index < channels.size(); ++index) {
        const unsigned kept = channels.at(index) <= changed.page_lines ? channels.at(index) : 0;
        changed.channels.at(index) =
            statement.number(fmt::format("C{}", index + 1), 0, changed.page_lines).value_or(kept);
    }
    return changed;
}

Printer::Printer(Clock& clock, Sink listing, Sink paper, std::function<void()> stir)
    : listing_(std::move(listing)), paper_(std::move(paper)), stir_(std::move(stir)),
      printing_(clock.devices(), [this] { print_next(); }) {}

std::string Printer::move(Byte control, const Carriage& carriage) {
    const unsigned amount = control & 0x0FU;
    const bool skip = (control & srcb::skip) == srcb::skip;
    const unsigned target = skip && amount - 1 < carriage.channels.size() ? carriage.channels.at(amount - 1) : 0;
    std::string motion;
    if (target == 0) {
        // A channel that is not on the tape would run the paper away, so it spaces a line instead.
        motion.assign(skip ? 1 : amount & 3U, '\n');
        line_ = (line_ - 1 + static_cast<unsigned>(motion.size())) % carriage.page_lines + 1;
    } else {
        if (target < line_ || (target == line_ && line_used_)) {
            motion.push_back('\f');
            line_ = 1;
        }
        motion.append(target - std::exchange(line_, target), '\n');
    }
    line_used_ = line_used_ && motion.empty();
    return motion;
}

void Printer::write(Byte control, std::string_view text, const Carriage& carriage) {
    const bool before = (control & srcb::before_printing) != 0;
    std::string printed = before ? move(control, carriage) : "";
    const std::string safe(trim_right(printable(text)));
    // What is too wide goes on in the next line.
    for (std::size_t at = 0; at < safe.size(); at += print_positions) {
        printed += at > 0 ? move(srcb::space + 1, carriage) : "";
        printed += std::exchange(line_used_, true) ? "\r" : "";
        printed += safe.substr(at, print_positions);
    }
    printed += before ? "" : move(control, carriage);
    listing_(printed);
    spool_.push_back(std::move(printed));
    set_stopped(stopped_);
}

bool Printer::backlogged() const {
    return stopped_ || spool_.size() >= spool_lines;
}

void Printer::set_stopped(bool stopped) {
    stopped_ = stopped;
    if (stopped_) {
        printing_.cancel();
    } else if (!idle() && !printing_.pending()) {
        printing_.start(print_time);
    }
}

void Printer::print_next() {
    const bool held_up = backlogged();
    paper_(spool_.front());
    spool_.pop_front();
    set_stopped(false);
    if (held_up) {
        stir_();
    }
}

} // namespace glasshouse::station::system34
