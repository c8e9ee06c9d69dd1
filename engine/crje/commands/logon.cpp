// LOGON and LOGOFF: IHKLGN and IHKLGF.

#include "engine/crje/commands/commands.hpp"

#include <algorithm>

namespace glasshouse::crje {

namespace {

constexpr std::size_t longest_accounting = 33;

struct LogonOperands {
    std::string userid;
    std::string password;
    std::optional<std::vector<std::string>> accounting;
    std::optional<bool> broadcasts;
    std::optional<bool> message_ids;

    void take_identity(std::string_view text) {
        const std::size_t slash = std::min(text.find('/'), text.size());
        userid = text.substr(0, slash);
        if (slash + 1 < text.size()) {
            password = text.substr(slash + 1);
        }
    }
};

std::vector<std::string> accounting_in(const Operand& operand) {
    if (!operand.list) {
        throw Refusal(Msg::invalid_operand, {operand.text});
    }
    if (operand.shown().size() > operand.text.size() + 1 + longest_accounting) {
        throw Refusal(Msg::invalid_operand, {operand.text});
    }
    return *operand.list;
}

LogonOperands parse_logon(Operands operands) {
    LogonOperands parsed;
    if (operands.empty()) {
        return parsed;
    }
    if (operands.front().list) {
        throw Refusal(Msg::invalid_operand, {operands.front().list->front()});
    }
    parsed.take_identity(operands.front().text);
    for (const Operand& operand : operands.subspan(1)) {
        if (operand.spells("A[CCT]")) {
            choose(parsed.accounting, accounting_in(operand), operand);
        } else if (!choose_between(parsed.broadcasts, operand, "BC", "NOBC") &&
                   !choose_between(parsed.message_ids, operand, "M[SGID]", "NOM[SGID]")) {
            // With no slash before it, the operand is probably the password.
            throw Refusal(Msg::invalid_operand, {parsed.password.empty() ? "" : operand.shown()});
        }
    }
    return parsed;
}

/// Asks once for a userid and once for a password, if those given will not do.
class LogonDialogue : public Dialogue {
public:
    explicit LogonDialogue(LogonOperands given) : given_(std::move(given)) {}

    std::optional<std::string> prompt() const override { return password_prompt_; }

    bool answer(Session& session, std::string_view line) override {
        if (password_prompt_) {
            given_.password = to_upper(trim(line));
        } else {
            given_.take_identity(to_upper(trim(line)));
        }
        return proceed(session);
    }

    bool proceed(Session& session) {
        ControlTable& control = session.control();
        const conversation::Account* account = control.accounts.find(given_.userid);
        if (account == nullptr && !given_.userid.empty()) {
            session.note_wrong_guess();
        }
        if (account == nullptr || control.active_users.contains(given_.userid)) {
            if (std::exchange(asked_for_userid_, true) || password_prompt_) {
                return give_up(session, Msg::logon_bad_userid);
            }
            session.say(account == nullptr ? Msg::enter_userid : Msg::userid_in_use);
            return true;
        }
        if (given_.password.empty() || !account->password.matches(given_.password)) {
            if (!given_.password.empty()) {
                session.note_wrong_guess();
            }
            if (password_prompt_) {
                return give_up(session, Msg::logon_bad_password);
            }
            password_prompt_ = session.shown(message(Msg::enter_password)) + ' ' + conversation::password_blot();
            return true;
        }
        admit(session);
        return false;
    }

private:
    static bool give_up(Session& session, Msg reason) {
        session.say(reason);
        session.end();
        return false;
    }

    void admit(Session& session) const {
        const LogonRequest request{given_.userid, given_.accounting.value_or(std::vector<std::string>{}),
                                   session.line().unit, session.control().now()};
        if (!std::ranges::all_of(session.control().exits.logon,
                                 [&](const auto& exit) { return exit->admit(request); })) {
            throw Refusal(Msg::logon_rejected);
        }
        session.log_on(given_.userid);
        session.user().wants_broadcasts = given_.broadcasts.value_or(true);
    }

    LogonOperands given_;
    bool asked_for_userid_ = false;
    std::optional<std::string> password_prompt_;
};

} // namespace

void logon(Session& session, Operands operands) {
    if (!session.logged_on()) {
        session.show_message_ids(std::ranges::any_of(operands, [](const Operand& each) { return each.is("M[SGID]"); }));
    }
    LogonOperands given = parse_logon(operands);
    if (session.logged_on()) {
        session.log_off(false);
    }
    session.show_message_ids(given.message_ids.value_or(false));
    if (session.control().logons_suppressed) {
        session.say(Msg::logons_suppressed);
        session.end();
        return;
    }
    auto dialogue = std::make_unique<LogonDialogue>(std::move(given));
    if (dialogue->proceed(session)) {
        session.ask(std::move(dialogue));
    }
}

void logoff(Session& session, Operands operands) {
    allow_at_most(operands, 0);
    session.log_off(false);
    session.end();
}

} // namespace glasshouse::crje
