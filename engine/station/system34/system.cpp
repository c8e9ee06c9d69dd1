#include "engine/station/system34/system.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/station/system34/procedures.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

namespace {
constexpr std::size_t longest_input = 120;
} // namespace

System::System(Options options, Clock& clock, Disk& disk, Surroundings surroundings)
    : options_(std::move(options)), working_(clock.devices(), [this] { guarded([] {}); }),
      adapter_(clock, options_.bits_a_second, [this] { stir(); }),
      printer_(clock, std::move(surroundings.listing), std::move(surroundings.paper), [this] { stir(); }),
      console_(disk, std::move(surroundings.shown)),
      facilities_{options_,          clock, adapter_, disk, printer_, console_, decks_, std::move(surroundings.punched),
                  [this] { stir(); }} {}

void System::set_power(bool on) {
    if (on && !powered_) {
        console_.show("SYSTEM/34 READY. TYPE MRJE TO CALL THE HOST, OR HELP");
    } else if (!on) {
        cancel_program();
    }
    powered_ = on;
}

void System::guarded(const std::function<void()>& work) {
    try {
        try {
            work();
        } catch (const Refusal& refusal) {
            console_.say(refusal.what());
            console_.sound_alarm();
        }
        if (program_ && !program_->ended()) {
            program_->work();
        }
    } catch (const Refusal& refusal) {
        console_.say(refusal.what());
    } catch (const Error& fault) {
        console_.say(from_utf8(fault.what()).value_or(fault.what()));
        console_.sound_alarm();
        if (program_) {
            program_->cancel();
        }
    }
    if (program_ && program_->ended()) {
        end_program();
    }
    console_.write_history();
}

void System::end_program() {
    adapter_.disable();
    console_.drop_halts();
    program_.reset();
    console_.say(std::exchange(program_name_, {}) + " ENDED");
}

void System::cancel_program() {
    if (program_) {
        guarded([this] { program_->cancel(); });
    }
}

void System::add_deck(Deck deck) {
    decks_.push_back(std::move(deck));
    stir();
}

void System::enter(const std::string& line, bool by_command_key) {
    if (!powered_) {
        return;
    }
    guarded([&] {
        if (trim_right(line).size() > longest_input) {
            throw Refusal(fmt::format("THE LINE IS LONGER THAN {} CHARACTERS, AND IS IGNORED", longest_input));
        }
        if (program_ && to_upper(trim(line)) == "CANCEL " + program_name_) {
            program_->cancel();
        } else if (!console_.current_halt().empty()) {
            console_.answer(line);
        } else if (!program_) {
            obey(line);
        } else if (by_command_key) {
            program_->enter_by_command_key(line);
        } else {
            program_->enter(line);
        }
    });
}

void System::enter_form(const std::vector<std::string>& values) {
    if (program_ && program_->form() != nullptr && program_->form()->fields.size() == values.size()) {
        guarded([&] { program_->enter_form(values); });
    }
}

void System::obey(const std::string& line) {
    if (trim(line).empty()) {
        return;
    }
    console_.say(without_password(line));
    const Statement command(line);
    program_ = run_procedure(command, facilities_);
    program_name_ = program_ ? command.verb() : "";
}

bool System::at_rest() const {
    return !working_.pending() && (printer_.idle() || printer_.stopped()) && (!program_ || program_->at_rest());
}

} // namespace glasshouse::station::system34
