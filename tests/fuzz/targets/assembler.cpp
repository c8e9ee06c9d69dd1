// Assembler source; or after # the damage to an object deck, or after % that to a load module. All is then linked.

#include "engine/language/assembler/assembler.hpp"

#include "engine/language/linkage/linker.hpp"
#include "engine/language/linkage/listing.hpp"
#include "engine/language/object/deck_reader.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

namespace linkage = language::linkage;
using language::object::DeckReader;

constexpr std::size_t object_card_size = 80;
constexpr std::size_t longest_module_block = 1024;
constexpr std::string_view linkable_source = R"(FIRST START 8
 ENTRY INNER
 EXTRN OUTER
 WXTRN WEAK
INNER DC A(OUTER),V(SECOND),AL3(WEAK),AL2(INNER-SECOND),A(SHARED),Q(PSEUDO)
 CXD
PSEUDO DXD 2D
SECOND CSECT
 DC A(FIRST+4),C'TEXT'
 CSECT
 DC Y(*)
 COM
SHARED DS 4F
 END INNER
)";

void link_and_load(linkage::Linker& linker) {
    const linkage::Linked linked = linker.finish();
    linkage::problem_lines(linker.problems());
    const linkage::LoadModule& module = linked.module;
    if (linker.severity() == 4 || module.text.empty()) {
        return;
    }
    linkage::map_lines(linked, 0, true);
    const auto stored = linkage::store(module, {{}, module.length, linked.entry}, longest_module_block);
    const auto fetched = linkage::fetch(stored.blocks, module.length);
    require(fetched.has_value(), "a stored module can be fetched");
    require(fetched->image(0x8000) == module.image(0x8000), "a fetched module is what was stored");
}

linkage::Linker linker_of(ByteView cards) {
    linkage::Linker linker;
    DeckReader reader;
    for (; cards.size() >= object_card_size; cards = cards.subspan(object_card_size)) {
        const ByteView card = cards.first(object_card_size);
        if (DeckReader::is_object_card(card) && reader.add(card) == DeckReader::Result::ended) {
            linker.add(reader.take());
        }
    }
    if (reader.begun()) {
        linker.add(reader.take());
    }
    return linker;
}

Bytes end_to_end(const std::vector<Bytes>& pieces) {
    Bytes all;
    for (const Bytes& piece : pieces) {
        append(all, piece);
    }
    return all;
}

const Bytes& sound_deck() {
    static const Bytes cards = end_to_end(language::assembler::assemble(linkable_source).deck);
    return cards;
}

linkage::Linker from_damaged_deck(std::string_view edits) {
    static const Specimen two_decks(end_to_end({sound_deck(), sound_deck()}));
    return linker_of(two_decks.damaged(edits));
}

linkage::Linker from_damaged_module(std::string_view edits) {
    static const linkage::StoredModule sound = [] {
        const linkage::Linked linked = linker_of(sound_deck()).finish();
        return linkage::store(linked.module, {{}, linked.module.length, linked.entry}, longest_module_block);
    }();
    static const Specimen specimen(end_to_end({sound.user_data, end_to_end(sound.blocks)}));

    const Bytes bytes = specimen.damaged(edits);
    const Byte* next = bytes.data() + sound.user_data.size();
    const auto directory = linkage::DirectoryData::read({bytes.data(), next});
    std::vector<Bytes> blocks;
    for (const Bytes& block : sound.blocks) {
        blocks.emplace_back(next, next + block.size());
        next += block.size();
    }
    if (edits.size() % 4 == 2) { // what is left over cuts a block short
        Bytes& block = blocks[static_cast<Byte>(edits[edits.size() - 2]) % blocks.size()];
        block.resize(static_cast<Byte>(edits.back()) % block.size() + 1);
    }
    linkage::Linker linker;
    if (const auto module = directory ? linkage::fetch(blocks, directory->length) : std::nullopt) {
        module->image(0x8000);
        linker.add(module->as_object());
    }
    return linker;
}

linkage::Linker from_source(std::string_view source) {
    // With the usual limits, every endless macro would cost seconds.
    const language::assembler::Options options{
        .check_reentrant = true,
        .limits = {.statements = 1000, .characters = 100'000, .generation_steps = 5000, .text_bytes = 20'000}};
    const auto assembly = language::assembler::assemble(source, options, [](std::string_view line) {
        require(!line.empty() && line.size() <= 121, "a line fits the listing");
    });
    return linker_of(end_to_end(assembly.deck));
}

} // namespace

void assembler(std::string_view input) {
    linkage::Linker linker;
    if (input.starts_with('#')) {
        linker = from_damaged_deck(input.substr(1));
    } else {
        linker = input.starts_with('%') ? from_damaged_module(input.substr(1)) : from_source(input);
    }
    link_and_load(linker);
}

} // namespace glasshouse::fuzz
