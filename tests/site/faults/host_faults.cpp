#include "tests/site/faults/host_faults.hpp"

#include "engine/core/error.hpp"

#include <cerrno>
#include <fcntl.h>
#include <iostream>
#include <map>
#include <string>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>

namespace glasshouse::test {

namespace {

// The child's exit status. Any other is a fault of the test or of the product.
constexpr int outcome_status = 64;
constexpr int struck_bit = 1;
constexpr int failed_bit = 2;
constexpr int acknowledged_bit = 4;

ssize_t real_write(int descriptor, const void* bytes, std::size_t count, off_t offset) {
    return syscall(SYS_pwrite64, descriptor, bytes, count, offset);
}

struct stat status_of(int descriptor) {
    struct stat status {};
    fstat(descriptor, &status);
    return status;
}

/// What the writes since each file's last flush have covered up.
class UnflushedWrites {
public:
    void note(int descriptor, std::size_t count, off_t offset) {
        const struct stat status = status_of(descriptor);
        File& file = files_[status.st_ino];
        if (file.descriptor < 0) {
            // Opened afresh, because a duplicate would keep the file's lock.
            file.descriptor = open(("/proc/self/fd/" + std::to_string(descriptor)).c_str(), O_RDWR);
        }
        std::string covered(count, '\0');
        covered.resize(static_cast<std::size_t>(pread(file.descriptor, covered.data(), count, offset)));
        file.writes.push_back({offset, std::move(covered), status.st_size});
    }

    void flushed(int descriptor) {
        if (const auto file = files_.find(status_of(descriptor).st_ino); file != files_.end()) {
            file->second.writes.clear();
        }
    }

    void undo() const {
        for (const auto& [inode, file] : files_) {
            for (auto write = file.writes.rbegin(); write != file.writes.rend(); ++write) {
                real_write(file.descriptor, write->covered.data(), write->covered.size(), write->offset);
                syscall(SYS_ftruncate, file.descriptor, write->size_before);
            }
        }
    }

private:
    struct Write {
        off_t offset;
        std::string covered;
        off_t size_before;
    };
    struct File {
        int descriptor = -1;
        std::vector<Write> writes;
    };

    std::map<ino_t, File> files_;
};

struct Trial {
    HostFault fault;
    int steps_to_go = 0;
    int outcome = outcome_status;
    UnflushedWrites unflushed{};

    /// True if this call is to fail. `tear` does the part of it that happens all the same.
    bool strikes(const std::function<void()>& tear) {
        if (steps_to_go == 0 || --steps_to_go > 0) {
            return false;
        }
        outcome |= struck_bit;
        if (fault == HostFault::power_cut) {
            unflushed.undo();
        }
        tear();
        if (fault != HostFault::full_disk) {
            _exit(outcome);
        }
        errno = ENOSPC;
        return true;
    }
};

Trial* trial = nullptr;

int flush_or_fault(int descriptor) {
    if (trial == nullptr) {
        return 0;
    }
    if (trial->strikes([] {})) {
        return -1;
    }
    trial->unflushed.flushed(descriptor);
    return 0;
}

ssize_t write_or_fault(int descriptor, const void* bytes, std::size_t count, off_t offset) {
    if (trial != nullptr && trial->strikes([&] { real_write(descriptor, bytes, count / 2, offset); })) {
        return -1;
    }
    if (trial != nullptr && trial->fault == HostFault::power_cut) {
        trial->unflushed.note(descriptor, count, offset);
    }
    return real_write(descriptor, bytes, count, offset);
}

[[noreturn]] void be_the_child(int step, HostFault fault, const std::function<void()>& work,
                               const std::function<void()>& prepare) {
    Trial own{fault};
    trial = &own;
    try {
        if (prepare) {
            prepare();
        }
        own.steps_to_go = step;
        work();
    } catch (const Error&) {
        own.outcome |= failed_bit;
    } catch (const std::exception& other) {
        std::cerr << other.what() << '\n';
        _exit(1);
    }
    _exit(own.outcome);
}

} // namespace

std::ostream& operator<<(std::ostream& stream, HostFault fault) {
    if (fault == HostFault::full_disk) {
        return stream << "full_disk";
    }
    return stream << (fault == HostFault::kill ? "kill" : "power_cut");
}

FaultOutcome run_with_fault(int step, HostFault fault, const std::function<void()>& work,
                            const std::function<void()>& prepare) {
    const pid_t child = fork();
    if (child == 0) {
        be_the_child(step, fault, work, prepare);
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (!WIFEXITED(status) || (WEXITSTATUS(status) & ~(struck_bit | failed_bit | acknowledged_bit)) != outcome_status) {
        throw std::runtime_error("the work crashed at step " + std::to_string(step));
    }
    const int outcome = WEXITSTATUS(status);
    return {(outcome & struck_bit) != 0, (outcome & failed_bit) != 0, (outcome & acknowledged_bit) != 0};
}

void acknowledge() {
    trial->outcome |= acknowledged_bit;
}

} // namespace glasshouse::test

extern "C" int fsync(int fd) {
    return glasshouse::test::flush_or_fault(fd);
}

extern "C" int fdatasync(int fildes) {
    return glasshouse::test::flush_or_fault(fildes);
}

extern "C" ssize_t pwrite(int fd, const void* buf, std::size_t n, off_t offset) {
    return glasshouse::test::write_or_fault(fd, buf, n, offset);
}
