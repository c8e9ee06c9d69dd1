#pragma once

#include "engine/media/images/progress.hpp"
#include "engine/media/images/staged_file.hpp"

#include <memory>

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace glasshouse::media {

/// Writes a saved pack or site: one zstd frame with a checksum. The file appears whole at `finish`, or not at all.
class ZstdWriter {
public:
    /// `size` is that of all that will be written. Throws InputError rather than replace a pack, a file that is in use,
    /// or one of a site's own files.
    ZstdWriter(const std::filesystem::path& file, std::uint64_t size, Progress progress);

    void write(ByteView bytes);
    void finish();

private:
    void compress(ByteView bytes, bool last);

    StagedFile staged_;
    Progress progress_;
    std::shared_ptr<ZSTD_CCtx_s> context_;
    Bytes buffer_;
    std::uint64_t size_;
    std::uint64_t taken_ = 0;
    std::uint64_t written_ = 0;
};

/// Unpacks a zstd file a piece at a time, so that memory does not grow with what it holds.
class ZstdReader {
public:
    ZstdReader(const std::filesystem::path& file, Progress progress);

    static bool recognizes(ByteView start_of_file);
    /// Fewer than `count` only at the end, by when the checksum has been verified. Throws InputError if the file is
    /// truncated or damaged.
    Bytes read(std::size_t count);

private:
    std::filesystem::path path_;
    HostFile file_;
    Progress progress_;
    std::shared_ptr<ZSTD_DCtx_s> context_;
    std::uint64_t size_;
    std::uint64_t fetched_ = 0;
    Bytes input_;
    std::size_t used_ = 0;
    bool within_frame_ = true;
};

} // namespace glasshouse::media
