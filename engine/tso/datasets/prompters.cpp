// ASM, FORT, LINK and LOADGO, which allocate what a language processor needs and call it.

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/resident_routines.hpp"
#include "engine/tso/datasets/call.hpp"
#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/datasets/common.hpp"
#include "engine/tso/datasets/diagnostics.hpp"

#include <fmt/core.h>

namespace glasshouse::tso::datasets {

namespace {

using dataset::Attributes;
using dataset::Organization;
using os::jcl::DdDescription;
using Group = Allocations::Group;

constexpr Attributes listing_lines{
    Organization::sequential, {dataset::RecordKind::variable, true, dataset::ControlCharacters::asa}, 137, 3520};
constexpr Attributes load_library{Organization::partitioned, dataset::format_u};

/// One of the system's programs, as a prompter runs it.
struct Processing {
    std::string program;
    std::string parm;
    os::StepFiles::DdNames files;
    Lines (*diagnostics)(const Lines& listing);
    /// Whether the whole listing is typed, with no PRINT operand.
    bool typed = false;
};

const std::string& dd_name_of(const Group& group) {
    return group->front().dd->name;
}

Group work_file(const Caller& caller, const Attributes& attributes) {
    DdDescription dd;
    dd.dcb = attributes;
    dd.space = {.primary = 3, .secondary = 40};
    return Allocations::of(caller).allocate({dd}, Tenure::task);
}

Lines lines_in(const Group& work) {
    Lines lines;
    dataset::RecordReader reader(*work->front().volume, work->front().name);
    while (const auto record = reader.next()) {
        lines.push_back(ebcdic::decode(*record));
    }
    return lines;
}

/// Allocates a sequential data set or a member that must be there.
std::string input_file(const Caller& caller, const QualifiedName& name) {
    std::string dd_name = tso::allocate(caller, name);
    if (name.member.empty() && data_set_to_read(caller, name.data_set).partitioned()) {
        throw Refusal({fmt::format("IKJ56231I DATA SET {} IS PARTITIONED, A MEMBER NAME IS NEEDED", name.data_set)});
    }
    if (!exists(caller, name)) {
        throw Refusal({fmt::format("IKJ56231I MEMBER {} NOT IN DATA SET {}", name.member, name.data_set)});
    }
    return dd_name;
}

/// Those that LIB names, and then the system's.
std::string libraries(const Caller& caller, const Operands& operands, std::string_view descriptive,
                      const std::string& system_library) {
    std::vector<DdDescription> parts;
    const auto add = [&](const std::string& name) {
        if (!data_set_to_read(caller, name).partitioned()) {
            throw Refusal({fmt::format("IKJ56231I DATA SET {} IS NOT A LIBRARY", name)});
        }
        parts.emplace_back().data_set = name;
        parts.back().status = os::jcl::DataSetStatus::shared;
    };
    for (const Item& typed : operands.list("libraries")) {
        add(qualified(caller, typed, descriptive).data_set);
    }
    add(system_library);
    return dd_name_of(Allocations::of(caller).allocate(std::move(parts), Tenure::task));
}

/// The name that an operand gives, or else the source's with another descriptive qualifier, and with the user's own
/// prefix in place of the first qualifier if the source is not the user's.
QualifiedName output_name(const Caller& caller, const Operands& operands, std::string_view operand,
                          const QualifiedName& source, std::string_view descriptive) {
    if (operands.has(operand)) {
        const Item& typed = operands.item(operand);
        QualifiedName name = qualified(caller, typed, descriptive);
        // Only a load library is checked before it is written, so nothing else may go without its qualifier.
        if (const std::string ending = fmt::format(".{}", descriptive);
            !typed.quoted && descriptive != "LOAD" && !('.' + name.data_set).ends_with(ending)) {
            name.data_set += ending;
        }
        return name;
    }
    std::string stem = source.data_set;
    for (const std::string_view ending : {".ASM", ".FORT", ".OBJ", ".LOAD"}) {
        if (stem.ends_with(ending)) {
            stem.erase(stem.rfind('.'));
            break;
        }
    }
    if (const std::string prefix = caller.prefix(); !prefix.empty() && !(stem + '.').starts_with(prefix + '.')) {
        stem = prefix + stem.substr(std::min(stem.find('.'), stem.size()));
    }
    return {fmt::format("{}.{}", stem, descriptive), source.member};
}

/// Adds the keywords that were typed to a PARM field.
std::string parm_with(std::string parm, const Operands& operands, std::span<const char* const> options) {
    for (const std::string option : options) {
        if (operands.has(option) || operands.has("NO" + option)) {
            parm += (parm.empty() ? "" : ",") + operands.text(option + '?');
        }
    }
    return parm;
}

Syntax with_options(Syntax syntax, std::span<const char* const> options) {
    using namespace operand;
    syntax.push_back(choice("printing", {Name("PRINT", {data_set("print").or_asterisk()}), "NOPRINT"}));
    for (const std::string option : options) {
        syntax.push_back(choice(option + '?', {Name(option), Name("NO" + option)}));
    }
    return syntax;
}

Operand library_list() {
    return operand::keyword("LIB", {operand::data_set("libraries").prompt("LIBRARY NAME").list()});
}

/// Runs it, and deals with the listing. `keep` puts away what it has made, and `next` comes last.
void process(const Caller& caller, const Operands& operands, const QualifiedName& source, Processing processing,
             std::function<void()> keep, std::function<void(os::ConditionCode)> next = {}) {
    const Group listing = work_file(caller, listing_lines);
    processing.files["SYSPRINT"] = dd_name_of(listing);
    const bool typed = operands.text("print") == "*" || (processing.typed && !operands.has("printing"));
    const auto ended = [=, diagnostics = processing.diagnostics, keep = std::move(keep),
                        next = std::move(next)](os::ConditionCode code) {
        const Lines lines = lines_in(listing);
        std::optional<Message> refusal = keep ? refusal_of(keep) : std::nullopt;
        if (operands.has("PRINT") && !typed && !refusal) {
            refusal = refusal_of([&] {
                write_lines(caller, output_name(caller, operands, "print", source, "LIST"), {listing_lines, lines});
            });
        }
        put_lines(caller, typed ? whole_listing(lines) : diagnostics(lines), [=] {
            caller.set_return_code(static_cast<s360::Word>(code));
            if (refusal) {
                caller.fail(*refusal);
            } else if (next) {
                attempt(caller, [&] { next(code); });
            }
        });
    };
    os::call_system_program(caller.execution(), os::make_system_program(processing.program), processing.parm,
                            std::move(processing.files), ended);
}

/// `deck` is the ddname to which the translator writes its object module.
void translate(const Caller& caller, const Operands& operands, std::string_view descriptive, const std::string& deck,
               Processing processing) {
    const QualifiedName source = qualified(caller, operands.item("source"), descriptive);
    const QualifiedName object = output_name(caller, operands, "object", source, "OBJ");
    if (object.data_set == source.data_set && object.member == source.member) {
        throw Refusal({fmt::format("IKJ56231I THE OBJECT MODULE CANNOT REPLACE ITS SOURCE, {}", shown(source))});
    }
    processing.files["SYSIN"] = input_file(caller, source);
    const Group cards = work_file(caller, card_images);
    processing.files[deck] = dd_name_of(cards);
    process(caller, operands, source, std::move(processing), [=, wanted = operands.text("deck") != "NOOBJECT"] {
        if (Lines lines = lines_in(cards); wanted && !lines.empty()) {
            write_lines(caller, object, {card_images, std::move(lines)});
        }
    });
}

Operand object_choice() {
    return operand::choice(
        "deck", {Name("OBJECT", {operand::data_set("object")}).alias("LOAD"), Name("NOOBJECT").alias("NOLOAD")});
}

constexpr std::array link_options{"MAP", "XREF", "LIST", "LET", "NCAL", "REUS", "RENT", "REFR", "OL"};

Syntax link_syntax(Syntax syntax) {
    syntax.insert(syntax.begin(), operand::data_set("inputs").prompt("DATA SET NAME").list().or_asterisk());
    syntax.insert(syntax.end(), {library_list(), operand::keyword("FORTLIB"),
                                 operand::keyword("EP", {operand::name("entry", "ENTRY NAME").prompt("ENTRY NAME")})});
    return with_options(std::move(syntax), link_options);
}

/// What the linkage editor reads.
struct LinkInputs {
    Processing processing;
    QualifiedName first{};
    /// Enough for the module.
    unsigned tracks = 10;
};

LinkInputs gather_inputs(const Caller& caller, const Operands& operands) {
    LinkInputs inputs{{"IEWL",
                       parm_with({}, operands, link_options),
                       {},
                       linkage_diagnostics,
                       operands.has("MAP") || operands.has("XREF")}};
    Lines statements;
    for (const Item& typed : operands.list("inputs")) {
        if (typed.text == "*") {
            if (caller.environment().terminal() == nullptr) {
                throw Refusal({"IKJ56231I THERE IS NO TERMINAL FOR CONTROL STATEMENTS"});
            }
            DdDescription dd;
            dd.kind = os::jcl::DdKind::terminal;
            statements.push_back(" INCLUDE " + dd_name_of(Allocations::of(caller).allocate({dd}, Tenure::task)));
            continue;
        }
        const QualifiedName name = qualified(caller, typed, "OBJ");
        statements.push_back(" INCLUDE " + input_file(caller, name));
        inputs.first = inputs.first.data_set.empty() ? name : inputs.first;
        inputs.tracks += std::min(data_set_to_read(caller, name.data_set).label->tracks_used(), 60U);
    }
    if (operands.has("entry")) {
        statements.push_back(" ENTRY " + operands.text("entry"));
    }
    const Group control = work_file(caller, card_images);
    os::OutputFile& file = caller.execution().step().open_output(dd_name_of(control), card_images, {});
    for (const std::string& statement : statements) {
        file.put(ebcdic::encode(statement));
    }
    caller.execution().step().release(file);
    inputs.processing.files = {{"SYSLIN", dd_name_of(control)},
                               {"SYSLIB", libraries(caller, operands, "LOAD", "SYS1.FORTLIB")}};
    return inputs;
}

void link_edit(const Caller& caller, const Operands& operands) {
    LinkInputs inputs = gather_inputs(caller, operands);
    if (inputs.first.data_set.empty() && !operands.has("load")) {
        throw Refusal({"IKJ56231I LOAD MUST NAME A LIBRARY, AS THE ONLY INPUT IS THE TERMINAL"});
    }
    QualifiedName module = output_name(caller, operands, "load", inputs.first, "LOAD");
    module.member = module.member.empty() ? inputs.first.member : module.member;
    module.member = module.member.empty() ? "TEMPNAME" : module.member;
    if (!find_data_set(caller, module.data_set)) {
        create_data_set(caller, module.data_set, load_library);
    }
    const FoundDataSet library = data_set_to_change(caller, module.data_set, "WRITTEN", os::Control::shared);
    if (!library.partitioned() || (library.label->attributes.format.kind != dataset::RecordKind::undefined &&
                                   !dataset::Library(*library.volume, module.data_set).list().empty())) {
        throw Refusal({fmt::format("IKJ56231I DATA SET {} IS NOT A LOAD LIBRARY", module.data_set)});
    }
    make_room(caller, module.data_set, inputs.tracks);
    inputs.processing.files["SYSLMOD"] = tso::allocate(caller, module);
    process(caller, operands, inputs.first.data_set.empty() ? module : inputs.first, std::move(inputs.processing), {});
}

void load_and_go(const Caller& caller, const Operands& operands) {
    constexpr os::ConditionCode errors{8};
    LinkInputs inputs = gather_inputs(caller, operands);
    DdDescription dd;
    dd.member = "GO";
    dd.dcb = load_library;
    dd.space = {.primary = inputs.tracks, .secondary = 20, .directory_blocks = 2};
    const std::string library = dd_name_of(Allocations::of(caller).allocate({dd}, Tenure::task));
    inputs.processing.files["SYSLMOD"] = library;
    process(caller, operands, inputs.first, std::move(inputs.processing), {}, [=](os::ConditionCode code) {
        if (code < errors || (code == errors && operands.has("LET"))) {
            call_program(caller, library, dd.member, operands);
        }
    });
}

void parse_and(const Invocation& command, const Syntax& syntax, void (*action)(const Caller&, const Operands&)) {
    parse(command, syntax,
          [command, action](const Operands& operands) { attempt(command, [&] { action(command, operands); }); });
}

} // namespace

void assemble(const Invocation& command) {
    static constexpr std::array options{"XREF", "RENT", "ALGN", "TEST"};
    static const Syntax syntax =
        with_options({operand::data_set("source").prompt("DATA SET NAME"), object_choice(), library_list()}, options);
    parse_and(command, syntax, [](const Caller& caller, const Operands& operands) {
        translate(caller, operands, "ASM", "SYSGO",
                  {"IEUASM",
                   parm_with("LOAD,NODECK", operands, options),
                   {{"SYSLIB", libraries(caller, operands, "MACLIB", "SYS1.MACLIB")}},
                   assembler_diagnostics});
    });
}

void fort(const Invocation& command) {
    static constexpr std::array options{"SOURCE", "LIST", "MAP", "ID"};
    static const Syntax syntax =
        with_options({operand::data_set("source").prompt("DATA SET NAME"), object_choice()}, options);
    parse_and(command, syntax, [](const Caller& caller, const Operands& operands) {
        translate(caller, operands, "FORT", "SYSLIN",
                  {"IEYFORT",
                   parm_with("LOAD,NODECK", operands, options),
                   {},
                   fortran_diagnostics,
                   operands.has("SOURCE") || operands.has("LIST") || operands.has("MAP")});
    });
}

void link(const Invocation& command) {
    static const Syntax syntax = link_syntax({operand::keyword("LOAD", {operand::data_set("load")})});
    parse_and(command, syntax, link_edit);
}

void loadgo(const Invocation& command) {
    static const Syntax syntax = link_syntax({parameter_string(), operand::choice("case", {"CAPS", "ASIS"})});
    parse_and(command, syntax, load_and_go);
}

} // namespace glasshouse::tso::datasets
