#include "engine/site/progress.hpp"

#include "engine/crje/control_table.hpp"
#include "engine/crje/crje.hpp"
#include "engine/rje/rje.hpp"
#include "engine/site/lines/typewriters.hpp"
#include "engine/site/station/station.hpp"
#include "engine/tso/tso.hpp"

#include <algorithm>

namespace glasshouse::site {

namespace {

view::Progress::Stage stage_of(const Floor& floor, bool load_pressed) {
    using enum view::Progress::Stage;
    const s360::Model50& machine = floor.machine;
    if (!machine.powered()) {
        return machine.emergency_pulled() ? emergency_off : power_off;
    }
    if (machine.loading()) {
        return machine.load_failure().empty() ? loading : nothing_loaded;
    }
    if (floor.supervisor->system() == nullptr) {
        return load_pressed ? other_software : nothing_loaded;
    }
    return crje::running(floor.supervisor->system()) == nullptr ? system_loaded : crje_active;
}

view::LineEntry::Service service_of(const crje::LineStatus& status) {
    using enum view::LineEntry::Service;
    if (!status.active) {
        return switched_off;
    }
    if (!status.userid.empty()) {
        return in_use;
    }
    return status.in_session ? calling : free;
}

} // namespace

view::Progress progress_of(const Floor& floor, bool load_pressed) {
    return {.stage = stage_of(floor, load_pressed),
            .stopped = floor.machine.stopped(),
            .machine_check = floor.machine.hard_stopped(),
            .rje_active = rje::running(floor.supervisor->system()) != nullptr};
}

view::StationProgress progress_of(const Station& station) {
    const station::Status status = station.software_status();
    return {static_cast<view::StationProgress::Stage>(status.stage), std::string(status.question), status.input_sent,
            status.output_done, status.data_sets};
}

view::TerminalProgress progress_of(const Floor& floor, const Typewriter& terminal) {
    using enum view::TerminalProgress::Stage;
    const view::TypewriterState state = terminal.state();
    view::TerminalProgress progress{state.typewriter};
    crje::Running* crje = crje::running(floor.supervisor->system());
    if (crje == nullptr || !state.unit) {
        return progress;
    }
    const crje::LineStatus status = crje->line_status(*state.unit);
    progress.in_mid_sentence = terminal.line_begun() || status.asking;
    if (status.userid.empty()) {
        progress.stage = status.in_session ? awaiting_logon : awaiting_return;
        progress.stage = state.connected ? progress.stage : no_call;
        progress.stage = status.active ? progress.stage : line_switched_off;
        return progress;
    }
    progress.stage = logged_on;
    progress.userid = status.userid;
    progress.editing = status.editing;
    for (const crje::RemoteJob& job : crje->control().jobs.all()) {
        if (job.userid == status.userid) {
            progress.job = job.name;
            progress.job_ended = job.complete;
        }
    }
    return progress;
}

view::LineList list_lines(const Floor& floor) {
    const crje::Running* crje = crje::running(floor.supervisor->system());
    view::LineList all;
    for (const crje::LineOptions& each : floor.settings.terminal_lines) {
        const line::TerminalKind& kind = each.terminal;
        view::LineEntry& entry = all.lines.emplace_back(view::LineEntry{
            each.unit,
            {std::string(name_of(kind.type)), std::string(line::code_set_names.at(static_cast<std::size_t>(kind.code))),
             kind.interrupt, kind.switched}});
        if (std::ranges::count(floor.settings.tso.lines, each.unit, &tso::LineOptions::unit) > 0) {
            if (const auto status = tso::line_status(floor.supervisor->system(), each.unit)) {
                entry.service = service_of({true, status->calling, status->userid});
                entry.userid = status->userid;
            }
        } else if (crje != nullptr) {
            const crje::LineStatus status = crje->line_status(each.unit);
            entry.service = service_of(status);
            entry.userid = status.userid;
        }
    }
    const bool rje_active = rje::running(floor.supervisor->system()) != nullptr;
    for (const rje::LineOptions& each : floor.settings.rje.lines) {
        all.lines.push_back({each.unit,
                             {.type = "bsc", .interrupt = false, .dial = each.mode == rje::LineOptions::Mode::switched},
                             rje_active ? view::LineEntry::Service::free : view::LineEntry::Service::none,
                             {},
                             each.mode == rje::LineOptions::Mode::multileaving});
    }
    std::ranges::sort(all.lines, {}, &view::LineEntry::unit);
    return all;
}

} // namespace glasshouse::site
