#pragma once

#include <string>
#include <string_view>

namespace glasshouse::line {

/// Follows a typewriter's current line, and keeps passwords off the paper that we draw or echo: those in
/// LOGON and USERID commands, mistyped ones too, and whatever is typed over a printed mask.
class PasswordMask {
public:
    void printed(std::string_view text);
    /// The keys as they may be shown.
    std::string keyed(std::string_view keys);
    /// The line has ended without RETURN.
    void end_line() { keyed("\n"); }

private:
    bool within_password() const;
    unsigned questions_to_come() const;

    std::string prompt_;
    std::string last_line_;
    std::string typed_;
    /// Lines that may answer LOGON's questions before those have been printed.
    unsigned answers_due_ = 0;
};

} // namespace glasshouse::line
