#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/datasets/common.hpp"

#include <algorithm>

namespace glasshouse::tso::datasets {

namespace {

using Group = Allocations::Group;

void free_data_set(Allocations& allocations, const QualifiedName& name, const Allocations::Parting& parting) {
    const std::vector<Group> groups = allocations.holding(name.data_set, name.member);
    if (groups.empty() || std::ranges::any_of(groups, [](const Group& group) { return group->size() > 1; })) {
        throw Refusal(groups.empty() ? Reason::not_allocated : Reason::concatenated, "DATA SET " + shown(name),
                      "FREED");
    }
    allocations.free_all(groups, parting);
}

/// Leaves those of the logon procedure, and those that are open.
void free_everything(const Caller& caller, Allocations& allocations, const Allocations::Parting& parting) {
    std::set<std::shared_ptr<const os::jcl::DdDescription>> tried;
    for (;;) {
        const std::vector<Group> groups = allocations.table().groups();
        const auto next = std::ranges::find_if(groups, [&](const Group& group) {
            return group->front().dynamic && !allocations.table().held(group) &&
                   allocations.status(group->front()).tenure != Tenure::task &&
                   tried.insert(group->front().dynamic).second;
        });
        if (next == groups.end()) {
            return;
        }
        try_to(caller, [&] { allocations.free(*next, parting); });
    }
}

void free_named(const Caller& caller, const Operands& operands) {
    Allocations& allocations = Allocations::of(caller);
    const std::string& sysout = operands.text("class");
    const Allocations::Parting parting{disposition_in(operands), sysout.empty() ? '\0' : sysout.front()};
    for (const std::string_view kind : {"files", "lists"}) {
        for (const Item& name : operands.list(kind)) {
            try_to(caller, [&] {
                const Group group = allocations.table().find(name.text);
                if (!group) {
                    throw Refusal(Reason::file_not_allocated,
                                  (kind == "files" ? "FILE " : "ATTR-LIST-NAME ") + name.text, "FREED");
                }
                allocations.free(group, parting);
            });
        }
    }
    for (const Item& name : operands.list("names")) {
        try_to(caller, [&] { free_data_set(allocations, qualified(caller, name), parting); });
    }
    if (operands.has("ALL")) {
        // One word must not delete every data set that happens to be allocated.
        free_everything(caller, allocations, {.sysout_class = parting.sysout_class});
    }
}

} // namespace

void free(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{
        keyword(data_set_keyword(data_set("names").prompt("DATA SET NAME").list())),
        keyword(file_keyword(name("files", "FILE NAME").prompt("FILE NAME").list())),
        keyword("ATTRLIST", {name("lists", "ATTR-LIST-NAME").prompt("ATTR-LIST-NAME").list()}),
        keyword("ALL"),
        disposition_choice(),
        keyword("SYSOUT", {word("class", "SYSOUT CLASS").prompt("SYSOUT CLASS").check([](const Item& item) {
                    return is_sysout_class(item.text);
                })})};
    parse(command, syntax, [command](const Operands& operands) {
        if (operands.has("names") || operands.has("files") || operands.has("lists") || operands.has("ALL")) {
            free_named(command, operands);
        } else {
            command.fail({"IKJ56860I NOTHING FREED, SPECIFY DATASET, FILE, ATTRLIST OR ALL"});
        }
    });
}

} // namespace glasshouse::tso::datasets
