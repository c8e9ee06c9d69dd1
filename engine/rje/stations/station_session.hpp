#pragma once

#include "engine/rje/job_entry.hpp"
#include "engine/rje/output_sender.hpp"

namespace glasshouse::rje {

/// The conversation with one work station: what its blocks mean, and what is to be sent to it. It knows nothing of
/// whose turn it is on the line. Destroying it writes nothing; `detach` is the orderly end.
class StationSession {
public:
    /// On a multipoint line, `only` is the one station that can be at this address.
    StationSession(CentralSite& site, UnitAddress line, std::string only = {});

    /// Empty until RJSTART.
    const std::string& station() const { return station_; }
    bool is_processor() const;
    bool in_slow_mode() const { return slow_; }
    /// A wrong key has been given since this was last asked.
    bool take_wrong_key() { return std::exchange(wrong_key_, false); }

    /// False if the input is to be aborted.
    bool receive(const line::bsc::Frame& block);
    void input_ended();

    bool has_output();
    /// The same until it is acknowledged; nothing, when the transmission is to end.
    std::optional<line::bsc::Frame> next_block();
    void acknowledged();
    bool sending_job() const { return sender_.has_value(); }
    /// The station wants the line. The job's output goes on from here in a later transmission.
    void interrupted();
    /// The station has answered EOT, and gets no more jobs' output until it says CONTINUE.
    void discontinued();
    /// RJEND has been answered in full.
    bool signed_off() const { return signed_off_; }

    void close_down();
    /// Drops any job that is half read, and keeps the place in any that is half sent.
    void detach();

private:
    // Input, and the commands, are in station_commands.cpp.
    bool take_card(std::string_view card);
    void obey(const Statement& command);
    void rjstart(const Statement& command);
    void rjend(const Statement& command);
    void logon(const Statement& command);
    void logoff(const Statement& command);
    void output(const Statement& command);
    void resume(const Statement& command);
    void remove(const Statement& command);
    void alert(const Statement& command);
    void status(const Statement& command);
    void broadcasts(const Statement& command);
    void send(const Statement& command);
    /// The user's own, and those that name the user as second; throws Refusal if `name` is given and is not one.
    std::vector<RemoteJob*> jobs_of_user(const std::string& name, bool seconds_too);
    void set_user(const std::string& userid);
    const std::string& userid() const { return site_.stations.at(station_).userid; }

    void reply(std::string text);
    void drop_unfinished_job();
    StationOptions station_options() const;
    bool is_ours(const HeldMessage& held) const;
    const RemoteJob* next_job() const;
    void block_messages();
    void messages_delivered();
    std::optional<line::bsc::Frame> next_of_jobs();
    void break_off(bool discontinued);

    CentralSite& site_;
    UnitAddress line_;
    std::string only_;
    std::string station_;
    std::optional<JobEntry> entry_;
    std::string continued_; ///< the operands so far of a JED that goes on
    bool slow_ = false;
    bool input_whole_ = false; ///< the last block of cards ended with ETX
    bool sends_plain_text_ = false;
    bool wrong_key_ = false;

    std::deque<std::string> replies_;
    std::deque<line::bsc::Frame> message_blocks_;
    std::size_t replies_in_blocks_ = 0;
    std::vector<std::string> held_in_blocks_;
    std::optional<OutputSender> sender_;
    bool output_stopped_ = false;
    bool ending_ = false;
    bool signed_off_ = false;
};

} // namespace glasshouse::rje
