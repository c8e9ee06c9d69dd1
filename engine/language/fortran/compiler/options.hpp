#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace glasshouse::language::fortran {

/// The compiler's options, with IBM's defaults.
struct Options {
    std::string name = "MAIN";
    unsigned line_count = 50;
    bool identify = false; ///< ID
    bool bcd = false;
    bool source = true;
    bool list = false;
    bool deck = false;
    bool load = true;
    bool map = false;
    /// Words of the PARM field that are not options.
    std::vector<std::string> ignored{};

    static Options from_parm(std::string_view parm);
    /// Such as "NOID,EBCDIC,SOURCE,NOLIST,NODECK,LOAD,NOMAP".
    std::string switches() const;
};

} // namespace glasshouse::language::fortran
