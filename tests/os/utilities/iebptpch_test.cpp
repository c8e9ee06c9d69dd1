#include "tests/os/utilities/utility_bench.hpp"

namespace glasshouse::os {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::StartsWith;

class IebptpchTest : public UtilityBench {
protected:
    unsigned print_cards(const std::string& control, const std::string& cards = "A1\nB2\nC3\nD4\nE5") {
        return utility("IEBPTPCH\n//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD *\n" + cards, control);
    }
};

TEST_F(IebptpchTest, TheStandardFormatHasGroupsOfEight) {
    EXPECT_EQ(print_cards(" PRINT", "ABCDEFGHIJ"), 0U);
    EXPECT_THAT(printed(), ElementsAre(EndsWith("PAGE 0001"), "ABCDEFGH  IJ"));
    EXPECT_EQ(print_cards(" PRINT TOTCONV=XE,INITPG=7", "ABCDE"), 0U);
    EXPECT_THAT(printed(), ElementsAre(EndsWith("PAGE 0007"), StartsWith("C1C2C3C4  C5404040"), StartsWith("4040")));
}

TEST_F(IebptpchTest, ChoosesRecordsAndEditsEachGroup) {
    EXPECT_EQ(print_cards(" PRINT STRTAFT=1,SKIP=2,MAXFLDS=1\n RECORD FIELD=(2,1,,3)"), 0U);
    EXPECT_THAT(printed(), ElementsAre(EndsWith("PAGE 0001"), "  C3", "  E5"));
    EXPECT_EQ(print_cards(" PRINT MAXFLDS=2,MAXGPS=2,MAXLITS=2,MAXLINE=6\n TITLE ITEM=('T',2)\n TITLE ITEM=('SUB')\n"
                          " RECORD IDENT=(1,'B',1),FIELD=(1,2)\n RECORD IDENT=(1,'D',1),FIELD=(1,1,XE)"),
              0U);
    EXPECT_THAT(printed(), ElementsAre(StartsWith(" T "), "SUB", "1", "2", "C3", EndsWith("PAGE 0002"), "SUB", "C4"));
}

TEST_F(IebptpchTest, PunchesNumberedCardsAndPreformattedLines) {
    EXPECT_EQ(print_cards(" PUNCH CDSEQ=100,CDINCR=5,STOPAFT=2"), 0U);
    EXPECT_THAT(printed(), ElementsAre(padded("A1", 72) + "00000100", padded("B2", 72) + "00000105"));
    EXPECT_EQ(print_cards(" PRINT PREFORM=A", "1TOP\n0NEXT"), 0U);
    EXPECT_THAT(printed(), ElementsAre("TOP", "NEXT"));
}

TEST_F(IebptpchTest, PrintsNamedMembersAndMarksBlocks) {
    put(make_library("LIB"), "ONE", {"A", "B", "C"});
    EXPECT_EQ(utility("IEBPTPCH\n//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD DSN=LIB,DISP=SHR",
                      " PRINT TYPORG=PO,MAXNAME=2\n MEMBER NAME=NONE\n MEMBER NAME=ONE"),
              8U);
    EXPECT_THAT(printed("SYSPRINT"), says("IEB408I MEMBER NONE"));
    EXPECT_THAT(printed(), ElementsAre(testing::_, "MEMBER NAME  ONE", EndsWith(" *"), EndsWith("**"), EndsWith("**")));
}

TEST_F(IebptpchTest, WrongStatementsPrintNothing) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {" RECORD FIELD=(1)", "IEB401I"},
        {" PRINT\n FOLD", "IEB402I"},
        {" PRINT\n RECORD FIELD=(1)", "IEB404I"},
        {" PRINT CNTRL=4", "IEB405I"},
        {" PRINT\n MEMBER NAME=A", "IEB441I"},
        {" PRINT TYPORG=PO", "IEB418I"},
        {" PUNCH MAXFLDS=1\n RECORD FIELD=(80,1,XE)", "IEB405I"},
        {"", "IEB420I"}};
    for (const auto& [control, message] : cases) {
        EXPECT_EQ(print_cards(control), 12U) << control;
        EXPECT_THAT(printed("SYSPRINT"), says(message)) << control;
        EXPECT_THAT(printed(), testing::IsEmpty());
    }
}

} // namespace
} // namespace glasshouse::os
