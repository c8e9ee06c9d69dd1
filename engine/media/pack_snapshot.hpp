#pragma once

#include "engine/media/ckd_file.hpp"

#include <mutex>

namespace glasshouse::media {

/// A pack's CKD file as it stood at one commit, for any thread to read while the engine goes on writing.
/// It copies no track: it shares those that the file lacks, and is handed the others before a checkpoint replaces them.
class PackSnapshot {
public:
    PackSnapshot(std::filesystem::path path, CkdFile image) : path_(std::move(path)), image_(std::move(image)) {}
    /// Of a file that no journal has changes for. Writers are locked out while the snapshot lasts.
    static std::shared_ptr<PackSnapshot> of_file(const std::filesystem::path& file);

    const std::filesystem::path& path() const { return path_; }
    const Geometry& geometry() const { return *image_.geometry; }
    unsigned cylinders() const { return image_.cylinders; }
    std::uint64_t file_size() const { return ckd_offset(geometry(), cylinders() * geometry().heads); }

    Bytes header() const { return image_.file->read(0, ckd_header_size); }
    /// Throws Error once the snapshot is withdrawn.
    Bytes read_cylinder(unsigned cylinder) const;

    /// The file is not to be trusted for this track. The first version given is the one that counts.
    void keep(unsigned track_number, TrackRef track);
    /// The store has let go of the file, so that anyone may change it.
    void withdraw();

private:
    std::filesystem::path path_;
    CkdFile image_;
    mutable std::mutex mutex_;
    std::map<unsigned, TrackRef> kept_;
    bool withdrawn_ = false;
};

} // namespace glasshouse::media
