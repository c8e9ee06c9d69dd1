#pragma once

#include "engine/rje/central_site.hpp"
#include "engine/rje/stations/blocks.hpp"

namespace glasshouse::rje {

/// Sends one output of a job, and keeps the place up to which the station has acknowledged it.
class OutputSender {
public:
    /// It goes on from where the job's entry says that this output was broken off. Any call may throw
    /// dataset::DataError.
    OutputSender(CentralSite& site, const RemoteJob& job, const os::JobOutput& output, const StationOptions& station);

    os::JobNumber job() const { return job_; }
    os::OutputId output() const { return output_; }
    /// The same until it is acknowledged; nothing, once all has been.
    std::optional<line::bsc::Frame> next();
    void acknowledged();
    os::OutputPosition position() const { return acknowledged_; }

private:
    void read_line();

    os::JobNumber job_;
    os::OutputId output_;
    os::OutputPosition acknowledged_;
    os::OutputReader reader_;
    BlockMaker maker_;
    std::deque<line::bsc::Frame> blocks_;
    /// The first line that is in no block yet, where it is, and the one after it.
    std::optional<os::PrintLine> line_;
    os::OutputPosition line_position_{};
    std::optional<os::PrintLine> following_;
    os::OutputPosition following_position_{};
};

} // namespace glasshouse::rje
