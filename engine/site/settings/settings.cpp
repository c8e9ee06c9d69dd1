#include "engine/site/settings/settings.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/crje/exits/examples.hpp"
#include "engine/crje/session/command_analyzer.hpp"
#include "engine/dataset/data_set.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/settings/rje_settings.hpp"
#include "engine/site/settings/saved_toml.hpp"
#include "engine/site/settings/settings_entry.hpp"
#include "engine/site/settings/tso_settings.hpp"
#include "engine/site/station/station_settings.hpp"
#include "engine/site/system34/system34_settings.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace {

constexpr unsigned site_format = 1;

void read_exit(const Entry& entry, crje::Options& options) {
    static const std::map<std::string_view, void (*)(crje::Exits&, os::System&)> examples{
        {"accounting_log", crje::add_accounting_log},
        {"job_name_rule", crje::add_job_name_rule},
        {"time", crje::add_time_command},
        {"help", crje::add_help_command}};
    const auto example = examples.find(entry.key());
    if (example == examples.end()) {
        entry.unknown();
    }
    if (entry.flag()) {
        options.exits.emplace_back(example->second);
    }
}

void read_alias(const Entry& entry, crje::Options& options) {
    const std::string command = to_upper(entry.key());
    const std::string alias = entry.word();
    if (!crje::is_command_name(command)) {
        entry.reject("is not the name of a command or subcommand");
    }
    if (!is_name(alias)) {
        entry.reject("must be 1 to 8 letters and digits, the first a letter");
    }
    if (crje::is_reserved_verb(alias) || !options.aliases.emplace(alias, command).second) {
        entry.reject(fmt::format("cannot be {}, which is a verb already", alias));
    }
}

bool read_crje_number(const Entry& entry, Settings& settings) {
    struct Number {
        std::string_view key;
        unsigned* value;
        unsigned least;
        unsigned greatest;
    };
    crje::Options& options = settings.crje;
    const std::array<Number, 9> numbers{{{"library_tracks", &options.library_tracks, 6, 3960},
                                         {"active_tracks", &settings.active_tracks, 1, 3600},
                                         {"outno", &options.outno, 1, 32767},
                                         {"jobs", &options.jobs, 1, 999},
                                         {"users", &options.users, 1, 999},
                                         {"msgno", &options.delayed_messages, 1, 999},
                                         {"brdcstno", &options.broadcasts, 1, 100},
                                         {"pl1lno", &options.pl1_lines, 1, 38},
                                         {"fortlno", &options.fortran_lines, 1, 20}}};
    const auto* found = std::ranges::find(numbers, entry.key(), &Number::key);
    if (found != numbers.end()) {
        *found->value = entry.number(found->least, found->greatest);
    }
    return found != numbers.end();
}

void read_crje(const Entry& entry, Settings& settings) {
    crje::Options& options = settings.crje;
    if (entry.key() == "syscrje") {
        const std::string letter = entry.word();
        if (letter.size() != 1 || (!is_digit(letter[0]) && (letter[0] < 'C' || letter[0] > 'Z'))) {
            entry.reject("must be one digit, or one letter other than A and B");
        }
        options.sysout_class = letter.front();
    } else if (entry.key() == "pl1_checker") {
        options.pl1_checker = entry.one_of<crje::Pl1Checker>("thorough restricted none");
    } else if (entry.key() == "fortran_checkers") {
        options.fortran_levels = entry.word();
        if (options.fortran_levels.find_first_not_of("EGH") != std::string::npos) {
            entry.reject("must be made of the letters E, G and H");
        }
    } else if (entry.key() == "exits" || entry.key() == "aliases") {
        for (const Entry& each : entry.entries()) {
            (entry.key() == "exits" ? read_exit : read_alias)(each, options);
        }
    } else if (!read_crje_number(entry, settings)) {
        entry.unknown();
    }
}

char station_letter(const Entry& entry) {
    const std::string letter = to_upper(entry.text());
    if (letter.size() != 1 || letter.front() < 'A' || letter.front() > 'Z') {
        entry.reject("must be one letter, from A to Z");
    }
    return letter.front();
}

