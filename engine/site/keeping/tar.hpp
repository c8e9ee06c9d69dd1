#pragma once

// As much of the POSIX tar format (ustar) as a saved site needs.

#include "engine/core/bytes.hpp"

#include <chrono>
#include <optional>
#include <string>

namespace glasshouse::site {

struct TarMember {
    static constexpr std::size_t block_size = 512;
    static constexpr std::size_t longest_name = 100;
    enum class Kind {
        file,
        remark, ///< a folder, or an extended header
        other   ///< a link or a device
    };

    std::string name;
    std::uint64_t size = 0;
    Kind kind = Kind::file;

    /// The zeros that fill the last block of its contents.
    std::size_t padding() const { return (block_size - size % block_size) % block_size; }
    /// The header of an ordinary file.
    Bytes header(std::chrono::sys_seconds modified) const;
    /// Nothing, unless the block is a sound header.
    static std::optional<TarMember> parse(ByteView block);
};

} // namespace glasshouse::site
