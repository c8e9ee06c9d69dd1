#include "engine/tso/edit/editor.hpp"

#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/monitor/launch.hpp"
#include "engine/tso/parse/scan.hpp"

#include <algorithm>

namespace glasshouse::tso {

void Editor::start(bool inputting) {
    on_attention(caller_, [self = shared_from_this()] {
        self->input_.reset();
        self->shown_.clear();
        self->caller_.flush_stack();
        self->proceed();
    });
    if (inputting) {
        input_after(work_.lines().last_number());
    }
    proceed();
}

void Editor::proceed() {
    const auto self = shared_from_this();
    if (!shown_.empty()) {
        caller_.repeat(
            [self] {
                self->caller_.put(self->shown_.front());
                self->shown_.pop_front();
                return !self->shown_.empty();
            },
            [self] { self->proceed(); });
    } else if (ended_) {
        finish();
    } else if (input_) {
        const bool prompting = input_->prompting && work_.form().numbered && input_->next;
        caller_.get_line(prompting ? fmt::format("{:05} ", input_->next->value()) : "",
                         [self](const Reply& reply) { self->take_input(reply); });
    } else {
        name_command(caller_, ect::subcommand, "");
        caller_.next_command("EDIT", [self](const Reply& reply) {
            if (reply.outcome == Reply::Outcome::line) {
                self->obey(reply.text);
                return;
            }
            self->ended_ =
                reply.outcome == Reply::Outcome::end_of_input && self->caller_.environment().terminal() == nullptr;
            self->caller_.flush_stack();
            self->proceed();
        });
    }
}

void Editor::obey(const std::string& line) {
    const auto self = shared_from_this();
    const std::string_view text = trim(line);
    if (text.empty()) {
        input_after(work_.lines().last_number());
        proceed();
        return;
    }
    if (is_digit(text.front()) || text.front() == '*') {
        end_refused_ = false;
        attempt(caller_, [&] { edit_line(text); });
        proceed();
        return;
    }
    const ScannedCommand scanned = scan_command(line);
    const auto found = std::ranges::find_if(
        subcommands(), [&scanned](const Subcommand& each) { return std::ranges::count(each.names, scanned.name) > 0; });
    if (found == subcommands().end() || scanned.implicit_exec) {
        run_other_command(line, scanned.implicit_exec ? "EXEC" : scanned.name);
        return;
    }
    end_refused_ = end_refused_ && found->action == &Editor::end;
    name_command(caller_, ect::subcommand, found->names.front());
    // The text of INSERT begins after one blank, and not at the first letter.
    const std::size_t after_name = std::min(scanned.name_offset + scanned.name.size() + 1, line.size());
    if (found->action == &Editor::insert) {
        attempt(caller_, [&] { insert(Operands({{"text", {{.text = line.substr(after_name)}}}})); });
        proceed();
        return;
    }
    parse(
        {caller_, {line, scanned.offset}}, found->syntax,
        [self, action = found->action](const Operands& operands) {
            attempt(self->caller_, [&] { ((*self).*action)(operands); });
            self->proceed();
        },
        [self] { self->proceed(); });
}

void Editor::run_other_command(const std::string& line, const std::string& name) {
    constexpr std::array allowed{"ALLOCATE", "ALLOC", "ATTRIB", "EXEC", "EX",     "FREE", "HELP", "H",
                                 "PROFILE",  "PROF",  "SEND",   "SE",   "STATUS", "ST",   "TIME", ""};
    if (std::ranges::count(allowed, name) == 0) {
        caller_.fail({fmt::format("IKJ52366I INVALID SUBCOMMAND {}", printable(name))});
        proceed();
        return;
    }
    run_command(caller_, line, {}, [self = shared_from_this()](const Completion& completion) {
        if (completion.kind != Completion::Kind::empty) {
            record_completion(self->caller_, completion);
        }
        self->proceed();
    });
}

void Editor::take_input(const Reply& reply) {
    if (reply.outcome != Reply::Outcome::line || reply.text.empty() ||
        (!reply.from_terminal && trim(reply.text).empty())) {
        input_.reset();
        proceed();
        return;
    }
    const bool taken = attempt(caller_, [&] {
        const std::string text = as_line(reply.text);
        const auto following = current_ ? work_.lines().after(*current_) : work_.lines().first_in({});
        if (!input_->next || (!input_->replacing && following && following->number <= *input_->next)) {
            insert_after(current_, {text}, work_.lines().lines());
        } else {
            work_.put({*input_->next, text});
            current_ = input_->next;
        }
        input_->next = current_->plus(increment_);
    });
    // A typist can enter the line again, but what follows in a procedure would close over the gap.
    if (!taken && !reply.from_terminal) {
        input_.reset();
    }
    proceed();
}

void Editor::finish() {
    on_attention(caller_, {});
    caller_.set_return_code(work_.changed() ? 12 : 0);
    if (work_.changed()) {
        caller_.say({"IKJ52555I NOTHING SAVED"});
    }
    work_.discard();
}

} // namespace glasshouse::tso
