#include "engine/site/lines/lines.hpp"

#include "engine/core/error.hpp"
#include "engine/line/typewriters/blocks.hpp"
#include "engine/s360/devices/bsc_port.hpp"
#include "engine/s360/devices/line_port.hpp"
#include "engine/site/progress.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

using view::TypewriterModel;

namespace {

line::TerminalType type_of(TypewriterModel model) {
    switch (model) {
    case TypewriterModel::ibm2741:
        return line::TerminalType::ibm2741;
    case TypewriterModel::ibm2740:
        return line::TerminalType::ibm2740;
    case TypewriterModel::ibm1050:
        return line::TerminalType::ibm1050;
    default:
        return line::TerminalType::ascii;
    }
}

s360::LineKind control_for(const line::TerminalKind& terminal) {
    if (line::checks_blocks(terminal)) {
        return s360::LineKind::checking_typewriter;
    }
    return terminal.typewriter() ? s360::LineKind::typewriter : s360::LineKind::telegraph;
}

} // namespace

Lines::Lines(Floor& floor)
    : floor_(floor),
      console_(os::console_unit, floor.events, floor.clock, floor.machine,
               [&floor] { return floor.supervisor != nullptr && floor.supervisor->system() != nullptr; }),
      console_line_(floor.clock, console_) {
    std::vector<LineSocket> dial_lines;
    for (const crje::LineOptions& each : floor.settings.terminal_lines) {
        line::Line& wire = floor.lines.try_emplace(each.unit, floor.clock.devices()).first->second;
        floor.machine.attach(each.unit,
                             std::make_unique<s360::LinePort>(floor.clock, wire.central(), control_for(each.terminal),
                                                              each.terminal.character_time()));
        if (each.terminal.switched && !each.terminal.typewriter()) {
            dial_lines.push_back(socket(each.unit));
        }
    }
    for (const rje::LineOptions& each : floor.settings.rje.lines) {
        line::Line& wire = floor.lines.try_emplace(each.unit, floor.clock.devices()).first->second;
        floor.machine.attach(each.unit,
                             std::make_unique<s360::BscPort>(floor.clock, wire.central(), each.bits_a_second));
    }
    if (!floor.options.on_screen) {
        return;
    }
    for (const auto& [name, model] : view::terminal_names) {
        outward_lines_.try_emplace(model, floor.clock.devices());
        terminals_.try_emplace(model, model, floor.events, floor.clock,
                               model == TypewriterModel::teletype ? dial_lines : std::vector<LineSocket>());
    }
}

LineSocket Lines::socket(UnitAddress unit) {
    if (unit == os::console_unit) {
        return {unit, {}, &console_line_.remote()};
    }
    if (std::ranges::count(floor_.settings.rje.lines, unit, &rje::LineOptions::unit) > 0) {
        return {unit, {}, &floor_.lines.at(unit).remote(), true};
    }
    const auto options = std::ranges::find(floor_.settings.terminal_lines, unit, &crje::LineOptions::unit);
    if (options == floor_.settings.terminal_lines.end()) {
        throw InputError(fmt::format("this site has no line at {}", unit.text()));
    }
    return {unit, options->terminal, &floor_.lines.at(unit).remote()};
}

const line::End* Lines::end_named(const std::string& jack) {
    if (const auto model = view::terminal_named(jack); model && outward_lines_.contains(*model)) {
        return &outward_lines_.at(*model).central();
    }
    const auto unit = UnitAddress::parse(jack);
    return unit && (unit == os::console_unit || floor_.lines.contains(*unit)) ? socket(*unit).end : nullptr;
}

view::LineList Lines::list() const {
    return list_lines(floor_);
}

Typewriter* Lines::typewriter(TypewriterModel model) {
    if (model == TypewriterModel::console) {
        return &console_;
    }
    const auto found = terminals_.find(model);
    return found == terminals_.end() ? nullptr : &found->second;
}

bool Lines::suits(TypewriterModel model, UnitAddress unit) {
    return unit != os::console_unit && !socket(unit).synchronous && socket(unit).kind.type == type_of(model);
}

void Lines::plug(TypewriterModel model, UnitAddress unit) {
    terminals_.at(model).plug(socket(unit));
}

LineSocket Lines::far_socket(TypewriterModel model, line::TerminalKind features) {
    features.type = type_of(model);
    features.interrupt = features.type == line::TerminalType::ibm2741 || !features.typewriter();
    return {{}, features, &outward_lines_.at(model).central()};
}

void Lines::plug_outward(TypewriterModel model, const line::TerminalKind& features) {
    terminals_.at(model).plug_outward(far_socket(model, features).kind, outward_lines_.at(model).remote());
}

void Lines::free_line(UnitAddress unit) {
    for (auto& [model, terminal] : terminals_) {
        if (terminal.state().unit == unit) {
            terminal.unplug();
        }
    }
}

bool Lines::has_terminal_on(UnitAddress unit) const {
    return std::ranges::any_of(terminals_, [unit](const auto& each) { return each.second.state().unit == unit; });
}

} // namespace glasshouse::site
