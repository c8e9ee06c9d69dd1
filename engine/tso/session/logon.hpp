#pragma once

#include "engine/conversation/accounts.hpp"
#include "engine/dataset/mounted_volumes.hpp"
#include "engine/tso/session/session.hpp"

namespace glasshouse::tso {

/// As it stands on the pack now, since CRJE keeps the accounts. Throws Error if they cannot be read.
std::optional<conversation::Account> find_account(dataset::MountedVolumes& volumes, std::string_view userid);

struct LogonRequest {
    std::string userid;
    std::string procedure;
    /// In K; 0 leaves it to the procedure.
    unsigned region = 0;
    bool mail = true;
};

/// The dialogue from the first line of a call until the user is known.
class Logon {
public:
    enum class Result { asking, admitted, refused };

    Logon(Session& session, std::string procedure) : session_(session), usual_procedure_(std::move(procedure)) {}

    Result answer(std::string_view line);
    const LogonRequest& request() const { return request_; }
    bool take_wrong_guess() { return std::exchange(wrong_guess_, false); }

private:
    enum class Question { command, userid, password };

    bool take_command(std::string_view line);
    bool take_operand(std::string_view operand);
    void take_identity(std::string_view text);
    Result proceed();
    Result ask(Question question);
    Result retry(std::string_view complaint, Question question);

    Session& session_;
    std::string usual_procedure_;
    LogonRequest request_;
    std::string password_;
    Question question_ = Question::command;
    unsigned failures_ = 0;
    bool wrong_guess_ = false;
};

} // namespace glasshouse::tso
