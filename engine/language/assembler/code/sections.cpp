// The first pass's work on sections and on symbols that other modules share.

#include "engine/language/assembler/code/layout.hpp"

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t most_sections = 4000;

} // namespace

SectionId Layout::add_section(std::string_view name, SectionKind kind) {
    // The three unnamed sections always have room, since there may be no statement to refuse them.
    if (!name.empty() && program_.sections.size() >= most_sections) {
        throw Fault{Message::esd_overflow, std::string(name)};
    }
    program_.sections.push_back({.name = name, .kind = kind, .statement = program_.latest()});
    const auto id = static_cast<SectionId>(program_.sections.size());
    if (kind == SectionKind::control && first_control_ == SectionId::none) {
        first_control_ = id;
    }
    return id;
}

SectionId Layout::unnamed_section(SectionKind kind) {
    SectionId& id = unnamed_[kind];
    if (id == SectionId::none) {
        id = add_section({}, kind);
    }
    return id;
}

void Layout::start(PlacedStatement& statement, Evaluator& evaluator) {
    const bool late = first_control_ != SectionId::none;
    enter_section(statement, SectionKind::control);
    if (late) {
        throw Fault{Message::illegal_start};
    }
    if (!statement.operand.empty() && statement.operand != ",") {
        Cursor in(statement.operand);
        const auto origin =
            static_cast<std::uint32_t>(evaluator.absolute(in, 0, address_limit - 8, Message::invalid_origin));
        in.expect_end();
        first_origin_ = origin;
    }
}

void Layout::enter_section(PlacedStatement& statement, SectionKind kind) {
    std::string_view name = statement.name;
    if (!name.empty() && !is_name(name)) {
        program_.report({Message::invalid_name, std::string(std::exchange(name, {}))});
    }
    if (name.empty()) {
        current_ = unnamed_section(kind);
    } else if (Symbol& symbol = program_.symbol(name); !symbol.defined()) {
        current_ = add_section(name, kind);
        define(name, Value::at(here(), 1));
    } else {
        symbol.references.push_back(program_.latest());
        const bool resumed = !symbol.value.absolute() && !symbol.value.complex() &&
                             program_.section(symbol.value.section()).name == name &&
                             program_.section(symbol.value.section()).kind == kind;
        if (!resumed) {
            program_.report({Message::previously_defined, std::string(name)});
        }
        current_ = resumed ? symbol.value.section() : unnamed_section(kind);
    }
    statement.location = here();
    section_name_ = kind == SectionKind::common ? section_name_ : name;
}

void Layout::define_external_dummy(const PlacedStatement& statement, Evaluator& evaluator) {
    if (!is_name(statement.name)) {
        throw Fault{Message::invalid_name, std::string(statement.name)};
    }
    Cursor in(statement.operand);
    std::uint64_t position = 0;
    std::uint32_t boundary = 0;
    do {
        const Constant constant = read_constant(in, evaluator, ConstantUse::storage);
        boundary = boundary == 0 ? constant.boundary() : boundary;
        position = constant.start(position) + constant.size();
    } while (in.take(','));
    in.expect_end();
    if (position / 8 >= address_limit) {
        throw Fault{Message::location_counter};
    }
    const SectionId id = add_section(statement.name, SectionKind::external_dummy);
    Section& section = program_.section(id);
    section.length = static_cast<std::uint32_t>((position + 7) / 8);
    section.boundary = boundary;
    section.pseudo_register = true;
    define(statement.name, Value::at({id, 0}, 1));
}

SectionId Layout::external(std::string_view name, SectionKind kind) {
    if (const auto found = program_.externals.find(name); found != program_.externals.end()) {
        if (kind == SectionKind::weak_external) {
            program_.section(found->second).kind = kind;
        }
        return found->second;
    }
    const SectionId id = add_section(name, kind);
    program_.externals.emplace(name, id);
    return id;
}

/// ENTRY, EXTRN and WXTRN.
void Layout::declare_names(const PlacedStatement& statement) {
    if (statement.operand.empty()) {
        throw Fault{Message::missing_operand};
    }
    for (const std::string_view name : split_operands(statement.operand)) {
        if (!is_name(name)) {
            program_.report({Message::invalid_symbol, std::string(name), name.data()}, statement.operand);
        } else if (statement.is(Directive::entry)) {
            if (program_.entries.size() >= most_sections) {
                throw Fault{Message::esd_overflow, std::string(name)};
            }
            program_.entries.emplace_back(name, program_.latest());
        } else if (program_.symbol(name).defined()) {
            program_.report({Message::external_name, std::string(name), name.data()}, statement.operand);
        } else {
            const auto kind = statement.is(Directive::wxtrn) ? SectionKind::weak_external : SectionKind::external;
            define(name, Value::at({external(name, kind), 0}, 1));
        }
    }
}

void Layout::finish() {
    for (const std::string_view name : pseudo_registers_) {
        const auto found = program_.symbols.find(name);
        if (found != program_.symbols.end() && found->second.value.terms[0] > 0) {
            Section& section = program_.section(found->second.value.section());
            section.pseudo_register =
                section.pseudo_register || (section.kind == SectionKind::dummy && section.name == name);
        }
    }
    std::uint64_t next = first_origin_;
    std::uint16_t esd = 0;
    for (Section& section : program_.sections) {
        if (section.kind != SectionKind::dummy || section.pseudo_register) {
            section.esd = object::EsdId{++esd};
        }
        if (section.kind != SectionKind::control) {
            continue;
        }
        next = aligned(next, 8);
        if (next + section.length > address_limit) {
            program_.diagnostics.report(section.statement, {Message::location_counter, std::string(section.name)});
            next = 0;
        }
        section.origin = static_cast<std::uint32_t>(next);
        next += section.length;
    }
}

} // namespace glasshouse::language::assembler
