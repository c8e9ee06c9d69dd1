#include "engine/language/object/deck_reader.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::language::object {

namespace {

constexpr std::uint16_t two_blanks = 0x4040;
constexpr std::uint32_t three_blanks = 0x404040;

bool is_known(SymbolKind kind) {
    return kind == SymbolKind::weak_external || (kind <= SymbolKind::pseudo_register && kind != SymbolKind{3});
}

} // namespace

DeckReader::Result DeckReader::add(ByteView card) {
    if (card.size() < 72) {
        return Result::invalid;
    }
    begun_ = true;
    const std::string kind = ebcdic::load(card, 1, 3);
    if (kind == "END") {
        add_end(card);
        return Result::ended;
    }
    const std::size_t count = load16(card, 10);
    if (count > 56) {
        return Result::invalid;
    }
    const ByteView data = card.subspan(16, count);
    if (kind == "TXT") {
        const EsdId section{load16(card, 14)};
        const std::uint32_t address = load24(card, 5);
        if (module_.text.empty() || module_.text.back().section != section ||
            module_.text.back().address + module_.text.back().bytes.size() != address) {
            module_.text.push_back({section, address, {}});
        }
        append(module_.text.back().bytes, data);
        return Result::taken;
    }
    const bool good = kind == "SYM" || (kind == "ESD" && add_symbols(card, data)) ||
                      (kind == "RLD" && read_relocations(data, module_.relocations));
    return good ? Result::taken : Result::invalid;
}

bool DeckReader::add_symbols(ByteView card, ByteView data) {
    std::uint16_t next_id = load16(card, 14);
    // The count may leave out the unused end of an external reference.
    for (std::size_t at = 0; at < std::min<std::size_t>(data.size(), 48); at += 16) {
        const ByteView item = card.subspan(16 + at, 16);
        Symbol symbol{ebcdic::load(item, 0, 8), SymbolKind{item[8]}, {}, load24(item, 9), load24(item, 13)};
        if (!is_known(symbol.kind)) {
            return false;
        }
        if (symbol.kind == SymbolKind::label) {
            symbol.id = EsdId{load16(item, 14)};
            symbol.length = 0;
        } else {
            symbol.id = EsdId{next_id++};
        }
        if (symbol.kind == SymbolKind::external || symbol.kind == SymbolKind::weak_external) {
            symbol.address = symbol.length = 0;
        } else if (symbol.kind == SymbolKind::pseudo_register) {
            symbol.alignment = item[12] & 7U;
        }
        symbol.address = symbol.address == three_blanks ? 0 : symbol.address;
        symbol.length = symbol.length == three_blanks ? 0 : symbol.length;
        module_.symbols.push_back(std::move(symbol));
    }
    return true;
}

void DeckReader::add_end(ByteView card) {
    const std::uint16_t section = load16(card, 14);
    if (section != two_blanks && section != 0) {
        const std::uint32_t address = load24(card, 5);
        module_.entry = {{}, EsdId{section}, address == three_blanks ? 0 : address};
    } else if (card[16] != ebcdic::blank && card[16] != 0) {
        module_.entry = {ebcdic::load(card, 16, 8)};
    }
    // A compiler that works in one pass gives its section's length here.
    const auto unmeasured = std::ranges::find_if(module_.symbols, [](const Symbol& symbol) {
        return (symbol.kind == SymbolKind::section || symbol.kind == SymbolKind::private_code) && symbol.length == 0;
    });
    if (card[28] == 0 && unmeasured != module_.symbols.end()) {
        unmeasured->length = load24(card, 29);
    }
}

Module DeckReader::take() {
    begun_ = false;
    return std::exchange(module_, {});
}

bool read_relocations(ByteView data, std::vector<Relocation>& relocations) {
    Relocation item;
    for (bool joined = false; !data.empty(); data = data.subspan(4)) {
        if (data.size() < (joined ? 4U : 8U)) {
            return false;
        }
        if (!joined) {
            item.target = EsdId{load16(data, 0)};
            item.section = EsdId{load16(data, 2)};
            data = data.subspan(4);
        }
        item.kind = static_cast<ConstantKind>(data[0] >> 4U & 3U);
        item.length = static_cast<Byte>((data[0] >> 2U & 3U) + 1);
        item.negative = (data[0] & 2U) != 0;
        item.address = load24(data, 1);
        joined = (data[0] & 1U) != 0;
        relocations.push_back(item);
    }
    return true;
}

Byte relocation_flags(const Relocation& item) {
    return static_cast<Byte>(static_cast<unsigned>(item.kind) << 4U | (item.length - 1U) << 2U |
                             (item.negative ? 2U : 0U));
}

} // namespace glasshouse::language::object
