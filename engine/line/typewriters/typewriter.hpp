#pragma once

#include "engine/line/terminal.hpp"

namespace glasshouse::line {

/// The keyboard and the printer that all IBM typewriter terminals have. Each model adds its line control.
class Typewriter : public Terminal {
public:
    void type(std::string_view keys) override;

protected:
    /// The most that one key sends: a shift, the character, circle-B and the LRC.
    static constexpr std::size_t longest_key = 4;

    Typewriter(const TerminalKind& kind, End& end, Listener& listener);

    /// The line codes of a key, with any shift that it needs.
    Bytes strike(char key);
    /// Adds to `text` whatever a code within text prints.
    void print(Byte code, std::string& text);
    void echo(std::string_view typed);

    bool keyboard_shifted_ = false;
    bool printer_shifted_ = false;

private:
    const TypewriterCode& code_;
};

} // namespace glasshouse::line
