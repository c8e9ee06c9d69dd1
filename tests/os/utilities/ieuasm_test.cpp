#include "tests/os/jobs/job_bench.hpp"

namespace glasshouse::os {
namespace {

using testing::Contains;
using testing::HasSubstr;

class IeuasmTest : public testing::Test, public JobBench {
protected:
    static std::string assembly_step(const std::string& parm, const std::string& statements,
                                     const std::string& source) {
        return "// EXEC PGM=IEUASM,PARM='" + parm + "'\n//SYSPRINT DD SYSOUT=A\n" + statements + "//SYSIN DD *\n" +
               source + "\n END\n";
    }
    unsigned highest_code(const std::string& steps) {
        const JobOutcome outcome = run("//J JOB\n" + steps);
        EXPECT_EQ(outcome.ending, JobEnding::normal) << messages();
        return static_cast<unsigned>(outcome.highest_code);
    }
};

TEST_F(IeuasmTest, PunchesByDefaultAndReturnsTheSeverity) {
    EXPECT_EQ(highest_code(assembly_step("LIST", "//SYSPUNCH DD SYSOUT=B\n", " B NOWHERE")), 8U);
    EXPECT_THAT(printed("SYSPRINT"), AllOf(Contains(HasSubstr("IEU024")), Contains(testing::EndsWith("2/14/70"))));
    EXPECT_THAT(printed("SYSPUNCH"), testing::ElementsAre(HasSubstr("ESD"), HasSubstr("TXT"), HasSubstr("END")));
}

TEST_F(IeuasmTest, AddsToSysgo) {
    const std::string step =
        assembly_step("LOAD,NODECK", "//SYSGO DD DSN=&&GO,DISP=(MOD,PASS),SPACE=(TRK,2)\n", " BR 14");
    EXPECT_EQ(highest_code(step + step + copy_step("DSN=&&GO,DISP=OLD", "SYSOUT=B")), 0U);
    EXPECT_EQ(printed().size(), 6U);
}

TEST_F(IeuasmTest, SearchesConcatenatedLibrariesInOrder) {
    const auto member = [](const std::string& name, const std::string& cards) {
        return copy_step("*\n" + cards, "DSN=&&" + name + ",DISP=(,PASS),SPACE=(TRK,(2,,1)),DCB=RECFM=F");
    };
    EXPECT_EQ(
        highest_code(member("A(MAC)", " MACRO\n MAC\n COPY C\n MEND") + member("B(MAC)", " WRONG") +
                     member("C(C)", " MNOTE 3,'FOUND'") +
                     assembly_step("NODECK",
                                   "//SYSLIB DD DSN=&&A,DISP=OLD\n// DD DSN=&&B,DISP=OLD\n// DD DSN=&&C,DISP=OLD\n",
                                   " MAC")),
        3U);
}

TEST_F(IeuasmTest, NamesWhatIsMissing) {
    EXPECT_EQ(highest_code(assembly_step("LOAD", "", " BR 14")), 16U);
    EXPECT_THAT(printed("SYSPRINT"), AllOf(Contains(HasSubstr("IEU111")), Contains(HasSubstr("IEU112"))));
    EXPECT_EQ(highest_code("// EXEC PGM=IEUASM"), 20U);
    EXPECT_THAT(messages(), HasSubstr("IEU998I"));
    EXPECT_EQ(highest_code("// EXEC PGM=IEUASM\n//SYSIN DD *\n END"), 0U);
    EXPECT_THAT(messages(), HasSubstr("IEU997I"));
}

} // namespace
} // namespace glasshouse::os
