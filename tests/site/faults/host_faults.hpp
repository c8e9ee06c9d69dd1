#pragma once

// Stands in for the C library's pwrite, fsync and fdatasync in this whole program, so that a test can strike at each
// write and flush in turn. Nothing is really flushed: what a flush protects is modelled here.

#include <functional>
#include <gtest/gtest.h>

namespace glasshouse::test {

/// A write that is struck puts down its first half.
enum class HostFault {
    full_disk, ///< the call fails, and the process goes on
    kill,      ///< the process dies, and its earlier writes stay
    power_cut  ///< the process dies, and its earlier writes go unless their file was flushed; renames stay
};

std::ostream& operator<<(std::ostream& stream, HostFault fault);

inline auto every_host_fault() {
    return testing::Values(HostFault::full_disk, HostFault::kill, HostFault::power_cut);
}

struct FaultOutcome {
    bool struck = false;       ///< false if the work had fewer steps
    bool failed = false;       ///< it threw Error
    bool acknowledged = false; ///< it had called `acknowledge`
};

/// Does `prepare` and `work` in another process, and strikes at the work's write or flush number `step`, from 1.
FaultOutcome run_with_fault(int step, HostFault fault, const std::function<void()>& work,
                            const std::function<void()>& prepare = {});
/// For that work to call once the user has been told that it is done.
void acknowledge();

} // namespace glasshouse::test
