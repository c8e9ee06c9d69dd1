#include "engine/core/error.hpp"
#include "engine/media/host_file.hpp"

#include <cerrno>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace glasshouse::media {

namespace {

int open_flags(HostFile::Mode mode) {
    switch (mode) {
    case HostFile::Mode::update:
        return O_RDWR;
    case HostFile::Mode::create:
        return O_RDWR | O_CREAT | O_TRUNC;
    case HostFile::Mode::reuse:
        return O_RDWR | O_CREAT | O_NOFOLLOW;
    case HostFile::Mode::lock_file:
        return O_RDONLY | O_CREAT;
    default:
        return O_RDONLY;
    }
}

std::string last_cause() {
    return std::generic_category().message(errno);
}

} // namespace

// O_NONBLOCK keeps a named pipe, given by mistake, from hanging the open.
HostFile::HostFile(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), mode_(mode),
      descriptor_(::open(path_.c_str(), open_flags(mode) | O_CLOEXEC | O_NONBLOCK, 0666)) {
    if (descriptor_ < 0) {
        throw InputError(fmt::format("{}: cannot open: {}", path_.string(), last_cause()));
    }
}

HostFile::~HostFile() {
    ::close(descriptor_);
}

// Boost's file_lock uses fcntl, whose lock goes when the process closes any descriptor of the file.
bool HostFile::try_lock() {
    if (::flock(descriptor_, (mode_ == Mode::read ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0) {
        return true;
    }
    if (errno != EWOULDBLOCK) {
        fail("lock");
    }
    return false;
}

void HostFile::unlock() const {
    ::flock(descriptor_, LOCK_UN);
}

bool HostFile::still_at_its_path() const {
    struct stat opened {};
    struct stat named {};
    return ::fstat(descriptor_, &opened) == 0 && ::stat(path_.c_str(), &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

std::uint64_t HostFile::size() const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0) {
        fail("examine");
    }
    return static_cast<std::uint64_t>(status.st_size);
}

Bytes HostFile::read(std::uint64_t offset, std::size_t count) const {
    Bytes bytes(count);
    for (std::size_t done = 0; done < count;) {
        const ssize_t got = ::pread(descriptor_, &bytes[done], count - done, static_cast<off_t>(offset + done));
        if (got == 0) {
            throw Error(fmt::format("{}: cannot read: the file has been cut short", path_.string()));
        }
        if (got > 0) {
            done += static_cast<std::size_t>(got);
        } else if (errno != EINTR) {
            fail("read");
        }
    }
    return bytes;
}

void HostFile::write(std::uint64_t offset, ByteView bytes) {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t put = ::pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (put >= 0) {
            done += static_cast<std::size_t>(put);
        } else if (errno != EINTR) {
            fail("write");
        }
    }
}

void HostFile::resize(std::uint64_t size) {
    if (::ftruncate(descriptor_, static_cast<off_t>(size)) != 0) {
        fail("write");
    }
}

void HostFile::sync() {
    if (::fdatasync(descriptor_) != 0) {
        fail("flush");
    }
}

void HostFile::sync_folder_of(const std::filesystem::path& file) {
    const HostFile folder(std::filesystem::absolute(file).parent_path(), Mode::read);
    // Some file systems cannot flush a folder, and say so with EINVAL.
    if (::fsync(folder.descriptor_) != 0 && errno != EINVAL) {
        folder.fail("flush");
    }
}

void HostFile::fail(std::string_view action) const {
    const std::string cause = last_cause();
    throw Error(fmt::format("{}: cannot {}: {}", path_.string(), action, cause));
}

void require_unlocked(const std::filesystem::path& file) {
    std::error_code ignored;
    if (std::filesystem::exists(file, ignored) && !HostFile(file, HostFile::Mode::lock_file).try_lock()) {
        throw InputError(fmt::format("{}: the file is in use, on a drive or by another process", file.string()));
    }
}

} // namespace glasshouse::media
