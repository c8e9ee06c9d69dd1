#include "engine/tso/io/terminal.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/control_blocks.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

constexpr std::size_t most_waiting = 1024;
constexpr std::size_t longest_open_line = 255;
constexpr char cancel = '\x18';
// EBCDIC's controls, in the room's text.
constexpr char new_line = '\x85';
constexpr char bypass = '\x84';
constexpr char restore = '\x9D';

bool is_control(char character) {
    const auto code = static_cast<Byte>(character);
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

/// In a UPT, zero stands for the terminal's usual character, and X'FF' for none.
std::optional<char> chosen(Byte code, std::optional<char> usual) {
    if (code == 0) {
        return usual;
    }
    return code == 0xFF ? std::nullopt : std::optional(ebcdic::decode(code));
}

TerminalSettings usual_settings(const line::TerminalKind& kind) {
    TerminalSettings settings;
    settings.line_size = kind.typewriter() ? 120 : 80;
    settings.folds = kind.typewriter();
    settings.character_delete = '\b';
    if (!kind.typewriter()) {
        settings.line_delete = cancel;
    }
    settings.attention_deletes_line = kind.type == line::TerminalType::ibm2741;
    // A typewriter would lose what its user had typed.
    settings.output_breaks_in = !kind.typewriter();
    return settings;
}

} // namespace

char Translation::to_system(char typed) const {
    if (const auto pair = pairs.find(typed); pair != pairs.end()) {
        return pair->second;
    }
    return inward.empty() ? typed : inward[ebcdic::encode(typed)];
}

char Translation::to_terminal(char written) const {
    const auto pair = std::ranges::find_if(pairs, [written](const auto& each) { return each.second == written; });
    if (pair != pairs.end()) {
        return pair->first;
    }
    return outward.empty() ? written : outward[ebcdic::encode(written)];
}

Terminal::Terminal(const line::TerminalKind& kind) : kind_(kind), settings_(usual_settings(kind)) {}

void Terminal::reset_settings() {
    settings_ = usual_settings(kind_);
    prompt_.reset();
    paused_ = false;
}

void Terminal::follow_profile(ByteView profile) {
    const TerminalSettings usual = usual_settings(kind_);
    settings_.character_delete = chosen(profile[upt::character_delete], usual.character_delete);
    settings_.line_delete = chosen(profile[upt::line_delete], usual.line_delete);
    settings_.attention_deletes_line = profile[upt::line_delete] == 0
                                           ? usual.attention_deletes_line
                                           : (profile[upt::switches] & upt::attention_deletes_line) != 0;
    settings_.accepts_messages = (profile[upt::switches] & upt::no_intercom) == 0;
    settings_.takes_programmer_messages = (profile[upt::switches] & upt::programmer_messages) != 0;
}

void Terminal::write(std::string_view text, bool notice) {
    std::string typed;
    for (char character : text) {
        if (character == '\n') {
            open_line_.clear();
        } else if (character == '\b') {
            open_line_.resize(open_line_.empty() ? 0 : open_line_.size() - 1);
        } else if (character != '\a') {
            if (settings_.translation && character != '\t') {
                character = settings_.translation->to_terminal(character);
                character = is_control(character) ? ':' : character;
            }
            if (settings_.folds && open_line_.size() >= settings_.line_size) {
                typed += '\n';
                open_line_.clear();
            }
            if (open_line_.size() < longest_open_line) {
                open_line_ += character;
            }
        }
        typed += character;
    }
    if (!typed.empty()) {
        prompted_ = false;
        waiting_ += typed.size();
        output_.push_back({std::move(typed), notice});
    }
}

void Terminal::put_text(std::string_view text) {
    write(printable(text));
}

void Terminal::put_line(std::string_view text) {
    write(printable(trim_right(text)) + '\n');
}

void Terminal::put_edited(std::string_view text, Editing editing) {
    std::string edited;
    for (const char character : editing == Editing::edit ? trim_right(text) : text) {
        const bool obeyed = editing != Editing::edit;
        if (!is_control(character) || character == '\b' || (obeyed && character == '\t')) {
            edited += character;
        } else if (obeyed && (character == new_line || character == '\n')) {
            edited += '\n';
        } else if (obeyed && (character == bypass || character == restore)) {
            hidden_ = character == bypass;
        } else if (obeyed && character == '\a') {
            edited += kind_.typewriter() ? "" : "\a";
        } else if (!obeyed || (editing == Editing::as_is && character != '\r')) {
            edited += ':';
        }
    }
    write(editing == Editing::edit ? edited + '\n' : edited);
}

