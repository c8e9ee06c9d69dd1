#pragma once

#include "engine/rje/messages.hpp"
#include "engine/rje/options.hpp"
#include "engine/rje/tables.hpp"

#include <functional>

namespace glasshouse::os {
class System;
}

namespace glasshouse::rje {

/// A work station that has sent RJSTART, or has signed on.
struct AttachedStation {
    UnitAddress line;
    std::string userid{}; ///< empty until LOGON
    std::optional<os::JobNumber> receiving{};
    std::optional<os::JobNumber> punching{}; ///< a MULTI-LEAVING station does both at once
};

/// All that RJE's lines and its operator share: the tables, the jobs, and who is where.
class CentralSite {
public:
    /// `news` is called whenever a station may have something new to be sent.
    CentralSite(os::System& the_system, Options the_options, dataset::Volume& volume, std::function<void()> news);
    ~CentralSite();
    CentralSite(const CentralSite&) = delete;
    CentralSite& operator=(const CentralSite&) = delete;

    /// Squares the table of jobs with the queue. A cold start deletes every job and message.
    void start(bool cold);
    void tell_operator(const std::string& text);

    /// Empty if the user is not logged on.
    std::string station_of(std::string_view userid) const;
    /// Keeps a message until it has been delivered. False if there is no room.
    bool post(HeldMessage held);
    /// For a user at a station; with both, whichever comes first.
    std::string send_message(const std::string& from, const std::string& text, const std::string& userid,
                             const std::string& station);

    /// Null if there is none. The pointer is good until the table changes.
    RemoteJob* find(std::string_view name);
    RemoteJob* find(os::JobNumber number);
    void add(RemoteJob job);
    /// Writes the table, and lets the lines look at it.
    void changed();
    /// Such as "EXECUTING".
    std::string state_of(const RemoteJob& job) const;
    std::string status_of(const RemoteJob& job) const;
    std::string news_of(const RemoteJob& job) const;
    bool being_sent(const RemoteJob& job) const;
    /// The outputs that are for a work station.
    std::vector<os::JobOutput> outputs_of(const RemoteJob& job) const;
    /// Deletes one that has been received; after the last, the job leaves RJE.
    void delivered(os::JobNumber number, os::OutputId output);
    /// Cancels the job, and deletes its output.
    void remove(os::JobNumber number);
    void hand_to_writer(const RemoteJob& job, char output_class);

    os::System& system;
    const Options options;
    Tables tables;
    std::map<std::string, AttachedStation, std::less<>> stations;

private:
    void job_ended(const os::Job& job);
    void forget(os::JobNumber number);

    std::function<void()> news_;
};

} // namespace glasshouse::rje
