#pragma once

#include "engine/core/bytes.hpp"
#include "engine/line/terminal_kind.hpp"
#include "engine/os/jobs/job.hpp"
#include "engine/tso/io/terminal.hpp"

#include <functional>

namespace glasshouse::os {
class System;
}

namespace glasshouse::tso {

class Session;

/// TSO as its sessions see it.
class Users {
public:
    virtual ~Users() = default;

    virtual os::System& system() = 0;
    /// Those who are logged on.
    virtual std::vector<Session*> sessions() = 0;
};

/// The UPT of a user who has never changed it.
Bytes usual_profile(std::string_view userid);

/// One call, and its user once there is one.
class Session : public Terminal {
public:
    /// `wake` has the line looked at.
    Session(Users& users, const line::TerminalKind& kind, std::function<void()> wake);

    Users& users() const { return users_; }
    /// Empty until the user has logged on.
    const std::string& userid() const { return userid_; }
    os::JobNumber job() const { return job_; }
    /// A line from outside the session, which is typed even while the user has the keyboard.
    void deliver(std::string_view line);
    /// The same, unless the profile has NOINTERCOM, which gives false.
    bool note(std::string_view line);
    void wake_line() override { wake_(); }

    /// The UPT as it was last kept.
    const Bytes& profile() const { return profile_; }
    /// For this session and later ones. Throws Error if it cannot be written.
    void keep_profile(ByteView profile);
    /// The monitor is to end.
    bool stopping() const { return stopping_; }

    // For LOGON and LOGOFF.

    void begin(const std::string& userid, os::JobNumber job);
    void end();
    void stop() { stopping_ = true; }
    /// The LOGON command that has ended the monitor, if one has.
    std::string last_command;

private:
    Users& users_;
    std::function<void()> wake_;
    std::string userid_;
    os::JobNumber job_{};
    Bytes profile_;
    bool stopping_ = false;
};

} // namespace glasshouse::tso
