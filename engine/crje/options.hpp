#pragma once

#include "engine/core/unit_address.hpp"
#include "engine/line/terminal_kind.hpp"

#include <functional>
#include <map>
#include <set>
#include <vector>

namespace glasshouse::os {
class System;
}

namespace glasshouse::crje {

struct Exits;

/// Transmissions and errors on a line, in the order of CRJELINE's LERB operand.
struct LineCounts {
    unsigned transmissions = 0;
    unsigned data_checks = 0;
    unsigned interventions = 0;
    unsigned time_outs = 0;
};

/// The CRJELINE macro.
struct LineOptions {
    UnitAddress unit;
    line::TerminalKind terminal{};
    LineCounts thresholds{255, 10, 5, 5};
    bool online_test = true;
};

enum class Pl1Checker { thorough, restricted, none };

/// The CRJETABL macro, and the parameters of CRJE's cataloged procedure.
struct Options {
    unsigned jobs = 200;
    unsigned users = 999;
    char sysout_class = 'T';
    unsigned delayed_messages = 100;
    unsigned broadcasts = 100;
    unsigned outno = 20;
    unsigned pl1_lines = 38;
    unsigned fortran_lines = 20;
    unsigned library_tracks = 60;
    Pl1Checker pl1_checker = Pl1Checker::thorough;
    std::string fortran_levels = "EGH";
    /// From each alias to the command or subcommand that it stands for.
    std::map<std::string, std::string, std::less<>> aliases;
    /// Each is called at START, and adds its exit routines.
    std::vector<std::function<void(Exits&, os::System&)>> exits;
    std::vector<LineOptions> lines;
};

} // namespace glasshouse::crje
