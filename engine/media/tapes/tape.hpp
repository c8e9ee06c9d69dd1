#pragma once

#include "engine/media/tapes/tape_format.hpp"

namespace glasshouse::media {

/// The write-enable ring of a reel.
enum class Ring { in, out };

/// A reel of tape in a SIMH or AWS file, and the place on it that is under the head.
class Tape {
public:
    /// Opens and locks a file that exists, and changes nothing. An empty one is a blank tape. Throws InputError.
    Tape(const std::filesystem::path& file, Ring ring);
    /// Throws InputError unless the name ends in .tap or .aws.
    static TapeFormat required_format(const std::filesystem::path& file);

    const std::filesystem::path& path() const { return path_; }
    bool writable() const { return ring_ == Ring::in; }
    /// Blocks and marks between the load point and the head.
    std::size_t blocks_passed() const { return passed_.size(); }
    /// Their size in the file.
    std::uint64_t bytes_passed() const { return place_.offset; }

    // These throw Error if the host cannot read or write the file.

    /// The tape does not move over blank tape or damage.
    TapeBlock read();
    /// Moves back over a block, and gives its data in forward order.
    TapeBlock read_backward();
    /// Whatever lay beyond is lost, as on a real tape. No data makes a tape mark.
    void write(ByteView data);
    void rewind();
    /// Returns once what was written would survive a power cut.
    void sync();

private:
    std::filesystem::path path_;
    Ring ring_;
    TapeFormat format_;
    HostFile file_;
    TapePlace place_;
    /// Where each block behind the head begins, so that going back trusts nothing in the file.
    std::vector<TapePlace> passed_;
    bool written_ = false;
};

} // namespace glasshouse::media
