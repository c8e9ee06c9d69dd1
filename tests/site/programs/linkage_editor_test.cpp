#include "tests/site/programs/assembler_job.hpp"

namespace glasshouse::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

std::string returning(const std::string& name, int code) {
    return name + " CSECT\n LA 15," + std::to_string(code) + "\n BR 14\n END\n";
}

std::string calling(const std::string& name, const std::string& other) {
    return name + " CSECT\n USING *,15\n L 15,=V(" + other + ")\n BR 15\n END\n";
}

std::string into_library(const std::string& source, const std::string& statements, const std::string& parm = "LIST") {
    return "//  EXEC ASMFCL,PARM.LKED='" + parm + "'\n//ASM.SYSIN DD *\n" + source +
           "//LKED.SYSLMOD DD DSN=&&LIB,DISP=(MOD,PASS),SPACE=(TRK,(5,5,2))\n"
           "//LKED.SYSLIB DD DSN=*.SYSLMOD,DISP=(OLD,PASS),VOL=REF=*.SYSLMOD\n//LKED.SYSIN DD *\n" +
           statements;
}

std::string running(const std::string& program) {
    return "//  EXEC PGM=" + program + ",COND=EVEN\n//STEPLIB DD DSN=&&LIB,DISP=(OLD,PASS)\n";
}

const std::string job_card = "//LINKS JOB 1,ANN,MSGLEVEL=(0,0)\n";

TEST(LinkageEditor, CallsFromALibraryAndReplacesASectionOfAnOldModule) {
    const DeckResult result = BatchSite().submit(
        job_card + into_library(returning("SUB", 1), " NAME SUB\n") +
        into_library(calling("MAIN", "SUB"), " NAME MAIN\n", "XREF") + running("MAIN") +
        into_library(returning("SUB", 2), " INCLUDE SYSLIB(MAIN)\n ENTRY MAIN\n NAME MAIN(R)\n") + running("MAIN"));
    EXPECT_EQ(result.steps(), "0000 0000 0000 0000 0001 0000 0000 0002") << result.printed;
    EXPECT_THAT(result.printed, ContainsRegex("CROSS REFERENCE TABLE.* SUB +10 +6\n.* 8 +SUB +SUB\n"));
    EXPECT_THAT(result.printed, HasSubstr("****MAIN      NOW REPLACED IN DATA SET"));
}

TEST(LinkageEditor, AnUnresolvedReferenceMakesAModuleThatWillNotRun) {
    const DeckResult result =
        BatchSite().submit(job_card + into_library(calling("MAIN", "LOST"), " NAME MAIN\n") + running("MAIN") +
                           into_library(calling("MAIN", "LOST"), " LIBRARY (LOST)\n NAME MAIN\n"));
    EXPECT_EQ(result.steps(), "0000 0008 S706") << result.printed;
    EXPECT_THAT(result.printed, ContainsRegex("NOT EXECUTABLE.*IEW0132  LOST.*UNRESOLVED EXTERNAL REFERENCE"));
}

TEST(LinkageEditor, KeepsAMemberOfTheSameNameAndReportsWrongStatements) {
    const DeckResult result =
        BatchSite().submit(job_card + into_library(returning("A", 1), " NAME A\n") +
                           into_library(returning("A", 2), " NAME A\n") + running("A") + running("TEMPNAME") +
                           into_library(returning("B", 3), " INCLUDE NODD,SYSLIB(NONE)\n WHAT IS\n ENTRY ABSENT\n"));
    EXPECT_EQ(result.steps(), "0000 0000 0000 0004 0001 0002 0000 0012") << result.printed;
    for (const char* line : {"IEW0421  A", "IEW0432  NODD", "IEW0342  NONE", "IEW0302  WHAT IS", "IEW0073  ABSENT"}) {
        EXPECT_THAT(result.lines(), testing::Contains(line));
    }
}

TEST(LinkageEditor, AnIncludeOfItselfEnds) {
    const DeckResult result =
        BatchSite().submit(job_card + "// EXEC LKED\n//SYSPRINT DD DUMMY\n//SYSIN DD *\n INCLUDE SYSLIN\n");
    EXPECT_EQ(result.steps(), "0016") << result.printed;
}

TEST(LinkageEditor, TooManyCardsOrAliasesAreRefused) {
    std::string aliases;
    for (int number = 0; number <= 64; ++number) {
        aliases += " ALIAS A" + std::to_string(number) + "\n";
    }
    const DeckResult result =
        BatchSite().submit(job_card + "// EXEC LKED,PARM=MAP\n//SYSIN DD *\n" + aliases + " INCLUDE SYSLIN\n");
    EXPECT_EQ(result.steps(), "0016") << result.printed;
    EXPECT_THAT(result.printed, ContainsRegex("IEW0254  MORE THAN 64 ALIASES.*IEW0254  MORE THAN 250000 CARDS"));
}

TEST(Loader, RunsAProgramWithItsOwnParmAndRefusesOneWithErrors) {
    const DeckResult result =
        BatchSite().submit(job_card + "// EXEC ASMFCG,PARM.GO='MAP/HELLO'\n//ASM.SYSIN DD *\n" +
                           test_section("\n L 2,0(,1)\n SAY 2(2),5") +
                           "// EXEC ASMFCG,PARM.GO=CALL\n//ASM.SYSIN DD *\n" + calling("MAIN", "LOST"));
    EXPECT_EQ(said(result), "HELLO");
    EXPECT_EQ(result.steps(), "0000 0000 0000 0008") << result.printed;
    EXPECT_THAT(result.printed, ContainsRegex("MODULE MAP.*TEST .*IEW0132  LOST"));
}

} // namespace
} // namespace glasshouse::test
