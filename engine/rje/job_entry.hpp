#pragma once

#include "engine/os/jobs/input_reader.hpp"
#include "engine/rje/central_site.hpp"
#include "engine/rje/statement.hpp"

namespace glasshouse::rje {

/// Takes the job entries of one user's session: each a JED statement, if there is one, and a job.
class JobEntry {
public:
    /// With no `userid`, every job is refused.
    JobEntry(CentralSite& site, const std::string& station, const std::string& userid,
             std::function<void(std::string)> reply);

    /// Within DD DATA, nothing is a command.
    bool shielded() const;
    /// Throws Refusal, and then refuses the job that follows too.
    void define(const Statement& jed);
    void feed(std::string_view card);
    /// The job being read is whole.
    void finish();
    /// It is not, and never runs. Returns its name, if there was one.
    std::optional<std::string> abandon();

private:
    void begin_job(const std::string& name);
    void take_output(const Statement& jed, const std::string& value);
    void take_notify(const Statement& jed, const std::string& value);

    CentralSite& site_;
    std::function<void(std::string)> reply_;
    RemoteJob plain_;
    std::optional<RemoteJob> defined_;
    RemoteJob current_;
    os::jcl::CardScanner scanner_;
    os::InputReader reader_;
    bool bad_definition_ = false;
    /// Cards are passed over, up to the next job.
    bool flushing_ = false;
};

} // namespace glasshouse::rje
