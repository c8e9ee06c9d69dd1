// Start-up, the operator's commands and closedown.

#include "engine/tso/tso.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/session/line_task.hpp"
#include "engine/tso/session/mail.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <list>

namespace glasshouse::tso {

namespace {

class Tso : public os::Subsystem, public Users {
public:
    Tso(os::System& system, Options options, Running running)
        : system_(system), options_(std::move(options)), running_(std::move(running)) {
        SessionJob::clear_remains(system);
        for (const LineOptions& line : options_.lines) {
            lines_.emplace_back(*this, options_, line, [this] { finish_if_at_rest(); });
        }
        system_.jobs().on_job_ended(std::string(subsystem_name), [this](const os::Job& job) { notify(job); });
        system_.console().write("IKJ019I TIME SHARING IS INITIALIZED");
        *running_ = this;
    }

    ~Tso() override {
        *running_ = *running_ == this ? nullptr : *running_;
        system_.jobs().on_job_ended(std::string(subsystem_name), {});
    }
    Tso(const Tso&) = delete;
    Tso& operator=(const Tso&) = delete;

    os::System& system() override { return system_; }

    std::vector<Session*> sessions() override {
        std::vector<Session*> all;
        for (LineTask& line : lines_) {
            if (Session* const session = line.session(); session != nullptr && !session->userid().empty()) {
                all.push_back(session);
            }
        }
        return all;
    }

    void command(std::string_view verb, std::string_view operands) override {
        if (verb == "START") {
            system_.console().write("IKJ018I TIME SHARING IS ALREADY ACTIVE");
        } else if (verb == "SEND" || verb == "SE") {
            send_from_operator(*this, operands);
        } else if (operands == "USERS") {
            show_users();
        } else {
            system_.console().write("IKJ021I MODIFY TSO TAKES ONLY THE OPERAND USERS");
        }
    }

    void stop() override {
        stopping_ = true;
        std::ranges::for_each(lines_, &LineTask::stop);
        finish_if_at_rest();
    }

    bool finished() const override { return finished_; }
    bool using_data_set(std::string_view name) const override { return name == "SYS1.UADS" || name == mail_name; }

    std::optional<LineStatus> status(UnitAddress unit) {
        const auto line = std::ranges::find(lines_, unit, &LineTask::unit);
        if (line == lines_.end() || line->at_rest()) {
            return std::nullopt;
        }
        return line->session() == nullptr ? LineStatus{} : LineStatus{true, line->session()->userid()};
    }

private:
    void show_users() {
        system_.console().write(fmt::format("IKJ022I {} TIME SHARING USERS", sessions().size()));
        for (LineTask& line : lines_) {
            if (line.session() != nullptr && !line.session()->userid().empty()) {
                system_.console().write(fmt::format("        {:8} {}", line.session()->userid(), line.unit().text()));
            }
        }
    }

    void notify(const os::Job& job) {
        if (job.origin.subsystem != subsystem_name || SessionJob::is_one(job)) {
            return;
        }
        for (Session* const session : sessions()) {
            if (session->userid() == job.origin.owner) {
                session->note(fmt::format("JOB {} ENDED, {}", job_label(job), outcome_text(job.outcome)));
            }
        }
        if (std::ranges::count(job.outputs, held_class, &os::JobOutput::output_class) == 0) {
            system_.writer().release(job.number);
        }
    }

    void finish_if_at_rest() {
        if (stopping_ && !finished_ && std::ranges::all_of(lines_, &LineTask::at_rest)) {
            finished_ = true;
            system_.console().write("IKJ033I TIME SHARING HAS ENDED");
            system_.subsystem_finished();
        }
    }

    os::System& system_;
    Options options_;
    Running running_;
    std::list<LineTask> lines_;
    bool stopping_ = false;
    bool finished_ = false;
};

} // namespace

os::Procedure procedure(Options options, Running running) {
    return {std::string(subsystem_name),
            {"SEND", "SE"},
            [options = std::move(options), running = std::move(running)](os::System& system,
                                                                         std::string_view /*operands*/) {
                return std::unique_ptr<os::Subsystem>(std::make_unique<Tso>(system, options, running));
            }};
}

os::ExtensionMaker step_extension(Running running) {
    return [running = std::move(running)](os::Execution& execution) {
        return std::make_unique<Environment>(execution, running);
    };
}

std::optional<LineStatus> line_status(const os::System* system, UnitAddress unit) {
    auto* const running = system == nullptr ? nullptr : dynamic_cast<Tso*>(system->subsystem(subsystem_name));
    return running == nullptr ? std::nullopt : running->status(unit);
}

bool is_user(os::System& system, std::string_view userid) {
    return find_account(system.volumes(), userid).has_value();
}

} // namespace glasshouse::tso
