#include "engine/tso/session/logon.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jobs/queue/spool.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

constexpr unsigned most_failures = 3;
constexpr unsigned largest_region = 420;

/// A comma within parentheses belongs to its operand.
std::vector<std::string> words_in(std::string_view line) {
    std::vector<std::string> words(1);
    bool enclosed = false;
    for (const char c : to_upper(line)) {
        enclosed = c == '(' || (enclosed && c != ')');
        if (enclosed || (c != ' ' && c != ',' && c != '\t')) {
            words.back() += c;
        } else if (!words.back().empty()) {
            words.emplace_back();
        }
    }
    std::erase(words, "");
    return words;
}

} // namespace

std::optional<conversation::Account> find_account(dataset::MountedVolumes& volumes, std::string_view userid) {
    dataset::Volume* const volume = volumes.holding(conversation::SystemLibrary::data_set_name);
    if (volume == nullptr) {
        return std::nullopt;
    }
    conversation::SystemLibrary library(*volume);
    const conversation::Accounts accounts(library);
    const conversation::Account* const account = accounts.find(userid);
    return account == nullptr ? std::nullopt : std::optional(*account);
}

Logon::Result Logon::answer(std::string_view line) {
    if (question_ == Question::password) {
        password_ = to_upper(trim(line));
        if (password_.empty()) {
            return retry("A PASSWORD IS REQUIRED", Question::password);
        }
    } else if (question_ == Question::userid && !to_upper(trim(line)).starts_with("LOGON ")) {
        take_identity(to_upper(trim(line)));
    } else if (to_upper(trim(line)) == "LOGOFF") {
        return Result::refused;
    } else if (!take_command(line)) {
        return ask(Question::command);
    }
    try {
        return proceed();
    } catch (const Error& fault) {
        session_.put_line("LOGON FAILED - " + os::spool::printable(fault));
        return Result::refused;
    }
}

bool Logon::take_command(std::string_view line) {
    const std::vector<std::string> words = words_in(line);
    request_ = {{}, usual_procedure_};
    password_.clear();
    if (words.empty() || words.front() != "LOGON") {
        return false;
    }
    for (std::size_t index = 1; index < words.size(); ++index) {
        if (index == 1 && words[1].find('(') == std::string::npos) {
            take_identity(words[1]);
        } else if (!take_operand(words[index])) {
            // With no slash before it, the operand is probably the password.
            session_.put_line(password_.empty() ? "INVALID KEYWORD" : "INVALID KEYWORD, " + words[index]);
            return false;
        }
    }
    return true;
}

bool Logon::take_operand(std::string_view operand) {
    const std::size_t open = std::min(operand.find('('), operand.size());
    const std::string_view keyword = operand.substr(0, open);
    std::string_view value = operand.substr(std::min(open + 1, operand.size()));
    value = trim(value.substr(0, value.find(')')));
    const auto is = [keyword](std::string_view name, std::size_t least) {
        return keyword.size() >= least && name.starts_with(keyword);
    };
    if (is("PROC", 1)) {
        request_.procedure = value;
        return is_name(value);
    }
    if (is("SIZE", 1)) {
        request_.region = parse_number(value).value_or(0);
        return request_.region > 0 && request_.region <= largest_region;
    }
    request_.mail = is("MAIL", 1) || (request_.mail && !is("NOMAIL", 3));
    return is("MAIL", 1) || is("NOMAIL", 3) || is("ACCT", 1) || is("NOTICES", 3) || is("NONOTICES", 3);
}

void Logon::take_identity(std::string_view text) {
    const std::size_t slash = std::min(text.find('/'), text.size());
    request_.userid = text.substr(0, slash);
    password_ = text.substr(std::min(slash + 1, text.size()));
}

Logon::Result Logon::proceed() {
    if (request_.userid.empty()) {
        return question_ == Question::userid ? retry("A USERID IS REQUIRED", Question::userid) : ask(Question::userid);
    }
    const auto account = find_account(session_.users().system().volumes(), request_.userid);
    if (!account) {
        wrong_guess_ = true;
        return retry("USERID NOT AUTHORIZED TO USE TSO", Question::userid);
    }
    if (password_.empty()) {
        return ask(Question::password);
    }
    if (!account->password.matches(std::exchange(password_, {}))) {
        wrong_guess_ = true;
        return retry("PASSWORD NOT AUTHORIZED FOR USERID", Question::password);
    }
    if (std::ranges::count(session_.users().sessions(), request_.userid, &Session::userid) > 0) {
        return retry(fmt::format("LOGON REJECTED, USERID {} IN USE", request_.userid), Question::command);
    }
    return Result::admitted;
}

Logon::Result Logon::retry(std::string_view complaint, Question question) {
    session_.put_line(complaint);
    if (++failures_ < most_failures) {
        return ask(question);
    }
    session_.put_line("LOGON TERMINATED");
    return Result::refused;
}

Logon::Result Logon::ask(Question question) {
    question_ = question;
    if (question == Question::password) {
        session_.put_text("ENTER PASSWORD ");
        session_.hide_next_line();
    } else {
        session_.put_line(question == Question::userid ? "ENTER USERID -" : "ENTER LOGON -");
    }
    return Result::asking;
}

} // namespace glasshouse::tso
