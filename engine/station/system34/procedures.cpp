#include "engine/station/system34/procedures.hpp"

#include "engine/core/text.hpp"
#include "engine/station/system34/mrje/mrje.hpp"
#include "engine/station/system34/print_utility.hpp"
#include "engine/station/system34/transfer/file_transfer.hpp"
#include "engine/station/system34/transfer/line_records.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station::system34 {

namespace {

using Started = std::unique_ptr<Program>;

FileName file_in(const Statement& command) {
    command.allow(1, "NAME TYPE");
    return {command.label("NAME"), command.choice("TYPE", "D S") == "S"};
}

Started show_catalog(const Statement& command, Facilities& system) {
    command.allow(0, "");
    for (const CatalogEntry& entry : system.disk.catalog()) {
        system.console.show(entry.name.member ? fmt::format("{:8} MEMBER", entry.name.label)
                                              : fmt::format("{:8} FILE {:4} TRACKS", entry.name.label, entry.tracks));
    }
    return nullptr;
}

Started show_file(const Statement& command, Facilities& system) {
    const FileName name = file_in(command);
    const auto records = system.disk.read(name);
    if (!records) {
        command.reject(name.label, "IS NOT ON THE DISK");
    }
    for (const std::string& record : *records) {
        system.console.show(printable(trim_right(record)));
    }
    return nullptr;
}

Started show_history(const Statement& command, Facilities& system) {
    command.allow(0, "");
    return show_file(Statement(fmt::format("HISTORY {}", Console::history_label)), system);
}

Started delete_file(const Statement& command, Facilities& system) {
    if (const FileName name = file_in(command); !system.disk.remove(name)) {
        command.reject(name.label, "IS NOT ON THE DISK");
    }
    return nullptr;
}

Started show_help(const Statement& command, Facilities& system);

struct Procedure {
    std::string_view name;
    Started (*run)(const Statement&, Facilities&);
    std::string_view purpose;
};

constexpr std::array procedures{
    Procedure{"MRJE", start_mrje, "SENDS JOBS TO THE HOST. MRJE AUTO ASKS NO QUESTIONS"},
    Procedure{"DCPRINT", start_print_utility, "PRINTS A FILE THAT MRJE HAS WRITTEN"},
    Procedure{"BSCPUT", start_file_transfer, "SENDS A FILE, AND WITH THEN-LABEL RECEIVES ONE"},
    Procedure{"BSCGET", start_file_transfer, "RECEIVES A FILE, AND WITH THEN-LABEL SENDS ONE"},
    Procedure{"ALTERBSC", change_line_configuration, "SETS THE RATE, THE RETRY COUNT AND THE STANDBY LINE"},
    Procedure{"OVERRIDE", change_line_configuration, "SETS LINE KEYWORDS FOR EVERY TRANSFER"},
    Procedure{"TRACE", switch_trace, "ON OR OFF: TRACES TRANSFERS INTO THE FILE BSCTRACE"},
    Procedure{"ERAP", show_line_records, "SHOWS THE BSC COUNTERS AND ERROR HISTORY"},
    Procedure{"CATALOG", show_catalog, "LISTS THE FILES AND MEMBERS"},
    Procedure{"DISPLAY", show_file, "SHOWS A FILE, OR WITH TYPE-S A MEMBER"},
    Procedure{"DELETE", delete_file, "DELETES ONE"},
    Procedure{"HISTORY", show_history, "SHOWS THE HISTORY FILE"},
    Procedure{"HELP", show_help, "SHOWS THIS. CANCEL AND A PROGRAM'S NAME ENDS IT"},
};

Started show_help(const Statement& /*command*/, Facilities& system) {
    for (const Procedure& procedure : procedures) {
        system.console.show(fmt::format("{:9}{}", procedure.name, procedure.purpose));
    }
    return nullptr;
}

} // namespace

Started run_procedure(const Statement& command, Facilities& facilities) {
    const auto* const found = std::ranges::find(procedures, command.verb(), &Procedure::name);
    if (found == procedures.end()) {
        throw Refusal(printable(command.verb().substr(0, 8)) + " IS NOT A COMMAND; TYPE HELP");
    }
    return found->run(command, facilities);
}

std::string without_password(std::string_view line) {
    constexpr std::string_view keyword = "PASSWORD";
    std::string shown = printable(trim_right(line));
    if (const std::size_t at = to_upper(shown).find(keyword); at != std::string::npos) {
        const std::size_t value = std::min(at + keyword.size() + 1, shown.size());
        shown.replace(value, shown.find(',', value) - value, "********");
    }
    return shown;
}

} // namespace glasshouse::station::system34
