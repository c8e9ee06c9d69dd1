#include "engine/crje/session/session.hpp"

#include "engine/crje/clock_text.hpp"
#include "engine/crje/session/command_analyzer.hpp"
#include "engine/crje/session/operands.hpp"

#include <utility>

namespace glasshouse::crje {

namespace {

constexpr std::size_t typewriter_width = 130;
constexpr std::size_t longest_continued_command = 1000;

/// These only report that there was nothing to act on, and a command list goes on after them.
bool is_mere_report(Msg number) {
    return number == Msg::text_not_found || number == Msg::no_lines_in_range || number == Msg::no_jobs ||
           number == Msg::library_empty;
}

} // namespace

Session::Session(ControlTable& control, const LineOptions& line) : control_(control), line_(line) {}

Session::Step Session::next() {
    if (const auto delivered = std::exchange(news_being_written_, std::nullopt); delivered && user_) {
        control_.delayed.remove(user_->userid, *delivered);
    }
    if (!outbox_.empty()) {
        Step step = write(outbox_.front());
        outbox_.pop_front();
        return step;
    }
    if (ending_) {
        return {Step::Kind::end};
    }
    if (listing_) {
        return next_of_listing().value_or(Step{Step::Kind::yield});
    }
    if (dialogue_) {
        return read(dialogue_->prompt());
    }
    if (user_ && !interrupted_) {
        if (auto news = continued_.empty() ? next_news() : std::nullopt) {
            return *news;
        }
        if (user_->command_list) {
            return next_of_command_list();
        }
    }
    return read(std::nullopt);
}

Session::Step Session::write(std::string_view text, unsigned blank_lines_before) const {
    if (line_.terminal.typewriter()) {
        text = text.substr(0, typewriter_width);
    }
    std::string line(trim_right(printable(text)));
    if (user_) {
        line = conversation::with_output_tabs(line, user_->output_tabs);
    }
    return {Step::Kind::write, std::string(blank_lines_before, '\n') + line + '\n'};
}

Session::Step Session::read(const std::optional<std::string>& prompt) {
    lines_in_group_ = 0;
    unpaused_ = false;
    return {Step::Kind::read, prompt.value_or(line_.terminal.typewriter() ? "_\b" : "_")};
}

std::optional<Session::Step> Session::next_of_listing() {
    if (!held_line_) {
        guarded([this] {
            if (listing_->prepare(*this)) {
                held_line_ = listing_->next(*this);
                if (!held_line_) {
                    listing_.reset();
                }
            }
        });
    }
    if (!held_line_) {
        return std::nullopt;
    }
    paused_ = paused_ || (!line_.terminal.interrupt && !unpaused_ && lines_in_group_ >= control_.options.outno);
    if (paused_) {
        Step pause = read("");
        pause.kind = line_.terminal.type == line::TerminalType::ibm1050 ? Step::Kind::await_request : pause.kind;
        return pause;
    }
    ++lines_in_group_;
    const Listing::Line line = *std::exchange(held_line_, std::nullopt);
    return write(line.text, line.blank_lines_before);
}

std::optional<Session::Step> Session::next_news() {
    if (conversation::Account account = *control_.accounts.find(user_->userid);
        std::exchange(account.message_lost, false)) {
        control_.accounts.store(account);
        return write(shown(message(Msg::message_lost)));
    }
    if (const Message* waiting = control_.delayed.first_for(user_->userid)) {
        news_being_written_ = *waiting;
        return write(shown(*waiting));
    }
    if (std::exchange(user_->wants_broadcasts, false)) {
        for (const auto& [identifier, text] : control_.broadcasts.all()) {
            outbox_.push_back(text);
        }
    }
    return outbox_.empty() ? std::nullopt : std::optional(Step{Step::Kind::yield});
}

Session::Step Session::next_of_command_list() {
    CommandList& list = *user_->command_list;
    if (list.commands.empty()) {
        user_->command_list.reset();
        return {Step::Kind::yield};
    }
    const std::string command = std::move(list.commands.front());
    list.commands.pop_front();
    if (list.listed) {
        outbox_.push_back(command);
    }
    guarded([&] { take_command(command); });
    return {Step::Kind::yield};
}

conversation::TabStops Session::tab_stops() const {
    if (!user_) {
        return {};
    }
    return user_->output_tabs.empty() ? user_->input_tabs : user_->output_tabs;
}

void Session::entered(std::string_view typed) {
    using Verdict = conversation::EditedLine::Verdict;
    const auto line = conversation::edit_typed_line(typed, user_ ? user_->input_tabs : conversation::TabStops{});
    if (line.verdict == Verdict::entered) {
        guarded([&] { take_line(line.text); });
    } else if (line.verdict != Verdict::cancelled) {
        say(line.verdict == Verdict::too_long ? Msg::line_too_long : Msg::no_ebcdic_code);
    }
}

void Session::take_line(std::string_view text) {
    if (paused_ && answer_pause(text)) {
        return;
    }
    if (std::exchange(interrupted_, false) && user_ && user_->command_list) {
        // After an interruption, END ends just the command that was interrupted.
        if (to_upper(trim(text)) == "END") {
            return;
        }
        abandon_command_list();
    }
    if (auto dialogue = std::move(dialogue_)) {
        if (dialogue->answer(*this, text)) {
            dialogue_ = std::move(dialogue);
        }
    } else {
        take_command(text);
    }
}

/// False if the line is a command, which discontinues the output.
bool Session::answer_pause(std::string_view text) {
    paused_ = false;
    if (trim(text).empty()) {
        unpaused_ = !text.empty();
        return true;
    }
    discontinue();
    return false;
}

void Session::take_command(std::string_view text) {
    const std::string command = std::exchange(continued_, {}).append(text);
    if (!is_continued(*this, command)) {
        perform_command(*this, command);
    } else if (command.size() > longest_continued_command) {
        throw Refusal(Msg::excessive_operands);
    } else {
        continued_ = trim_right(command);
        continued_.back() = ' ';
    }
}

void Session::attention(bool while_writing) {
    if (ending_) {
        return;
    }
    if (paused_ && !while_writing) {
        paused_ = false;
        return;
    }
    if (while_writing || dialogue_ || !continued_.empty()) {
        break_off();
    }
}

void Session::break_off() {
    continued_.clear();
    news_being_written_.reset();
    outbox_.clear();
    dialogue_.reset();
    discontinue();
}

void Session::discontinue() {
    drop_listing();
    interrupted_ = true;
}

void Session::drop_listing() {
    if (const auto listing = std::move(listing_)) {
        listing->discontinued(*this);
    }
    held_line_.reset();
    paused_ = false;
}

void Session::guarded(const std::function<void()>& work) {
    try {
        work();
    } catch (const Refusal& refusal) {
        drop_listing();
        say(refusal.reply());
        if (refusal.number() == Msg::active_area_full) {
            control_.tell_operator(Msg::central_active_area_full);
        }
        if (!is_mere_report(refusal.number())) {
            abandon_command_list();
        }
    } catch (const Error& fault) {
        drop_listing();
        const std::string cause = to_upper(fault.what());
        say(Msg::disk_error, {cause});
        control_.tell_operator(Msg::central_disk_error, {cause});
        abandon_command_list();
    }
}

void Session::abandon_command_list() {
    if (user_ && std::exchange(user_->command_list, std::nullopt)) {
        say(Msg::exec_terminated);
    }
}

void Session::log_on(const std::string& userid) {
    const DateTime now = control_.now();
    user_ = User{userid};
    strikes_ = 0;
    control_.active_users.insert_or_assign(userid, ActiveUser{line_.unit, now});
    say(Msg::logged_on, {line_.unit.text(), date_text(now), time_text(now)});
    if (control_.show_sessions || control_.accounts.find(userid)->show_sessions) {
        control_.tell_operator(Msg::logon_shown, {userid});
    }
    if (control_.kept_file(userid) != nullptr) {
        control_.post_once(userid, Msg::active_kept);
    }
}

void Session::log_off(bool abnormal) {
    const User user = *std::exchange(user_, std::nullopt);
    const SessionRecord record{user.userid, line_.terminal.type, control_.active_users.at(user.userid).since,
                               control_.now(), abnormal};
    control_.active_users.erase(user.userid);
    if (user.editing) {
        control_.put_away(*user.editing->file);
    }
    say(Msg::logged_off, {time_text(record.logoff), minutes_text(record.logoff - record.logon)});
    if (control_.show_sessions || control_.accounts.find(user.userid)->show_sessions) {
        control_.tell_operator(Msg::logoff_shown, {user.userid});
    }
    for (const auto& exit : control_.exits.logoff) {
        exit->session_ended(record);
    }
}

void Session::terminate(Msg reason, bool terminal_present) {
    if (std::exchange(ending_, true)) {
        return;
    }
    break_off();
    say(reason);
    if (user_) {
        if (!terminal_present) {
            control_.post_once(user_->userid, reason);
        }
        log_off(true);
    }
}

} // namespace glasshouse::crje
