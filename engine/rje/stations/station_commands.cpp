// A work station's cards and commands. Their operands are recalled, not taken from RJE's manual.

#include "engine/core/text.hpp"
#include "engine/rje/stations/station_session.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace {

constexpr std::size_t continuation_column = 71;
constexpr std::size_t sequence_column = 72;
constexpr std::size_t longest_jed = 400;
constexpr std::size_t longest_message = 40;

} // namespace

bool StationSession::take_card(std::string_view card) {
    const bool is_statement = Statement::is_on(trim_right(card)) && !(entry_ && entry_->shielded());
    if (!is_statement && entry_) {
        continued_.clear();
        entry_->feed(card);
        return true;
    }
    const std::string text = is_statement ? std::exchange(continued_, {}).append(Statement::text_of(card)) : "";
    const Statement command = Statement::of_station(text);
    if (command.operation() == "JED" && card.size() > continuation_column && card[continuation_column] != ' ' &&
        text.size() < longest_jed) {
        continued_ = "JED " + command.operand_text();
        return true;
    }
    if (trim(card).empty()) {
        return true;
    }
    if (entry_) {
        // In slow mode the rest of any job that is open is still in the reader.
        slow_ ? drop_unfinished_job() : entry_->finish();
    }
    try {
        if (station_.empty() && command.operation() != "RJSTART") {
            throw Refusal(Msg::rjstart_required);
        }
        obey(command);
    } catch (const Refusal& refusal) {
        const std::string_view sequence = trim(card.substr(std::min(card.size(), sequence_column)));
        reply(fmt::format("{}{}{}", trim_right(refusal.what()), sequence.empty() ? "" : " AT ", printable(sequence)));
    }
    return !station_.empty();
}

void StationSession::obey(const Statement& command) {
    using Obey = void (StationSession::*)(const Statement&);
    static const std::map<std::string_view, std::pair<Obey, bool>> commands{
        {"RJSTART", {&StationSession::rjstart, false}}, {"RJEND", {&StationSession::rjend, false}},
        {"LOGON", {&StationSession::logon, false}},     {"LOGOFF", {&StationSession::logoff, true}},
        {"OUTPUT", {&StationSession::output, true}},    {"CONTINUE", {&StationSession::resume, false}},
        {"DELETE", {&StationSession::remove, true}},    {"ALERT", {&StationSession::alert, true}},
        {"STATUS", {&StationSession::status, false}},   {"BRDCSTR", {&StationSession::broadcasts, false}},
        {"MSGR", {&StationSession::send, false}}};
    const std::string& operation = command.operation();
    const auto found = commands.find(operation);
    if (operation == "JED") {
        entry_->define(command);
    } else if (found != commands.end() && found->second.second && userid().empty()) {
        throw Refusal(Msg::logon_required, operation);
    } else if (found != commands.end()) {
        (this->*found->second.first)(command);
    } else if (!operation.empty() && operation != "DATA") {
        // The null statement and DATA are the work station's own affair.
        throw Refusal(Msg::invalid_operation, printable(operation.substr(0, 8)));
    }
}

void StationSession::rjstart(const Statement& command) {
    if (!station_.empty()) {
        detach();
    }
    const std::string name = command.operand(0);
    const std::string option = command.operand(1);
    command.allow_at_most(2);
    if (!option.empty() && option != "BRDCST=YES" && option != "BRDCST=NO") {
        command.reject(option);
    }
    if (!site_.options.stations.contains(name) || site_.options.is_multileaving_station(name) ||
        (!only_.empty() && name != only_)) {
        throw Refusal(Msg::unknown_station, printable(name.substr(0, 8)));
    }
    if (!site_.stations.emplace(name, AttachedStation{line_}).second) {
        throw Refusal(Msg::station_in_use, name);
    }
    station_ = name;
    set_user({});
    site_.tell_operator(message(Msg::station_attached, name, line_.text()));
    reply(message(Msg::rjstart_accepted, name));
    if (option == "BRDCST=YES") {
        broadcasts(Statement::of_station("BRDCSTR"));
    }
    for (const RemoteJob& job : site_.tables.jobs) {
        if (job.discontinued && job.destination == name) {
            reply(message(Msg::output_interrupted, job.name));
        }
    }
}

void StationSession::rjend(const Statement& /*command*/) {
    reply(message(Msg::rjend_accepted, station_));
    ending_ = true;
}

void StationSession::set_user(const std::string& userid) {
    site_.stations.at(station_).userid = userid;
    entry_.emplace(site_, station_, userid, [this](std::string text) { reply(std::move(text)); });
}

void StationSession::logon(const Statement& command) {
    // Even a LOGON that fails ends the session before it, or the next user's jobs would run as the last one's.
    if (!userid().empty()) {
        logoff(command);
    }
    const std::string wanted = command.operand(0);
    const auto user = site_.tables.users.find(wanted);
    if (wrong_key_ || command.operands().size() != 2 || user == site_.tables.users.end() ||
        !user->second.matches(command.operand(1))) {
        wrong_key_ = true;
        throw Refusal(Msg::wrong_key);
    }
    if (const std::string elsewhere = site_.station_of(wanted); !elsewhere.empty()) {
        throw Refusal(Msg::user_elsewhere, wanted, elsewhere);
    }
    set_user(wanted);
    reply(message(Msg::logged_on, wanted));
}

