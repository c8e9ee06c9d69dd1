#include "panels/unit_record/card_art.hpp"
#include "panels/unit_record/card_punch_view.hpp"
#include "panels/unit_record/card_reader_view.hpp"
#include "panels/unit_record/card_table.hpp"
#include "panels/unit_record/tape_view.hpp"
#include "tests/panels/piece_fixture.hpp"

#include <QAbstractButton>
#include <QLabel>

namespace glasshouse::panels {
namespace {

using testing::ElementsAre;

/// Each has one hole, in row 12 of the column that is its place in the deck.
std::vector<view::CardImage> numbered_cards(std::size_t count) {
    std::vector<view::CardImage> cards(count);
    for (std::size_t index = 0; index < count; ++index) {
        cards[index].holes.at(index % 80) = 0x800;
    }
    return cards;
}

std::vector<int> holes_in_top_row(CardTable& table) {
    const QImage picture = table.grab().toImage();
    const QRectF card = table.card_place();
    std::vector<int> columns;
    for (int column = 0; column < 80; ++column) {
        const QPointF place = card.topLeft() + hole_of(column, 0).center() * card.width() / card_size.width();
        if (qGray(picture.pixel(place.toPoint())) < 100) {
            columns.push_back(column);
        }
    }
    return columns;
}

TEST(CardReaderView, DecksComeByDropByDialogAndFromTheSamples) {
    Bench<CardReaderView> at;
    EXPECT_TRUE(at.drop({at.file("one", "A"), at.file("two", "B")}, "READER CARD"));
    EXPECT_THAT(at.last<view::LoadDecks>().files, ElementsAre(at.folder / "one", at.folder / "two"));
    EXPECT_TRUE(at.last<view::LoadDecks>().end_of_file);

    at.trigger("AUTOMATIC END OF FILE");
    at.click("PUT IN DECK");
    at.choose(at.path("two"));
    EXPECT_THAT(at.last<view::LoadDecks>().files, ElementsAre(at.folder / "two"));
    EXPECT_FALSE(at.last<view::LoadDecks>().end_of_file);

    at.trigger("SAMPLE HELLO");
    EXPECT_EQ(at.last<view::LoadSample>().resource, "samples/HELLO.jcl");
}

TEST(CardReaderView, ItsKeysAreSentAndARefusalStaysUntilSomethingSucceeds) {
    Bench<CardReaderView> at;
    at.tell(view::UnitRecordReport{view::UnitRecordMachine::reader, "<b>deck: line 2", true});
    at.tell(view::UnitRecordReport{view::UnitRecordMachine::tapes, "mounted"});
    EXPECT_EQ(at.piece.refusal().toStdString(), "<b>deck: line 2");
    EXPECT_EQ(at.find<QLabel>("REFUSAL").textFormat(), Qt::PlainText);
    at.tell(view::UnitRecordReport{view::UnitRecordMachine::reader, ""});
    EXPECT_TRUE(at.piece.refusal().isEmpty());

    using view::ReaderKey;
    for (const auto& [name, key] : {std::pair{"READER STOP", ReaderKey::stop},
                                    {"READER START", ReaderKey::start},
                                    {"END OF FILE", ReaderKey::end_of_file},
                                    {"EMPTY READER", ReaderKey::take_cards_out}}) {
        at.click(name);
        EXPECT_EQ(at.last<ReaderKey>(), key);
    }
    at.show({.powered = true, .end_of_file = true});
    EXPECT_TRUE(at.lit("END OF FILE"));
    EXPECT_FALSE(at.lit("READER READY"));
}

TEST(CardReaderView, TheDeckIsLeafedThroughAndFollowsTheReading) {
    Bench<CardReaderView> at;
    auto& table = at.find<CardTable>();
    const auto caption = [&at] { return at.find<QLabel>("READER CAPTION").text().toStdString(); };
    at.tell(view::CardsLoaded{numbered_cards(9)});
    at.show({.cards_in_hopper = 9});
    EXPECT_THAT(holes_in_top_row(table), ElementsAre(0));
    at.click("READER CARD");
    at.press(Qt::Key_Right);
    EXPECT_THAT(holes_in_top_row(table), ElementsAre(1));
    EXPECT_EQ(caption(), "Card 2 of 9, in the hopper.");
    at.show({.cards_in_hopper = 4, .cards_read = 5});
    EXPECT_EQ(caption(), "Card 5 of 9, read.");
    at.tell(view::CardsTakenOut{});
    EXPECT_EQ(caption(), "No cards.");
}

TEST(CardPunchView, CardsAreSavedAndLeaveOnlyOnceTheReaderHasThem) {
    Bench<CardPunchView> at;
    at.click("TO READER");
    EXPECT_TRUE(at.commands.empty());

    at.tell(view::CardsPunched{numbered_cards(3)});
    at.piece.room_reopened();
    at.trigger("SAVE CARDS BINARY");
    at.choose(at.path("deck"));
    EXPECT_EQ(at.last<view::SaveCards>().cards, numbered_cards(3));
    EXPECT_EQ(at.last<view::SaveCards>().file, at.folder / "deck.bin");
    EXPECT_EQ(at.last<view::SaveCards>().format, view::CardFormat::binary);

    at.click("TO READER");
    at.tell(view::CardsPunched{numbered_cards(1)});
    EXPECT_EQ(at.piece.cards().size(), 4U);
    at.tell(view::CardsLoaded{at.last<view::CarryCards>().cards, true});
    EXPECT_EQ(at.piece.cards().size(), 1U);
    at.click("EMPTY PUNCH");
    at.find<QAbstractButton>("GO AHEAD").click();
    EXPECT_TRUE(at.piece.cards().empty());
}

TEST(CardPunchView, AFullStackerSaysWhereItsOldestCardsAre) {
    Bench<CardPunchView> at;
    at.show({.punch_file = "punch.txt"});
    at.tell(view::CardsPunched{numbered_cards(view::most_cards)});
    EXPECT_TRUE(at.piece.refusal().isEmpty());
    at.tell(view::CardsPunched{numbered_cards(1)});
    EXPECT_EQ(at.piece.cards().size(), view::most_cards);
    EXPECT_TRUE(at.piece.refusal().contains("punch.txt"));
}

TEST(TapeView, ATapeGoesProtectedOnTheDriveThatItIsDroppedOn) {
    Bench<TapeView> at;
    const UnitAddress unit(0x183);
    EXPECT_TRUE(at.drop({at.file("dos.aws", "")}, "TAPE 183"));
    EXPECT_EQ(at.last<view::MountTape>().unit, unit);
    EXPECT_EQ(at.last<view::MountTape>().file, at.folder / "dos.aws");
    EXPECT_FALSE(at.last<view::MountTape>().ring);

    at.show({.tapes = {{unit, true, "dos.aws"}}});
    at.click("TAPE RING");
    EXPECT_TRUE(at.last<view::MountTape>().ring);
    at.click("LOAD REWIND");
    EXPECT_EQ(at.last<view::RewindTape>().unit, unit);
    at.click("UNLOAD TAPE");
    EXPECT_EQ(at.last<view::UnloadTape>().unit, unit);
    at.click("COPY TAPE");
    at.choose(at.path("copy.tap"));
    EXPECT_EQ(at.last<view::CopyTape>().file, at.folder / "copy.tap");
}

TEST(TapeView, TheArrowKeysChooseADriveForABlankTape) {
    Bench<TapeView> at;
    at.click("TAPE 181");
    at.press(Qt::Key_Right);
    at.click("BLANK TAPE");
    at.choose(at.path("new"));
    const auto mount = at.last<view::MountTape>();
    EXPECT_EQ(mount.unit, UnitAddress(0x182));
    EXPECT_EQ(mount.file, at.folder / "new.aws");
    EXPECT_TRUE(mount.blank && mount.ring);
}

TEST(TapeView, TheReelsTurnWithTheTapeAndOnlyWithIt) {
    Bench<TapeView> at;
    const auto picture_at = [&at](double feet) {
        at.show({.tapes = {{.unit = UnitAddress(0x180), .mounted = true, .threaded = true, .feet = feet}}});
        return at.find("TAPE 180").grab().toImage();
    };
    const QImage first = picture_at(100);
    EXPECT_NE(picture_at(100.2), first);
    EXPECT_EQ(picture_at(100), first);
}

} // namespace
} // namespace glasshouse::panels
