// ALLOCATE, and ATTRIB, whose operands it shares.

#include "engine/core/text.hpp"
#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/datasets/common.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::datasets {

namespace {

using dataset::Attributes;
using dataset::Organization;
using dataset::RecordKind;
using os::jcl::DataSetStatus;
using os::jcl::DdDescription;
using os::jcl::DdKind;
using os::jcl::Disposition;
using os::jcl::SpaceRequest;

constexpr std::uint32_t longest_block = 32'760;
constexpr std::uint32_t largest_quantity = 0xFFFFFF;
/// Two fit on a track of a 2314, and one on a 2311's.
constexpr unsigned usual_block = 3120;

Syntax with_attributes(Syntax syntax) {
    using namespace operand;
    const auto is_date = [](const Item& item) { return item.text.size() == 5 && item.number % 1000 <= 366; };
    syntax.insert(
        syntax.end(),
        {keyword(
             "RECFM",
             {word("recfm", "RECORD FORMAT", Characters::letters, Characters::letters).prompt("RECORD FORMAT").list()}),
         quantity("LRECL", "RECORD LENGTH", longest_block), quantity("BLKSIZE", "BLOCK SIZE", longest_block),
         quantity("KEYLEN", "KEY LENGTH", 255),
         keyword("DSORG", {choice("dsorg", {"PS", "PO", "DA"}).prompt("ORGANIZATION")}),
         choice("expiry",
                {Name("EXPDT", {number("expdt", "DATE").prompt("DATE AS YYDDD").check(is_date)}),
                 Name("RETPD", {number("retpd", "NUMBER OF DAYS").prompt("NUMBER OF DAYS").between(0, 9999)})}),
         // Buffers and channel programs are the system's own affair.
         quantity("BUFNO", "NUMBER OF BUFFERS", 255), quantity("BUFL", "BUFFER LENGTH", longest_block),
         quantity("NCP", "NUMBER OF CHANNEL PROGRAMS", 255)});
    return syntax;
}

dataset::RecordFormat format_in(const std::vector<Item>& items) {
    std::string typed;
    for (const Item& item : items) {
        typed += item.text;
    }
    std::string letters;
    for (const char letter : std::string_view("FVUBSAM")) {
        letters.append(static_cast<std::size_t>(std::ranges::count(typed, letter)), letter);
    }
    const auto format = dataset::RecordFormat::parse(letters);
    if (!format || typed.find_first_not_of("FVUBSAMT") != std::string::npos) {
        throw Refusal({"IKJ56865I INVALID RECORD FORMAT, " + typed});
    }
    return *format;
}

void take_attributes(const Operands& operands, DdDescription& dd) {
    if (operands.has("recfm")) {
        dd.dcb.format = format_in(operands.list("recfm"));
    }
    dd.dcb.record_length = operands.number("lrecl");
    dd.dcb.block_size = operands.number("blksize");
    dd.dcb.key_length = operands.number("keylen");
    if (const std::string& organization = operands.text("dsorg"); !organization.empty()) {
        dd.dcb.organization = organization == "PS"   ? Organization::sequential
                              : organization == "PO" ? Organization::partitioned
                                                     : Organization::direct;
    }
    if (operands.has("expdt")) {
        dd.expiry_date = operands.number("expdt");
    } else if (operands.has("retpd")) {
        dd.retention_days = operands.number("retpd");
    }
}

Syntax allocate_syntax() {
    using namespace operand;
    const auto sysout_class = [](const Item& item) { return item.text == "*" || is_sysout_class(item.text); };
    return with_attributes(
        {choice("kind", {data_set_keyword(data_set("names").prompt("DATA SET NAME").list().or_asterisk()), "DUMMY",
                         Name("SYSOUT", {word("class", "SYSOUT CLASS").check(sysout_class)})}),
         keyword(file_keyword(name("file", "FILE NAME").prompt("FILE NAME"))),
         choice("status", {"OLD", "SHR", "MOD", "NEW"}), disposition_choice(),
         keyword("SPACE", {number("primary", "QUANTITY").prompt("QUANTITY").between(1, largest_quantity),
                           number("secondary", "INCREMENT").between(0, largest_quantity)}),
         choice("units",
                {Name("BLOCK", {number("block", "BLOCK LENGTH").prompt("BLOCK LENGTH").between(1, longest_block)}),
                 Name("AVBLOCK", {number("average", "BLOCK LENGTH").prompt("BLOCK LENGTH").between(1, longest_block)}),
                 Name("TRACKS").alias("TRK"), "CYLINDERS"}),
         quantity("DIR", "NUMBER OF DIRECTORY BLOCKS", 9999),
         keyword("VOLUME",
                 {word("serial", "VOLUME SERIAL", Characters::letters_and_digits, Characters::letters_and_digits)
                      .longest(6)
                      .prompt("VOLUME SERIAL")}),
         keyword("UNIT", {word("unit", "UNIT").longest(8).prompt("UNIT")}),
         keyword("USING", {name("using", "ATTR-LIST-NAME").prompt("ATTR-LIST-NAME")}),
         keyword("LIKE", {data_set("like").prompt("MODEL DATA SET NAME")}),
         keyword("FORMS", {word("forms", "FORM NUMBER", Characters::letters_and_digits, Characters::letters_and_digits)
                               .longest(4)
                               .prompt("FORM NUMBER")}),
         keyword(Name("RELEASE").alias("RLSE")), keyword("ROUND"), keyword("REUSE")});
}

SpaceRequest copy_model(const Caller& caller, const Item& typed, DdDescription& dd) {
    const std::string name = qualified(caller, typed).data_set;
    const FoundDataSet model = data_set_to_read(caller, name);
    dd.dcb = dd.dcb.filled_from(model.label->attributes);
    const bool library = model.partitioned() && dd.dcb.organization == Organization::partitioned;
    return {.primary = model.label->tracks(),
            .secondary = model.label->secondary_tracks,
            .directory_blocks = library ? dataset::Library(*model.volume, name).usage().directory_blocks : 0};
}

void take_space(const Caller& caller, const Operands& operands, DdDescription& dd) {
    SpaceRequest space = operands.has("like") ? copy_model(caller, operands.item("like"), dd) : SpaceRequest{};
    if (operands.has("primary")) {
        space.primary = operands.number("primary");
        space.secondary = operands.number("secondary");
        space.block_length = operands.number("block", operands.number("average", dd.dcb.block_size));
        if (operands.has("CYLINDERS")) {
            space.unit = SpaceRequest::Unit::cylinders;
        } else if (!operands.has("TRACKS") && space.block_length != 0) {
            space.unit = SpaceRequest::Unit::blocks;
        }
    }
    space.directory_blocks = operands.number("dir", space.directory_blocks);
    space.release = operands.has("RELEASE");
    space.round = operands.has("ROUND");
    dd.space = space;
}

/// Chooses a block size for a new data set, and will not make one that could never be written.
void settle_lengths(DdDescription& dd) {
    Attributes& dcb = dd.dcb;
    if (dcb.format.kind == RecordKind::unknown || dcb.record_length == 0) {
        return;
    }
    const unsigned least = dcb.record_length + (dcb.format.kind == RecordKind::variable ? 4 : 0);
    if (dcb.block_size == 0) {
        const unsigned odd = dcb.format.kind == RecordKind::fixed ? usual_block % least : 0;
        dcb.block_size = dcb.format.blocked ? std::max(least, usual_block - odd) : least;
    }
    if (!os::can_be_blocked(dcb)) {
        throw Refusal({fmt::format("IKJ56865I {} NOT ALLOCATED, RECFM {}, LRECL {} AND BLKSIZE {} DO NOT AGREE",
                                   subject_of(dd), dcb.format.text(), dcb.record_length, dcb.block_size)});
    }
}

DataSetStatus status_in(const Operands& operands) {
    if (operands.has("status")) {
        return operands.has("OLD")   ? DataSetStatus::old
               : operands.has("SHR") ? DataSetStatus::shared
               : operands.has("MOD") ? DataSetStatus::modify
                                     : DataSetStatus::fresh;
    }
    const bool makes = operands.has("primary") || operands.has("units") || operands.has("dir") || operands.has("like");
    return makes || !operands.has("names") ? DataSetStatus::fresh : DataSetStatus::old;
}

std::vector<DdDescription> parts_wanted(const Caller& caller, const Operands& operands) {
    DdDescription dd;
    take_attributes(operands, dd);
    if (operands.has("using")) {
        Allocations::of(caller).take_attributes(operands.text("using"), dd);
    }
    dd.dcb.block_size = dd.dcb.block_size != 0 ? dd.dcb.block_size : operands.number("block");
    const std::vector<Item>& names = operands.list("names");
    if (operands.has("DUMMY") || (names.size() == 1 && names.front().text == "*")) {
        dd.kind = operands.has("DUMMY") ? DdKind::dummy : DdKind::terminal;
        return {dd};
    }
    if (operands.has("SYSOUT")) {
        const std::string& named = operands.text("class");
        dd.kind = DdKind::sysout;
        if (named == "*" || (named.empty() && caller.environment().terminal() == nullptr)) {
            dd.sysout_class = caller.job().job().message_class;
        } else if (!named.empty()) {
            dd.sysout_class = named.front();
        }
        dd.forms = operands.text("forms");
        return {dd};
    }
    take_space(caller, operands, dd);
    dd.serial = operands.text("serial");
    dd.unit = operands.text("unit");
    dd.status = status_in(operands);
    const bool may_be_new = dd.status == DataSetStatus::fresh || dd.status == DataSetStatus::modify;
    if (names.size() > 1 && may_be_new) {
        throw Refusal({"IKJ56865I FILE NOT ALLOCATED, A LIST OF DATA SETS MUST BE OLD OR SHR"});
    }
    dd.normal = disposition_in(operands);
    if (dd.normal == Disposition::unstated) {
        dd.normal = may_be_new ? Disposition::catalog : Disposition::keep;
    }
    std::vector<DdDescription> parts(std::max<std::size_t>(names.size(), 1), dd);
    for (std::size_t index = 0; index < names.size(); ++index) {
        const QualifiedName name = qualified(caller, names[index]);
        parts[index].data_set = name.data_set;
        parts[index].member = name.member;
    }
    if (dd.status == DataSetStatus::fresh) {
        settle_lengths(parts.front());
    }
    return parts;
}

void allocate_parts(const Caller& caller, const std::vector<DdDescription>& parts, bool reuse);

void offer_to_free(const Caller& caller, const std::vector<DdDescription>& parts) {
    caller.prompt({"IKJ56112A ENTER 'FREE' OR 'END'+",
                   {fmt::format("IKJ56112A ENTER 'FREE' TO FREE FILE {} AND ALLOCATE IT AGAIN, OR 'END' TO LEAVE IT",
                                parts.front().name)}},
                  [caller, parts](const Reply& reply) {
                      const std::string word = to_upper(trim(reply.text));
                      if (reply.outcome != Reply::Outcome::line || word == "END") {
                          caller.flush_stack();
                          caller.set_return_code(12);
                      } else if (word == "FREE") {
                          allocate_parts(caller, parts, true);
                      } else {
                          offer_to_free(caller, parts);
                      }
                  });
}

void allocate_parts(const Caller& caller, const std::vector<DdDescription>& parts, bool reuse) {
    attempt(caller, [&] {
        try {
            // The logon procedure's terminal files are only there for want of others.
            const os::DdTable::Group had = caller.job().dd_table.find(parts.front().name);
            const bool yields = had && !had->front().dynamic && had->front().dd->kind == DdKind::terminal;
            Allocations::of(caller).allocate(parts, Tenure::permanent, reuse || yields);
        } catch (const Refusal& refusal) {
            if (refusal.reason() != Reason::dd_name_in_use) {
                throw;
            }
            caller.say(refusal.message());
            offer_to_free(caller, parts);
        }
    });
}

} // namespace

