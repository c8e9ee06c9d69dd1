#pragma once

#include "engine/language/object/module.hpp"

namespace glasshouse::language::object {

/// Gathers a module from its cards, whoever punched them.
class DeckReader {
public:
    enum class Result { taken, invalid, ended };

    static bool is_object_card(ByteView card) { return !card.empty() && card[0] == 0x02; }

    Result add(ByteView card);
    /// Whether cards have come since the last module was taken.
    bool begun() const { return begun_; }
    Module take();

private:
    bool add_symbols(ByteView card, ByteView data);
    void add_end(ByteView card);

    Module module_;
    bool begun_ = false;
};

/// Adds the items of an RLD card or record. False if the last is cut short.
bool read_relocations(ByteView data, std::vector<Relocation>& relocations);
/// An item's flag byte, without the bit that joins it to the next.
Byte relocation_flags(const Relocation& item);

} // namespace glasshouse::language::object
