#include "panels/parts/push_button.hpp"
#include "panels/typewriter/typewriter.hpp"
#include "tests/panels/piece_fixture.hpp"

#include <QClipboard>
#include <QMessageBox>
#include <QPainter>
#include <QScrollBar>

namespace glasshouse::panels {
namespace {

using Model = view::TypewriterModel;
using view::TypewriterKey;

class Typist : public Bench<Typewriter> {
public:
    explicit Typist(Model model = Model::ibm2741) : Bench(model) {}

    PaperView& paper() const { return piece.paper_view(); }
    void print(const std::string& text, bool keyed = false) {
        piece.show_event(view::Printed{piece.model(), text, keyed});
    }
    QImage picture() const { return paper().viewport()->grab().toImage(); }

    QPoint place(qint64 line, int column) const {
        const Carriage works = paper().carriage();
        return QPointF(works.first_column + column * works.pitch, works.row(line).center().y()).toPoint();
    }

    std::string take_typed() {
        std::string keys;
        for (const view::Command& sent : std::exchange(commands, {})) {
            if (const auto* typed = std::get_if<view::TypeText>(&sent)) {
                keys += typed->text;
            }
        }
        return keys;
    }

    /// Red pixels above the carrier.
    int red_ink() const {
        const QImage image = picture();
        int count = 0;
        for (int y = 0; y < image.height() - Carriage::foot_margin(Mechanism::selectric); ++y) {
            for (int x = 0; x < 200; ++x) {
                count += qRed(image.pixel(x, y)) > qGreen(image.pixel(x, y)) + 90 ? 1 : 0;
            }
        }
        return count;
    }
};

TEST(Typewriter, KeysAreSentAndOnlyTheEchoIsPrinted) {
    Typist at;
    at.click("PAPER 2741");
    QTest::keyClicks(&at.paper(), "Lisr");
    for (const Qt::Key key : {Qt::Key_Backspace, Qt::Key_Tab, Qt::Key_Delete, Qt::Key_Return}) {
        at.press(key);
    }
    at.press(Qt::Key_G, Qt::ControlModifier);
    EXPECT_EQ(at.take_typed(), "Lisr\b\t\n");
    EXPECT_TRUE(at.piece.text().isEmpty());

    at.print("5¢", true);
    at.piece.show_event(view::Printed{Model::console, "elsewhere"});
    EXPECT_EQ(at.piece.text().toStdString(), "5¢");
}

TEST(Typewriter, TheConsoleHasItsOwnKeys) {
    Typist at(Model::console);
    at.click("REQUEST");
    EXPECT_EQ(at.last<view::PressKey>().key, TypewriterKey::request);
    at.press(Qt::Key_Escape);
    EXPECT_EQ(at.last<view::PressKey>().key, TypewriterKey::cancel);
    EXPECT_EQ(at.last<view::PressKey>().typewriter, Model::console);
    at.press(Qt::Key_R, Qt::ControlModifier);
    EXPECT_EQ(at.last<view::PressKey>().key, TypewriterKey::request);
    at.click("EOB");
    EXPECT_EQ(at.take_typed(), "\n");
    EXPECT_TRUE(at.paper().hasFocus());
}

TEST(Typewriter, TheTeletypeDialsBreaksAndHangsUp) {
    Typist at(Model::teletype);
    for (const auto& [name, key] : {std::pair{"ORIG", TypewriterKey::originate},
                                    {"BREAK", TypewriterKey::attention},
                                    {"CLR", TypewriterKey::clear}}) {
        at.click(name);
        EXPECT_EQ(at.last<view::PressKey>().key, key);
        EXPECT_EQ(at.last<view::PressKey>().typewriter, Model::teletype);
    }
    const auto& orig = at.find<PushButton>("ORIG");
    EXPECT_EQ(orig.brightness(), 0);
    at.piece.show_state({.typewriter = Model::teletype, .connected = true});
    EXPECT_TRUE(QTest::qWaitFor([&orig] { return orig.brightness() == 1; }, 60'000));
}

TEST(Typewriter, TheTeletypePrints72CapitalsAndHasOneArrowForBothNots) {
    Typist one(Model::teletype);
    one.print(std::string(73, 'a') + "\n^");
    EXPECT_EQ(one.piece.text().toStdString(), std::string(72, 'A') + "\nA\n^");

    const auto impression = [](Mechanism mechanism, char16_t character) {
        QImage image(20, 20, QImage::Format_RGB32);
        image.fill(Qt::white);
        QPainter painter(&image);
        TypeHead({mechanism}, TypeHead::Medium::document).print(painter, {4, 15}, {{character, 0, false}}, 0);
        return image;
    };
    EXPECT_EQ(impression(Mechanism::teletype, u'^'), impression(Mechanism::teletype, u'↑'));
    EXPECT_EQ(impression(Mechanism::teletype, u'¬'), impression(Mechanism::teletype, u'↑'));
    EXPECT_EQ(impression(Mechanism::teletype, u'_'), impression(Mechanism::teletype, u'←'));
    EXPECT_NE(impression(Mechanism::chain, u'_'), impression(Mechanism::chain, u'←'));
}

TEST(Typewriter, LampsFollowTheirOwnMachine) {
    Typist at;
    at.piece.show_snapshot({.typewriters = {{.typewriter = Model::console, .proceed = true},
                                            {.typewriter = Model::ibm2741, .connected = true}}});
    EXPECT_TRUE(at.lit("LINE"));
    EXPECT_FALSE(at.lit("KEYBOARD UNLOCKED"));
    at.click("ATTN");
    EXPECT_EQ(at.last<view::PressKey>().key, TypewriterKey::attention);
}

TEST(Typewriter, OnlyTheMachinesWordsOnTheConsoleAreRed) {
    Typist terminal;
    Typist console(Model::console);
    console.print("S CRJE\n", true);
    terminal.print("READY\n");
    EXPECT_EQ(console.red_ink(), 0);
    EXPECT_EQ(terminal.red_ink(), 0);
    console.print("READY\n");
    EXPECT_GT(console.red_ink(), 10);
}

TEST(Typewriter, AnOverstrikeShowsBothCharacters) {
    Typewriter plain(Model::ibm2741);
    Typewriter struck(Model::ibm2741);
    plain.print({Model::ibm2741, "A", true});
    struck.print({Model::ibm2741, "_\b", false});
    struck.print({Model::ibm2741, "A", true});
    EXPECT_EQ(plain.text(), struck.text());
    EXPECT_NE(plain.grab().toImage(), struck.grab().toImage());
}

TEST(Typewriter, TextIsSelectedCopiedAndPasted) {
    Typist at;
    at.print("FIRST LINE\nSECOND");
    QWidget* sheet = at.paper().viewport();
    QTest::mousePress(sheet, Qt::LeftButton, {}, at.place(0, 6));
    QTest::mouseMove(sheet, at.place(1, 3));
    QTest::mouseRelease(sheet, Qt::LeftButton, {}, at.place(1, 3));
    at.press(Qt::Key_C, Qt::ControlModifier);
    EXPECT_EQ(QApplication::clipboard()->text().toStdString(), "LINE\nSEC");
    QTest::mouseDClick(sheet, Qt::LeftButton, {}, at.place(0, 2));
    EXPECT_EQ(at.paper().selected_text().toStdString(), "FIRST");
    at.press(Qt::Key_A, Qt::ControlModifier);
    EXPECT_EQ(at.paper().selected_text(), at.piece.text());

    QApplication::clipboard()->setText("A¬\r\nB\u200B\rC");
    at.press(Qt::Key_V, Qt::ControlModifier);
    EXPECT_EQ(at.take_typed(), "A¬\nB\nC");
}

TEST(Typewriter, AShortcutGoesToThePieceThatHasTheFocus) {
    QWidget window;
    Typewriter left(Model::console, &window);
    Typewriter right(Model::ibm2741, &window);
    left.print({Model::console, "LEFT"});
    right.print({Model::ibm2741, "RIGHT"});
    window.show();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window));
    right.setFocus();
    QTest::keyClick(window.windowHandle(), Qt::Key_A, Qt::ControlModifier);
    EXPECT_EQ(left.paper_view().selected_text().toStdString(), "");
    EXPECT_EQ(right.paper_view().selected_text().toStdString(), "RIGHT");
}

TEST(Typewriter, ADroppedFileIsTypedHoweverItWasSaved) {
    using namespace std::string_view_literals;
    Typist at;
    for (const std::string_view saved : {"A¬\nB\n"sv,
                                         "\xEF\xBB\xBF"
                                         "A¬\r\nB\r\n\x1A"sv,
                                         "A\xAC\rB"sv,
                                         "\xFF\xFE"
                                         "A\0\xAC\0\r\0\n\0B\0"sv,
                                         "\xFE\xFF\0A\0\xAC\0\n\0B"sv}) {
        EXPECT_TRUE(at.drop({at.file("job", saved)}, "PAPER 2741"));
        EXPECT_EQ(at.take_typed(), "A¬\nB\n");
    }
    at.file("last", "END\xAC");
    at.trigger("TYPE FILE");
    at.choose(at.path("last"));
    EXPECT_EQ(at.take_typed(), "END¬\n");
}

TEST(Typewriter, APasteIsMadePlainOrRefusedWithThePlace) {
    Typist at;
    QApplication::clipboard()->setText("X\u00A0=\u00A0‘A’\n");
    at.trigger("PASTE");
    EXPECT_EQ(at.take_typed(), "X = 'A'\n");
    QApplication::clipboard()->setText("LIST\nA — B\n");
    at.trigger("PASTE");
    EXPECT_EQ(at.take_typed(), "");
    EXPECT_THAT(at.piece.refusal().toStdString(), testing::HasSubstr("line 2, column 3: the character U+2014"));
}

TEST(Typewriter, AFileThatCannotBeTypedIsRefusedWhole) {
    Typist at;
    const auto refusal_of = [&at](const QUrl& bad) {
        at.drop({at.file("good", "LIST\n"), bad}, "PAPER 2741");
        return at.piece.refusal().toStdString();
    };
    using testing::HasSubstr;
    EXPECT_THAT(refusal_of(at.file("quotes", "A\n“B€”")),
                HasSubstr("quotes: line 2, column 3: the character U+20AC has no EBCDIC code"));
    EXPECT_THAT(refusal_of(at.file("program", {"AB\0C", 4})), HasSubstr("line 1, column 3"));
    EXPECT_THAT(refusal_of(at.file("huge", std::string(2'000'000, 'A'))), HasSubstr("too long"));
    EXPECT_THAT(refusal_of(QUrl::fromLocalFile(at.path(""))), HasSubstr("not an ordinary file"));
    EXPECT_THAT(refusal_of(QUrl::fromLocalFile(at.path("absent"))), HasSubstr("cannot be read"));
    EXPECT_FALSE(at.drop({QUrl("about:blank")}, "PAPER 2741"));
    EXPECT_EQ(at.take_typed(), "");
}

TEST(Typewriter, ThePaperIsTornOffOnlyAfterAsking) {
    Typist at;
    at.print("OLD\n00000010 ");
    at.trigger("TEAR OFF");
    at.find<QMessageBox>().button(QMessageBox::Cancel)->click();
    QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    EXPECT_EQ(at.piece.text().toStdString(), "OLD\n00000010 ");
    at.trigger("TEAR OFF");
    at.find<QAbstractButton>("GO AHEAD").click();
    EXPECT_EQ(at.piece.text().toStdString(), "00000010 ");
}

TEST(Typewriter, PaperRolledBackStaysThereUntilAKeyIsStruck) {
    Typist at;
    at.print(QString("LINE\n").repeated(100'000).toStdString());
    const QScrollBar& bar = *at.paper().verticalScrollBar();
    EXPECT_EQ(bar.value(), 100'000);
    QTest::keyClick(&at.paper(), Qt::Key_PageUp);
    const QImage reading = at.picture();
    at.print("MORE\n");
    EXPECT_EQ(at.picture(), reading);
    QTest::keyClick(&at.paper(), 'x');
    EXPECT_EQ(bar.value(), 100'001);
}

TEST(Typewriter, ANarrowWindowFollowsTheCarrierSideways) {
    Typist at;
    const QScrollBar& bar = *at.paper().horizontalScrollBar();
    at.print(std::string(72, 'X'));
    EXPECT_EQ(bar.maximum(), 0);
    at.print(std::string(58, 'X'));
    EXPECT_GT(bar.value(), 0);
    at.print("\n");
    EXPECT_EQ(bar.value(), 0);
}

TEST(TypeHead, UsesCourierPrimeAndManagesWithoutIt) {
    EXPECT_EQ(TypeHead().family().toStdString(), "Courier Prime");
    const TypeHead spare({}, TypeHead::Medium::screen, "no such font");
    EXPECT_FALSE(spare.family().isEmpty());
    EXPECT_NE(spare.family().toStdString(), "Courier Prime");
}

} // namespace
} // namespace glasshouse::panels
