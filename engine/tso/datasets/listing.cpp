// LISTALC, LISTCAT and LISTDS.

#include "engine/core/text.hpp"
#include "engine/tso/allocation/catalog_names.hpp"
#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/datasets/common.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace glasshouse::tso::datasets {

namespace {

using os::DdAllocation;
using os::jcl::DdKind;
using Lines = std::vector<std::string>;

std::string_view organization_of(const dataset::DataSet& label) {
    switch (label.attributes.organization) {
    case dataset::Organization::partitioned:
        return "PO";
    case dataset::Organization::sequential:
        return "PS";
    case dataset::Organization::direct:
        return "DA";
    default:
        return "**";
    }
}

/// mm/dd/yy
std::string date_text(OrdinalDate date) {
    using namespace std::chrono;
    if (date.day == 0) {
        return "00/00/00";
    }
    const year_month_day day(sys_days(year(date.year) / January / 1) + days(date.day - 1));
    return fmt::format("{:02}/{:02}/{:02}", static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                       date.year % 100);
}

std::string history_of(const dataset::DataSet& label) {
    return fmt::format("{:10}{:10}{:11}", date_text(label.created), date_text(label.expires), "NONE");
}

std::string_view disposition_of(const os::jcl::DdDescription& dd) {
    constexpr std::array<std::string_view, 6> words{"KEEP", "DELETE", "KEEP", "PASS", "CATLG", "UNCATLG"};
    return deletes(dd) ? "DELETE" : words.at(static_cast<std::size_t>(dd.normal));
}

void add_members(Lines& lines, dataset::Volume& volume, const std::string& name) {
    const std::vector<dataset::Member> entries = dataset::Library(volume, name).list();
    std::map<dataset::Ttr, Lines> aliases;
    std::set<dataset::Ttr> named;
    for (const dataset::Member& entry : entries) {
        entry.alias ? aliases[entry.start].push_back(entry.name) : void(named.insert(entry.start));
    }
    lines.emplace_back("--MEMBERS--");
    for (const dataset::Member& entry : entries) {
        if (!entry.alias && aliases.contains(entry.start)) {
            lines.push_back(fmt::format("  {}  ALIAS({})", entry.name, fmt::join(aliases[entry.start], ",")));
        } else if (!entry.alias || !named.contains(entry.start)) {
            lines.push_back("  " + entry.name + (entry.alias ? "  ALIAS" : ""));
        }
    }
}

void add_allocation(Lines& lines, const DdAllocation& part, std::string_view dd_name, const Operands& operands) {
    const os::jcl::DdDescription& dd = *part.dd;
    const bool status = operands.has("STATUS");
    if (dd.kind == DdKind::dummy || dd.kind == DdKind::terminal) {
        lines.push_back(
            fmt::format("{:10}{}", dd.kind == DdKind::dummy ? "NULLFILE" : "TERMFILE", status ? dd_name : ""));
        return;
    }
    const bool stored = dd.kind == DdKind::data_set;
    if (operands.has("SYSNAMES") || (stored && !dd.temporary())) {
        lines.push_back(shown({part.name, dd.member}));
    } else if (stored) {
        lines.push_back(is_name(dd.data_set.substr(2)) ? dd.data_set : "**UTILITY DATA SET**");
    } else {
        lines.push_back(dd.kind == DdKind::sysout ? fmt::format("**SYSOUT CLASS {}**", dd.sysout_class) : "**SYSIN**");
    }
    const dataset::DataSet* const label = stored ? part.volume->find(part.name) : nullptr;
    std::string detail;
    if (operands.has("HISTORY")) {
        detail = padded(label != nullptr ? fmt::format("{:7}{}", organization_of(*label), history_of(*label)) : "", 38);
    }
    if (status) {
        detail += fmt::format("{:9}{}", dd_name, stored ? disposition_of(dd) : "");
    }
    if (!trim(detail).empty()) {
        lines.push_back("  " + detail);
    }
    if (operands.has("MEMBERS") && label != nullptr && organization_of(*label) == "PO") {
        add_members(lines, *part.volume, part.name);
    }
}

Lines allocation_lines(const Caller& caller, const Operands& operands) {
    Lines lines;
    if (operands.has("STATUS") || operands.has("HISTORY")) {
        lines.push_back(fmt::format("--{}{}", operands.has("HISTORY") ? "DSORG--CREATED---EXPIRES---SECURITY---" : "",
                                    operands.has("STATUS") ? "DDNAME---DISP--" : ""));
    }
    for (const os::DdTable::Group& group : caller.job().dd_table.groups()) {
        for (const DdAllocation& part : *group) {
            if (!part.dd->dynam) {
                add_allocation(lines, part, &part == group->data() ? part.dd->name : std::string(), operands);
            }
        }
    }
    return lines;
}

void add_space(Lines& lines, const FoundDataSet& found) {
    const dataset::DataSet& label = *found.label;
    lines.emplace_back("--TRACKS-USED--EXTENTS-SECONDARY");
    lines.push_back(fmt::format("  {:<7}{:<6}{:<8}{:<10}", label.tracks(), label.tracks_used(), label.extents.size(),
                                label.secondary_tracks));
    if (found.partitioned()) {
        const dataset::LibraryUsage usage = dataset::Library(*found.volume, label.name).usage();
        lines[lines.size() - 2] += "-DIRECTORY-USED";
        lines.back() += fmt::format("{:<10}{}", usage.directory_blocks, usage.directory_blocks_used);
    }
}

void add_member(Lines& lines, const FoundDataSet& found, const QualifiedName& name) {
    const auto entry =
        found.partitioned() ? dataset::Library(*found.volume, name.data_set).find(name.member) : std::nullopt;
    if (!entry) {
        throw Refusal({fmt::format("IKJ58514I MEMBER {} NOT IN DATA SET {}", name.member, name.data_set)});
    }
    lines.emplace_back("--MEMBER---TTR----ALIAS-DATA");
    lines.push_back(fmt::format("  {:9}{:06X} {:6}{:02X}", name.member, entry->start.value(),
                                entry->alias ? "YES" : "NO", fmt::join(entry->user_data, "")));
}

void add_data_set(Lines& lines, const Caller& caller, const QualifiedName& name, const Operands& operands) {
    if (caller.job().authority(name.data_set) == os::DataSetPermission::none) {
        throw Refusal(Reason::not_authorized, "DATA SET " + name.data_set, "LISTED");
    }
    const auto found = find_data_set(caller, name.data_set);
    if (!found) {
        throw Refusal({fmt::format("IKJ58503I DATA SET {} NOT IN CATALOG", name.data_set)});
    }
    const dataset::Attributes& dcb = found->label->attributes;
    const auto length = [](unsigned value) { return value == 0 ? "**" : std::to_string(value); };
    std::string heading = "--RECFM-LRECL-BLKSIZE-DSORG";
    std::string values =
        fmt::format("  {:6}{:6}{:8}{:6}", dcb.format.kind == dataset::RecordKind::unknown ? "**" : dcb.format.text(),
                    length(dcb.record_length), length(dcb.block_size), organization_of(*found->label));
    if (operands.has("HISTORY")) {
        heading += "-CREATED---EXPIRES---SECURITY--";
        values += history_of(*found->label);
    }
    if (operands.has("STATUS")) {
        heading += "-DDNAME---DISP";
        if (const auto groups = Allocations::of(caller).holding(name.data_set); !groups.empty()) {
            values +=
                fmt::format("{:9}{}", groups.front()->front().dd->name, disposition_of(*groups.front()->front().dd));
        }
    }
    lines.insert(lines.end(), {name.data_set, heading, values, "--VOLUMES--", "  " + found->volume->serial()});
    if (operands.has("LABEL")) {
        add_space(lines, *found);
    }
    if (!name.member.empty()) {
        add_member(lines, *found, name);
    } else if (operands.has("MEMBERS") && found->partitioned()) {
        add_members(lines, *found->volume, name.data_set);
    }
}

void type_out(const Caller& caller, Lines lines, Caller::Then next = {}) {
    for (std::string& line : lines) {
        line.resize(trim_right(line).size());
    }
    put_lines(caller, std::move(lines), std::move(next));
}

void list_data_sets(const Caller& caller, const std::shared_ptr<const std::vector<QualifiedName>>& names,
                    std::size_t next, const Operands& operands) {
    if (next == names->size()) {
        return;
    }
    Lines lines;
    const auto refusal = refusal_of([&] { add_data_set(lines, caller, (*names)[next], operands); });
    type_out(caller, std::move(lines), [=] {
        if (refusal) {
            caller.say(*refusal);
            caller.set_return_code(8);
        }
        list_data_sets(caller, names, next + 1, operands);
    });
}

/// A name that is only the start of others stands for them all.
std::vector<QualifiedName> names_to_list(const Caller& caller, const Operands& operands) {
    const dataset::Catalog& catalog = caller.job().catalog;
    std::vector<QualifiedName> names;
    for (const Item& typed : operands.list("names")) {
        for (const QualifiedName& name : names_matching(caller, typed)) {
            const std::vector<dataset::CatalogEntry> under = entries_under(catalog, name.data_set);
            for (const dataset::CatalogEntry& entry : under) {
                names.push_back({entry.name, name.member});
            }
            if (under.empty()) {
                names.push_back(name);
            }
        }
    }
    return names;
}

void list_catalog(const Caller& caller, const Operands& operands) {
    const dataset::Catalog& catalog = caller.job().catalog;
    std::vector<dataset::CatalogEntry> entries;
    const auto add = [&](const std::string& name, const std::vector<dataset::CatalogEntry>& found) {
        if (found.empty()) {
            caller.say({fmt::format("IDC3012I ENTRY {} NOT FOUND", name)});
            caller.set_return_code(4);
        }
        entries.insert(entries.end(), found.begin(), found.end());
    };
    for (const Item& typed : operands.list("entries")) {
        const std::string name = qualified(caller, typed).data_set;
        add(name, entries_matching(catalog, name));
    }
    if (const std::string level = operands.has("level") ? operands.text("level") : caller.prefix();
        !operands.has("entries")) {
        add(level, level.empty() ? catalog.list() : entries_under(catalog, level));
    }
    Lines lines;
    if (!entries.empty()) {
        lines.push_back(fmt::format("IN CATALOG:{}", dataset::Catalog::data_set_name));
    }
    for (const dataset::CatalogEntry& entry : entries) {
        lines.push_back(entry.name);
        const dataset::Volume* const volume = caller.job().queue.volumes().find(entry.serial);
        const dataset::DataSet* const label = volume != nullptr ? volume->find(entry.name) : nullptr;
        if ((operands.has("HISTORY") || operands.has("ALL")) && label != nullptr) {
            lines.insert(lines.end(), {"--CREATED---EXPIRES---SECURITY", "  " + history_of(*label)});
        }
        if (operands.has("VOLUME") || operands.has("ALL")) {
            lines.insert(lines.end(), {"--VOLUMES--", "  " + entry.serial});
        }
    }
    type_out(caller, std::move(lines));
}

} // namespace

