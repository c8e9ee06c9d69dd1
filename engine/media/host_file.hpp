#pragma once

#include "engine/core/bytes.hpp"

#include <filesystem>

namespace glasshouse::media {

/// An open file of the host, with the locking and flushing that standard C++ lacks. Failures to open throw
/// InputError and the others Error, naming the file and the cause. Threads may read and write it together.
class HostFile {
public:
    enum class Mode {
        read,
        update,
        create,   ///< empties a file that exists
        reuse,    ///< made if it is missing, and never through a link; it is not emptied
        lock_file ///< made if it is missing, and never written
    };

    HostFile(std::filesystem::path path, Mode mode);
    ~HostFile();
    HostFile(const HostFile&) = delete;
    HostFile& operator=(const HostFile&) = delete;

    /// Holds the file until it is closed or unlocked: shared if it is open to read, and otherwise alone.
    /// False if another holder, in this process or any other, is in the way.
    bool try_lock();
    void unlock() const;

    /// False if the file has been renamed, replaced or removed since it was opened.
    bool still_at_its_path() const;

    std::uint64_t size() const;
    /// Throws if the file ends first.
    Bytes read(std::uint64_t offset, std::size_t count) const;
    /// As many of the first bytes as there are.
    Bytes read_start(std::size_t count) const { return read(0, std::min<std::uint64_t>(count, size())); }
    void write(std::uint64_t offset, ByteView bytes);
    void resize(std::uint64_t size);
    /// Returns once what was written would survive a power cut.
    void sync();

    /// Makes the creation, renaming or removal of a file durable.
    static void sync_folder_of(const std::filesystem::path& file);

private:
    [[noreturn]] void fail(std::string_view action) const;

    std::filesystem::path path_;
    Mode mode_;
    int descriptor_;
};

/// Throws InputError if the file exists and anyone holds it.
void require_unlocked(const std::filesystem::path& file);

} // namespace glasshouse::media
