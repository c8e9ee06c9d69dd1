#include "engine/site/station/station_settings.hpp"

#include "engine/site/settings/rje_settings.hpp"
#include "engine/site/settings/settings_entry.hpp"

namespace glasshouse::site {

void read_ibm1130(const Entry& entry, ibm1130::Configuration& configuration, line::bsc::Rules& rules) {
    if (entry.key() == "storage") {
        configuration.storage_words = 8192U << entry.one_of<unsigned>("8K 16K 32K");
    } else if (entry.key() == "reader") {
        configuration.reader = entry.one_of<ibm1130::ReaderModel>("1442-6 1442-7 2501");
    } else if (entry.key() == "printer") {
        configuration.printer = entry.one_of<ibm1130::PrinterModel>("1132 1403");
    } else if (entry.key() == "line_speed") {
        configuration.line_speed = entry.number(600, 4800);
    } else if (!read_bsc_rule(entry, rules)) {
        entry.unknown();
    }
}

} // namespace glasshouse::site
