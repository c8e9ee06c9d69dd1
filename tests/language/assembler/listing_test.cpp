#include "tests/language/assembler/assembled.hpp"

namespace glasshouse::language::assembler {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

TEST(AssemblerListing, ShowsEveryPartInItsColumns) {
    const Assembled result(R"(         MACRO
&N       CLEAR &R
&N       SR    &R,&R          ZERO
         MEND
DEMO     CSECT
         USING *,15
GO       CLEAR 2
         MVC   WORD,=A(GO)
         B     NOWHERE
         DC    C'A'
WORD     DC    F'1')");
    const std::vector<std::string> expected{
        "-SYMBOL   TYPE ID  ADDR  LENGTH LD ID",
        "0DEMO      SD  01 000000 00001C",
        " 000000                                5 DEMO     CSECT",
        "                                       7 GO       CLEAR 2",
        " 000000 1B22                           8+GO       SR    2,2            ZERO",
        " 000002 D203 F010 F018 00010 00018     9          MVC   WORD,=A(GO)",
        " 000008 0000 0000                     10          B     NOWHERE",
        "        *** ERROR ***",
        " 00000D 000000",
        " 000010 00000001                      12 WORD     DC    F'1'",
        " 000018 00000000                      14                =A(GO)",
        "0   01       01      0C     000018",
        " GO       00002 000000 00008   0014",
        " NOWHERE  ****UNDEFINED****    0010",
        "0    10  IEU024       NEAR OPERAND COLUMN   1--UNDEFINED SYMBOL - NOWHERE",
        "     1 STATEMENT FLAGGED IN THIS ASSEMBLY",
        "     8 WAS HIGHEST SEVERITY CODE"};
    auto line = result.listing.begin();
    for (const std::string& wanted : expected) {
        line = std::find(line, result.listing.end(), wanted);
        ASSERT_NE(line, result.listing.end()) << wanted << "\n" << testing::PrintToString(result.listing);
    }
    EXPECT_EQ(result.diagnostics.at(0).line, 9U);
}

TEST(AssemblerListing, PrintChoosesWhatIsShownButNeverHidesAnError) {
    const auto listing =
        Assembled(" PRINT NOGEN,DATA\n RETURN (14,12)\n DC XL9'AB'\n PRINT OFF\n LR 1,1\n LR 2,99\n PRINT ON").listing;
    EXPECT_THAT(listing, Contains(HasSubstr("RETURN (14,12)")));
    EXPECT_THAT(listing, Not(Contains(HasSubstr("98EC"))));
    EXPECT_THAT(listing, Contains(" 00000E AB"));
    EXPECT_THAT(listing, Not(Contains(HasSubstr("LR 1,1"))));
    EXPECT_THAT(listing, Contains(HasSubstr("LR 2,99")));
}

TEST(AssemblerListing, PagesHaveTitlesAndALength) {
    const auto listing =
        Assembled("ID TITLE 'IT''S ONE'\n*\n*\n SPACE 1\n*\n EJECT\n*\n TITLE 'TWO'", read_options("LINECNT=3,NOXREF"))
            .listing;
    std::vector<std::string> headings;
    for (const std::string& line : listing) {
        if (line.starts_with('1')) {
            headings.push_back(line.substr(1, 17) + line.back());
        }
    }
    headings.resize(4);
    EXPECT_THAT(headings, testing::ElementsAre("ID       IT'S ONE1", "ID       IT'S ONE2", "ID       IT'S ONE3",
                                               "ID       TWO     4"));
}

TEST(AssemblerListing, Options) {
    const std::string source = " USING *,15\n ST 1,*+2";
    EXPECT_EQ(Assembled(source).messages(), "IEU033@2");
    EXPECT_EQ(Assembled(source, read_options("NOALGN,RENT")).messages(), "IEU058@2");
    EXPECT_EQ(Assembled("", read_options("FAST,LINECNT=0,TERM")).messages(), "IEU055@0 IEU055@0");
    EXPECT_THAT(Assembled(source, read_options("NOLIST")).listing,
                AllOf(Not(Contains(HasSubstr("USING"))), Contains(HasSubstr("IEU033"))));
    EXPECT_EQ(options_in_effect(read_options("LOAD,NODECK")),
              "LIST, NODECK, LOAD, NORENT, XREF, NOTEST, ALGN, OS, NOTERM, LINECNT =  55");
}

} // namespace
} // namespace glasshouse::language::assembler
