#include "panels/paper/paper.hpp"

#include <gtest/gtest.h>

namespace glasshouse::panels {
namespace {

TEST(Paper, AnUnderscorePromptGivesWayButStaysInked) {
    Paper paper;
    paper.print("_\b", false);
    EXPECT_EQ(paper.text().toStdString(), "_");
    paper.print("LOGON\n", true);
    paper.print("_\b", false);
    paper.print(" X\n", true);
    paper.print("AB\b\b__", false);
    EXPECT_EQ(paper.text().toStdString(), "LOGON\n X\nAB");
    EXPECT_EQ(paper.strikes(0).size(), 6U);
}

TEST(Paper, ACorrectionReadsAsTheLastKey) {
    Paper paper;
    paper.print("\b\bLISR\bT", true);
    EXPECT_EQ(paper.text().toStdString(), "LIST");
}

TEST(Paper, BackingIntoAPromptDoesNotHideTheLine) {
    Paper paper;
    paper.print("10 ", false);
    paper.print("\b\b  TEXT", true);
    EXPECT_EQ(paper.text().toStdString(), "10 TEXT");
}

TEST(Paper, APasswordTypedOnItsMaskLeavesNoTrace) {
    Paper paper;
    paper.print("HHHH\b\b\b\bSSSS\b\b\b\b", false);
    const std::vector<Strike> mask = paper.strikes(0);
    paper.print("p_ q", true);
    EXPECT_EQ(paper.strikes(0), mask);
    paper.print("rs\nLIST", true);
    EXPECT_EQ(paper.text().toStdString(), "SSSSXX\nLIST");
}

TEST(Paper, APasswordMaskedAfterwardsIsGone) {
    Paper paper;
    paper.print("pw", true);
    paper.print("\b\b##", false);
    EXPECT_EQ(paper.strikes(0), (std::vector<Strike>{{u'#', 0, false}, {u'#', 1, false}}));
}

TEST(Paper, APromptKeepsItsBlankAndControlsLeaveNoInk) {
    Paper paper;
    paper.print("A\tB\a\x1b¢¬\n00000010 ", false);
    EXPECT_EQ(paper.text().toStdString(), "A       B¢¬\n00000010 ");
}

TEST(Paper, ALongLineGoesOnBelowAndAFullOneDoesNot) {
    Paper paper;
    const QString full(paper.columns(), 'A');
    paper.print(full + "\n" + full + "B", false);
    EXPECT_EQ(paper.text(), full + "\n" + full + "\nB");
}

TEST(Paper, IsBoundedInLengthAndInOverstrikes) {
    Paper paper(130, 3);
    paper.print("1\n2\n3\n4\n" + QString("A\bB\b").repeated(500), false);
    EXPECT_EQ(paper.text().toStdString(), "3\n4\nB");
    EXPECT_EQ(paper.text({0, 0}, {2, 1}).toStdString(), "3");
    EXPECT_LT(paper.strikes(4).size(), 20U);
}

TEST(Paper, AFinishedLineKeepsEveryStrike) {
    Paper paper(132);
    paper.print("_\b_\b", false);
    paper.print(" é↑", true);
    paper.print(QString(128, ' ') + "Z\r\t/", false);
    const std::vector<Strike> struck = paper.strikes(0);
    paper.print("\nNEXT\n", false);
    EXPECT_EQ(struck.size(), 7U);
    EXPECT_EQ(paper.strikes(0), struck);
}

TEST(Paper, AFormFeedGoesToTheNextFoldEvenAfterTearingOff) {
    Paper paper;
    paper.set_form_lines(10);
    paper.print("A\n\nB\f\fC\n", false);
    EXPECT_EQ(paper.last_inked_line(), 20);
    paper.tear_off();
    paper.print("\fD", false);
    EXPECT_EQ(paper.carrier().line, 30);
    EXPECT_EQ(paper.text().trimmed().toStdString(), "D");
}

} // namespace
} // namespace glasshouse::panels