void Terminal::put_notice(std::string_view text) {
    const std::string interrupted = open_line_;
    write((interrupted.empty() ? "" : "\n") + printable(trim_right(text)) + '\n', true);
    if (!interrupted.empty()) {
        // It has been translated already.
        const auto translation = std::exchange(settings_.translation, std::nullopt);
        write(interrupted);
        settings_.translation = translation;
        prompted_ = prompt_ && wants_line_;
    }
}

bool Terminal::backed_up() const {
    return waiting_ > most_waiting;
}

std::optional<std::string> Terminal::get_line() {
    wants_line_ = input_.empty();
    if (!wants_line_) {
        std::string line = std::move(input_.front());
        input_.pop_front();
        return line;
    }
    if (prompt_ && !prompt_->suspended && !prompted_) {
        write(prompt_->numbered ? fmt::format("{:05} ", prompt_->number) : "_\b");
        prompted_ = true;
    }
    return std::nullopt;
}

void Terminal::clear_input() {
    if (prompt_) {
        prompt_->number -=
            static_cast<std::uint32_t>(std::min<std::uint64_t>(prompt_->number, input_.size() * prompt_->increment));
    }
    input_.clear();
}

void Terminal::clear_output() {
    if (std::erase_if(output_, [](const Piece& piece) { return !piece.notice; }) > 0) {
        open_line_.clear();
    }
    waiting_ = 0;
    for (const Piece& piece : output_) {
        waiting_ += piece.text.size();
    }
}

std::string Terminal::take_output() {
    std::string taken;
    while (has_output()) {
        std::string& text = output_.front().text;
        const std::size_t end = text.find('\n');
        const std::size_t length = end == std::string::npos ? text.size() : end + 1;
        taken.append(text, 0, length);
        text.erase(0, length);
        if (text.empty()) {
            output_.pop_front();
        }
        if (end != std::string::npos && settings_.lines_between_pauses != 0 &&
            ++lines_since_pause_ >= settings_.lines_between_pauses) {
            paused_ = !output_.empty() || !wants_line_;
        }
    }
    waiting_ -= taken.size();
    breaking_in_ = false;
    return taken;
}

std::string Terminal::corrected(std::string_view typed) const {
    std::string line;
    for (const char character : typed) {
        // An ASCII line has no use for a backspace but to correct.
        if (character == settings_.character_delete || (character == '\b' && !kind_.typewriter())) {
            line.resize(line.empty() ? 0 : line.size() - 1);
        } else if (character == settings_.line_delete) {
            line.clear();
        } else {
            line += settings_.translation ? settings_.translation->to_system(character) : character;
        }
    }
    return line;
}

void Terminal::entered(std::string_view typed) {
    const bool was_paused = std::exchange(paused_, false);
    lines_since_pause_ = 0;
    if (output_.empty()) {
        open_line_.clear();
    }
    if (!settings_.attention_text.empty() && to_upper(typed) == to_upper(settings_.attention_text)) {
        interrupt(1);
        return;
    }
    if (was_paused && typed.size() == 1 && typed[0] >= '1' && typed[0] <= '9') {
        interrupt(static_cast<unsigned>(typed[0] - '0'));
        return;
    }
    if (was_paused && typed.empty()) {
        return;
    }
    input_.push_back(corrected(typed));
    ++lines_entered_;
    wants_line_ = hidden_ = prompted_ = false;
    if (prompt_ && !prompt_->suspended) {
        constexpr std::uint32_t numbers = 100'000'000;
        prompt_->suspended = input_.back().empty();
        prompt_->number = prompt_->suspended ? prompt_->number : (prompt_->number + prompt_->increment) % numbers;
    }
}

void Terminal::attention(bool after_typing) {
    if (after_typing && settings_.attention_deletes_line) {
        open_line_.clear();
        write("!D\n");
    } else {
        interrupt(1);
    }
}

void Terminal::interrupt(unsigned times) {
    clear_output();
    clear_input();
    open_line_.clear();
    wants_line_ = hidden_ = paused_ = prompted_ = false;
    lines_since_pause_ = 0;
    if (prompt_) {
        prompt_->suspended = true;
    }
    attentions_ += times;
    ++interruptions_;
}

} // namespace glasshouse::tso
