#pragma once

#include "engine/media/ckd_file.hpp"

namespace glasshouse::media {

/// Reads a compressed Hercules image. Each call throws InputError, naming the file and the cause, if it is unsound.
class CckdFile {
public:
    explicit CckdFile(const std::filesystem::path& file);

    static bool recognizes(ByteView start_of_file);
    const Geometry& geometry() const { return *geometry_; }
    unsigned cylinders() const { return cylinders_; }
    /// As a plain file holds it.
    Bytes read_cylinder(unsigned cylinder) const;

private:
    Bytes fetch(std::uint64_t offset, std::size_t count) const;
    std::uint32_t number_in(ByteView field) const;
    Bytes read_track(TrackAddress address) const;
    Bytes null_track(TrackAddress address, unsigned format) const;
    [[noreturn]] void refuse_track(TrackAddress address, std::string_view cause) const;

    std::filesystem::path path_;
    HostFile file_;
    std::uint64_t size_;
    const Geometry* geometry_ = nullptr;
    unsigned cylinders_ = 0;
    bool big_endian_ = false;
    unsigned null_format_ = 0;
    Bytes first_level_;
};

} // namespace glasshouse::media
