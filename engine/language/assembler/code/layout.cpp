#include "engine/language/assembler/code/layout.hpp"

#include <algorithm>

namespace glasshouse::language::assembler {

namespace {

constexpr Operation pooled_literal{.directive = Directive::literal};

bool is_omitted(std::string_view operand) {
    return operand.empty() || operand == ",";
}

bool refers_to_counter(const Constant& constant) {
    return constant.is_address() && std::ranges::any_of(constant.values, [](std::string_view value) {
               for (std::size_t at = value.find('*'); at != std::string_view::npos; at = value.find('*', at + 1)) {
                   if (at == 0 || std::string_view("(+-").find(value[at - 1]) != std::string_view::npos) {
                       return true;
                   }
               }
               return false;
           });
}

} // namespace

void Layout::add(const Statement& statement) {
    PlacedStatement& placed = program_.statements.emplace_back(PlacedStatement{statement});
    if (statement.operation == nullptr) {
        return;
    }
    Evaluator evaluator(program_, Evaluator::Pass::first, program_.latest());
    evaluator.begin_section = [&] { return placed.location = here(); };
    if (current_ != SectionId::none) {
        evaluator.location = placed.location = here();
    }
    try {
        place(placed, evaluator);
    } catch (const Fault& fault) {
        placed.failed = true;
        program_.report(fault, placed.operand);
        // With its name defined, one mistake draws one message.
        if (is_name(placed.name) && !program_.symbol(placed.name).defined()) {
            define(placed.name, placed.is(Directive::equ) ? Value{} : Value::at(placed.location, 1));
        }
    }
}

void Layout::place(PlacedStatement& statement, Evaluator& evaluator) {
    switch (statement.operation->directive) {
    case Directive::machine:
        return place_instruction(statement, evaluator, 2, statement.operation->length());
    case Directive::dc:
    case Directive::ds:
        return place_data(statement, evaluator);
    case Directive::ccw:
        return place_instruction(statement, evaluator, 8, 8);
    case Directive::cxd:
        reserve(statement, 4, 4, true);
        return define_here(statement, 4);
    case Directive::cnop:
        return place_no_operations(statement, evaluator);
    case Directive::equ:
        return equate(statement, evaluator);
    case Directive::org:
        return set_origin(statement, evaluator);
    case Directive::ltorg:
        reserve(statement, 8, 0, false);
        define_here(statement, 1);
        return begin_pool();
    case Directive::start:
        return start(statement, evaluator);
    case Directive::csect:
        return enter_section(statement, SectionKind::control);
    case Directive::dsect:
        return enter_section(statement, SectionKind::dummy);
    case Directive::com:
        return enter_section(statement, SectionKind::common);
    case Directive::dxd:
        return define_external_dummy(statement, evaluator);
    case Directive::title:
        program_.deck_name = program_.deck_name.empty() ? statement.name : program_.deck_name;
        return;
    case Directive::entry:
    case Directive::extrn:
    case Directive::wxtrn:
        declare_names(statement);
        break;
    case Directive::use:
        statement.location = statement.operand.starts_with('*') ? here() : statement.location;
        break;
    case Directive::mnote:
        note_message(statement, evaluator);
        break;
    default:
        break;
    }
    if (!statement.name.empty()) {
        program_.report({Message::illegal_name_field, std::string(statement.name)});
    }
}

Location Layout::here() {
    if (current_ == SectionId::none) {
        current_ = unnamed_section(SectionKind::control);
    }
    return {current_, program_.section(current_).counter};
}

void Layout::move_to(std::uint64_t offset) {
    if (offset >= address_limit) {
        throw Fault{Message::location_counter};
    }
    Section& section = program_.section(current_);
    section.counter = static_cast<std::uint32_t>(offset);
    section.length = std::max(section.length, section.counter);
}

void Layout::reserve(PlacedStatement& statement, std::uint32_t boundary, std::uint64_t size, bool text) {
    statement.location = here();
    const std::uint64_t start = aligned(statement.location.offset, boundary);
    move_to(start + size);
    statement.padding = static_cast<std::uint8_t>(text ? start - statement.location.offset : 0);
    statement.location.offset = static_cast<std::uint32_t>(start);
    statement.size = static_cast<std::uint32_t>(size);
    text_size_ += text ? size : 0;
}

void Layout::define(std::string_view name, const Value& value) {
    if (!is_name(name)) {
        program_.report({Message::invalid_name, std::string(name)});
        return;
    }
    Symbol& symbol = program_.symbol(name);
    if (symbol.defined()) {
        symbol.references.push_back(program_.latest());
        program_.report({Message::previously_defined, std::string(name)});
        return;
    }
    symbol.value = value;
    symbol.definition = program_.latest();
}

void Layout::define_here(const PlacedStatement& statement, std::uint32_t length) {
    if (!statement.name.empty()) {
        define(statement.name, Value::at(statement.location, length));
    }
}

void Layout::place_instruction(PlacedStatement& statement, Evaluator& evaluator, std::uint32_t boundary,
                               std::uint32_t size) {
    reserve(statement, boundary, size, true);
    define_here(statement, statement.size);
    if (statement.operand.find('=') == std::string_view::npos) {
        return;
    }
    evaluator.location = statement.location;
    std::size_t count = 0;
    for (const std::string_view operand : split_operands(statement.operand)) {
        if (operand.starts_with('=') && count < statement.literals.size()) {
            statement.literals[count++] = note_literal(operand, evaluator);
        }
    }
}

void Layout::place_data(PlacedStatement& statement, Evaluator& evaluator) {
    const bool text = statement.is(Directive::dc);
    evaluator.location = statement.location = here();
    Cursor in(statement.operand);
    std::uint64_t position = std::uint64_t{8} * statement.location.offset;
    std::uint64_t start = 0;
    std::uint32_t boundary = 0;
    std::uint32_t length = 1;
    do {
        const Constant constant = read_constant(in, evaluator, text ? ConstantUse::constant : ConstantUse::storage);
        position = constant.start(position);
        if (boundary == 0) {
            start = position / 8;
            boundary = constant.boundary();
            length = constant.length_attribute();
        }
        position += constant.size();
        if (text) {
            note_externals(constant);
        }
    } while (in.take(','));
    in.expect_end();
    reserve(statement, boundary, (position + 7) / 8 - start, text);
    define_here(statement, length);
}

void Layout::place_no_operations(PlacedStatement& statement, Evaluator& evaluator) {
    Cursor in(statement.operand);
    const auto byte = static_cast<std::uint32_t>(evaluator.absolute(in, 0, 6, Message::invalid_cnop));
    in.expect(',');
    const auto word = static_cast<std::uint32_t>(evaluator.absolute(in, 4, 8, Message::invalid_cnop));
    in.expect_end();
    if (byte % 2 != 0 || word % 4 != 0 || byte >= word) {
        throw Fault{Message::invalid_cnop};
    }
    reserve(statement, 2, (word + byte - aligned(here().offset, 2) % word) % word, true);
    define_here(statement, 1);
}

void Layout::equate(PlacedStatement& statement, Evaluator& evaluator) {
    if (statement.name.empty()) {
        throw Fault{Message::illegal_name_field};
    }
    Cursor in(statement.operand);
    Value value = evaluator.expression(in);
    if (in.take(',')) {
        value.length = static_cast<std::uint32_t>(evaluator.absolute(in, 0, 65535, Message::length));
    }
    in.expect_end();
    define(statement.name, value);
}

void Layout::set_origin(PlacedStatement& statement, Evaluator& evaluator) {
    evaluator.location = statement.location = here();
    define_here(statement, 1);
    std::uint32_t offset = program_.section(current_).length;
    if (!is_omitted(statement.operand)) {
        Cursor in(statement.operand);
        const Value value = evaluator.expression(in);
        in.expect_end();
        if (value.complex() || value.section() != current_ || value.number < 0) {
            throw Fault{Message::invalid_origin};
        }
        offset = static_cast<std::uint32_t>(value.number);
    }
    move_to(offset);
    statement.location = here();
}

void Layout::note_externals(const Constant& constant) {
    if (constant.duplication == 0 || program_.section(current_).kind != SectionKind::control) {
        return;
    }
    for (const std::string_view name : constant.values) {
        if (constant.type == 'V' && is_name(name)) {
            external(name, SectionKind::external);
        } else if (constant.type == 'Q') {
            pseudo_registers_.push_back(name);
        }
    }
}

const Literal* Layout::note_literal(std::string_view operand, Evaluator& evaluator) {
    Cursor in(operand);
    in.skip();
    const Constant constant = read_constant(in, evaluator, ConstantUse::literal);
    const std::string_view text = in.since(operand.data());
    if (const auto found = pool_.find(text); found != pool_.end()) {
        return found->second;
    }
    const std::uint64_t size = (constant.size() + 7) / 8;
    if (size >= address_limit) {
        in.fail(Message::data_too_large);
    }
    note_externals(constant);
    const Literal* literal = &program_.literals.emplace_back(
        Literal{text, static_cast<std::uint32_t>(size), constant.length_attribute(), evaluator.location});
    if (!refers_to_counter(constant)) {
        pool_.emplace(text, literal);
    }
    return literal;
}

/// Those whose sizes are multiples of 8 come first, then of 4, then of 2, so that all are aligned with no gaps.
void Layout::begin_pool() {
    for (const std::uint32_t multiple : {8U, 4U, 2U, 1U}) {
        for (std::size_t index = pooled_; index < program_.literals.size(); ++index) {
            Literal& literal = program_.literals[index];
            if (literal.size % multiple == 0 && (multiple == 8 || literal.size % (2 * multiple) != 0)) {
                pooling_.push_back(&literal);
            }
        }
    }
    pooled_ = program_.literals.size();
    pool_ = decltype(pool_)();
}

void Layout::begin_last_pool() {
    begin_pool();
    if (pooling()) {
        current_ = first_control_ == SectionId::none ? current_ : first_control_;
        Section& section = program_.section(current_);
        section.counter = static_cast<std::uint32_t>(aligned(section.length, 8));
    }
}

void Layout::place_literal() {
    Literal& literal = *pooling_.front();
    pooling_.pop_front();
    const std::string_view image = program_.store.keep(std::string(15, ' ').append(literal.text));
    const std::uint32_t line = program_.statements.back().line;
    PlacedStatement& statement = program_.statements.emplace_back(
        PlacedStatement{{.image = image, .operand = literal.text, .operation = &pooled_literal, .line = line}});
    statement.literals[0] = &literal;
    try {
        literal.location = here();
        reserve(statement, 1, literal.size, true);
    } catch (const Fault& fault) {
        statement.failed = true;
        program_.report(fault);
    }
}

/// MNOTE. The listing shows only its severity and its text.
void Layout::note_message(PlacedStatement& statement, Evaluator& evaluator) {
    Cursor in(statement.operand);
    std::optional<unsigned> severity;
    if (in.peek() != '\'') {
        if (!in.take('*')) {
            severity = in.peek() == ',' ? 1 : evaluator.absolute(in, 0, 255, Message::invalid_operand);
        }
        in.expect(',');
    }
    std::string shown = std::string(15, ' ').append(in.since(statement.operand.data()));
    const std::string text = unpaired(in.quoted());
    in.expect_end();
    if (statement.generated) {
        statement.image = program_.store.keep(shown.append(text));
    }
    if (severity) {
        program_.diagnostics.report(program_.latest(), {Message::mnote, text}, {}, severity);
    }
}

} // namespace glasshouse::language::assembler
