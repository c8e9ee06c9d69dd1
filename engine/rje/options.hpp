#pragma once

#include "engine/core/unit_address.hpp"
#include "engine/line/bsc/link.hpp"

#include <map>
#include <string>
#include <vector>

namespace glasshouse::rje {

constexpr std::string_view subsystem_name = "RJE";
/// The sample user's id, and its key too.
constexpr std::string_view sample_user = "GST";

/// The RJETERM macro.
struct StationOptions {
    enum class Type { processor, ibm2780, ibm3780, multileaving };

    Type type = Type::processor;
    unsigned print_size = 120;
    /// A 2780 takes seven records to a block with this feature, and otherwise two.
    bool multiple_records = true;
    /// A 3780 has the space compression feature.
    bool compression = false;
    char polling = 'A';
    char selection = 'B';
    /// For MULTI-LEAVING.
    unsigned block_size = 400;
};

/// The RJELINE macro.
struct LineOptions {
    enum class Mode { leased, switched, multipoint, multileaving };

    UnitAddress unit;
    Mode mode = Mode::leased;
    unsigned bits_a_second = 2400;
    /// Those that a multipoint line polls.
    std::vector<std::string> stations{"TERM1"};
    line::bsc::Rules rules{};
};

struct Options {
    unsigned jobs = 200;
    std::vector<LineOptions> lines{{UnitAddress(0x030)},
                                   {UnitAddress(0x031), LineOptions::Mode::switched},
                                   {UnitAddress(0x032), LineOptions::Mode::multileaving, 4800},
                                   {UnitAddress(0x033), LineOptions::Mode::multileaving, 4800}};
    std::map<std::string, StationOptions, std::less<>> stations{
        {"REMOTE1", {.type = StationOptions::Type::multileaving, .print_size = 132}},
        {"REMOTE2", {.type = StationOptions::Type::multileaving, .print_size = 132}},
        {"TERM1", {}},
        {"TERM2", {.polling = 'C', .selection = 'D'}},
        {"TERM3", {.type = StationOptions::Type::ibm2780, .polling = 'E', .selection = 'F'}},
        {"TERM4", {.type = StationOptions::Type::ibm3780, .polling = 'G', .selection = 'H'}}};

    bool is_multileaving_station(std::string_view name) const {
        const auto found = stations.find(name);
        return found != stations.end() && found->second.type == StationOptions::Type::multileaving;
    }
};

} // namespace glasshouse::rje
