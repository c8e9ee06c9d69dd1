#include "engine/station/system34/mrje/mrje.hpp"

#include "engine/core/text.hpp"
#include "engine/station/system34/mrje/session.hpp"
#include "engine/station/system34/procedures.hpp"

#include <fmt/core.h>

namespace glasshouse::station::system34 {

namespace {

void take_keywords(Form& display, const Statement& statement) {
    for (const auto& [keyword, value] : statement.keywords()) {
        set_field(display, keyword, value);
    }
}

/// The initialization display, and then the session that it describes.
class Mrje : public Program {
public:
    Mrje(const Statement& command, Facilities& system)
        : system_(system), display_(initialization_display(system.options)) {
        if (!command.word(1).empty() || (!command.word(0).empty() && command.word(0) != "AUTO")) {
            throw Refusal("MRJE TAKES AUTO, AND KEYWORDS SUCH AS REMOTE-REMOTE2");
        }
        take_keywords(display_, command);
        if (command.word(0) == "AUTO") {
            begin(true);
        } else {
            show_display();
        }
    }

    void work() override {
        if (session_) {
            session_->work();
        }
    }

    void enter(const std::string& line) override {
        if (session_) {
            session_->enter(line, false);
        } else if (trim(line).empty()) {
            begin(false);
        } else {
            const Statement fields("MRJE " + line);
            if (!fields.word(0).empty()) {
                throw Refusal("TYPE KEYWORD-VALUE TO CHANGE A FIELD, OR NOTHING TO BEGIN");
            }
            take_keywords(display_, fields);
            system_.console.say(without_password(line));
        }
    }

    void enter_by_command_key(const std::string& line) override {
        session_ ? session_->enter(line, true) : enter(line);
    }
    const Form* form() const override { return session_ ? nullptr : &display_; }

    void enter_form(const std::vector<std::string>& values) override {
        for (std::size_t index = 0; index < values.size(); ++index) {
            set_field(display_, display_.fields.at(index).keyword, values[index]);
        }
        begin(false);
    }

    void cancel() override {
        cancelled_ = true;
        if (session_) {
            session_->terminate();
        }
    }

    bool ended() const override { return cancelled_ || (session_ && session_->ended()); }
    bool at_rest() const override { return !session_ || session_->at_rest(); }
    std::string prompt() const override { return session_ ? session_->prompt() : "PRESS ENTER TO BEGIN"; }
    std::vector<std::string> status() const override {
        return session_ ? session_->status() : std::vector<std::string>();
    }

private:
    /// For a console that has no screen.
    void show_display() const {
        std::string line;
        for (const Field& field : display_.fields) {
            if (const std::string next = fmt::format("{}-{}", field.keyword, field.secret ? "" : field.value);
                line.size() + next.size() >= 70) {
                system_.console.show(std::exchange(line, next));
            } else {
                line += (line.empty() ? "" : ",") + next;
            }
        }
        system_.console.show(line);
    }

    void begin(bool automatic) {
        const std::optional<Configuration> configuration = read_display(display_, system_.options);
        if (!configuration) {
            throw Refusal(display_.error);
        }
        session_.emplace(system_, *configuration, automatic);
    }

    Facilities& system_;
    Form display_;
    std::optional<Session> session_;
    bool cancelled_ = false;
};

} // namespace

std::unique_ptr<Program> start_mrje(const Statement& command, Facilities& facilities) {
    return std::make_unique<Mrje>(command, facilities);
}

} // namespace glasshouse::station::system34
