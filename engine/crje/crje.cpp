// Start-up, the central command interface and closedown: IHKBGN, IHKCIP, IHKAWS, IHKCCI and IHKSTP.

#include "engine/crje/crje.hpp"

#include "engine/crje/central/central_commands.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>

namespace glasshouse::crje {

namespace {

struct StartOperands {
    bool cold = false;
    bool abnormal = false;
};

/// ",,(NFMT,NORM)", or nothing at all for a warm start.
StartOperands parse_start(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(','), text.size()));
    if (text.empty()) {
        return {};
    }
    const CentralCommand command("START", text);
    command.allow_at_most(1);
    std::optional<bool> cold;
    std::optional<bool> abnormal;
    for (const std::string& item : command.items_of(command.operand(0))) {
        if (!cold && (item == "FORM" || item == "NFMT" || item == "NONE")) {
            cold = item == "FORM";
        } else if (!abnormal && (item == "NORM" || item == "ABNO")) {
            abnormal = item == "ABNO";
        } else if (!item.empty()) {
            command.reject(item);
        }
    }
    if (!cold || !abnormal) {
        throw Refusal(Msg::parameter_missing, {"START"});
    }
    return {*cold, *abnormal};
}

class Crje : public Running {
public:
    Crje(os::System& system, const Options& options, dataset::Volume& library_volume, dataset::Volume& active_volume)
        : control_(system, options, library_volume, active_volume) {}

    void start(bool cold) {
        write_system_messages(control_.library);
        // NORM recovers too: whatever the operator believes, a file that is still here is somebody's work.
        for (ActiveFile* file : control_.active_area.files()) {
            control_.put_away(*file);
        }
        control_.jobs.start(cold);
        for (const LineOptions& line : control_.options.lines) {
            lines_.emplace_back(control_, line, [this, &line] { line_at_rest(line.unit); }).activate();
        }
        control_.tell_operator(Msg::now_active);
    }

    void command(std::string_view verb, std::string_view operands) override {
        try {
            perform(CentralCommand(verb, operands));
        } catch (const Refusal& refusal) {
            control_.system.console().write(refusal.reply().with_id());
        } catch (const Error& fault) {
            control_.tell_operator(Msg::central_disk_error, {to_upper(fault.what())});
        }
    }

    void stop() override {
        stopping_ = true;
        for (LineAdministrator& line : lines_) {
            line.deactivate(Msg::closed_down);
        }
        finish_if_at_rest();
    }

    bool finished() const override { return finished_; }

    ControlTable& control() override { return control_; }

    LineStatus line_status(UnitAddress unit) const override {
        const auto line = std::ranges::find(lines_, unit, &LineAdministrator::unit);
        return line == lines_.end() ? LineStatus{} : line->status();
    }

    bool using_data_set(std::string_view name) const override {
        return name == conversation::SystemLibrary::data_set_name || name == conversation::ActiveArea::data_set_name;
    }

private:
    void perform(const CentralCommand& command) {
        const std::string& verb = command.verb();
        if (verb == "START") {
            control_.tell_operator(Msg::start_rejected);
        } else if (verb == "SHOW") {
            show(control_, lines_, command);
        } else if (verb == "BRDCST") {
            broadcast(control_, command);
        } else if (verb == "MSG") {
            central_message(control_, command);
        } else if (verb == "CENOUT") {
            central_output(control_, command);
        } else if (verb == "USERID") {
            maintain_users(control_, command);
        } else if (stopping_) {
            control_.tell_operator(Msg::modify_in_progress);
        } else {
            modify(control_, lines_, command);
        }
    }

    void line_at_rest(UnitAddress unit) {
        if (stopping_) {
            finish_if_at_rest();
        } else {
            control_.tell_operator(Msg::line_deactivated, {unit.text()});
        }
    }

    void finish_if_at_rest() {
        if (!finished_ && std::ranges::none_of(lines_, &LineAdministrator::active)) {
            finished_ = true;
            control_.tell_operator(Msg::central_closed_down);
            control_.system.subsystem_finished();
        }
    }

    ControlTable control_;
    LineAdministrators lines_;
    bool stopping_ = false;
    bool finished_ = false;
};

std::unique_ptr<os::Subsystem> start_crje(os::System& system, const Options& options, std::string_view operands) {
    const StartOperands given = parse_start(operands);
    dataset::Volume* library_volume = system.locate(conversation::SystemLibrary::data_set_name);
    dataset::Volume* active_volume = system.locate(conversation::ActiveArea::data_set_name);
    if (library_volume == nullptr) {
        throw Refusal(Msg::central_unable_to_open, {conversation::SystemLibrary::data_set_name});
    }
    if (active_volume == nullptr) {
        throw given.abnormal ? Refusal(Msg::no_active_area) : Refusal(Msg::central_unable_to_open, {"ACTIVE"});
    }
    auto crje = std::make_unique<Crje>(system, options, *library_volume, *active_volume);
    crje->start(given.cold);
    return crje;
}

} // namespace

Running* running(const os::System* system) {
    return system == nullptr ? nullptr : dynamic_cast<Running*>(system->subsystem(RemoteJobs::subsystem_name));
}

os::Procedure procedure(Options options) {
    return {std::string(RemoteJobs::subsystem_name),
            {"BRDCST", "CENOUT", "MSG", "SHOW", "USERID"},
            [options = std::move(options)](os::System& system,
                                           std::string_view operands) -> std::unique_ptr<os::Subsystem> {
                try {
                    return start_crje(system, options, operands);
                } catch (const Refusal& refusal) {
                    system.console().write(refusal.reply().with_id());
                } catch (const Error& fault) {
                    system.console().write(
                        message(Msg::central_disk_error, {"START, " + to_upper(fault.what())}).with_id());
                }
                return nullptr;
            }};
}

} // namespace glasshouse::crje
