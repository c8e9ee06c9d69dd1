// The EDIT command: what is to be edited, and work that an earlier EDIT has left.

#include "engine/tso/edit/edit.hpp"

#include "engine/tso/edit/editor.hpp"
#include "engine/tso/environment.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

Operand type_operand() {
    std::vector<Name> names(data_set_types.begin(), data_set_types.end());
    names.insert(names.end(), {Name("FORTGI").alias("FORTG").alias("FORTE").alias("FORTH"), Name("PL1").alias("PLIF")});
    return operand::choice("type", std::move(names));
}

/// Empty if neither the operands, the name nor the catalog settles it.
std::string type_for(const Caller& caller, const Operands& operands) {
    if (const std::string& typed = operands.text("type"); !typed.empty()) {
        return typed.starts_with("FORT") ? "FORT" : typed == "PL1" ? "PLI" : typed;
    }
    const Item& name = operands.item("name");
    std::vector<std::string> cataloged;
    for (std::string type : data_set_types) {
        if (name.qualified.ends_with('.' + type)) {
            return type;
        }
        if (!name.quoted && find_data_set(caller, name.qualified + '.' + type)) {
            cataloged.push_back(type);
        }
    }
    if (name.quoted || find_data_set(caller, name.qualified)) {
        return "DATA";
    }
    return cataloged.size() == 1 ? cataloged.front() : "";
}

void set_aside(const Caller& caller, WorkFile& work) {
    Document document = work.document();
    const std::string meant_for = shown(document.form.name);
    document.form.attributes = card_images;
    document.form.numbered = document.form.numbered && work.form().width() <= document.form.width();
    unsigned number = 0;
    do {
        document.form.name = {fmt::format("{}.SAVED{}.{}", caller.environment().userid(), ++number, document.form.type),
                              {}};
    } while (find_data_set(caller, document.form.name.data_set));
    write_document(caller, document);
    work.mark_saved();
    caller.say({fmt::format("IKJ52320I YOUR UNSAVED WORK ON {} IS NOW IN {}", meant_for, shown(document.form.name))});
}

/// Gives whether the data set is a new one.
bool take_up(const Caller& caller, WorkFile& work, Form form, const Operands& operands) {
    if (work.changed() && shown(work.form().name) == shown(form.name)) {
        caller.say({"IKJ52320I GOING ON WITH THE WORK THAT WAS NOT SAVED. END NOSAVE DROPS IT"});
        return false;
    }
    const bool old = exists(caller, form.name);
    if (operands.has(old ? "NEW" : "OLD")) {
        throw Refusal({fmt::format("IKJ52301I {} {}", shown(form.name),
                                   old ? "ALREADY EXISTS" : "IS NOT IN THE CATALOG OR LIBRARY")});
    }
    if (const auto found = old ? std::nullopt : find_data_set(caller, form.name.data_set)) {
        if (!found->partitioned()) {
            throw Refusal({fmt::format("IKJ52301I {} IS NOT PARTITIONED", form.name.data_set)});
        }
        form.attributes = found->label->attributes.filled_from(card_images);
    }
    const Document document = old ? read_document(caller, form) : Document{form};
    if (work.changed()) {
        set_aside(caller, work);
    }
    work.assign(document, false);
    if (form.numbered && !document.form.numbered) {
        caller.say({"IKJ52338I DATA SET NOT LINE NUMBERED, USING NONUM"});
    }
    return !old;
}

void begin(const Invocation& invocation, const Operands& operands, const std::string& type) {
    std::shared_ptr<Editor> editor;
    bool fresh = false;
    const bool opened = attempt(invocation, [&] {
        Form form{qualified(invocation, operands.item("name"), type), type, !operands.has("NONUM"),
                  operands.has("CAPS") || (type != "TEXT" && !operands.has("ASIS"))};
        WorkFile work(invocation);
        fresh = take_up(invocation, work, std::move(form), operands);
        editor = std::make_shared<Editor>(invocation, std::move(work));
    });
    if (opened) {
        editor->start((fresh && !operands.has("EMODE")) || operands.has("IMODE"));
    }
}

} // namespace

void edit_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{data_set("name").prompt("DATA SET NAME"),
                               type_operand(),
                               choice("age", {"NEW", "OLD"}),
                               choice("numbers", {"NUM", "NONUM"}),
                               choice("case", {"CAPS", "ASIS"}),
                               choice("mode", {"EMODE", "IMODE"})};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        std::string type;
        if (!attempt(invocation, [&] { type = type_for(invocation, operands); })) {
            return;
        }
        if (!type.empty()) {
            begin(invocation, operands, type);
            return;
        }
        static const Syntax question{
            reserved_word("type", "DATA SET TYPE", {data_set_types.begin(), data_set_types.end()})
                .prompt("DATA SET TYPE")
                .help("ASM, CLIST, CNTL, COBOL, DATA, FORT, PLI OR TEXT")};
        parse({invocation, {}}, question,
              [invocation, operands](const Operands& answer) { begin(invocation, operands, answer.text("type")); });
    });
}

void mention_unsaved_work(const Caller& caller) {
    const auto fault = refusal_of([&caller] {
        WorkFile work(caller);
        if (work.changed()) {
            caller.say(
                {fmt::format("IKJ52320I YOU HAVE WORK THAT WAS NOT SAVED. ENTER EDIT '{}'", shown(work.form().name))});
            work.leave();
        } else {
            work.discard();
        }
    });
    if (fault) {
        caller.say(*fault);
    }
}

} // namespace glasshouse::tso