void read_line(const Entry& table, std::vector<crje::LineOptions>& lines) {
    const auto line = std::ranges::find(lines, UnitAddress::parse(table.key()), &crje::LineOptions::unit);
    if (line == lines.end()) {
        table.reject("is not a line: they are 020 to 023, 028, 029, 030 to 033 and the dial lines from 040");
    }
    line::TerminalKind& terminal = line->terminal;
    std::optional<bool> interrupt;
    for (const Entry& entry : table.entries()) {
        if (entry.key() == "type") {
            terminal.type = entry.one_of<line::TerminalType>("2741 2740 1050 ascii");
        } else if (entry.key() == "code") {
            terminal.code = entry.one_of<line::CodeSet>("ebcd bcd corres");
        } else if (entry.key() == "dial") {
            terminal.switched = entry.flag();
        } else if (entry.key() == "interrupt") {
            interrupt = entry.flag();
        } else if (entry.key() == "request_key") {
            terminal.request_key = entry.flag();
        } else if (entry.key() == "checking") {
            terminal.checking = entry.flag();
        } else if (entry.key() == "address") {
            terminal.address = station_letter(entry);
        } else if (entry.key() == "online_test") {
            line->online_test = entry.flag();
        } else if (entry.key() == "lerb") {
            const auto counts = entry.items(4);
            line->thresholds = {counts[0].number(1, 255), counts[1].number(1, 255), counts[2].number(1, 255),
                                counts[3].number(1, 255)};
        } else {
            entry.unknown();
        }
    }
    const bool can_interrupt =
        terminal.type == line::TerminalType::ibm2741 || terminal.type == line::TerminalType::ascii;
    terminal.interrupt = interrupt.value_or(terminal.interrupt && can_interrupt);
    if (terminal.interrupt && !can_interrupt) {
        table.reject("needs interrupt = false, because only the 2741 has that feature");
    }
    if (terminal.request_key && terminal.type != line::TerminalType::ibm1050) {
        table.reject("needs request_key = false, because only the 1050 has that feature");
    }
    if (!terminal.checking && terminal.type == line::TerminalType::ibm1050) {
        table.reject("needs checking = true, because every 1050 checks its blocks");
    }
}

void read_drive(const Entry& entry, Settings& settings) {
    const std::string_view prefix = entry.key().substr(0, entry.key().find('_') + 1);
    const auto unit = UnitAddress::parse(entry.key().substr(prefix.size()));
    if (!unit || drive_kind(*unit) == nullptr) {
        entry.reject("is not a disk drive: they are 190 to 193 and 230 to 237");
    }
    if (prefix == "file_") {
        settings.pack_files[*unit] = entry.text();
    } else if (prefix == "protect_") {
        if (entry.flag()) {
            settings.protected_drives.insert(*unit);
        }
    } else if (!prefix.empty()) {
        entry.unknown();
    } else if (dataset::is_volume_serial(entry.word())) {
        settings.packs[*unit] = entry.word();
    } else {
        entry.reject("must be a volume serial of 1 to 6 letters and digits");
    }
}

void read_printer(const Entry& table, s360::CarriageTape& tape) {
    std::optional<Entry> holes;
    for (const Entry& entry : table.entries()) {
        if (entry.key() == "form_lines") {
            tape.resize(entry.number(1, 132));
        } else if (entry.key() == "carriage_tape") {
            holes.emplace(entry);
        } else {
            entry.unknown();
        }
    }
    if (holes) {
        std::ranges::fill(tape, 0);
        for (const Entry& hole : holes->items()) {
            const auto line_and_channel = hole.items(2);
            const unsigned line = line_and_channel[0].number(1, static_cast<unsigned>(tape.size()));
            tape[line - 1] |= static_cast<std::uint16_t>(1U << line_and_channel[1].number(1, 12));
        }
    }
}

