#pragma once

// MRJE's initialization display (#MRI1), and what is read from it.

#include "engine/line/multileaving/link.hpp"
#include "engine/station/system34/console.hpp"
#include "engine/station/system34/options.hpp"
#include "engine/station/system34/printer.hpp"

namespace glasshouse::station::system34 {

struct Configuration {
    std::string host;
    std::string remote;
    std::string sign_on_card;
    line::multileaving::Rules rules;
    unsigned readers = 1;
    bool punch = true;
    bool standard_forms_to_disk = false;
    bool special_forms_to_disk = true;
    /// A command file for reader 1 to begin with; empty for none.
    std::string first_file;
    Carriage carriage;
};

/// With the site's values in it. Throws Refusal for a keyword that it lacks.
Form initialization_display(const Options& options);
void set_field(Form& display, std::string_view keyword, std::string_view value);
/// Nothing, if any field is wrong: each such is then marked, and the display's error tells of the first.
std::optional<Configuration> read_display(Form& display, const Options& options);

} // namespace glasshouse::station::system34
