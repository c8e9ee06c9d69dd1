#pragma once

// How SIMH and AWS images frame the blocks of a tape.

#include "engine/media/host_file.hpp"

#include <optional>
#include <string>

namespace glasshouse::media {

enum class TapeFormat { simh, aws };

/// By the name's ending, .tap or .aws, in either case.
std::optional<TapeFormat> tape_format_of(const std::filesystem::path& file);

/// What passes the head in one movement.
struct TapeBlock {
    enum class Kind {
        data,
        bad_data, ///< the image says that it was read from its reel with an error
        mark,
        blank,  ///< nothing more is recorded
        damage, ///< the image cannot be followed any further
        load_point
    };

    Kind kind = Kind::blank;
    Bytes data{};
    std::string cause{}; ///< of damage
};

/// A place between two blocks of an image.
struct TapePlace {
    std::uint64_t offset = 0;
    /// The length of the segment before it, which the next AWS header repeats.
    std::uint16_t previous_length = 0;
};

/// Gives the block at `place`, and moves that past it; after blank tape or damage the place means nothing.
TapeBlock read_tape_block(const HostFile& file, TapeFormat format, TapePlace& place);
/// What a block adds to an image at `place`, which is moved past it. No data makes a tape mark.
Bytes frame_tape_block(ByteView data, TapeFormat format, TapePlace& place);

} // namespace glasshouse::media
