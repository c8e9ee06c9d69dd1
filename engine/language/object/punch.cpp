#include "engine/core/ebcdic.hpp"
#include "engine/language/object/deck_reader.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::object {

namespace {

constexpr std::size_t data_column = 16;
constexpr std::size_t data_size = 56;
constexpr std::size_t symbol_size = 16;

class Deck {
public:
    explicit Deck(std::string_view name) : name_(name.substr(0, 4)) {}

    Bytes& add(std::string_view kind) {
        Bytes& card = cards.emplace_back(80, ebcdic::blank);
        card[0] = 0x02;
        ebcdic::store(card, 1, 3, kind);
        const std::string count = fmt::format("{:08}", cards.size());
        ebcdic::store(card, 72, 8, name_ + count.substr(name_.size()));
        return card;
    }

    std::vector<Bytes> cards;

private:
    std::string name_;
};

void store_symbol(std::span<Byte> item, const Symbol& symbol) {
    ebcdic::store(item, 0, 8, symbol.name);
    item[8] = static_cast<Byte>(symbol.kind);
    store24(item, 9, symbol.address);
    if (symbol.kind == SymbolKind::pseudo_register) {
        item[12] = symbol.alignment;
    }
    if (symbol.kind == SymbolKind::label) {
        store24(item, 13, static_cast<std::size_t>(symbol.id));
    } else if (symbol.kind != SymbolKind::external && symbol.kind != SymbolKind::weak_external) {
        store24(item, 13, symbol.length);
    }
}

void punch_symbols(Deck& deck, std::span<const Symbol> symbols) {
    while (!symbols.empty()) {
        const auto some = symbols.first(std::min<std::size_t>(symbols.size(), 3));
        Bytes& card = deck.add("ESD");
        store16(card, 10, some.size() * symbol_size);
        const auto numbered = std::ranges::find_if(some, [](const Symbol& s) { return s.kind != SymbolKind::label; });
        if (numbered != some.end()) {
            store16(card, 14, static_cast<std::size_t>(numbered->id));
        }
        for (std::size_t index = 0; index < some.size(); ++index) {
            store_symbol(std::span(card).subspan(data_column + index * symbol_size, symbol_size), some[index]);
        }
        symbols = symbols.subspan(some.size());
    }
}

void punch_text(Deck& deck, const Text& text) {
    for (std::size_t done = 0; done < text.bytes.size(); done += data_size) {
        const auto some = std::span(text.bytes).subspan(done, std::min(data_size, text.bytes.size() - done));
        Bytes& card = deck.add("TXT");
        store24(card, 5, text.address + done);
        store16(card, 10, some.size());
        store16(card, 14, static_cast<std::size_t>(text.section));
        std::ranges::copy(some, card.begin() + data_column);
    }
}

/// An item with the same two identifiers as the one before leaves them out, and that one's last flag bit says so.
void punch_relocations(Deck& deck, std::span<const Relocation> relocations) {
    while (!relocations.empty()) {
        Bytes& card = deck.add("RLD");
        std::size_t at = data_column;
        for (const Relocation* last = nullptr; !relocations.empty(); relocations = relocations.subspan(1)) {
            const Relocation& item = relocations.front();
            const bool same = last != nullptr && last->target == item.target && last->section == item.section;
            if (at + (same ? 4 : 8) > data_column + data_size) {
                break;
            }
            if (same) {
                card[at - 4] |= 1U;
            } else {
                store16(card, at, static_cast<std::size_t>(item.target));
                store16(card, at + 2, static_cast<std::size_t>(item.section));
                at += 4;
            }
            card[at] = relocation_flags(item);
            store24(card, at + 1, item.address);
            at += 4;
            last = &item;
        }
        store16(card, 10, at - data_column);
    }
}

} // namespace

std::vector<Bytes> punch(const Module& module, std::string_view deck_name) {
    Deck deck(deck_name);
    punch_symbols(deck, module.symbols);
    for (const Text& text : module.text) {
        punch_text(deck, text);
    }
    punch_relocations(deck, module.relocations);
    Bytes& end = deck.add("END");
    if (module.entry && module.entry->name.empty()) {
        store24(end, 5, module.entry->address);
        store16(end, 14, static_cast<std::size_t>(module.entry->section));
    } else if (module.entry) {
        ebcdic::store(end, data_column, 8, module.entry->name);
    }
    return std::move(deck.cards);
}

} // namespace glasshouse::language::object