void listalc(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{keyword(Name("STATUS").alias("S")), keyword("HISTORY"), keyword("MEMBERS"),
                               keyword("SYSNAMES")};
    parse(command, syntax, [command](const Operands& operands) {
        attempt(command, [&] { type_out(command, allocation_lines(command, operands)); });
    });
}

void listcat(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{
        choice("which", {Name("ENTRIES", {data_set_pattern("entries").prompt("ENTRY NAME").list()}),
                         Name("LEVEL", {data_set("level").prompt("LEVEL")}).alias("LVL")}),
        choice("detail", {"NAME", Name("VOLUME").alias("VOLUMES"), "HISTORY", "ALL"})};
    parse(command, syntax,
          [command](const Operands& operands) { attempt(command, [&] { list_catalog(command, operands); }); });
}

void listds(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{data_set_pattern("names").prompt("DATA SET NAME").list(),
                               keyword("STATUS"),
                               keyword("HISTORY"),
                               keyword("MEMBERS"),
                               keyword("LABEL"),
                               keyword("LEVEL")};
    parse(command, syntax, [command](const Operands& operands) {
        attempt(command, [&] {
            list_data_sets(command,
                           std::make_shared<const std::vector<QualifiedName>>(names_to_list(command, operands)), 0,
                           operands);
        });
    });
}

} // namespace glasshouse::tso::datasets
