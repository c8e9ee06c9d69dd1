#include "engine/core/ebcdic.hpp"
#include "engine/language/linkage/linker.hpp"
#include "engine/language/linkage/listing.hpp"
#include "engine/language/object/deck_reader.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::language::linkage {
namespace {

using object::ConstantKind;
using object::EsdId;
using object::SymbolKind;

/// Assembled at X'100': A(*+4), V(OTHER), A(a word of common), AL4(-OTHER), Q(REGISTER) and CXD.
object::Module main_module() {
    return {{{"FIRST", SymbolKind::section, EsdId{1}, 0x100, 24},
             {"OTHER", SymbolKind::external, EsdId{2}},
             {"", SymbolKind::common, EsdId{3}, 0, 8},
             {"REGISTER", SymbolKind::pseudo_register, EsdId{4}, 0, 6, 3},
             {"MAYBE", SymbolKind::weak_external, EsdId{5}}},
            {{EsdId{1}, 0x100, {0, 0, 1, 4, 0, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}}},
            {{EsdId{1}, EsdId{1}, 0x100},
             {EsdId{2}, EsdId{1}, 0x104, 4, ConstantKind::branch},
             {EsdId{3}, EsdId{1}, 0x109, 3},
             {EsdId{2}, EsdId{1}, 0x10C, 4, ConstantKind::address, true},
             {EsdId{4}, EsdId{1}, 0x110, 4, ConstantKind::pseudo_register},
             {EsdId{0}, EsdId{1}, 0x114, 4, ConstantKind::cumulative_length}},
            object::EntryPoint{{}, EsdId{1}, 0x104}};
}

object::Module other_module(std::uint32_t length) {
    return {{{"SECOND", SymbolKind::section, EsdId{1}, 0, length},
             {"OTHER", SymbolKind::label, EsdId{1}, length - 2},
             {"", SymbolKind::common, EsdId{2}, 0, 100}},
            {{EsdId{1}, 0, Bytes(length, 0x07)}},
            {},
            {}};
}

object::Module read_deck(const std::vector<Bytes>& cards) {
    object::DeckReader reader;
    for (const Bytes& card : cards) {
        reader.add(card);
    }
    return reader.take();
}

Linked link_all(const std::vector<object::Module>& modules) {
    Linker linker;
    for (const object::Module& module : modules) {
        linker.add(module);
    }
    Linked linked = linker.finish();
    EXPECT_EQ(linker.severity(), 0U);
    return linked;
}

std::vector<std::uint32_t> words_at(const Bytes& image, std::size_t at, std::size_t count) {
    std::vector<std::uint32_t> words(count);
    for (std::size_t index = 0; index < count; ++index) {
        words[index] = load32(image, at + 4 * index);
    }
    return words;
}

TEST(ObjectDeck, HasTheLayoutOfIbmsCardsAndReadsBack) {
    const std::vector<Bytes> cards = object::punch(main_module(), "AB");
    ASSERT_EQ(cards.size(), 5U);
    EXPECT_THAT(Bytes(cards[0].begin(), cards[0].begin() + 32),
                testing::ElementsAre(0x02, 0xC5, 0xE2, 0xC4, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40, 0, 48, 0x40, 0x40, 0,
                                     1, 0xC6, 0xC9, 0xD9, 0xE2, 0xE3, 0x40, 0x40, 0x40, 0, 0, 1, 0, 0x40, 0, 0, 24));
    EXPECT_EQ(ebcdic::load(cards[4], 72, 8), "AB000005");
    EXPECT_EQ(read_deck(cards), main_module());
    EXPECT_EQ(read_deck(object::punch(other_module(500))), other_module(500));
}

TEST(Linker, SettlesEveryKindOfConstant) {
    const Linked linked = link_all({main_module(), other_module(10)});
    EXPECT_EQ(linked.entry, 4U);
    EXPECT_EQ(linked.module.length, 24U + 16 + 104);
    EXPECT_THAT(words_at(linked.module.image(0x1000), 0, 6),
                testing::ElementsAre(0x1004, 0x1020, 0x102C, -0x1020U, 0, 6));
    EXPECT_THAT(map_lines(linked, 0, true), testing::Contains(testing::ContainsRegex(" 4 +OTHER +SECOND")));
}

TEST(Linker, AModuleThatIsEditedAgainFollowsItsNewSections) {
    const Linked old = link_all({main_module(), other_module(10)});
    const Linked again = link_all({other_module(34), old.module.as_object()});
    EXPECT_THAT(words_at(again.module.image(0), 40, 4), testing::ElementsAre(44, 32, 68, -32U));
}

TEST(Linker, ChangesAndReplacesNames) {
    Linker linker;
    linker.change("OTHER", "ANOTHER");
    linker.add(main_module());
    linker.replace("SECOND", "THIRD");
    linker.add(other_module(10));
    EXPECT_THAT(linker.references(), testing::ElementsAre("ANOTHER", "THIRD"));
    EXPECT_FALSE(linker.defines("OTHER"));
}

TEST(LoadModule, IsStoredInOs360sRecordsAndFetchedWhole) {
    const Linked linked = link_all({main_module(), other_module(3000)});
    const StoredModule stored = store(linked.module, {{}, linked.module.length, linked.entry}, 2048);
    std::vector<std::pair<int, std::size_t>> records;
    records.reserve(stored.blocks.size());
    for (const Bytes& block : stored.blocks) {
        records.emplace_back(block.front(), block.size());
    }
    using testing::Pair;
    EXPECT_THAT(records, testing::ElementsAre(Pair(0x20, 8 + 6 * 16), Pair(0x01, 24), Pair(0, 2048),
                                              Pair(0x02, 16 + 6 * 8), Pair(0x0D, 20), Pair(0x07, 976)));
    EXPECT_THAT(stored.user_data,
                testing::ElementsAre(0, 0, 2, 0, 0, 0, 0, 0, 0x02, 0xC2, 0, 0x0C, 0x38, 8, 0, 0, 0, 4, 0, 0, 0));
    const auto fetched = fetch(stored.blocks, linked.module.length);
    ASSERT_TRUE(fetched);
    EXPECT_EQ(fetched->symbols, linked.module.symbols);
    EXPECT_EQ(fetched->image(0x20000), linked.module.image(0x20000));
}

TEST(Linker, DamagedDecksAndModulesAreRefusedOrStayWithinBounds) {
    const Linked sound = link_all({main_module(), other_module(10)});
    std::mt19937 random(360);
    const auto damaged = [&random](std::vector<Bytes> records) {
        Bytes& record = records[random() % records.size()];
        record[random() % record.size()] = static_cast<Byte>(random() % 2 == 0 ? random() % 8 : random());
        return records;
    };
    int refused = 0;
    for (int trial = 0; trial < 1500; ++trial) {
        Linker linker;
        linker.add(read_deck(damaged(object::punch(main_module()))));
        const auto module = fetch(damaged(store(sound.module, {}, 1024).blocks), sound.module.length);
        if (module) {
            EXPECT_EQ(module->image(0).size(), sound.module.length);
            linker.add(module->as_object());
        }
        const Linked linked = linker.finish();
        map_lines(linked, 0, true);
        EXPECT_EQ(linked.module.image(0).size(), linked.module.length);
        refused += !module || linker.severity() > 0 ? 1 : 0;
    }
    EXPECT_GT(refused, 100);
}

} // namespace
} // namespace glasshouse::language::linkage
