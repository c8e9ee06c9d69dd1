// DELETE and RENAME.

#include "engine/core/text.hpp"
#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/datasets/common.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace glasshouse::tso::datasets {

namespace {

using os::Control;

/// With the entry of a member that must be there.
std::pair<dataset::Library, dataset::Member> member_to_change(const Caller& caller, const QualifiedName& name,
                                                              std::string_view undone) {
    const FoundDataSet found = data_set_to_change(caller, name.data_set, undone, Control::shared);
    if (found.partitioned()) {
        const dataset::Library library(*found.volume, name.data_set);
        if (const auto entry = library.find(name.member)) {
            return {library, *entry};
        }
    }
    throw Refusal({fmt::format("IKJ58514I MEMBER {} NOT IN DATA SET {}", name.member, name.data_set)});
}

void require_own(const Caller& caller, const std::string& name, std::string_view undone) {
    const os::JobContext& job = caller.job();
    if (job.authority(name) != os::DataSetPermission::change) {
        throw Refusal(Reason::not_authorized, "DATA SET " + name, undone);
    }
    if (!job.queue.reservations().available(job.number, name, Control::exclusive)) {
        throw Refusal(Reason::in_use, "DATA SET " + name, undone);
    }
}

void delete_data_set(const Caller& caller, const std::string& name, const Operands& operands) {
    const os::JobContext& job = caller.job();
    const auto serial = dataset::is_data_set_name(name) ? job.catalog.locate(name) : std::nullopt;
    if (!serial) {
        throw Refusal({fmt::format("IDC3012I ENTRY {} NOT FOUND", name)});
    }
    require_own(caller, name, "DELETED");
    dataset::Volume* const volume = job.queue.volumes().find(*serial);
    const bool scratching = !operands.has("NOSCRATCH") && (volume == nullptr || volume->find(name) != nullptr);
    if (scratching) {
        data_set_to_change(caller, name, "DELETED", Control::exclusive, operands.has("PURGE"));
    }
    Allocations::of(caller).free_data_set(name, "DELETED");
    if (scratching && volume != nullptr) {
        volume->scratch(name);
    }
    job.catalog.remove(name);
    caller.say({fmt::format("IDC0550I ENTRY (A) {} DELETED", name)});
}

void rename_member(const Caller& caller, const QualifiedName& from, const std::string& to, bool alias) {
    auto [library, entry] = member_to_change(caller, from, "RENAMED");
    if (library.find(to)) {
        throw Refusal({fmt::format("IKJ58223I MEMBER {} ALREADY EXISTS IN DATA SET {}", to, from.data_set)});
    }
    dataset::Member renamed = entry;
    renamed.name = to;
    renamed.alias = alias || entry.alias;
    if (!alias) {
        library.remove(entry.name);
    }
    if (library.put_entry(renamed) != dataset::StowResult::stowed) {
        library.put_entry(entry);
        throw Refusal({fmt::format("IKJ58206I MEMBER {} NOT RENAMED, THE DIRECTORY IS FULL", from.member)});
    }
}

void rename_data_set(const Caller& caller, const std::string& from, const std::string& to) {
    dataset::Catalog& catalog = caller.job().catalog;
    dataset::Volume& volume = *data_set_to_change(caller, from, "RENAMED").volume;
    if (!dataset::is_data_set_name(to)) {
        throw Refusal(to.size() > 44 ? Reason::name_too_long : Reason::wrong_name, "DATA SET " + from, "RENAMED");
    }
    require_own(caller, to, "CREATED");
    if (catalog.locate(to) || volume.find(to) != nullptr) {
        throw Refusal({fmt::format("IKJ58222I DATA SET {} ALREADY EXISTS", to)});
    }
    Allocations::of(caller).free_data_set(from, "RENAMED");
    catalog.remove(from);
    if (const dataset::CatalogResult result = catalog.add(to, volume); result != dataset::CatalogResult::cataloged) {
        catalog.add(from, volume);
        throw Refusal(result == dataset::CatalogResult::catalog_full ? Reason::catalog_full : Reason::catalog_conflict,
                      "DATA SET " + from, "RENAMED");
    }
    volume.rename(from, to);
}

/// Each asterisk of the new name takes what the same one of the old name's stood for.
std::string new_name(std::string_view old_pattern, std::string_view old_name, std::string_view new_pattern) {
    const std::vector<std::string_view> wanted = split(old_pattern, '.');
    const std::vector<std::string_view> had = split(old_name, '.');
    std::vector<std::string_view> parts = split(new_pattern, '.');
    auto next = parts.begin();
    for (std::size_t index = 0; index < std::min(wanted.size(), had.size()); ++index) {
        next = std::find(next, parts.end(), "*");
        if (wanted[index] == "*" && next != parts.end()) {
            *next++ = had[index];
        }
    }
    return fmt::format("{}", fmt::join(parts, "."));
}

void rename_all(const Caller& caller, const Operands& operands) {
    const QualifiedName from = qualified(caller, operands.item("old"));
    QualifiedName to = qualified(caller, operands.item("new"));
    const bool alias = operands.has("ALIAS");
    if (operands.item("new").text.empty()) {
        to.data_set = from.data_set;
    }
    if (from.member.empty() != to.member.empty() || (from.member.empty() ? alias : from.data_set != to.data_set)) {
        throw Refusal({"IKJ58201I NOTHING RENAMED, NAME TWO DATA SETS, OR TWO MEMBERS OF ONE LIBRARY"});
    }
    if (std::ranges::count(from.data_set, '*') != std::ranges::count(to.data_set, '*')) {
        throw Refusal({"IKJ58209I NOTHING RENAMED, THE NAMES MUST HAVE AS MANY ASTERISKS AS EACH OTHER"});
    }
    for_each_name(caller, names_matching(caller, operands.item("old")), 12, [=](const QualifiedName& name) {
        if (name.member.empty()) {
            rename_data_set(caller, name.data_set, new_name(from.data_set, name.data_set, to.data_set));
        } else {
            rename_member(caller, name, to.member, alias);
        }
    });
}

void delete_all(const Caller& caller, const Operands& operands) {
    std::vector<QualifiedName> names;
    for (const Item& typed : operands.list("names")) {
        if (typed.text.find_first_not_of("*.") == std::string::npos && !typed.text.empty()) {
            throw Refusal({"IDC3203I NOTHING DELETED, A NAME MUST HAVE MORE THAN ASTERISKS"});
        }
        std::ranges::copy(names_matching(caller, typed), std::back_inserter(names));
    }
    for_each_name(caller, std::move(names), 8, [caller, operands](const QualifiedName& name) {
        if (name.member.empty()) {
            delete_data_set(caller, name.data_set, operands);
        } else {
            member_to_change(caller, name, "CHANGED").first.remove(name.member);
            caller.say({fmt::format("IDC0549I MEMBER {} DELETED", name.member)});
        }
    });
}

} // namespace

void delete_entries(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{data_set_pattern("names").prompt("ENTRY NAME").list(),
                               choice("purge", {"PURGE", "NOPURGE"}), choice("scratch", {"SCRATCH", "NOSCRATCH"})};
    parse(command, syntax,
          [command](const Operands& operands) { attempt(command, [&] { delete_all(command, operands); }); });
}

void rename(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{data_set_pattern("old").prompt("OLD NAME"), data_set_pattern("new").prompt("NEW NAME"),
                               keyword("ALIAS")};
    parse(command, syntax,
          [command](const Operands& operands) { attempt(command, [&] { rename_all(command, operands); }); });
}

} // namespace glasshouse::tso::datasets
