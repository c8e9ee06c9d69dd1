#pragma once

// Records into BSC blocks and out of them, in the ways of the 2780, the 3780 and the System/34.

#include "engine/line/bsc/frame.hpp"

namespace glasshouse::line::bsc {

namespace code {
constexpr Byte select_printer = 0x11;
constexpr Byte select_punch = 0x12;
constexpr Byte end_of_medium = 0x19;
constexpr Byte group_separator = 0x1D;
constexpr Byte record_separator = 0x1E;
} // namespace code

struct Blocking {
    enum class Form {
        fixed,     ///< whole records, end to end
        checked,   ///< whole records, with ITB between
        separated, ///< whole records, each followed by the separator
        truncated, ///< the same without their trailing blanks
        compressed ///< the same, with IGS and a count for each run of blanks
    };

    Form form = Form::fixed;
    std::size_t record_length = 80;
    std::size_t block_length = 400;
    bool transparent = false;
    Byte separator = code::record_separator;
    /// Frames are EBCDIC even for an ASCII line, but a count of blanks must come out of its translation right.
    bool ascii = false;
};

/// Whether a record can be sent without transparency.
bool is_plain_text(ByteView record);

class Blocker {
public:
    explicit Blocker(const Blocking& blocking) : blocking_(blocking) {}

    /// False, adding nothing, if the block has other records and no room for this one.
    bool add(ByteView record);
    bool empty() const { return parts_.empty(); }
    Frame take(bool last);

private:
    Blocking blocking_;
    std::vector<Bytes> parts_;
    std::size_t size_ = 0;
};

/// Takes any of the forms. What is longer than a record goes on in the next; what is shorter is not filled.
std::vector<Bytes> records_in(const Frame& block, const Blocking& blocking);

} // namespace glasshouse::line::bsc