void StationSession::logoff(const Statement& /*command*/) {
    reply(message(Msg::logged_off, userid()));
    set_user({});
}

std::vector<RemoteJob*> StationSession::jobs_of_user(const std::string& name, bool seconds_too) {
    std::vector<RemoteJob*> found;
    for (RemoteJob& job : site_.tables.jobs) {
        const bool theirs =
            !userid().empty() && (job.userid == userid() || (seconds_too && job.second_user == userid()));
        if (theirs && (name.empty() || job.name == name)) {
            found.push_back(&job);
        }
    }
    if (found.empty() && !name.empty()) {
        throw Refusal(Msg::no_such_job, printable(name.substr(0, 8)));
    }
    return found;
}

void StationSession::output(const Statement& command) {
    command.allow_at_most(1);
    if (command.operand(0) != "*") {
        command.allow_only("J U");
    }
    const std::string name = command.value("J").value_or("");
    const std::string owner = command.value("U").value_or(command.operands().empty() ? userid() : "");
    bool any = false;
    for (RemoteJob* job : jobs_of_user(name, true)) {
        if (!job->ended && !name.empty()) {
            throw Refusal(Msg::job_not_ended, name);
        }
        if (job->ended && (owner.empty() || job->userid == owner) && !site_.being_sent(*job)) {
            job->destination = station_;
            job->discontinued = false;
            any = true;
        }
    }
    if (!any) {
        throw Refusal(Msg::no_output);
    }
    output_stopped_ = false;
    site_.changed();
}

void StationSession::resume(const Statement& command) {
    const std::string choice = command.operand(0);
    command.allow_at_most(1);
    if (!choice.empty() && choice != "BEGIN" && choice != "NO") {
        command.reject(choice);
    }
    std::vector<std::pair<os::JobNumber, os::OutputId>> unwanted;
    bool any = false;
    for (RemoteJob& job : site_.tables.jobs) {
        if (job.destination == station_ && (job.discontinued || job.position != os::OutputPosition{})) {
            job.discontinued = false;
            job.position = choice.empty() ? job.position : os::OutputPosition{};
            unwanted.insert(unwanted.end(), choice == "NO" ? 1 : 0, {job.number, job.output});
            any = true;
        }
    }
    output_stopped_ = false;
    if (!any) {
        throw Refusal(Msg::no_output);
    }
    site_.changed();
    for (const auto& [number, output] : unwanted) {
        site_.delivered(number, output);
    }
}

void StationSession::remove(const Statement& command) {
    command.allow_at_most(1);
    std::vector<os::JobNumber> numbers;
    for (const RemoteJob* job : jobs_of_user(command.operand(0), false)) {
        const bool busy = site_.being_sent(*job);
        reply(message(busy ? Msg::output_busy : Msg::job_deleted, job->name));
        numbers.insert(numbers.end(), busy ? 0 : 1, job->number);
    }
    if (jobs_of_user({}, false).empty()) {
        throw Refusal(Msg::no_jobs);
    }
    for (const os::JobNumber number : numbers) {
        site_.remove(number);
    }
}

void StationSession::alert(const Statement& command) {
    command.allow_at_most(1);
    const std::string which = command.operand(0);
    const std::vector<RemoteJob*> jobs = jobs_of_user(which == "*" || which == "/" ? "" : which, !which.empty());
    for (RemoteJob* job : jobs) {
        (job->userid == userid() ? job->notify : job->notify_both) = which != "/";
        if (which != "/") {
            reply(job->ended ? site_.news_of(*job) : message(Msg::alert_set, job->name));
        }
    }
    site_.changed();
    if (which == "/" || jobs.empty()) {
        reply(message(which == "/" ? Msg::alerts_cancelled : Msg::no_jobs));
    }
}

void StationSession::status(const Statement& command) {
    command.allow_at_most(1);
    const std::string which = command.operand(0);
    if (which != "T" && which != "*") {
        command.allow_only("J U");
    }
    if (which != "T" && userid().empty()) {
        throw Refusal(Msg::logon_required, command.operation());
    }
    const std::string owner = command.value("U").value_or(which.empty() ? userid() : "");
    const std::vector<RemoteJob*> mine = jobs_of_user(command.value("J").value_or(""), true);
    bool any = false;
    for (const RemoteJob& job : site_.tables.jobs) {
        if (which == "T" ? job.station == station_
                         : std::ranges::count(mine, &job) > 0 && (owner.empty() || job.userid == owner)) {
            reply(site_.status_of(job));
            any = true;
        }
    }
    if (!any) {
        throw Refusal(Msg::no_jobs);
    }
}

void StationSession::broadcasts(const Statement& /*command*/) {
    for (const auto& [number, text] : site_.tables.broadcasts) {
        reply(message(Msg::broadcast, number, text));
    }
    if (site_.tables.broadcasts.empty()) {
        reply(message(Msg::no_broadcasts));
    }
}

void StationSession::send(const Statement& command) {
    command.allow_only("M U T");
    const std::string text = command.quoted(command.value("M").value_or(""), longest_message);
    const std::string from = userid().empty() ? "OPERATOR" : userid();
    if (command.operands().size() == 1) {
        site_.tell_operator(message(Msg::from_user, from, station_, text));
        reply(message(Msg::message_sent));
    } else {
        reply(site_.send_message(fmt::format("{} AT {}", from, station_), text, command.value("U").value_or(""),
                                 command.value("T").value_or("")));
    }
}

} // namespace glasshouse::rje
