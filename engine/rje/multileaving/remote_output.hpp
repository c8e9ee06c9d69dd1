#pragma once

#include "engine/line/multileaving/streams.hpp"
#include "engine/rje/central_site.hpp"

namespace glasshouse::rje {

/// The printer or the punch of a MULTI-LEAVING station. A file is all of one job's output for it on one kind of forms,
/// and an output is deleted only when the station has acknowledged all of it.
class RemoteOutput {
public:
    using Rcb = line::multileaving::Rcb;

    RemoteOutput(CentralSite& site, line::multileaving::Streams& streams, Rcb stream, std::string station,
                 std::function<void(std::string)> reply);

    void feed();
    /// The next of its records has been acknowledged.
    void delivered();
    /// The station's operator has mounted the forms. False if none were asked for.
    bool start();
    /// Drops the rest of the job's output for this device. False if there is none under way.
    bool cancel();
    /// Ends the file if it is of this job, which is about to go.
    void let_go(os::JobNumber job);
    /// Keeps the place in a listing. Cards will be sent again from their start.
    void break_off();

private:
    /// What is known once a record has been acknowledged.
    struct Mark {
        os::OutputId output{};
        std::optional<os::OutputPosition> reached{};
        std::vector<os::OutputId> finished{};
    };

    std::vector<os::JobOutput> outputs_of(const RemoteJob& job) const;
    void begin_file();
    void begin_output(const RemoteJob& job);
    void put_line();
    void end_file();
    void release_job();
    std::optional<os::JobNumber>& job();

    CentralSite& site_;
    line::multileaving::Streams& streams_;
    Rcb stream_;
    std::string station_;
    std::function<void(std::string)> reply_;
    std::string forms_;
    bool awaiting_forms_ = false;
    bool file_begun_ = false; ///< and its end has not been put yet
    std::deque<os::OutputId> to_send_;
    std::vector<os::OutputId> finished_; ///< put whole, and not yet in a mark
    std::optional<os::OutputReader> reader_;
    std::optional<os::PrintLine> line_; ///< read ahead, since a record moves the paper for the next
    std::deque<Mark> marks_;
    std::optional<Mark> last_delivered_;
};

} // namespace glasshouse::rje
