#include "engine/language/assembler/code/encoder.hpp"

#include "engine/core/ebcdic.hpp"

namespace glasshouse::language::assembler {

namespace {

object::Symbol dictionary_item(const Section& section) {
    using object::SymbolKind;
    object::Symbol item{
        .name = std::string(section.name), .id = section.esd, .address = section.origin, .length = section.length};
    switch (section.kind) {
    case SectionKind::control:
        item.kind = section.name.empty() ? SymbolKind::private_code : SymbolKind::section;
        break;
    case SectionKind::common:
        item.kind = SymbolKind::common;
        break;
    case SectionKind::external:
        item.kind = SymbolKind::external;
        break;
    case SectionKind::weak_external:
        item.kind = SymbolKind::weak_external;
        break;
    default:
        item.kind = SymbolKind::pseudo_register;
        item.alignment = static_cast<Byte>(section.boundary - 1);
    }
    return item;
}

bool makes_text(const Statement& statement) {
    using enum Directive;
    const Directive directive = statement.operation->directive;
    return directive == machine || directive == dc || directive == literal || directive == ccw || directive == cxd ||
           directive == cnop;
}

bool shows_location(const Statement& statement) {
    using enum Directive;
    const Directive directive = statement.operation->directive;
    return makes_text(statement) || directive <= com || directive == ds || directive == org || directive == ltorg;
}

} // namespace

Encoder::Encoder(Program& program, const Options& options) : program_(program), options_(options) {
    list_external_symbols();
}

/// In the order of the statements that name them.
void Encoder::list_external_symbols() {
    std::unordered_set<std::string_view> entered;
    auto entry = program_.entries.begin();
    const auto add_entries_before = [&](StatementNumber limit) {
        for (; entry != program_.entries.end() && entry->second < limit; ++entry) {
            const auto symbol = entry_symbol(entry->first, entry->second);
            if (symbol && entered.insert(entry->first).second) {
                module_.symbols.push_back(*symbol);
            }
        }
    };
    for (const Section& section : program_.sections) {
        add_entries_before(section.statement);
        if (section.esd != object::EsdId{}) {
            module_.symbols.push_back(dictionary_item(section));
        }
    }
    add_entries_before(program_.latest() + 1);
}

std::optional<object::Symbol> Encoder::entry_symbol(std::string_view name, StatementNumber number) {
    Symbol& symbol = program_.symbol(name);
    symbol.references.push_back(number);
    const Value value = program_.relocated(symbol.value);
    if (value.absolute() || value.complex() || program_.section(value.section()).kind != SectionKind::control) {
        program_.diagnostics.report(number,
                                    {symbol.defined() ? Message::entry : Message::undefined_symbol, std::string(name)});
        return std::nullopt;
    }
    const Section& section = program_.section(value.section());
    if (section.name == name) {
        return std::nullopt;
    }
    return object::Symbol{std::string(name), object::SymbolKind::label, section.esd,
                          static_cast<std::uint32_t>(value.number) % address_limit};
}

const Encoded& Encoder::encode(StatementNumber number) {
    number_ = number;
    statement_ = &program_.statements[number - 1];
    encoded_.location.reset();
    encoded_.addresses = {};
    encoded_.code.clear();
    if (statement_->operation == nullptr) {
        return encoded_;
    }
    if (shows_location(*statement_)) {
        encoded_.location = program_.address(statement_->location);
    }
    encoded_.code.resize(makes_text(*statement_) ? statement_->size : 0);
    Evaluator evaluator(program_, Evaluator::Pass::second, number);
    evaluator.location = statement_->location;
    const std::size_t relocations = module_.relocations.size();
    bool sound = !statement_->failed;
    try {
        Cursor in(statement_->operand);
        if (sound) {
            dispatch(in, evaluator);
        }
    } catch (const Fault& fault) {
        sound = false;
        if (!evaluator.spoiled()) {
            warn(fault);
        }
    }
    if (!sound || evaluator.spoiled()) {
        std::ranges::fill(encoded_.code, 0);
        encoded_.addresses = {};
        module_.relocations.resize(relocations);
    }
    add_text();
    return encoded_;
}

void Encoder::dispatch(Cursor& in, Evaluator& evaluator) {
    switch (statement_->operation->directive) {
    case Directive::machine:
        return instruction(in, evaluator);
    case Directive::dc:
    case Directive::literal:
        return constants(in, evaluator);
    case Directive::ccw:
        return channel_command(in, evaluator);
    case Directive::cxd:
        return add_relocation({}, statement_->location.offset, 4, object::ConstantKind::cumulative_length);
    case Directive::cnop:
        for (std::size_t at = 0; at < encoded_.code.size(); at += 2) {
            encoded_.code[at] = 0x07;
        }
        return;
    case Directive::equ:
        encoded_.location = static_cast<std::uint32_t>(evaluator.expression(in).number);
        return;
    case Directive::use:
        encoded_.location = static_cast<std::uint32_t>(evaluator.expression(in).number);
        in = Cursor(statement_->operand);
        return bases_.use(in, evaluator);
    case Directive::drop:
        return bases_.drop(in, evaluator);
    case Directive::punch: {
        const std::string text = unpaired(in.quoted());
        in.expect_end();
        if (text.size() > card_width) {
            in.fail(Message::data_too_large);
        }
        return punch(text);
    }
    case Directive::repro:
        return punch(statement_->operand);
    case Directive::end:
        return end(in, evaluator);
    default:
        return;
    }
}

void Encoder::end(Cursor& in, Evaluator& evaluator) {
    if (in.done() || in.peek() == ',') {
        return;
    }
    const Value value = evaluator.expression(in);
    if (!in.take(',')) {
        in.expect_end();
    }
    if (value.absolute() || value.complex()) {
        in.fail(Message::relocatability);
    }
    const Section& section = program_.section(value.section());
    encoded_.location = static_cast<std::uint32_t>(value.number) % address_limit;
    if (section.kind == SectionKind::control) {
        module_.entry = {.section = section.esd, .address = *encoded_.location};
    } else if (section.kind == SectionKind::external) {
        module_.entry = {.name = std::string(section.name)};
    } else {
        in.fail(Message::relocatability);
    }
}

void Encoder::punch(std::string_view text) {
    auto& cards = statement_->location.section == SectionId::none ? cards_before_ : cards_within_;
    ebcdic::store(cards.emplace_back(card_width), 0, card_width, text);
}

void Encoder::add_text() {
    if (encoded_.code.empty() && statement_->padding == 0) {
        return;
    }
    const Section& section = program_.section(statement_->location.section);
    if (section.kind != SectionKind::control) {
        return;
    }
    const std::uint32_t address = *encoded_.location - statement_->padding;
    auto& text = module_.text;
    if (text.empty() || text.back().section != section.esd ||
        text.back().address + text.back().bytes.size() != address) {
        text.push_back({section.esd, address, {}});
    }
    text.back().bytes.resize(text.back().bytes.size() + statement_->padding);
    append(text.back().bytes, encoded_.code);
}

void Encoder::warn(const Fault& fault) {
    program_.diagnostics.report(number_, fault, statement_->operand);
}

std::vector<Bytes> Encoder::deck() const {
    std::vector<Bytes> cards = object::punch(module_, program_.deck_name);
    cards.insert(cards.end() - 1, cards_within_.begin(), cards_within_.end());
    cards.insert(cards.begin(), cards_before_.begin(), cards_before_.end());
    return cards;
}

} // namespace glasshouse::language::assembler
