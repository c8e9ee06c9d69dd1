#include "engine/tso/parse/dialogue.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/commands/help.hpp"
#include "engine/tso/io/messages.hpp"
#include "engine/tso/monitor/commands.hpp"

namespace glasshouse::tso::parsing {

void Dialogue::begin(const Syntax& syntax, const CommandBuffer& command, Results& results) {
    parser_.emplace(syntax, command.text, command.offset, caller_.prefix(), results);
    resume();
}

Dialogue::Ending Dialogue::ending_for(const os::Abend& cause) {
    return cause.code() == os::AbendCode{0x80A} ? Ending::no_storage : Ending::malformed;
}

void Dialogue::resume() {
    if (caller_.interrupted()) {
        finish(Ending::attention);
        return;
    }
    try {
        need_ = parser_->advance();
    } catch (const os::Abend& cause) {
        finish(ending_for(cause));
        return;
    }
    switch (need_.kind) {
    case Need::Kind::nothing:
        return finish(Ending::parsed);
    case Need::Kind::endless:
        return finish(Ending::malformed);
    case Need::Kind::verdict:
        return judge(*need_.operand);
    case Need::Kind::reply:
        levels_shown_ = 0;
        return prompt(need_.prompt.text, true);
    case Need::Kind::turn:
        if (!need_.complaint.empty()) {
            caller_.say({need_.complaint});
        }
        return caller_.then([self = shared_from_this()] { self->resume(); });
    }
}

void Dialogue::finish(Ending ending) {
    const s360::Address switches = caller_.environment_table() + ect::more_switches;
    caller_.storage().set_byte(switches, caller_.storage().byte(switches) | ect::no_prompt_help);
    ended(ending);
}

void Dialogue::prompt(std::string text, bool first) {
    // The complaint goes with the prompt, since it reads otherwise where there can be none.
    if (first && !need_.complaint.empty()) {
        text = need_.complaint + '\n' + std::string(shown_text(caller_, text));
    }
    read_line(caller_,
              {.purpose = LineRequest::Purpose::reply,
               .message = {std::move(text)},
               .hidden = need_.hidden,
               .answers_question_marks = false},
              [self = shared_from_this()](const LineResult& result) { self->answer(result); });
}

void Dialogue::answer(const LineResult& result) {
    if (result.kind == LineResult::Kind::attention) {
        finish(Ending::attention);
    } else if (result.kind != LineResult::Kind::typed) {
        if (!need_.refusal.text.empty()) {
            caller_.say(need_.refusal);
        }
        finish(Ending::incomplete);
    } else if (trim(result.text) == "?") {
        explain();
    } else {
        parser_->reply(result.text);
        resume();
    }
}

void Dialogue::explain() {
    if (levels_shown_ < need_.prompt.second_level.size()) {
        prompt(need_.prompt.second_level[levels_shown_++], false);
        return;
    }
    const s360::Address table = caller_.environment_table();
    const std::string command = caller_.storage().text(table + ect::command, 8);
    const std::string subcommand = caller_.storage().text(table + ect::subcommand, 8);
    const Byte more_switches = caller_.storage().byte(table + ect::more_switches);
    if ((more_switches & ect::no_prompt_help) != 0 || need_.topic.empty() || need_.topic == helped_ ||
        !has_help(caller_, command)) {
        prompt(std::string(no_information), false);
        return;
    }
    helped_ = need_.topic;
    const Byte switches = caller_.storage().byte(table + ect::switches);
    caller_.storage().set_byte(table + ect::more_switches, more_switches | ect::no_prompt_help);
    run_command(caller_,
                "HELP " + command + (is_name(subcommand) ? " SUBCOMMAND(" + subcommand + ") " : " ") + need_.topic,
                {.procedures = false, .complain = false},
                [self = shared_from_this(), table, switches, more_switches](const Completion& help) {
                    self->caller_.storage().set_byte(table + ect::switches, switches);
                    self->caller_.storage().set_byte(table + ect::more_switches, more_switches);
                    const bool helped = help.kind == Completion::Kind::returned && help.code == os::ConditionCode{};
                    self->prompt(helped ? self->need_.prompt.text : std::string(no_information), false);
                });
}

} // namespace glasshouse::tso::parsing
