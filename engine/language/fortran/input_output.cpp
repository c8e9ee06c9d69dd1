#include "engine/language/fortran/grammar.hpp"

namespace glasshouse::language::fortran {

namespace {

using Verb = InputOutput::Verb;

constexpr std::uint32_t highest_unit = 99;

bool sees_loop_control(Scanner& in) {
    const std::size_t start = in.mark();
    const bool found = !in.take_word().empty() && in.sees("=");
    in.return_to(start);
    return found;
}

ListItem list_item(Scanner& in) {
    ListItem item;
    if (!in.accept("(")) {
        item.variable = variable(in);
        return item;
    }
    const Nesting nesting = in.nest();
    item.items.push_back(list_item(in));
    while (!item.loop && in.accept(",")) {
        if (sees_loop_control(in)) {
            item.loop = loop_control(in);
        } else {
            item.items.push_back(list_item(in));
        }
    }
    in.expect(")");
    return item;
}

void read_format_reference(Scanner& in, InputOutput& transfer) {
    if (in.sees_name()) {
        in.beyond_level_e("FORMAT OR NAMELIST NAME", in.position());
        transfer.format = in.name();
    } else {
        transfer.format = in.label();
    }
}

void read_exit(Scanner& in, InputOutput& transfer) {
    const Position start = in.position();
    const bool at_end = in.accept("END=");
    if (!at_end && !in.accept("ERR=")) {
        in.fail(Fault::expected, "END= OR ERR=");
    }
    const std::string_view keyword = at_end ? "END=" : "ERR=";
    std::optional<Label>& exit = at_end ? transfer.at_end : transfer.on_error;
    in.beyond_level_e(keyword, start);
    if (exit) {
        in.report(Fault::given_twice, start, keyword);
    } else if (transfer.verb != Verb::read || (at_end && transfer.record)) {
        in.report(Fault::not_allowed, start, keyword);
    }
    exit = in.label();
}

void read_control_list(Scanner& in, InputOutput& transfer) {
    in.expect("(");
    transfer.unit = integer_or_variable(in);
    if (in.sees("'") || transfer.verb == Verb::find) {
        in.expect("'");
        transfer.record = arithmetic_expression(in);
    }
    for (bool first = true; transfer.verb != Verb::find && in.accept(","); first = false) {
        if (first && !sees_loop_control(in)) {
            read_format_reference(in, transfer);
        } else {
            read_exit(in, transfer);
        }
    }
    in.expect(")");
}

DefineFile::File file_definition(Scanner& in) {
    DefineFile::File file;
    file.unit = in.integer(1, highest_unit);
    in.expect("(");
    file.records = in.integer();
    in.expect(",");
    file.record_size = in.integer();
    in.expect(",");
    if (!in.sees("L") && !in.sees("E") && !in.sees("U")) {
        in.fail(Fault::expected, "L, E OR U");
    }
    file.form = in.take();
    in.expect(",");
    file.associated_variable = in.name();
    in.expect(")");
    return file;
}

} // namespace

std::vector<ListItem> variable_list(Scanner& in) {
    return comma_list(in, list_item);
}

Action input_output_statement(Scanner& in, Verb verb) {
    InputOutput transfer;
    transfer.verb = verb;
    if (verb == Verb::backspace || verb == Verb::rewind || verb == Verb::end_file) {
        transfer.unit = integer_or_variable(in);
    } else if (verb == Verb::print || verb == Verb::punch || (verb == Verb::read && !in.sees("("))) {
        in.beyond_level_e("READ WITHOUT A UNIT", in.position());
        read_format_reference(in, transfer);
        if (!in.at_end()) {
            in.expect(",");
            transfer.items = variable_list(in);
        }
    } else {
        read_control_list(in, transfer);
        if (verb != Verb::find && !in.at_end()) {
            if (in.lenient()) {
                in.accept(",");
            }
            transfer.items = variable_list(in);
        }
    }
    return transfer;
}

Action define_file_statement(Scanner& in) {
    return DefineFile{comma_list(in, file_definition)};
}

Action namelist_statement(Scanner& in) {
    Namelist namelist;
    do {
        in.expect("/");
        Name name = in.name();
        in.expect("/");
        namelist.groups.push_back({std::move(name), name_list(in)});
    } while (in.sees("/"));
    return namelist;
}

} // namespace glasshouse::language::fortran
