// The first pass. It sees the whole unit before any code is made, so the order of declarations does not matter.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/analysis/unit.hpp"
#include "engine/language/fortran/compiler/limits.hpp"

#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

using Role = Symbol::Role;

std::string format_text(const std::vector<FormatItem>& items) {
    std::string text = "(";
    for (const FormatItem& item : items) {
        text += text.size() > 1 ? "," : "";
        if (item.code == 'H') {
            text += fmt::format("{}H{}", item.text.size(), item.text);
        } else if (item.code == 'X') {
            text += fmt::format("{}X", item.width);
        } else if (item.code == 'P') {
            text += fmt::format("{}P", item.count);
        } else if (item.code == '/') {
            text += '/';
        } else {
            text += item.count > 1 ? std::to_string(item.count) : "";
            text += item.code == '(' ? format_text(item.items) : fmt::format("{}{}", item.code, item.width);
            text += item.places ? fmt::format(".{}", *item.places) : "";
        }
    }
    return text + ')';
}

StatementLabel* define_label(Unit& unit, const Label& label, StatementLabel::Kind kind) {
    StatementLabel& known = unit.labels[label.number];
    if (known.kind != StatementLabel::Kind::undefined) {
        unit.note(Message::duplicate_label, label.position, std::to_string(label.number));
        return nullptr;
    }
    known.kind = kind;
    known.position = label.position;
    return &known;
}

class Declarer {
public:
    Declarer(Unit& unit, Position position, bool first) : unit_(unit), position_(position), first_(first) {}

    template <typename Other>
    void operator()(const Other& /*statement*/) const {}

    void operator()(const Dimension& statement) const {
        for (const Declarator& array : statement.arrays) {
            dimension(array);
        }
    }

    void operator()(const TypeStatement& statement) const {
        for (const TypeStatement::Item& item : statement.items) {
            Symbol& symbol = dimension(item.declarator);
            if (symbol.typed && symbol.type != data_type(item.type)) {
                reject(Message::id_conflict, item.declarator.name.position, symbol.name + " HAS A TYPE ALREADY");
            }
            symbol.type = data_type(item.type);
            symbol.typed = true;
        }
    }

    void operator()(const Implicit& statement) const {
        for (const Implicit::Rule& rule : statement.rules) {
            for (const char letter : rule.letters) {
                unit_.set_implicit_type(letter, data_type(rule.type));
            }
        }
    }

    void operator()(const Common& statement) const {
        for (const Common::Block& block : statement.blocks) {
            const std::string name = block.name ? block.name->text : "";
            CommonBlock& known =
                unit_.commons.try_emplace(name, CommonBlock{unit_.code.outside(name, true)}).first->second;
            for (const Declarator& member : block.members) {
                Symbol& symbol = dimension(member);
                if (symbol.in_common) {
                    reject(Message::id_conflict, member.name.position, symbol.name + " IS IN COMMON ALREADY");
                }
                claim(member.name, Role::variable).in_common = true;
                known.members.push_back(&symbol);
            }
        }
    }

    void operator()(const Equivalence& statement) const {
        for (const std::vector<Expression>& group : statement.groups) {
            for (const Expression& member : group) {
                claim(name_of(member), Role::variable).equivalenced = true;
            }
            unit_.equivalences.push_back(group);
        }
    }

    void operator()(const External& statement) const {
        for (const Name& name : statement.names) {
            claim(name, Role::procedure).external = true;
        }
    }

    void operator()(const Namelist& statement) const {
        for (const Namelist::Group& group : statement.groups) {
            Symbol& list = claim(group.name, Role::namelist);
            for (const Name& member : group.members) {
                if (list.members.size() == limit::namelist_variables) {
                    reject(Message::too_large, member.position,
                           fmt::format("MORE THAN {} VARIABLES IN A NAMELIST", limit::namelist_variables));
                }
                list.members.push_back(&claim(member, Role::variable));
            }
        }
    }

    void operator()(const BlockData& /*statement*/) const {
        require_first();
        unit_.kind = Unit::Kind::block_data;
        unit_.entries.front().name.text = "BLK DATA";
    }

