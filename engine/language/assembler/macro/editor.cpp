#include "engine/language/assembler/macro/editor.hpp"

#include "engine/language/assembler/syntax.hpp"

#include <algorithm>

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t deepest_copy = 8;
constexpr std::size_t most_parameters = 200;

bool is_marked_name(std::string_view text, char mark) {
    return text.starts_with(mark) && is_name(text.substr(1), card_width);
}

/// Takes a sequence symbol out of the name field of what will be the routine's next statement.
void note_sequence_symbol(Routine& routine, SourceStatement& statement) {
    if (!statement.name.starts_with('.')) {
        return;
    }
    const std::string_view name = std::exchange(statement.name, {});
    if (!is_marked_name(name, '.')) {
        statement.flag({Message::invalid_name, std::string(name)});
    } else if (!routine.sequence_symbols.emplace(name, routine.body.size()).second) {
        statement.flag({Message::sequence_symbol_defined, std::string(name)});
    }
}

std::string_view new_parameter(const Routine& macro, std::string_view text) {
    if (!is_marked_name(text, '&')) {
        throw Fault{Message::illegal_parameter, std::string(text)};
    }
    const std::string_view name = text.substr(1);
    if (name == "SYSLIST" || name == "SYSNDX" || name == "SYSECT" || name == "SYSPARM" ||
        name == macro.name_parameter || std::ranges::count(macro.parameters, name, &Parameter::name) > 0) {
        throw Fault{Message::parameter_defined, std::string(text)};
    }
    if (macro.parameters.size() == most_parameters) {
        throw Fault{Message::too_many_operands};
    }
    return name;
}

void read_parameters(Routine& macro, const SourceStatement& prototype) {
    if (!prototype.name.empty()) {
        macro.name_parameter = new_parameter(macro, prototype.name);
    }
    if (prototype.operand == ",") {
        return;
    }
    for (const std::string_view operand : split_operands(prototype.operand)) {
        const std::size_t equals = operand.find('=');
        Parameter parameter{new_parameter(macro, operand.substr(0, equals))};
        if (equals != std::string_view::npos) {
            parameter.standard_value = operand.substr(equals + 1);
        }
        macro.parameters.push_back(parameter);
    }
}

/// What the open code lists of a statement in a definition. Any fault goes with it.
SourceStatement listed_copy(SourceStatement& statement) {
    SourceStatement copy;
    copy.image = statement.image;
    copy.line = statement.line;
    copy.only_listed = true;
    copy.fault = std::move(statement.fault);
    return copy;
}

} // namespace

Editor::Editor(Source& source, TextStore& store, MacroLibrary& library, CardSource& cards, std::string_view member)
    : source_(source), store_(store), library_(library), member_(member) {
    levels_.push_back({nullptr, std::make_unique<StatementReader>(cards, store, source.operations)});
}

std::size_t Editor::step() {
    StatementReader& reader = *levels_.back().reader;
    const bool reproduced = std::exchange(reproducing_, false);
    auto statement = reproduced ? reader.next_card() : reader.next();
    if (!statement) {
        end_of_cards();
        return 1;
    }
    const std::size_t cards = statement->image.size() / card_width;
    const bool from_input = member_.empty() && levels_.size() == 1;
    (from_input ? source_.input_cards : source_.library_cards) += cards;
    if (!from_input) {
        statement->line = levels_.front().reader->cards_read();
    }
    reproducing_ = statement->is(Directive::repro);
    edit(*statement);
    return cards;
}

void Editor::end_of_cards() {
    if (levels_.size() > 1) {
        levels_.pop_back();
        return;
    }
    done_ = true;
    if (!member_.empty()) {
        source_.macros[member_].fault = Fault{Message::end_of_library, std::string(member_)};
    }
}

void Editor::edit(SourceStatement& statement) {
    const Place place = place_;
    try {
        if (place == Place::body) {
            edit_body(statement);
        } else if (place == Place::prototype && !statement.comment) {
            edit_prototype(statement);
        } else if (member_.empty()) {
            edit_open_code(statement);
        } else if (statement.is(Directive::macro)) {
            place_ = Place::prototype;
        } else if (!statement.comment) {
            done_ = true;
            source_.macros[member_].fault = Fault{Message::illegal_in_library, std::string(member_)};
        }
    } catch (const Fault& fault) {
        statement.flag(fault);
        statement.only_listed = true;
    }
    if (member_.empty() && place == Place::open_code) {
        note_definitions(source_.open_code.body.emplace_back(std::move(statement)));
        return;
    }
    if (member_.empty()) {
        source_.open_code.body.push_back(listed_copy(statement));
    } else if (place == Place::prototype && statement.fault) {
        definition_.fault = *statement.fault;
    }
    if (place == Place::body) {
        const bool last = place_ != Place::body;
        definition_.body.push_back(std::move(statement));
        if (last) {
            end_definition();
        }
    }
}

