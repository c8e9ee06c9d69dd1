#include "tests/site/submitted_deck.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::Contains;

TEST(LowerCaseJcl, RunsAsCapitalsAndLeavesDataAlone) {
    const DeckResult result = BatchSite().submit(R"(//copy job 1,'a user',msglevel=(1,1)
//* a comment
//step1 exec pgm=iebgener
//sysprint dd dummy
//sysin dd dummy
//sysut2 dd sysout=a
//sysut1 dd data,
//   dlm=zz
// lower-case data
zz
//Step2 Exec Pgm=Iefbr14
)");
    EXPECT_EQ(result.steps(), "0000 0000") << result.printed;
    EXPECT_THAT(result.lines(), Contains("// lower-case data"));
    EXPECT_THAT(result.lines(), testing::Not(Contains("zz")));
    EXPECT_THAT(result.printed, testing::HasSubstr("//COPY JOB 1,'A USER',MSGLEVEL=(1,1)"));
}

TEST(LowerCaseJcl, TextBetweenApostrophesKeepsItsCaseBesideCapitals) {
    const DeckResult result = BatchSite().submit(R"(//ECHO JOB 1
//RUN EXEC ASMFCLG,Parm.go='Hello'
//asm.sysin dd *
ECHO     CSECT
         USING *,15
         L     2,0(1)
         MVC   SAY+8(5),2(2)
         CNOP  0,4
SAY      WTO   '.....',ROUTCDE=11
         SR    15,15
         BR    14
         END
)");
    EXPECT_THAT(result.lines(), Contains(testing::EndsWith("Hello"))) << result.printed;
}

} // namespace
} // namespace glasshouse::test
