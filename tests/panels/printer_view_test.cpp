#include "panels/paper/paper_files.hpp"
#include "panels/typewriter/typewriter.hpp"
#include "panels/unit_record/printer_view.hpp"
#include "tests/panels/piece_fixture.hpp"

#include <QLabel>
#include <QRegularExpression>
#include <QScrollBar>

namespace glasshouse::panels {
namespace {

using testing::HasSubstr;

std::vector<QString> streams_of(const QByteArray& pdf) {
    std::vector<QString> streams;
    for (qsizetype at = pdf.indexOf("\nstream\n"); at >= 0; at = pdf.indexOf("\nstream\n", at + 1)) {
        const QByteArray stored = pdf.mid(at + 8, pdf.indexOf("endstream", at) - at - 8);
        const bool deflated = stored.startsWith('x');
        streams.push_back(QString::fromLatin1(deflated ? qUncompress(QByteArray("\0\1\0\0", 4) + stored) : stored));
    }
    return streams;
}

/// The characters shown on each page of a PDF that Qt wrote with one font.
std::vector<std::string> pages_of(const QString& file) {
    const auto streams = streams_of(QByteArray::fromStdString(test::read_file(file.toStdString())));
    const QRegularExpression code("<([0-9A-Fa-f]{4})>");
    QString characters(1, ' ');
    for (const QString& stream : streams) {
        if (stream.contains("beginbfrange")) {
            for (const auto& match : code.globalMatch(stream.section('[', 1).section(']', 0, 0))) {
                characters += QChar(match.captured(1).toInt(nullptr, 16));
            }
        }
    }
    std::vector<std::string> pages;
    for (const QString& stream : streams) {
        if (stream.contains("/GSa gs")) {
            QString shown;
            for (const auto& match : code.globalMatch(stream)) {
                shown += characters.mid(match.captured(1).toInt(nullptr, 16), 1);
            }
            pages.push_back(shown.toStdString());
        }
    }
    return pages;
}

TEST(PrinterView, TheLastOfItsColumnsCanBeReachedInANarrowWindow) {
    Bench<PrinterView> at;
    at.tell(view::LinesPrinted{std::string(131, ' ') + "Z\n", 66});
    PaperView& paper = at.piece.paper_view();
    paper.horizontalScrollBar()->triggerAction(QScrollBar::SliderToMaximum);
    for (int y = 0; y < paper.viewport()->height(); y += 6) {
        for (int from_edge = 1; from_edge < 90; from_edge += 3) {
            QTest::mouseDClick(paper.viewport(), Qt::LeftButton, {}, {paper.viewport()->width() - from_edge, y});
            if (paper.selected_text() == "Z") {
                return;
            }
        }
    }
    FAIL() << "column 132 is out of reach";
}

TEST(PrinterView, ItsKeysAreSentAndItsLampFollowsTheMachine) {
    Bench<PrinterView> at;
    using view::PrinterKey;
    for (const auto& [name, key] : {std::pair{"PRINTER STOP", PrinterKey::stop},
                                    {"CARRIAGE SPACE", PrinterKey::carriage_space},
                                    {"CARRIAGE RESTORE", PrinterKey::carriage_restore},
                                    {"PRINTER START", PrinterKey::start}}) {
        at.click(name);
        EXPECT_EQ(at.last<PrinterKey>(), key);
    }
    EXPECT_FALSE(at.lit("PRINT READY"));
    at.show({.printer_ready = true, .printer_file = "site/printer.txt"});
    EXPECT_TRUE(at.lit("PRINT READY"));
    EXPECT_THAT(at.find<QLabel>("PRINTER CAPTION").text().toStdString(), HasSubstr("kept in site/printer.txt"));
}

TEST(PrinterView, ShowsTheLastPrintRatherThanTheBlankPageAfterIt) {
    Bench<PrinterView> at;
    const PaperView& paper = at.piece.paper_view();
    const auto in_sight = [&](qint64 line) {
        return paper.viewport()->rect().contains(1, qRound(paper.carriage().row(line).center().y()));
    };
    at.tell(view::LinesPrinted{"FIRST\f"});
    EXPECT_TRUE(in_sight(0));
    at.tell(view::LinesPrinted{"SECOND\f"});
    EXPECT_TRUE(in_sight(66));
    paper.verticalScrollBar()->setValue(0);
    at.tell(view::LinesPrinted{"THIRD\f"});
    EXPECT_TRUE(in_sight(0));
    at.press(Qt::Key_End, Qt::ControlModifier);
    EXPECT_TRUE(in_sight(132));
}

TEST(PrinterView, SavesPagesAsTextAndStartsAFreshOneInAReopenedRoom) {
    Bench<PrinterView> at;
    at.tell(view::LinesPrinted{"5¢\r__\n\nB\fC\n", 10});
    at.piece.room_reopened();
    at.tell(view::LinesPrinted{"D\f", 10});
    at.trigger("SAVE TEXT");
    at.choose(at.path("listing"));
    EXPECT_EQ(test::read_file(at.folder / "listing.txt"), "5¢\n\nB\n\fC\n\fD\n\f");
}

TEST(PrinterView, SavesAPdfPageForEachFormWithTextThatCanBeRead) {
    Bench<PrinterView> at;
    at.tell(view::LinesPrinted{"HELLO\r__\nWORLD\f\fEND¬\f"});
    at.show({.printer_file = at.path("not yet made").toStdString()});
    at.trigger("SAVE PDF");
    at.choose(at.path("listing.pdf"));
    EXPECT_THAT(pages_of(at.path("listing.pdf")), testing::ElementsAre("HELLO__WORLD", "", "END¬"));
    EXPECT_THAT(test::read_file(at.folder / "listing.pdf"), HasSubstr("/MediaBox [0 0 1071"));
}

TEST(PaperFiles, ATypewritersPaperIsSavedWithoutItsPassword) {
    Bench<Typewriter> at(view::TypewriterModel::ibm2741);
    at.piece.print({at.piece.model(), "MM\b\b88\b\b"});
    at.piece.print({at.piece.model(), "pw" + std::string(60, '\n') + "List\n", true});
    ASSERT_TRUE(at.piece.save_pdf(at.path("paper.pdf")));
    EXPECT_THAT(pages_of(at.path("paper.pdf")), testing::ElementsAre("MM88", "List"));
    ASSERT_TRUE(at.piece.save_text(at.path("paper.txt")));
    EXPECT_EQ(test::read_file(at.folder / "paper.txt"), "88" + std::string(60, '\n') + "List\n");
}

TEST(PaperFiles, ASaveThatFailsOrIsGivenUpChangesNothing) {
    Bench<PrinterView> at;
    at.tell(view::LinesPrinted{"A\fB\f"});
    EXPECT_FALSE(at.piece.save_pdf(at.path("absent/listing.pdf")));
    EXPECT_THAT(at.piece.refusal().toStdString(), HasSubstr("absent/listing.pdf: it cannot be saved"));

    at.file("old", "PRECIOUS");
    const PaperView& paper = at.piece.paper_view();
    EXPECT_FALSE(write_paper_pdf(paper.paper(), paper.paper_style(), at.path("old"),
                                 [](int done, int /*pages*/) { return done == 0; }));
    at.show({.printer_file = at.path("old").toStdString()});
    EXPECT_FALSE(at.piece.save_text(at.path("old")));
    EXPECT_EQ(test::read_file(at.folder / "old"), "PRECIOUS");
}

} // namespace
} // namespace glasshouse::panels