void Editor::edit_open_code(SourceStatement& statement) {
    note_sequence_symbol(source_.open_code, statement);
    if (statement.operation == nullptr) {
        return;
    }
    switch (statement.operation->directive) {
    case Directive::macro:
        place_ = Place::prototype;
        break;
    case Directive::copy:
        copy(statement);
        break;
    case Directive::opsyn:
        define_synonym(statement);
        break;
    case Directive::ictl:
        if (!source_.open_code.body.empty()) {
            throw Fault{Message::invalid_ictl};
        }
        levels_.front().reader->set_columns(statement.operand);
        break;
    case Directive::iseq:
        levels_.front().reader->set_sequence_field(statement.operand);
        break;
    case Directive::mend:
    case Directive::mexit:
        throw Fault{Message::illegal_outside_macro, std::string(statement.mnemonic)};
    case Directive::end:
        done_ = true;
        return;
    default:
        return;
    }
    statement.only_listed = true;
}

void Editor::edit_prototype(SourceStatement& statement) {
    place_ = Place::body;
    definition_ = {};
    if (!is_name(statement.mnemonic) || (!member_.empty() && statement.mnemonic != member_) ||
        (statement.operation != nullptr && !statement.is(Directive::machine))) {
        throw Fault{Message::prototype, std::string(statement.mnemonic)};
    }
    if (source_.macros.contains(statement.mnemonic)) {
        throw Fault{Message::macro_defined, std::string(statement.mnemonic)};
    }
    definition_.name = statement.mnemonic;
    read_parameters(definition_, statement);
}

void Editor::edit_body(SourceStatement& statement) {
    if (inner_definitions_ > 0) {
        statement.only_listed = true;
        inner_definitions_ += statement.is(Directive::macro) ? 1U : 0U;
        inner_definitions_ -= statement.is(Directive::mend) ? 1U : 0U;
        return;
    }
    note_sequence_symbol(definition_, statement);
    if (statement.is(Directive::mend)) {
        place_ = Place::open_code;
    } else if (statement.is(Directive::copy)) {
        statement.only_listed = true;
        copy(statement);
    } else if (statement.is(Directive::macro) || statement.is(Directive::ictl) || statement.is(Directive::iseq) ||
               statement.is(Directive::opsyn)) {
        inner_definitions_ = statement.is(Directive::macro) ? 1 : 0;
        throw Fault{Message::illegal_in_macro, std::string(statement.mnemonic)};
    }
}

void Editor::end_definition() {
    const std::string_view name = member_.empty() ? definition_.name : member_;
    if (!name.empty()) {
        if (source_.operations.find(name) != nullptr) {
            source_.operations.define(name, nullptr);
        }
        source_.macros[name] = std::move(definition_);
    }
    done_ = !member_.empty();
}

void Editor::copy(const SourceStatement& statement) {
    if (!is_name(statement.operand)) {
        throw Fault{Message::copy_name, std::string(statement.operand)};
    }
    if (levels_.size() > deepest_copy) {
        levels_.resize(1);
        throw Fault{Message::illegal_in_library, "COPY IS NESTED TOO DEEPLY"};
    }
    auto cards = library_.open(statement.operand);
    if (!cards) {
        throw Fault{Message::copy_not_found, std::string(statement.operand)};
    }
    auto reader = std::make_unique<StatementReader>(*cards, store_, source_.operations);
    levels_.push_back({std::move(cards), std::move(reader)});
}

void Editor::define_synonym(const SourceStatement& statement) {
    const bool deleting = statement.operand.empty() || statement.operand == ",";
    const Operation* meaning = source_.operations.find(deleting ? statement.name : statement.operand);
    if (!is_name(statement.name) || meaning == nullptr) {
        throw Fault{Message::illegal_opsyn};
    }
    source_.operations.define(statement.name, deleting ? nullptr : meaning);
}

void Editor::note_definitions(const SourceStatement& statement) {
    if (statement.is(Directive::extrn) || statement.is(Directive::wxtrn)) {
        for (const std::string_view name : split_operands(statement.operand)) {
            source_.definitions.emplace(name, &statement);
        }
    } else if (!statement.only_listed && !statement.is(Directive::title) && is_name(statement.name)) {
        // The name of a macro instruction yields to a statement that defines it outright.
        const auto [place, fresh] = source_.definitions.emplace(statement.name, &statement);
        if (!fresh && place->second->operation == nullptr) {
            place->second = &statement;
        }
    }
}

} // namespace glasshouse::language::assembler
