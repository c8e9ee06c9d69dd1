#pragma once

#include "engine/station/output/heading.hpp"

namespace glasshouse::station {

/// Takes the data sets whose heading names the user exit, in place of the routine that writes them on disk.
/// Give one to Software::set_user_exit. It is called on the room's thread, and must not keep it waiting.
class UserExit {
public:
    virtual ~UserExit() = default;

    virtual void begin(const Heading& heading) = 0;
    /// The records of one block, with any control characters. The block is acknowledged on return, so they must be
    /// safe by then. False refuses the block, which discontinues the output and gives J53.
    virtual bool take(const std::vector<Bytes>& records) = 0;
    /// Another heading has come, or the transmission has ended.
    virtual void end() = 0;
};

} // namespace glasshouse::station
