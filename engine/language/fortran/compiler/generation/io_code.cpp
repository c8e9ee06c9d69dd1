#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/generation/statement_code.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

using IoVerb = InputOutput::Verb;

constexpr std::int64_t most_inline_elements = 0xFFFFF;

Address three_byte_number(std::int64_t value) {
    return Address::number(static_cast<std::int32_t>(std::min<std::int64_t>(value, 0xFFFFFF)));
}

std::int32_t standard_unit(IoVerb verb) {
    if (verb == IoVerb::read) {
        return 5;
    }
    return verb == IoVerb::print ? 6 : 7;
}

std::optional<IoEntry> positioning_entry(IoVerb verb) {
    switch (verb) {
    case IoVerb::find:
        return IoEntry::find;
    case IoVerb::backspace:
        return IoEntry::backspace;
    case IoVerb::rewind:
        return IoEntry::rewind;
    case IoVerb::end_file:
        return IoEntry::end_file;
    default:
        return std::nullopt;
    }
}

} // namespace

void IoCode::load_entry() {
    code_.storage(Op::l, reg::entry, code_.address_of(code_.outside("IBCOM#", false)));
}

// IBCOM# keeps every register but 14, so register 15 serves for a whole list.
void IoCode::enter(IoEntry entry) {
    code_.align_to_word();
    code_.storage(Op::bal, reg::link, Address::at(reg::entry, 4 * static_cast<std::int32_t>(entry)));
    evaluator_.forget();
}

void IoCode::initialize() {
    load_entry();
    enter(IoEntry::initialize);
}

void IoCode::announce(IoEntry entry, std::string_view text) {
    load_entry();
    enter(entry);
    Bytes message{static_cast<Byte>(text.size())};
    append(message, ebcdic::encode(text));
    code_.inline_bytes(message);
}

IoCode::UnitWord IoCode::unit_word(const InputOutput& statement) {
    const Node number =
        statement.unit ? integer_operand(unit_, *statement.unit) : integer_node(standard_unit(statement.verb));
    UnitWord word = number.kind == Node::Kind::constant ? UnitWord{0, three_byte_number(number.value)}
                                                        : UnitWord{unit_flag::variable, evaluator_.in_storage(number)};
    if (statement.record) {
        evaluator_.load_integer(reg::result, index_node(unit_, *statement.record));
    }
    word.flags |=
        static_cast<Byte>((statement.record ? unit_flag::direct : 0) | (statement.at_end ? unit_flag::at_end : 0) |
                          (statement.on_error ? unit_flag::on_error : 0));
    return word;
}

void IoCode::add_exits(const InputOutput& statement) {
    for (const std::optional<Label>& exit : {statement.at_end, statement.on_error}) {
        if (exit) {
            code_.inline_address(0, unit_.branch_target(*exit));
        }
    }
}

Address IoCode::labelled_format(const Label& label) {
    StatementLabel& known = unit_.labels[label.number];
    if (known.kind == StatementLabel::Kind::executable || known.kind == StatementLabel::Kind::other) {
        reject(Message::illegal_label, label.position, fmt::format("STATEMENT {} IS NOT A FORMAT", label.number));
    }
    known.refer(label);
    return known.address;
}

void IoCode::transfer(const InputOutput& statement) {
    const bool reading = statement.verb == IoVerb::read;
    const UnitWord word = unit_word(statement);
    const auto begin = [&](IoEntry entry) {
        load_entry();
        enter(entry);
        code_.inline_address(word.flags, word.address);
    };
    if (const auto entry = positioning_entry(statement.verb)) {
        begin(*entry);
        return;
    }
    const auto* name = std::get_if<Name>(&statement.format);
    if (name != nullptr && unit_.symbol(*name).role == Symbol::Role::namelist) {
        if (!statement.items.empty() || statement.record) {
            reject(Message::syntax, name->position, "A NAMELIST TAKES NO LIST AND NO RECORD NUMBER");
        }
        Symbol& list = unit_.symbol(*name);
        if (list.address.area == Area::none) {
            list.address = namelist_table(*name, list.members);
        }
        for (Symbol* member : list.members) {
            member->changed = member->changed || reading;
        }
        begin(reading ? IoEntry::read_namelist : IoEntry::write_namelist);
        code_.inline_address(0, list.address);
        add_exits(statement);
        return;
    }

    const bool formatted = !std::holds_alternative<std::monostate>(statement.format);
    if (formatted) {
        UnitWord format{format_as_text, {}};
        if (name == nullptr) {
            format.address = labelled_format(std::get<Label>(statement.format));
        } else if (const Symbol& array = unit_.variable(*name); array.is_indirect()) {
            format.flags = format_in_register;
            code_.storage(Op::l, reg::arguments, array.pointer->address);
        } else {
            format.address = array.address;
        }
        begin(reading ? IoEntry::read_formatted : IoEntry::write_formatted);
        code_.inline_address(format.flags, format.address);
    } else {
        begin(reading ? IoEntry::read_unformatted : IoEntry::write_unformatted);
    }
    add_exits(statement);
    transfer_list(statement.items, formatted, reading);
    enter(formatted ? IoEntry::formatted_end : IoEntry::unformatted_end);
}

