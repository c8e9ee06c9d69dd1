#include "engine/tso/parse/dialogue.hpp"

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
        return prompt(false);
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

void Dialogue::prompt(bool /*again*/) {
    if (!need_.complaint.empty()) {
        caller_.say({need_.complaint});
    }
    caller_.prompt(need_.prompt, [self = shared_from_this()](const Reply& reply) { self->answer(reply); });
}

void Dialogue::answer(const Reply& reply) {
    if (reply.outcome == Reply::Outcome::line) {
        parser_->reply(reply.text);
        resume();
    } else {
        if (need_.complaint.empty() && !need_.refusal.text.empty()) {
            caller_.say(need_.refusal);
        }
        finish(reply.outcome == Reply::Outcome::attention ? Ending::attention : Ending::incomplete);
    }
}

} // namespace glasshouse::tso::parsing
