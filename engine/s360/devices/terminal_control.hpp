#pragma once

#include "engine/line/typewriters/blocks.hpp"

#include <optional>

namespace glasshouse::s360 {

enum class LineKind {
    /// 2741 and plain 2740. Line code on the line; in storage X'80' marks upper case, on spaces and controls too.
    /// Shifts are inserted and removed, idles and deletes are removed, and X'DF' is a pad that sends nothing.
    /// Circle-D is stored. Circle-C is stored as X'1F', and ends a Read with no unit exception.
    typewriter,
    /// 1050, and 2740 with checking. As above, but circle-C gives unit exception. Circle-B is stored as X'3D' and
    /// ends a Read once its LRC, which is not stored, has been checked; an LRC is sent after each circle-B written.
    /// As an answer, circle-Y ends a Read, and so does circle-N, with unit exception. An answer is no part of a block.
    checking_typewriter,
    /// Eight-bit bytes, whose bits are reversed in storage. CR, with either parity, is stored and ends a Read.
    telegraph,
};

/// The part of a 2703 that knows a kind of terminal: it turns line characters into storage bytes and back.
class TerminalControl {
public:
    struct Received {
        std::optional<Byte> stored{};
        bool ends_read = false;
        bool exception = false;
        bool garbled = false;
    };

    explicit TerminalControl(LineKind kind) : kind_(kind) {}

    Received receive(Byte character);
    /// Appends what goes on the line for a storage byte.
    void transmit(Byte stored, Bytes& line);
    void reset() { *this = TerminalControl(kind_); }
    LineKind kind() const { return kind_; }
    /// Whether a character from the line is circle-N.
    static bool is_negative_answer(Byte character);
    bool lrc_due() const { return lrc_due_; }
    /// A typewriter's line is between transmissions.
    bool in_control_mode() const { return kind_ != LineKind::telegraph && !in_text_; }
    /// Whatever comes next is the machine's own doing, and not a typist's.
    bool expects_answer() const { return in_control_mode() || answer_due_ || lrc_due_; }
    /// Whether sending this storage byte asks the terminal to begin afresh, so that what it sent before is stale.
    bool turns_line(Byte stored) const;

private:
    bool checking() const { return kind_ == LineKind::checking_typewriter; }
    void follow(Byte code);

    LineKind kind_;
    bool in_text_ = false;
    bool upper_case_ = false;
    bool lrc_due_ = false;
    bool answer_due_ = false;
    bool answer_owed_ = false;
    line::Lrc lrc_;
};

} // namespace glasshouse::s360
