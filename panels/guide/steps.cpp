#include "panels/guide/steps.hpp"

#include <QCoreApplication>

#include <algorithm>

namespace glasshouse::panels {
namespace {

using Goal = GuideStep::Goal;
using Action = GuideStep::Action;
using view::TypewriterModel;
using RoomStage = view::Progress::Stage;
using TerminalStage = view::TerminalProgress::Stage;

class Wording {
    Q_DECLARE_TR_FUNCTIONS(Guide)
};

GuideStep press_on_panel(Goal goal, const char* button, const char* reason) {
    return {goal, Wording::tr("Press %1").arg(button), Wording::tr(reason), Action::press, {}, button};
}

GuideStep type_on(TypewriterModel typewriter, Goal goal, const QString& line, const QString& reason) {
    const QString title = typewriter == TypewriterModel::console
                              ? Wording::tr("Type %1 on the console, and press Enter")
                              : Wording::tr("Type %1 and press Enter");
    return {goal, title.arg(line), reason, Action::type, typewriter, {}, 0, line.toStdString()};
}

/// A switch that was left where it would halt the processor again.
std::optional<GuideStep> switch_in_the_way(const view::Model50Switches& switches, Goal goal) {
    const auto restore = [&](const char* control, const char* title) {
        return GuideStep{
            goal,
            Wording::tr(title),
            Wording::tr("It is a tool for finding faults, and where it stands now it keeps the system from running."),
            Action::turn,
            {},
            control,
            1};
    };
    if (switches.rate != view::Rate::process) {
        return restore("RATE", "Turn RATE to PROCESS");
    }
    if (switches.stop_on_instruction_address) {
        return restore("IAR ADDRESS COMPARE", "Centre the ADDRESS COMPARE lever");
    }
    if (switches.stop_on_storage_address) {
        return restore("SAR COMPARE", "Centre the SAR COMPARE lever");
    }
    if (switches.repeat_instruction) {
        return restore("IAR REPEAT INSN", "Centre the REPEAT INSN lever");
    }
    return std::nullopt;
}

GuideStep step_to_load(const GuideSituation& now) {
    constexpr UnitAddress system_drive = view::Model50Switches{}.load_unit;
    if (now.progress.stage == RoomStage::loading) {
        return {Goal::load, Wording::tr("Loading…"),
                Wording::tr("The channel is reading the first records of the pack into storage.")};
    }
    for (unsigned dial = 1; dial <= 3; ++dial) {
        const auto digit = [dial](UnitAddress unit) {
            return static_cast<int>(unit.value() >> (12 - 4 * dial) & 0xFU);
        };
        if (digit(now.switches.load_unit) != digit(system_drive)) {
            return {Goal::load_unit,
                    Wording::tr("Turn the LOAD UNIT dials to 230"),
                    Wording::tr("They name the device that the system is loaded from: channel 2, disk drive 30."),
                    Action::turn,
                    {},
                    QString("LOAD UNIT %1").arg(dial),
                    digit(system_drive)};
        }
    }
    if (!now.progress.failure.empty()) {
        return {Goal::load,
                Wording::tr("Open the 2314 disks and see to the packs; then press LOAD again"),
                Wording::tr("It needs SYSRES on 230 and WORK14 on 231, neither protected: %1")
                    .arg(QString::fromStdString(now.progress.failure)),
                Action::press,
                {},
                "LOAD"};
    }
    return switch_in_the_way(now.switches, Goal::load)
        .value_or(press_on_panel(
            Goal::load, "LOAD",
            now.progress.stage == RoomStage::other_software
                ? "What was loaded is not running Glasshouse's system. LOAD ends it, and starts afresh from drive 230."
                : "Storage holds no program yet. LOAD reads the operating system from the disk drive that the LOAD "
                  "UNIT dials name, 230."));
}

GuideStep step_of_job(const GuideSituation& now, const view::TerminalProgress& terminal) {
    const QString job = QString::fromStdString(terminal.job);
    if (job.isEmpty() && (now.job_seen || terminal.userid != "GUEST")) {
        return {Goal::done, now.job_seen ? Wording::tr("You have run a job") : Wording::tr("You are logged on"),
                Wording::tr("Try HELP, LISTLIB, or EDIT MYJOB NEW. Click a machine in the room to open it. LOGOFF ends "
                            "the session.")};
    }
    if (terminal.editing) {
        return {job.isEmpty() ? Goal::submit : Goal::output, Wording::tr("You are editing"),
                Wording::tr("An empty line ends your input, SAVE keeps it in your library, and END leaves EDIT.")};
    }
    if (job.isEmpty()) {
        return type_on(terminal.typewriter, Goal::submit, "SUBMIT HELLO",
                       Wording::tr("HELLO is a job in your library: a deck of cards, kept on a disk. SUBMIT puts it in "
                                   "the queue to be run."));
    }
    if (!terminal.job_ended) {
        return {Goal::output, Wording::tr("Waiting for %1…").arg(job),
                Wording::tr("The console notes when the job starts and ends.")};
    }
    return type_on(terminal.typewriter, Goal::output, "OUTPUT " + job,
                   Wording::tr("The job has ended, and what it printed is waiting for you on a disk."));
}

GuideStep step_at_terminal(const GuideSituation& now) {
    const auto& terminals = now.progress.terminals;
    const auto terminal = std::ranges::max_element(terminals, {}, [&](const view::TerminalProgress& each) {
        const bool in_view = each.typewriter == now.terminal_in_view;
        const bool usual = each.typewriter == TypewriterModel::ibm2741 || each.typewriter == TypewriterModel::teletype;
        const TerminalStage begun = usual || in_view ? TerminalStage::awaiting_logon : TerminalStage::logged_on;
        return std::tuple(each.stage >= begun ? each.stage : TerminalStage::no_call, in_view,
                          each.typewriter == TypewriterModel::ibm2741);
    });
    if (terminal == terminals.end()) {
        return {Goal::done, Wording::tr("CRJE is running"), Wording::tr("Terminals can call in.")};
    }
    const bool dials = terminal->typewriter == TypewriterModel::teletype;
    switch (terminal->stage) {
    case TerminalStage::no_call:
        if (dials) {
            return {Goal::dial_in,
                    Wording::tr("Dial in: press ORIG on the Teletype"),
                    Wording::tr("It telephones the computer, and its lamp lights when a line answers."),
                    Action::press,
                    terminal->typewriter,
                    "ORIG"};
        }
        [[fallthrough]];
    case TerminalStage::line_switched_off:
        return {Goal::dial_in, Wording::tr("This terminal's line is not in service"),
                Wording::tr("Open Lines to switch it on, or the patch panel to plug the terminal in; or use another.")};
    case TerminalStage::awaiting_return:
        return {Goal::dial_in,
                dials ? Wording::tr("Press RETURN") : Wording::tr("Dial in: press RETURN on the terminal"),
                dials ? Wording::tr("The call is through. RETURN tells CRJE that someone is there.")
                      : Wording::tr("This terminal has a line of its own, so RETURN is all it takes to call CRJE. The "
                                    "Teletype has to dial."),
                Action::press,
                terminal->typewriter,
                "RETURN"};
    case TerminalStage::awaiting_logon:
        if (now.progress.sample_account) {
            return type_on(
                terminal->typewriter, Goal::log_on, "LOGON GUEST/GUEST",
                Wording::tr(
                    "The underscore is CRJE's prompt. Your userid and password open your own library of jobs."));
        }
        return {Goal::log_on, Wording::tr("Type LOGON, your userid, a slash and your password"),
                Wording::tr("The underscore is CRJE's prompt. Open Users in the room to make an account."),
                Action::wait, terminal->typewriter};
    case TerminalStage::logged_on:
        break;
    }
    return step_of_job(now, *terminal);
}

/// Nothing, once our system is loaded and running.
std::optional<GuideStep> step_to_system(const GuideSituation& now) {
    const view::Progress& progress = now.progress;
    if (progress.stage == RoomStage::emergency_off) {
        return GuideStep{Goal::power,
                         Wording::tr("Push EMERGENCY PULL back in"),
                         Wording::tr("It has cut the power, and POWER ON does nothing while it is out."),
                         Action::press,
                         {},
                         "EMERGENCY PULL"};
    }
    if (progress.stage == RoomStage::power_off) {
        return press_on_panel(Goal::power, "POWER ON",
                              "This is an IBM System/360 Model 50, and it is switched off. The button starts the "
                              "processor and all the machines round it.");
    }
    if (progress.stage < RoomStage::system_loaded) {
        return step_to_load(now);
    }
    if (progress.machine_check) {
        return press_on_panel(Goal::load, "CHECK RESET", "A machine check has stopped the processor.");
    }
    if (progress.stopped) {
        return switch_in_the_way(now.switches, Goal::load)
            .value_or(press_on_panel(Goal::load, "START",
                                     "The processor is stopped, and everything waits for it. Nothing has been lost."));
    }
    return std::nullopt;
}

} // namespace

GuideStep next_step(const GuideSituation& now) {
    if (std::optional<GuideStep> step = step_to_system(now)) {
        step->goal = now.from_station ? Goal::central_system : step->goal;
        return *step;
    }
    if (now.from_station) {
        return now.progress.rje_active
                   ? next_station_step(now)
                   : type_on(TypewriterModel::console, Goal::start_rje, "S RJE",
                             Wording::tr("This starts Remote Job Entry, the program that takes jobs from the 1130."));
    }
    if (now.progress.stage == RoomStage::system_loaded) {
        return type_on(TypewriterModel::console, Goal::start_crje, "S CRJE",
                       Wording::tr("You are the operator. This starts Conversational Remote Job Entry, the program "
                                   "that answers the terminals."));
    }
    return step_at_terminal(now);
}

} // namespace glasshouse::panels
