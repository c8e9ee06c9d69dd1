#pragma once

#include "engine/rje/job_entry.hpp"
#include "engine/rje/multileaving/remote_output.hpp"

namespace glasshouse::rje {

/// A MULTI-LEAVING station from its sign-on to its sign-off: its readers, console, printer and punch.
/// Destroying it writes nothing; `detach` is the orderly end.
class RemoteSession {
public:
    RemoteSession(CentralSite& site, line::multileaving::Streams& streams, std::string station, UnitAddress line);

    const std::string& station() const { return station_; }
    bool signed_off() const { return signed_off_; }

    void take(const line::multileaving::Event& event);
    /// Gives the streams all that they have room for.
    void feed_streams();
    void reply(std::string text);
    void close_down();
    /// Drops any job that is half read, and keeps the place in any that is half printed.
    void detach();

private:
    using Rcb = line::multileaving::Rcb;

    void take_record(const line::multileaving::Record& record);
    void take_request(Rcb reader);
    void drop_unfinished_job(JobEntry& entry);
    void message_delivered();

    // The console's commands are in remote_commands.cpp.
    void obey(std::string_view command);
    void display(std::string_view operand);
    void cancel(std::string_view operand);
    RemoteOutput* device_named(std::string_view name);
    /// The station's own jobs that a command names. Throws Refusal if there are none.
    std::vector<RemoteJob> jobs_named(std::string_view operand) const;

    CentralSite& site_;
    line::multileaving::Streams& streams_;
    std::string station_;
    UnitAddress line_;
    std::map<Rcb, JobEntry> readers_;
    RemoteOutput printer_;
    RemoteOutput punch_;
    std::deque<std::string> replies_;
    /// For each message on its way, its text if it is one that the site holds until it is delivered.
    std::deque<std::optional<std::string>> on_their_way_;
    bool closing_ = false;
    bool signed_off_ = false;
};

} // namespace glasshouse::rje
