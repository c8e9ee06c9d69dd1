#include "engine/line/password_mask.hpp"

#include "engine/core/text.hpp"

#include <vector>

namespace glasshouse::line {

namespace {

/// No command with a password comes near this.
constexpr std::size_t longest_followed = 256;

/// The last is the one being typed, and may be empty.
std::vector<std::string_view> words_of(std::string_view typed, std::string_view delimiters) {
    std::vector<std::string_view> words;
    for (auto end = typed.find_first_of(delimiters); end != std::string_view::npos;
         end = typed.find_first_of(delimiters)) {
        if (end > 0) {
            words.push_back(typed.substr(0, end));
        }
        typed.remove_prefix(end + 1);
    }
    words.push_back(typed);
    return words;
}

/// Whether the userid of a USERID ADD or DELETE has been typed, however the command is punctuated.
bool in_userid_command(std::string_view typed) {
    const std::vector<std::string_view> words = words_of(typed, " ,=()/.;:-");
    const std::size_t keyword = words.size() > 1 && words[1] == "C" ? 2 : 1;
    return words.front() == "USERID" && words.size() > keyword + 2 &&
           (std::string_view("ADD").starts_with(words[keyword]) ||
            std::string_view("DELETE").starts_with(words[keyword]));
}

} // namespace

void PasswordMask::printed(std::string_view text) {
    if (text.find_first_not_of(std::string_view("\r\n\0", 3)) != std::string_view::npos) {
        answers_due_ = 0;
    }
    const auto last_return = text.rfind('\n');
    if (last_return != std::string_view::npos) {
        // TSO asks on a line of its own, and has no prompt after it.
        last_line_ = prompt_ + std::string(text.substr(0, last_return));
        last_line_.erase(0, last_line_.size() - std::min(last_line_.size(), longest_followed));
        prompt_.clear();
        text.remove_prefix(last_return + 1);
    }
    prompt_.append(text.substr(0, longest_followed - prompt_.size()));
}

std::string PasswordMask::keyed(std::string_view keys) {
    std::string shown;
    for (const char key : keys) {
        const bool secret = std::string_view("\n\b\t ,)").find(key) == std::string_view::npos && within_password();
        shown += secret ? '*' : key;
        if (key == '\n') {
            answers_due_ = answers_due_ > 0 ? answers_due_ - 1 : questions_to_come();
            prompt_.clear();
            typed_.clear();
        } else if (key == '\b') {
            typed_.resize(typed_.empty() ? 0 : typed_.size() - 1);
        } else if (typed_.size() < longest_followed) {
            typed_ += to_upper({&key, 1});
        }
    }
    return shown;
}

unsigned PasswordMask::questions_to_come() const {
    const std::vector<std::string_view> words = words_of(trim(typed_), " ,\t");
    if (words.front() != "LOGON" || (words.size() > 1 && words[1].find('/') < words[1].size() - 1)) {
        return 0;
    }
    return words.size() == 1 ? 2 : 1;
}

bool PasswordMask::within_password() const {
    if (answers_due_ > 0) {
        return true;
    }
    // A prompt backs up over its underscore alone; a mask is longer. A Teletype cannot back up at all.
    if (prompt_.ends_with("\b\b") || prompt_.find("ENTER PASSWORD M") != std::string::npos) {
        return true;
    }
    // A line number prompts for text, which holds no command.
    if (prompt_.size() > 1 && prompt_.ends_with(' ') && parse_number(trim(prompt_))) {
        return false;
    }
    if (in_userid_command(typed_)) {
        return true;
    }
    const std::vector<std::string_view> words = words_of(typed_, " ,\t");
    const std::size_t slash = words.back().find('/');
    if (words.front().starts_with("LOGON")) {
        // With no password in the first operand, the second is likely to be one.
        return words.size() == 3 ? words[1].find('/') >= words[1].size() - 1
                                 : words.size() < 3 && slash != std::string_view::npos;
    }
    // After an alias or a misspelt verb, in a continuation, or in answer to ENTER USERID.
    const bool logging_on =
        last_line_.find("ENTER USERID -") != std::string::npos || last_line_.find("ENTER LOGON -") != std::string::npos;
    return (prompt_.starts_with('_') || logging_on) && slash != std::string_view::npos &&
           is_name(words.back().substr(0, slash)) &&
           (words.size() == 1 || (words.size() == 2 && is_name(words.front()) && words.front() != "SEND"));
}

} // namespace glasshouse::line
