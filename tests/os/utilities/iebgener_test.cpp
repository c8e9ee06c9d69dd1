#include "engine/os/utilities/generate_plan.hpp"
#include "tests/os/jobs/job_bench.hpp"

namespace glasshouse::os {
namespace {

class IebgenerTest : public testing::Test, public JobBench {
protected:
    /// Returns the highest condition code.
    unsigned generate(const std::string& control, const std::string& output, const std::string& later_steps = "") {
        const JobOutcome outcome =
            run("//J JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD SYSOUT=A\n//SYSIN DD *\n" + control + "\n//SYSUT2 DD " +
                output + "\n//SYSUT1 DD *\n1 RED\n2 GREEN\n3 BLUE\n" + later_steps);
        EXPECT_EQ(outcome.ending, JobEnding::normal) << messages();
        return static_cast<unsigned>(outcome.highest_code);
    }
};

TEST_F(IebgenerTest, EditsEachGroupInItsOwnWay) {
    EXPECT_EQ(generate(" GENERATE MAXFLDS=4,MAXLITS=4,MAXGPS=1\n"
                       "LABEL RECORD IDENT=(5,'GREEN',3),FIELD=(5,3,,1),\n"
                       "               FIELD=(4,' IS ',,6),FIELD=(1,,,10)\n"
                       " RECORD FIELD=(2,3,,3)",
                       "SYSOUT=A,DCB=(RECFM=F,BLKSIZE=10)"),
              0U);
    EXPECT_THAT(printed(), testing::ElementsAre("RED   IS 1", "GREEN IS 2", "  BL"));
    EXPECT_THAT(printed("SYSPRINT"), testing::Contains("PROCESSING ENDED AT EOD"));
}

TEST_F(IebgenerTest, SplitsIntoMembers) {
    EXPECT_EQ(generate(" GENERATE MAXNAME=2,MAXGPS=1\n MEMBER NAME=ONE\n RECORD IDENT=(1,'1',1)\n MEMBER NAME=REST",
                       "DSN=&&L,DISP=(,PASS),SPACE=(TRK,(2,,1)),DCB=RECFM=VB",
                       copy_step("DSN=&&L(REST),DISP=OLD\n// DD DSN=&&L(ONE),DISP=OLD", "SYSOUT=A")),
              0U);
    EXPECT_THAT(printed(), testing::ElementsAre("2 GREEN", "3 BLUE", "1 RED"));
}

TEST_F(IebgenerTest, WrongStatementsCopyNothing) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {" COPY ALL", "IEB336I"},
        {" GENERATE MAXIMUM=1", "IEB338I"},
        {" RECORD FIELD=(1,1)", "IEB342I"},
        {" GENERATE MAXFLDS=1\n RECORD FIELD=(0,1)", "IEB340I"},
        {" RECORD\n RECORD", "IEB339I"},
        {" GENERATE MAXNAME=1\n MEMBER NAME=A", "IEB311I"},
        {" GENERATE MAXFLDS=1\n RECORD FIELD=(80,1,,2)", "IEB311I"}};
    for (const auto& [control, message] : cases) {
        EXPECT_EQ(generate(control, "SYSOUT=A"), 12U) << control;
        EXPECT_THAT(printed("SYSPRINT"), testing::Contains(testing::StartsWith(message))) << control;
        EXPECT_THAT(printed(), testing::IsEmpty());
    }
}

TEST_F(IebgenerTest, MissingDdStatementsAreNamed) {
    EXPECT_EQ(run("//J JOB\n// EXEC PGM=IEBGENER").highest_code, ConditionCode{16});
    EXPECT_THAT(messages(), testing::HasSubstr("SYSPRINT DD STATEMENT MISSING"));
    EXPECT_EQ(run("//J JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD SYSOUT=A").highest_code, ConditionCode{12});
    EXPECT_THAT(printed("SYSPRINT"), testing::Contains("IEB316I DDNAME SYSIN CANNOT BE OPENED"));
}

TEST(GeneratePlan, ConvertsDecimalsAndTheHSet) {
    const std::vector<std::string> cards{" GENERATE MAXFLDS=3",
                                         " RECORD FIELD=(2,1,ZP,1),FIELD=(2,3,PZ,3),FIELD=(1,5,HE,6)"};
    EXPECT_EQ(read_generate_plan(cards).groups.at(0).edit(Bytes{0xF1, 0xD2, 0x34, 0x5C, 0x7B}),
              (Bytes{0x01, 0x2D, 0xF3, 0xF4, 0xC5, 0x7E}));
}

} // namespace
} // namespace glasshouse::os
