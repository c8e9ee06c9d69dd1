#pragma once

#include "engine/media/host_file.hpp"

namespace glasshouse::media {

/// A file that is written as TARGET.partial, and takes its name only when it is whole. Otherwise it is removed, or,
/// after a kill, taken over by the next try.
class StagedFile {
public:
    /// Throws InputError if the target is no ordinary file, or is being written by another.
    explicit StagedFile(const std::filesystem::path& target);
    ~StagedFile();
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;

    HostFile& file() { return file_; }
    /// With links followed.
    const std::filesystem::path& target() const { return target_; }
    /// Flushes the file, and puts it in place with the permissions of the one that it replaces.
    void publish();

private:
    std::filesystem::path target_;
    std::filesystem::path partial_;
    HostFile file_;
};

} // namespace glasshouse::media
