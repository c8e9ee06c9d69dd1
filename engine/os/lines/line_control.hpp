#pragma once

#include "engine/os/lines/line_io.hpp"

#include <string_view>
#include <vector>

namespace glasshouse::os {

/// The procedure for one kind of terminal. A write or a read runs until it calls LineIo::finish.
class LineControl {
public:
    enum class Reading {
        reply,
        initial,      ///< no session is in progress, so the terminal may well be switched off
        if_requested, ///< a 1050 that declines its poll has sent a null line
    };

    /// Far more than any line that can be used; the rest of a longer one is read and not kept.
    static constexpr std::size_t longest_kept = 1024;

    virtual ~LineControl() = default;

    virtual void write(std::string_view text) = 0;
    virtual void read(std::string_view prompt, Reading reading) = 0;
    /// A break or a halt has ended the last request part of the way through.
    virtual void cut_short() {}
    /// Takes the last bytes of a read that was halted. Gives whether the carrier is within a line.
    virtual bool keep_input(ByteView /*stored*/) { return true; }
    virtual void set_tab_stops(const std::vector<std::size_t>& /*stops*/) {}
};

} // namespace glasshouse::os
