#include "engine/rje/central_site.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>

namespace glasshouse::rje {

CentralSite::CentralSite(os::System& the_system, Options the_options, dataset::Volume& volume,
                         std::function<void()> news)
    : system(the_system), options(std::move(the_options)), tables(volume), news_(std::move(news)) {
    system.jobs().on_job_ended(std::string(subsystem_name), [this](const os::Job& job) { job_ended(job); });
}

CentralSite::~CentralSite() {
    system.jobs().on_job_ended(std::string(subsystem_name), {});
}

void CentralSite::start(bool cold) {
    os::JobQueue& queue = system.jobs();
    for (const RemoteJob& entry : std::vector(tables.jobs)) {
        const os::Job* job = queue.find(entry.number);
        if (job == nullptr || job->name != entry.name || job->origin.subsystem != subsystem_name) {
            forget(entry.number);
        } else if (cold) {
            tell_operator(message(Msg::job_dropped, entry.name));
            remove(entry.number);
        } else if (job->state == os::JobState::ended && !entry.ended) {
            job_ended(*job);
        }
    }
    // Output that the table has lost track of is printed rather than dropped.
    for (const os::Job* job : queue.jobs()) {
        if (job->origin.subsystem == subsystem_name && find(job->number) == nullptr) {
            system.writer().release(job->number);
        }
    }
    if (cold) {
        tables.messages.clear();
        tables.write_messages();
    }
}

void CentralSite::tell_operator(const std::string& text) {
    system.console().write(text);
}

std::string CentralSite::station_of(std::string_view userid) const {
    const auto found = std::ranges::find_if(
        stations, [&](const auto& each) { return !userid.empty() && each.second.userid == userid; });
    return found == stations.end() ? std::string() : found->first;
}

bool CentralSite::post(HeldMessage held) {
    if (tables.messages.size() >= Tables::most_messages) {
        return false;
    }
    tables.messages.push_back(std::move(held));
    tables.write_messages();
    news_();
    return true;
}

std::string CentralSite::send_message(const std::string& from, const std::string& text, const std::string& userid,
                                      const std::string& station) {
    if (!userid.empty() && !tables.users.contains(userid)) {
        throw Refusal(Msg::unknown_user, userid);
    }
    if (!station.empty() && !options.stations.contains(station)) {
        throw Refusal(Msg::unknown_station, station);
    }
    const bool user_present = !station_of(userid).empty();
    if (!post({user_present ? "" : station, userid, message(Msg::message, from, text)})) {
        throw Refusal(Msg::messages_full);
    }
    return user_present || stations.contains(station) ? message(Msg::message_sent)
                                                      : message(Msg::message_held, station.empty() ? userid : station);
}

RemoteJob* CentralSite::find(std::string_view name) {
    const auto found = std::ranges::find(tables.jobs, name, &RemoteJob::name);
    return found == tables.jobs.end() ? nullptr : &*found;
}

RemoteJob* CentralSite::find(os::JobNumber number) {
    const auto found = std::ranges::find(tables.jobs, number, &RemoteJob::number);
    return found == tables.jobs.end() ? nullptr : &*found;
}

void CentralSite::add(RemoteJob job) {
    system.writer().claim_for_station(job.number, {});
    tables.jobs.push_back(std::move(job));
    changed();
}

void CentralSite::changed() {
    tables.write_jobs();
    news_();
}

void CentralSite::job_ended(const os::Job& job) {
    RemoteJob* entry = find(job.number);
    if (entry == nullptr) {
        return;
    }
    entry->ended = true;
    std::vector<os::OutputId> kept_here;
    for (const os::JobOutput& output : job.outputs) {
        if (std::ranges::count(split(entry->central, ','), fmt::format("{}.{}", output.step_name, output.dd_name)) >
            0) {
            kept_here.push_back(output.id);
        }
    }
    system.writer().claim_for_station(job.number, kept_here);
    const bool nothing_to_send = entry->central == "ALL" || outputs_of(*entry).empty();
    if (entry->notify || nothing_to_send) {
        post({entry->station, entry->userid, news_of(*entry)});
    }
    if (entry->notify_both && !entry->second_user.empty()) {
        post({{}, entry->second_user, news_of(*entry)});
    }
    if (nothing_to_send) {
        system.writer().release(job.number);
        forget(job.number);
    } else {
        changed();
    }
}

std::string CentralSite::news_of(const RemoteJob& job) const {
    const os::Job* queued = system.jobs().find(job.number);
    const bool normal = queued != nullptr && queued->outcome.ending == os::JobEnding::normal;
    return std::string(trim_right(message(Msg::job_ended, job.name, normal ? "NORMALLY" : "ABNORMALLY", job.notice)));
}

std::string CentralSite::state_of(const RemoteJob& job) const {
    const os::Job* queued = system.jobs().find(job.number);
    std::string state = job.destination.empty() ? "COMPLETE, OUTPUT DEFERRED" : "COMPLETE";
    if (job.discontinued) {
        state = "COMPLETE, OUTPUT INTERRUPTED";
    } else if (queued != nullptr && queued->state == os::JobState::executing) {
        state = "EXECUTING";
    } else if (queued != nullptr && queued->state == os::JobState::waiting) {
        state = queued->held ? "HELD" : fmt::format("QUEUED {}", system.jobs().position(job.number));
    }
    return state;
}

std::string CentralSite::status_of(const RemoteJob& job) const {
    return message(Msg::job_status, job.name, job.userid, job.station, state_of(job));
}

bool CentralSite::being_sent(const RemoteJob& job) const {
    return std::ranges::any_of(stations, [&](const auto& each) {
        return each.second.receiving == job.number || each.second.punching == job.number;
    });
}

std::vector<os::JobOutput> CentralSite::outputs_of(const RemoteJob& job) const {
    std::vector<os::JobOutput> outputs;
    if (const os::Job* queued = system.jobs().find(job.number)) {
        std::ranges::copy_if(queued->outputs, std::back_inserter(outputs),
                             [&](const os::JobOutput& each) { return os::OutputWriter::withheld(*queued, each); });
    }
    return outputs;
}

void CentralSite::delivered(os::JobNumber number, os::OutputId output) {
    system.jobs().delete_output(number, output);
    if (const RemoteJob* job = find(number); job != nullptr && outputs_of(*job).empty()) {
        system.writer().release(number);
        forget(number);
    }
}

void CentralSite::remove(os::JobNumber number) {
    system.jobs().purge(number);
    forget(number);
}

void CentralSite::hand_to_writer(const RemoteJob& job, char output_class) {
    for (const os::JobOutput& output : outputs_of(job)) {
        // Cards are still cards.
        system.jobs().set_output_class(job.number, output.id, output.output_class == 'B' ? 'B' : output_class);
    }
    system.writer().release(job.number);
    forget(job.number);
}

void CentralSite::forget(os::JobNumber number) {
    std::erase_if(tables.jobs, [&](const RemoteJob& each) { return each.number == number; });
    changed();
}

} // namespace glasshouse::rje
