#pragma once

#include "engine/conversation/accounts.hpp"
#include "engine/conversation/active_area.hpp"
#include "engine/conversation/user_library.hpp"
#include "engine/crje/exits/exits.hpp"
#include "engine/crje/message_files.hpp"
#include "engine/crje/options.hpp"
#include "engine/crje/remote_jobs.hpp"

namespace glasshouse::crje {

// CRJE's commands are mostly about these.
using conversation::ActiveFile;
using conversation::Content;
using conversation::DirectoryEntry;
using conversation::LibraryMember;
using conversation::LineNumber;
using conversation::LineRange;
using conversation::Lines;
using conversation::NumberedLine;
using conversation::UserLibrary;

struct ActiveUser {
    UnitAddress line;
    DateTime since;
    std::string receiving_job{}; ///< whose output is on its way to the terminal
};

/// All that CRJE's sessions and its operator share (CCT).
class ControlTable {
public:
    /// The name under which the work of an interrupted session is offered.
    static constexpr std::string_view recovered_name = "ACTIVE";

    /// Throws dataset::DataError if either data set is damaged.
    ControlTable(os::System& the_system, Options the_options, dataset::Volume& library_volume,
                 dataset::Volume& active_volume);

    DateTime now() const;
    void tell_operator(Msg number, Inserts inserts = {});

    /// Queues a message for the user's next prompt or LOGON. False if the file of messages is full.
    bool post(const std::string& userid, const Message& message);
    /// The same for CRJE's own news; if there is no room, the user is told that a message was lost.
    void notify(const std::string& userid, const Message& news);
    /// News of a user's own work. It is never turned away, and takes the place of an earlier copy.
    void post_once(const std::string& userid, Msg number);

    /// Saves the file of a session that has ended without END as ACTIVE, or keeps it where it is.
    void put_away(ActiveFile& file);
    /// The latest of the user's files that were kept in the active area; null if there is none.
    ActiveFile* kept_file(std::string_view userid);

    os::System& system;
    const Options options;
    conversation::SystemLibrary library;
    conversation::Accounts accounts;
    conversation::ActiveArea active_area;
    DelayedMessages delayed;
    Broadcasts broadcasts;
    RemoteJobs jobs;
    Exits exits;
    std::map<std::string, ActiveUser, std::less<>> active_users;
    bool logons_suppressed = false;
    bool show_sessions = false;
    /// A library pack is about to be exchanged, so interrupted work waits in the active area for the next START.
    bool libraries_leaving = false;

private:
    bool save_as_recovered(ActiveFile& file);
};

} // namespace glasshouse::crje