void allocate(const Invocation& command) {
    static const Syntax syntax = allocate_syntax();
    parse(command, syntax, [command](const Operands& operands) {
        std::vector<DdDescription> parts;
        if (!attempt(command, [&] { parts = parts_wanted(command, operands); })) {
            return;
        }
        const Parsed go_on = [command, parts, reuse = operands.has("REUSE")](const Operands& named) mutable {
            parts.front().name = named.text("file");
            allocate_parts(command, parts, reuse);
        };
        // With no file name, nothing but a data set that has a name could be found again.
        if (operands.has("file") || (parts.size() == 1 && !parts.front().data_set.empty())) {
            go_on(operands);
        } else {
            parse(Invocation(command, {}), {operand::name("file", "FILE NAME").prompt("FILE NAME")}, go_on);
        }
    });
}

void attrib(const Invocation& command) {
    static const Syntax syntax = with_attributes({operand::name("list", "ATTR-LIST-NAME").prompt("ATTR-LIST-NAME")});
    parse(command, syntax, [command](const Operands& operands) {
        attempt(command, [&] {
            DdDescription dd;
            take_attributes(operands, dd);
            Allocations::of(command).add_attribute_list(operands.text("list"), dd);
        });
    });
}

} // namespace glasshouse::tso::datasets
