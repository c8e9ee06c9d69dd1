#pragma once

#include "engine/conversation/password.hpp"
#include "engine/dataset/library.hpp"
#include "engine/os/jobs/job.hpp"
#include "engine/os/jobs/output_reader.hpp"

#include <map>

namespace glasshouse::rje {

/// A job that a work station has sent, from its acceptance until its output has gone.
struct RemoteJob {
    static constexpr std::size_t longest_notice = 25;
    static constexpr std::size_t longest_central_list = 160;

    os::JobNumber number{};
    std::string name{};
    std::string userid{};
    std::string station{};     ///< that sent it
    std::string destination{}; ///< the station that its output goes to; empty while that is deferred
    std::string second_user{}; ///< who may fetch it too
    bool notify = false;
    bool notify_both = false;
    std::string notice{};
    std::string central{}; ///< "ALL", or STEP.DDNAME with commas between
    bool ended = false;    ///< and those who asked have been told
    bool discontinued = false;
    /// Where the sending of an output was broken off.
    os::OutputId output{};
    os::OutputPosition position{};
};

struct HeldMessage {
    std::string station; ///< or else it is for a user, wherever that one logs on
    std::string userid;
    std::string text;
};

/// What RJE keeps from one start to the next, in RJE.SYSLIB. Change a table, and then call its `write`.
class Tables {
public:
    static constexpr std::string_view data_set_name = "RJE.SYSLIB";
    static constexpr std::size_t most_users = 250;
    static constexpr std::size_t most_messages = 250;
    static constexpr std::size_t longest_id = 3;

    /// With the sample user. False if the volume has no room.
    static bool create(dataset::Volume& volume, OrdinalDate today);
    /// Throws dataset::DataError if it is damaged, as do the others if it is full.
    explicit Tables(dataset::Volume& volume);

    void write_users();
    void write_broadcasts();
    void write_messages();
    void write_jobs();

    std::map<std::string, conversation::PasswordHash, std::less<>> users;
    std::map<unsigned, std::string> broadcasts;
    std::vector<HeldMessage> messages;
    std::vector<RemoteJob> jobs;

private:
    std::vector<Bytes> read(std::string_view member) const;
    void write(std::string_view member, const std::vector<Bytes>& records);

    dataset::Library library_;
};

} // namespace glasshouse::rje
