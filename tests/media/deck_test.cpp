#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/media/cards/deck.hpp"
#include "tests/support/scratch_folder.hpp"

#include <gmock/gmock.h>

namespace glasshouse::media {
namespace {

std::string deck_refusal(std::string_view contents, std::optional<DeckFormat> format = std::nullopt) {
    try {
        parse_deck(contents, "my.deck", format);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

TEST(Card, EveryCodeHasItsOwnHoles) {
    for (unsigned code = 0; code < 256; ++code) {
        EXPECT_EQ(ebcdic_for(punches_for(static_cast<Byte>(code))), code);
    }
    const Card card = Card::from_text("A/0 .$,#&-");
    EXPECT_THAT(std::span(card.columns).first(10),
                testing::ElementsAre(0x900, 0x300, 0x200, 0, 0x842, 0x442, 0x242, 0x042, 0x800, 0x400));
    EXPECT_EQ(punches_for(0x02), 0x881); // 12-2-9, which starts an object card
    EXPECT_EQ(punches_for(0x00), 0xB03);
    EXPECT_EQ(punches_for(0xFF), 0xE07);
}

TEST(Card, BinaryCardsNeedNotBeCodes) {
    const Card card = Card::from_column_binary(Bytes{0x3F, 0x3F, 0x20, 0x01});
    EXPECT_EQ(card.columns[0], 0xFFF);
    EXPECT_EQ(card.columns[1], 0x801);
    EXPECT_FALSE(card.valid_ebcdic());
    EXPECT_EQ(Card::from_column_binary(card.column_binary()), card);
}

TEST(Deck, EachFormatIsWrittenAndRecognised) {
    const test::ScratchFolder folder;
    const Card job = Card::from_text(*from_utf8("//A JOB 'a|b ¬¢'"));
    for (const Deck& deck : {Deck{job}, Deck{job, Card{}, job}, Deck{Card{}, Card{}, job}}) {
        for (const DeckFormat format : {DeckFormat::text, DeckFormat::ebcdic, DeckFormat::binary}) {
            write_deck(folder / "deck", deck, format);
            EXPECT_EQ(guess_deck_format(test::read_file(folder / "deck")), format);
            EXPECT_EQ(read_deck(folder / "deck"), deck);
        }
    }
}

TEST(Deck, TextMayComeFromAnyEditor) {
    EXPECT_THAT(
        parse_deck("\xEF\xBB\xBFONE\r\n\r\nA\tB" + std::string(90, ' ') + "\nLAST", "d"),
        testing::ElementsAre(Card::from_text("ONE"), Card{}, Card::from_text("A       B"), Card::from_text("LAST")));
    EXPECT_TRUE(parse_deck("", "d").empty());
}

TEST(Deck, TextInAnyEncodingIsNotTakenForCards) {
    const std::string line(80, '\xAC');
    std::string wide;
    for (const char each : "A" + std::string(78, ' ') + '\r') {
        wide += {each, '\0'};
    }
    EXPECT_THAT(parse_deck(wide, "d"), testing::ElementsAre(Card::from_text("A")));
    EXPECT_THAT(parse_deck(line.substr(50) + std::string(49, 'A') + '\r', "d"),
                testing::ElementsAre(Card::from_text(line.substr(50) + std::string(49, 'A'))));
}

TEST(Deck, HasALimit) {
    EXPECT_EQ(deck_refusal(std::string(1'000'001, '\n')),
              "my.deck: it has 1000001 cards, and a deck has at most 1000000");
}

TEST(Deck, FaultsAreNamedByPlace) {
    using testing::StartsWith;
    EXPECT_THAT(deck_refusal("A\n" + std::string(81, 'X')),
                StartsWith("my.deck: line 2, column 81: the line is longer"));
    EXPECT_THAT(deck_refusal("AB€\n"), StartsWith("my.deck: line 1, column 3: the character U+20AC"));
    EXPECT_THAT(deck_refusal("¬\n\nA\xFF\n"), StartsWith("my.deck: line 3, column 2: the text is not UTF-8"));
    EXPECT_THAT(deck_refusal(std::string(100, '\xC1')), testing::HasSubstr("card 2 is cut short"));
    EXPECT_THAT(deck_refusal(std::string(160, '\1'), DeckFormat::binary), StartsWith("my.deck: card 1, column 1"));
    const test::ScratchFolder folder;
    EXPECT_THROW(read_deck(folder / "absent"), InputError);
    EXPECT_THROW(read_deck(folder.path()), InputError);
}

} // namespace
} // namespace glasshouse::media
