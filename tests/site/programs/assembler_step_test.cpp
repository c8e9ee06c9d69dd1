#include "engine/core/resources.hpp"
#include "tests/site/programs/assembler_job.hpp"

namespace glasshouse::test {
namespace {

using testing::Contains;
using testing::ContainsRegex;

TEST(AssemblerStep, TakesOptionsInApostrophes) {
    const DeckResult result = BatchSite().submit(R"(//TEST     JOB 1,ANN
//         EXEC ASMFCG,PARM.ASM=(LOAD,'LINECNT=50','SYSPARM=7',NODECK)
//ASM.SYSIN DD *
         LA    15,&SYSPARM
         BR    14
         END
)");
    EXPECT_EQ(result.steps(), "0000 0007") << result.printed;
    EXPECT_THAT(result.printed, ContainsRegex("NODECK, LOAD,.*LINECNT = +50"));
}

TEST(AssemblerStep, TheGuestsSamplePlacesEightQueens) {
    const DeckResult result = BatchSite().submit(resource("samples/QUEENS.jcl"));
    EXPECT_EQ(result.steps(), "0000 0000") << result.printed;
    EXPECT_THAT(result.lines(), Contains(". . . . . . . Q"));
    EXPECT_THAT(result.lines(), Contains("92 SOLUTIONS IN ALL"));
}

} // namespace
} // namespace glasshouse::test