std::vector<crje::LineOptions> standard_lines(unsigned dial_lines) {
    using line::CodeSet;
    using line::TerminalType;
    std::vector<crje::LineOptions> lines{
        {UnitAddress(0x020), {TerminalType::ibm2741, CodeSet::pttc_ebcd, true, false}},
        {UnitAddress(0x021), {TerminalType::ibm2741, CodeSet::correspondence, false, false}},
        {UnitAddress(0x022), {TerminalType::ibm2740, CodeSet::pttc_ebcd, false, false}},
        {UnitAddress(0x023), {TerminalType::ibm1050, CodeSet::pttc_ebcd, false, false}},
        {first_tso_line, {.switched = false}},
        {last_tso_line, {.switched = false}}};
    for (unsigned place = 0; place < dial_lines; ++place) {
        lines.push_back({UnitAddress(first_dial_line.value() + place)});
    }
    return lines;
}

void read_section_entry(std::string_view section, const Entry& entry, Settings& settings) {
    if (section == "central" && entry.key() == "dial_lines") {
        settings.dial_lines = entry.number(0, 176);
        settings.terminal_lines = standard_lines(settings.dial_lines);
    } else if (section == "crje") {
        read_crje(entry, settings);
    } else if (section == "drives") {
        read_drive(entry, settings);
    } else if (section == "ibm1130") {
        read_ibm1130(entry, settings.ibm1130, settings.ibm1130_line);
    } else if (section == "system34") {
        read_system34(entry, settings.system34);
    } else if (section == "plugs") {
        settings.plugs.push_back(Attachment::parse_plug(entry.key(), entry.text(), entry.place() + ": "));
    } else if (section == "rje") {
        read_rje(entry, settings.rje);
    } else if (section == "tso") {
        read_tso(entry, settings);
    } else if (section == "lines") {
        if (!read_bsc_line(entry, settings.rje)) {
            read_line(entry, settings.terminal_lines);
        }
    } else {
        entry.unknown();
    }
}

toml::table parse_toml(std::string_view text, const std::string& name) {
    try {
        return toml::parse(plain_toml(text, name), name);
    } catch (const toml::parse_error& fault) {
        throw InputError(fmt::format("{}:{}: {}", name, fault.source().begin.line, fault.description()));
    }
}

} // namespace

const media::Geometry* drive_kind(UnitAddress unit) {
    if (unit >= small_drive && unit <= UnitAddress(0x193)) {
        return &media::ibm2311;
    }
    return unit >= system_drive && unit <= last_library_drive ? &media::ibm2314 : nullptr;
}

std::filesystem::path pack_file(const std::filesystem::path& site, std::string_view serial) {
    return site / "packs" / fmt::format("{}.ckd", serial);
}

Settings parse_settings(std::string_view text, const std::string& name) {
    const toml::table root = parse_toml(text, name);
    if (const toml::node* format = root.get("format"); format != nullptr && format->value_or(0U) != site_format) {
        Entry(name, "format", *format)
            .reject(fmt::format("must be {}; a later release may have made this site", site_format));
    }
    Settings settings;
    settings.terminal_lines = standard_lines(settings.dial_lines);
    // Tables come in alphabetical order, so the number of dial lines is known before any is described.
    for (const Entry& section : Entry(name, "", root).entries()) {
        if (section.key() == "format") {
            continue;
        }
        if (section.key() == "printer") {
            read_printer(section, settings.carriage_tape);
            continue;
        }
        if (std::ranges::count(split("central crje drives ibm1130 lines plugs rje system34 tso", ' '), section.key()) ==
            0) {
            section.unknown();
        }
        for (const Entry& entry : section.entries()) {
            read_section_entry(section.key(), entry, settings);
        }
    }
    share_lines(settings);
    check_rje(settings.rje, name);
    return settings;
}

Settings read_settings(const std::filesystem::path& site) {
    if (media::site_restore_pending(site)) {
        media::lock_site(site); // finishes it
    }
    const std::filesystem::path file = site / Settings::file_name;
    std::error_code fault;
    if (!std::filesystem::is_regular_file(file, fault)) {
        throw InputError(fmt::format("{}: there is no such file, so {} is not a site; `glasshouse-cli new` makes one",
                                     file.string(), site.string()));
    }
    Settings settings = parse_settings(read_saved_toml(file), file.string());
    if (!settings.packs.contains(system_drive)) {
        throw InputError(fmt::format("{}: [drives] names no pack for the system's drive, 230", file.string()));
    }
    return settings;
}

} // namespace glasshouse::site