void IoCode::transfer_list(const std::vector<ListItem>& items, bool formatted, bool reading) {
    for (const ListItem& item : items) {
        if (item.variable) {
            transfer_variable(*item.variable, formatted, reading);
        } else if (item.loop) {
            const Loop loop(unit_, evaluator_, *item.loop);
            transfer_list(item.items, formatted, reading);
            loop.close(unit_, evaluator_);
        } else {
            transfer_list(item.items, formatted, reading);
        }
    }
}

void IoCode::transfer_variable(const Expression& variable, bool formatted, bool reading) {
    const Node node = variable_node(unit_, variable);
    Symbol& symbol = *node.symbol;
    symbol.changed = symbol.changed || reading;
    const auto describe = [&](std::int64_t rest) {
        code_.inline_address(static_cast<Byte>(size_of(node.type)),
                             three_byte_number(static_cast<std::int64_t>(node.type) << 20U | rest));
    };
    if (variable.kind == Expression::Kind::reference || !symbol.is_array()) {
        evaluator_.load_address(reg::arguments, node);
        if (node.calls) {
            load_entry();
        }
        enter(formatted ? IoEntry::formatted_item : IoEntry::unformatted_item);
        describe(reg::arguments << 12U);
        return;
    }
    const bool in_registers = symbol.dummy || symbol.elements() > most_inline_elements;
    if (in_registers) {
        evaluator_.load_integer(reg::result, element_count(symbol));
        code_.storage(symbol.dummy ? Op::l : Op::la, reg::arguments, symbol.address);
    }
    enter(formatted ? IoEntry::formatted_array : IoEntry::unformatted_array);
    code_.inline_address(in_registers ? array_in_registers : 0, in_registers ? Address{} : symbol.address);
    describe(in_registers ? 0 : symbol.elements());
}

// The list's name; for each variable its name, address, type, rank and bounds; and a word of zeros.
Address IoCode::namelist_table(const Name& name, const std::vector<Symbol*>& members) {
    for (const Symbol* member : members) {
        if (unit_.variable({name.position, member->name}).is_indirect()) {
            reject(Message::allocation, name.position, "THE ARGUMENT " + member->name + " CANNOT BE LISTED BY NAME");
        }
    }
    const Address table = code_.add_data(ebcdic::encode(padded(name.text, 8)), 4);
    for (const Symbol* member : members) {
        code_.add_data(ebcdic::encode(padded(member->name, 8)), 4);
        code_.set_address(code_.reserve(Area::lists, 4, 4), member->address);
        code_.add_data(Bytes{static_cast<Byte>(member->type), static_cast<Byte>(member->bounds.size()), 0, 0}, 4);
        for (const Bound& bound : member->bounds) {
            code_.add_data(word_bytes(bound.extent), 4);
        }
    }
    code_.add_data(word_bytes(0), 4);
    return table;
}

void IoCode::display(const Display& statement) {
    std::vector<Symbol*> members;
    members.reserve(statement.names.size());
    for (const Name& name : statement.names) {
        members.push_back(&unit_.variable(name));
    }
    const Address table =
        namelist_table({statement.names.front().position, fmt::format("DBG{:02}#", displays_++ % 100)}, members);
    load_entry();
    enter(IoEntry::write_namelist);
    code_.inline_address(0, three_byte_number(unit_.debugging.unit));
    code_.inline_address(0, table);
}

void IoCode::define_files(const DefineFile& statement) {
    load_entry();
    for (const DefineFile::File& file : statement.files) {
        integer_variable(unit_, file.associated_variable);
        Symbol& variable = unit_.symbol(file.associated_variable);
        if (variable.is_indirect()) {
            reject(Message::allocation, file.associated_variable.position, variable.name + " IS AN ARGUMENT");
        }
        variable.changed = true;
        enter(IoEntry::define_file);
        code_.inline_address(static_cast<Byte>(file.unit), three_byte_number(file.records));
        code_.inline_address(ebcdic::encode(file.form), three_byte_number(file.record_size));
        code_.inline_address(static_cast<Byte>(variable.type), variable.address);
    }
}

} // namespace glasshouse::language::fortran
