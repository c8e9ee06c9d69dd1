#include "engine/rje/job_entry.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

namespace glasshouse::rje {

JobEntry::JobEntry(CentralSite& site, const std::string& station, const std::string& userid,
                   std::function<void(std::string)> reply)
    : site_(site), reply_(std::move(reply)), plain_{.userid = userid, .station = station, .destination = station},
      reader_(site.system.jobs(), {std::string(subsystem_name), userid},
              {.enqueued =
                   [this](const os::Job& job) {
                       current_.number = job.number;
                       current_.name = job.name;
                       site_.add(current_);
                       reply_(message(Msg::job_accepted, current_.name));
                   },
               .refused =
                   [this](const std::string& /*name*/, const std::string& cause) {
                       site_.tell_operator(cause);
                       reply_(cause);
                   },
               .stray_card =
                   [this](std::string_view card) {
                       flushing_ = true;
                       reply_(message(Msg::stray_cards, printable(trim_right(card.substr(0, 30)))));
                   }}) {}

bool JobEntry::shielded() const {
    return os::jcl::CardScanner(scanner_).scan("//ANY JOB") == os::jcl::CardKind::data;
}

void JobEntry::define(const Statement& jed) {
    bad_definition_ = true;
    defined_ = plain_;
    jed.allow_only("OUTPUT NOTIFY CENTRAL");
    if (const auto output = jed.value("OUTPUT")) {
        take_output(jed, *output);
    }
    if (const auto notify = jed.value("NOTIFY")) {
        take_notify(jed, *notify);
    }
    if (const auto central = jed.value("CENTRAL")) {
        for (const std::string& item : jed.items(*central)) {
            const auto names = split(item, '.');
            defined_->central += (defined_->central.empty() ? "" : ",") + item;
            const bool named = names.size() == 2 && is_name(names[0]) && is_name(names[1]);
            if ((!named && *central != "ALL") || defined_->central.size() > RemoteJob::longest_central_list) {
                jed.reject(item);
            }
        }
    }
    bad_definition_ = false;
}

void JobEntry::take_output(const Statement& jed, const std::string& value) {
    const std::vector<std::string> items = jed.items(value);
    if (items.front() == "DEFER" && items.size() <= 2) {
        defined_->destination.clear();
        defined_->second_user = items.size() == 2 ? items.back() : "";
    } else if (value != "IMMED") {
        jed.reject(value);
    }
    if (items.size() == 2 && !site_.tables.users.contains(items.back())) {
        throw Refusal(Msg::unknown_user, items.back());
    }
}

void JobEntry::take_notify(const Statement& jed, const std::string& value) {
    const std::vector<std::string> items = jed.items(value);
    if ((items.front() != "SOURCE" && items.front() != "BOTH") || items.size() > 2) {
        jed.reject(value);
    }
    defined_->notify = true;
    defined_->notify_both = items.front() == "BOTH";
    defined_->notice = items.size() == 2 ? jed.quoted(items.back(), RemoteJob::longest_notice) : "";
}

void JobEntry::feed(std::string_view card) {
    if (scanner_.scan(card) == os::jcl::CardKind::job) {
        reader_.finish();
        begin_job(os::jcl::job_statement_name(card).value_or(""));
    }
    if (!flushing_) {
        reader_.feed(card);
    }
}

void JobEntry::begin_job(const std::string& name) {
    current_ = std::exchange(defined_, std::nullopt).value_or(plain_);
    current_.name = printable(name.substr(0, 8));
    flushing_ = true;
    if (plain_.userid.empty()) {
        reply_(message(Msg::logon_required, "JOB " + current_.name));
    } else if (std::exchange(bad_definition_, false) || !is_name(name)) {
        reply_(message(Msg::job_refused, current_.name,
                       is_name(name) ? "ITS JED STATEMENT IS WRONG" : "THAT IS NOT A JOB NAME"));
    } else if (site_.find(name) != nullptr && !site_.options.is_multileaving_station(plain_.station)) {
        reply_(message(Msg::duplicate_job, name));
    } else if (site_.tables.jobs.size() >= site_.options.jobs) {
        reply_(message(Msg::job_refused, name, "RJE HOLDS ALL THE JOBS THAT IT CAN"));
    } else {
        flushing_ = false;
    }
}

void JobEntry::finish() {
    reader_.finish();
    scanner_ = {};
    flushing_ = false;
}

std::optional<std::string> JobEntry::abandon() {
    const bool cut_off = reader_.within_job();
    reader_.abandon();
    finish();
    return cut_off ? std::optional(current_.name) : std::nullopt;
}

} // namespace glasshouse::rje