    void operator()(const Subprogram& statement) const {
        if (statement.kind != Subprogram::Kind::entry) {
            require_first();
            unit_.kind = statement.kind == Subprogram::Kind::function ? Unit::Kind::function : Unit::Kind::subroutine;
            unit_.entries.clear();
        } else if (unit_.kind != Unit::Kind::function && unit_.kind != Unit::Kind::subroutine) {
            reject(Message::illegal_statement, position_, "ENTRY BELONGS IN A SUBPROGRAM");
        }
        admit_entry(statement);
        Entry& entry = unit_.entries.emplace_back(Entry{statement.name});
        if (unit_.kind == Unit::Kind::function) {
            entry.result = &claim(statement.name, Role::variable);
            entry.result->result = true;
            if (statement.type) {
                entry.result->type = data_type(*statement.type);
                entry.result->typed = true;
            }
        }
        for (const Subprogram::Parameter& parameter : statement.parameters) {
            if (parameter.name.text != "*") {
                Symbol& symbol = unit_.symbol(parameter.name);
                symbol.dummy = true;
                symbol.by_location = symbol.by_location || parameter.by_location;
                entry.parameters.push_back(&symbol);
            }
        }
    }

    void operator()(const Debug& statement) const {
        Debugging& debugging = unit_.debugging;
        for (const Debug::Option& option : statement.options) {
            const std::string& keyword = option.keyword.text;
            if (keyword == "UNIT") {
                debugging.unit = static_cast<std::int32_t>(parse_number(option.operands.front().text).value());
            } else if (keyword == "TRACE" || keyword == "SUBTRACE") {
                (keyword == "TRACE" ? debugging.trace : debugging.subtrace) = true;
            } else {
                auto& names = (keyword == "INIT" ? debugging.assignments : debugging.subscripts).emplace();
                for (const Expression& name : option.operands) {
                    names.insert(name.text);
                }
            }
        }
    }

    void operator()(const At& statement) const {
        if (!unit_.debugging.packets.insert(statement.statement.number).second) {
            reject(Message::duplicate_label, statement.statement.position, "IT HAS A DEBUG PACKET ALREADY");
        }
    }

private:
    void require_first() const {
        if (!first_) {
            reject(Message::order, position_, "THIS STATEMENT MUST BE THE FIRST, OR FOLLOW AN END");
        }
    }

    void admit_entry(const Subprogram& statement) const {
        unit_.dummy_arguments += statement.parameters.size();
        if (unit_.entries.size() == limit::entries || unit_.dummy_arguments > limit::dummy_arguments) {
            reject(Message::too_large, position_,
                   fmt::format("MORE THAN {} ENTRIES OR {} ARGUMENTS", limit::entries, limit::dummy_arguments));
        }
        for (const Entry& earlier : unit_.entries) {
            if (earlier.name.text == statement.name.text) {
                reject(Message::id_conflict, statement.name.position, earlier.name.text + " IS AN ENTRY ALREADY");
            }
        }
    }

    Symbol& claim(const Name& name, Role role) const {
        Symbol& symbol = unit_.symbol(name);
        if (symbol.role != Role::open && symbol.role != role) {
            reject(Message::id_conflict, name.position, name.text + " HAS ANOTHER USE");
        }
        symbol.role = role;
        return symbol;
    }

    Symbol& dimension(const Declarator& declarator) const {
        Symbol& symbol = unit_.symbol(declarator.name);
        if (declarator.bounds.empty()) {
            return symbol;
        }
        if (symbol.is_array()) {
            unit_.note(Message::dimensioned_before, declarator.name.position, symbol.name);
            return symbol;
        }
        claim(declarator.name, Role::variable).position = declarator.name.position;
        for (const Expression& bound : declarator.bounds) {
            if (bound.kind == Expression::Kind::name) {
                symbol.bounds.push_back({1, &claim(name_of(bound), Role::variable)});
                continue;
            }
            const auto extent = static_cast<std::int32_t>(parse_number(bound.text).value());
            if (extent == 0) {
                unit_.note(Message::size, bound.position, "A DIMENSION IS AT LEAST 1");
            }
            symbol.bounds.push_back({std::max(extent, 1)});
        }
        return symbol;
    }

    Unit& unit_;
    Position position_;
    bool first_;
};

} // namespace

void declare(Unit& unit, const Statement& statement, bool first) {
    if (const auto* format = std::get_if<Format>(&statement.action)) {
        if (StatementLabel* label = define_label(unit, *statement.label, StatementLabel::Kind::format)) {
            label->address = unit.code.add_data(ebcdic::encode(format_text(format->items)), 1);
        }
    } else if (statement.label) {
        define_label(unit, *statement.label,
                     is_executable(statement.action) ? StatementLabel::Kind::executable : StatementLabel::Kind::other);
    }
    std::visit(Declarer(unit, statement.position, first), statement.action);
}

void declare_faulty(Unit& unit, const Statement& statement) {
    if (statement.label) {
        define_label(unit, *statement.label, StatementLabel::Kind::faulty);
    }
}

} // namespace glasshouse::language::fortran
