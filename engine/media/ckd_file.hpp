#pragma once

// The layout of a plain Hercules CKD file.

#include "engine/media/geometry.hpp"
#include "engine/media/host_file.hpp"
#include "engine/media/pack.hpp"

namespace glasshouse::media {

constexpr std::size_t ckd_header_size = 512;
/// Enough of the start of a file to tell what it is.
constexpr std::size_t telling_size = 1024;
constexpr std::string_view zstd_signature = "\x28\xB5\x2F\xFD";

/// An open and locked file whose header and size are sound.
struct CkdFile {
    std::shared_ptr<HostFile> file;
    const Geometry* geometry;
    unsigned cylinders;

    /// Throws InputError, naming the file and the cause.
    static CkdFile open(const std::filesystem::path& path, Access access);
};

/// Throws InputError, naming the file and the cause.
[[noreturn]] void refuse_image(const std::filesystem::path& path, std::string_view cause);
/// The drive that the start of a file describes. Anything but a plain 2311 or 2314 is refused, by its name.
const Geometry& header_geometry(const std::filesystem::path& path, ByteView header);
Bytes ckd_header(const Geometry& geometry);

inline std::uint64_t ckd_offset(const Geometry& geometry, unsigned track_number) {
    return ckd_header_size + track_number * geometry.slot_size;
}

} // namespace glasshouse::media
