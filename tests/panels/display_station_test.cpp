#include "panels/system34/display_station.hpp"
#include "panels/system34/screen.hpp"
#include "tests/panels/piece_fixture.hpp"

namespace glasshouse::panels {
namespace {

using testing::HasSubstr;

class Station34 : public testing::Test, protected Bench<DisplayStation> {
protected:
    void show_state(const view::System34State& state) { piece.show_snapshot({.system34 = state}); }
    void type(const QString& keys) { QTest::keyClicks(&piece.tube(), keys); }
    void strike(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) { QTest::keyClick(&piece.tube(), key, modifiers); }
    std::string text() const { return piece.tube().text().toStdString(); }

    template <class Order>
    Order order() const {
        return std::get<Order>(last<view::System34Command>().order);
    }
};

TEST_F(Station34, TheTubeIsDarkAndDeafUntilThereIsPower) {
    type("X");
    strike(Qt::Key_Return);
    EXPECT_TRUE(commands.empty());
    EXPECT_TRUE(piece.tube().text().trimmed().isEmpty());
    click("34 POWER ON");
    EXPECT_EQ(order<view::System34Key>(), view::System34Key::power_on);
    EXPECT_FALSE(lit("34 POWER"));
}

TEST_F(Station34, ALineIsEditedAndEnteredWithItsPasswordHidden) {
    show_state({.powered = true});
    piece.show_event(view::System34Event{view::System34Shown{"<b>READY"}});
    type("MRJE PASSWORD-SESAMX\bE");
    EXPECT_THAT(text(), testing::AllOf(HasSubstr("<b>READY"), HasSubstr("MRJE PASSWORD-****** ")));
    strike(Qt::Key_Return, Qt::ControlModifier);
    EXPECT_EQ(order<view::System34Line>().text, "MRJE PASSWORD-SESAME");
    EXPECT_TRUE(order<view::System34Line>().command_key);
}

TEST_F(Station34, AWrongFieldIsInReverseImageAndHasTheCursor) {
    show_state({.powered = true,
                .fields = {{"HOST", "", 4, "JES2"}, {"BUFFER", "", 4, "9", false, true}, {"PUNCH", "", 3, "NO"}}});
    EXPECT_EQ(piece.tube().reversed_text(), QStringList{"9"});
    type("00");
    strike(Qt::Key_Tab);
    strike(Qt::Key_Escape);
    type("YES");
    strike(Qt::Key_Return);
    EXPECT_THAT(order<view::System34Fields>().values, testing::ElementsAre("JES2", "900", "YES"));
}

TEST_F(Station34, ADroppedDeckGoesToMrje) {
    EXPECT_TRUE(drop({file("job.jcl", "//A JOB\n")}, "SCREEN 34"));
    EXPECT_THAT(order<view::LoadDecks>().files, testing::ElementsAre(path("job.jcl").toStdString()));
}

} // namespace
} // namespace glasshouse::panels
