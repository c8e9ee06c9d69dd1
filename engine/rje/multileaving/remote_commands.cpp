// A MULTI-LEAVING station's console commands. Their forms are recalled from HASP, so that stations' own serve here.

#include "engine/core/text.hpp"
#include "engine/rje/multileaving/remote_session.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace {

std::string_view unquoted(std::string_view text) {
    const bool quoted = text.size() >= 2 && text.starts_with('\'') && text.ends_with('\'');
    return quoted ? text.substr(1, text.size() - 2) : text;
}

} // namespace

void RemoteSession::obey(std::string_view command) {
    const std::string verb = to_upper(command.substr(0, 2));
    const std::string_view given = trim(command.substr(verb.size()));
    const std::string operand = to_upper(given);
    if (verb == "$D" && operand.starts_with('M') && operand.ends_with('\'')) {
        const std::string_view text = unquoted(given.substr(given.find('\'')));
        site_.tell_operator(message(Msg::from_user, "OPERATOR", station_, printable(text)));
        reply(message(Msg::message_sent));
    } else if (verb == "$D") {
        display(operand);
    } else if (verb == "$C") {
        cancel(operand);
    } else if (RemoteOutput* device = device_named(operand); verb == "$S" && device != nullptr) {
        const std::string name = printable(operand.substr(0, 20));
        reply(message(Msg::device_done, name, device->start() ? "STARTED" : "IS STARTED ALREADY"));
    } else if (verb == "$S") {
        throw Refusal(Msg::invalid_operand, verb, printable(operand.substr(0, 20)));
    } else {
        throw Refusal(Msg::invalid_operation, printable(command.substr(0, 8)));
    }
}

RemoteOutput* RemoteSession::device_named(std::string_view name) {
    const std::string_view device = split(name, '.').back();
    if (device == "PR1" || device == "PU1") {
        return device == "PR1" ? &printer_ : &punch_;
    }
    return nullptr;
}

std::vector<RemoteJob> RemoteSession::jobs_named(std::string_view operand) const {
    const std::size_t digits = operand.starts_with("JOB") ? 3 : 1;
    const auto number = operand.starts_with('J') ? parse_number(trim(operand.substr(digits))) : std::nullopt;
    std::vector<RemoteJob> found;
    std::ranges::copy_if(site_.tables.jobs, std::back_inserter(found), [&](const RemoteJob& job) {
        return job.station == station_ &&
               (number ? job.number == os::JobNumber{*number} : job.name == unquoted(operand));
    });
    if (found.empty()) {
        throw Refusal(Msg::no_such_job, printable(unquoted(operand).substr(0, 8)));
    }
    return found;
}

void RemoteSession::display(std::string_view operand) {
    std::vector<RemoteJob> jobs;
    if (operand == "A" || operand == "N" || operand == "Q" || operand.empty()) {
        std::ranges::copy_if(site_.tables.jobs, std::back_inserter(jobs),
                             [this](const RemoteJob& job) { return job.station == station_; });
    } else {
        jobs = jobs_named(operand);
    }
    if (jobs.empty()) {
        throw Refusal(Msg::no_jobs);
    }
    for (const RemoteJob& job : jobs) {
        reply(message(Msg::numbered_status, static_cast<std::uint32_t>(job.number), job.name, site_.state_of(job)));
    }
}

void RemoteSession::cancel(std::string_view operand) {
    if (RemoteOutput* device = device_named(operand)) {
        const std::string name = printable(operand.substr(0, 20));
        reply(device->cancel() ? message(Msg::device_done, name, "CANCELLED") : message(Msg::device_idle, name));
        return;
    }
    for (const RemoteJob& job : jobs_named(operand)) {
        printer_.let_go(job.number);
        punch_.let_go(job.number);
        site_.remove(job.number);
        reply(message(Msg::job_deleted, job.name));
    }
}

} // namespace glasshouse::rje
