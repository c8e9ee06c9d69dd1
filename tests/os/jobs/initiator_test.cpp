#include "tests/os/jobs/job_bench.hpp"

#include <fmt/core.h>

namespace glasshouse::os {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class InitiatorTest : public testing::Test, public JobBench {
protected:
    JobOutcome run_steps(const std::string& steps, const JobOrigin& origin = {}) {
        return run("//TEST JOB\n" + steps, origin);
    }
    std::string abend_of(const std::string& steps, const JobOrigin& origin = {}) {
        return run_steps(steps, origin).abend.text();
    }
    void make_library(std::string_view name) {
        ASSERT_TRUE(run_steps(copy_step("*\nSECRET", fmt::format("DSN={}(M),DISP=(,CATLG),SPACE=(TRK,(2,,1))", name)))
                        .succeeded());
    }
    void TearDown() override { EXPECT_THAT(faults(), IsEmpty()); }
};

TEST_F(InitiatorTest, RunsAJobAndLeavesOnlyItsOutput) {
    EXPECT_TRUE(run_steps(copy_step("*\nHELLO\n\nlower case\n/*", "SYSOUT=T")).succeeded());
    EXPECT_THAT(printed(), ElementsAre("HELLO", "", "lower case"));
    EXPECT_THAT(messages(), HasSubstr("\nIEF142I - STEP WAS EXECUTED - COND CODE 0000\n"));
    EXPECT_THAT(messages(), HasSubstr("IEF237I 231   ALLOCATED TO SYSUT2"));
    EXPECT_THAT(messages(), Not(HasSubstr("HELLO")));
    EXPECT_THAT(console, ElementsAre("IEF403I TEST STARTED TIME=09.00.00", "IEF404I TEST ENDED TIME=09.00.00"));
    EXPECT_THAT(work_data_sets(), ElementsAre("SYSJOBQ.J0000001.O00000", "SYSJOBQ.J0000001.O00001"));
}

TEST_F(InitiatorTest, BadJclKeepsEveryStepFromRunning) {
    EXPECT_EQ(run_steps("// EXEC PGM=IEFBR14\n// EXEC PGM=IEFBR14,ODD=1").ending, JobEnding::jcl_error);
    EXPECT_THAT(messages(), testing::AllOf(HasSubstr("JOB NOT RUN - JCL ERROR"), Not(HasSubstr("IEF142I"))));
}

TEST_F(InitiatorTest, AfterAnAbendOnlyStepsThatAskAreRun) {
    const JobOutcome outcome = run_steps("//A EXEC PGM=RETURN,PARM=9,COND=ONLY\n//B EXEC PGM=NOSUCH\n"
                                         "//C EXEC PGM=RETURN,PARM=8\n//D EXEC PGM=RETURN,PARM=1,COND=ONLY\n"
                                         "//E EXEC PGM=RETURN,PARM=2,COND=EVEN");
    EXPECT_EQ(outcome, (JobOutcome{JobEnding::abend, ConditionCode{2}, {0x806}, true}));
    EXPECT_THAT(messages(), testing::AllOf(HasSubstr("IEF450I TEST.B ABEND S806"), HasSubstr("COND CODE 0001")));
}

TEST_F(InitiatorTest, ConditionCodesBypassSteps) {
    const JobOutcome outcome = run("//TEST JOB COND=(6,EQ)\n//A EXEC PGM=RETURN,PARM=4\n"
                                   "//B EXEC PGM=RETURN,PARM=20,COND=(4,EQ)\n"
                                   "//C EXEC PGM=RETURN,PARM=6,COND=((4,LT),(0,LE,B))\n//D EXEC PGM=RETURN,PARM=30");
    EXPECT_EQ(outcome, (JobOutcome{JobEnding::normal, ConditionCode{6}, {}, true}));
    EXPECT_FALSE(outcome.succeeded());
}

TEST_F(InitiatorTest, CatalogsFindsAndDeletes) {
    EXPECT_TRUE(run_steps(copy_step("*\nKEPT", "DSN=ANN.CARDS,DISP=(NEW,CATLG),UNIT=2314,SPACE=(TRK,1)")).succeeded());
    restart();
    EXPECT_EQ(catalog->locate("ANN.CARDS"), "WORK01");
    EXPECT_TRUE(run_steps(copy_step("DSN=ANN.CARDS,DISP=(OLD,DELETE)", "SYSOUT=A")).succeeded());
    EXPECT_THAT(printed(), ElementsAre("KEPT"));
    EXPECT_EQ(queue->spool().find("ANN.CARDS"), nullptr);
    EXPECT_EQ(run_steps(copy_step("DSN=ANN.CARDS,DISP=SHR", "SYSOUT=A")).ending, JobEnding::jcl_error);
    EXPECT_THAT(messages(), HasSubstr("SYSUT1 - DATA SET NOT FOUND"));
}

TEST_F(InitiatorTest, PassesExtendsAndConcatenates) {
    EXPECT_TRUE(run_steps(copy_step("*\nTWO", "DSN=&&T,DISP=(MOD,PASS),SPACE=(80,(5,5))") +
                          copy_step("*\nTHREE", "DSN=&&T,DISP=(MOD,PASS)") +
                          copy_step("*\nLOST", "DSN=UNRECVD,DISP=(,PASS),SPACE=(CYL,1)") +
                          copy_step("*\nONE\n// DD DSN=&&T,DISP=(OLD,PASS)\n// DD *\n// DD *\nFOUR", "SYSOUT=A"))
                    .succeeded());
    EXPECT_THAT(printed(), ElementsAre("ONE", "TWO", "THREE", "FOUR"));
    EXPECT_EQ(work_data_sets().size(), 2U);
}

TEST_F(InitiatorTest, AScratchTapeIsWorkSpace) {
    EXPECT_TRUE(run_steps(copy_step("*\nONE", "DSN=&&T,DISP=(,PASS),UNIT=2400,LABEL=(,NL)") +
                          copy_step("DSN=&&T,DISP=OLD,UNIT=TAPE", "SYSOUT=A"))
                    .succeeded());
    EXPECT_THAT(printed(), ElementsAre("ONE"));
}

TEST_F(InitiatorTest, AFailedAllocationUndoesItsStep) {
    make_library("TWIN");
    const std::vector<std::pair<std::string, std::string>> cases{
        {"UNIT=2400,DSN=REEL", "IEF210I"},     {"DSN=B", "IEF127I"},
        {"SPACE=(CYL,999)", "IEF257I"},        {"SPACE=(TRK,(1,,99))", "IEF140I"},
        {"DSN=TWIN,SPACE=(TRK,1)", "IEF253I"}, {"VOL=SER=NONE,DSN=B,DISP=OLD", "IEF245I"}};
    for (const auto& [operands, message] : cases) {
        EXPECT_EQ(run_steps("// EXEC PGM=IEFBR14\n//A DD DSN=A,DISP=(,CATLG),SPACE=(TRK,1)\n"
                            "//OLD DD DSN=TWIN,DISP=(OLD,DELETE)\n//B DD " +
                            operands + "\n// EXEC PGM=IEFBR14,COND=EVEN")
                      .ending,
                  JobEnding::jcl_error);
        EXPECT_THAT(messages(), testing::AllOf(HasSubstr(message), HasSubstr("JCL ERROR"), Not(HasSubstr("IEF142I"))));
        EXPECT_EQ(queue->spool().find("A"), nullptr);
        EXPECT_NE(queue->spool().find("TWIN"), nullptr);
    }
}

TEST_F(InitiatorTest, RunningOutOfSpaceEndsTheStep) {
    EXPECT_EQ(abend_of(copy_step(numbered_cards(200), "DSN=A,DISP=(,CATLG,DELETE),SPACE=(TRK,1)")), "SD37");
    EXPECT_EQ(queue->spool().find("A"), nullptr);
    EXPECT_EQ(abend_of(copy_step(numbered_cards(700), "SPACE=(TRK,(1,1)),DCB=BLKSIZE=80")), "SB37");
    EXPECT_EQ(abend_of(copy_step(numbered_cards(200), "SPACE=(TRK,(1,900))")), "SB37");
    EXPECT_EQ(abend_of(copy_step(numbered_cards(200), "DSN=&&L(M),SPACE=(TRK,(1,900,1))")), "SE37");
    EXPECT_EQ(abend_of(copy_step(numbered_cards(9), "SYSOUT=A,OUTLIM=3")), "S722");
    EXPECT_THAT(printed(), ElementsAre("CARD 1", "CARD 2", "CARD 3"));
}

TEST_F(InitiatorTest, MistakesAtOpenHarmNothing) {
    make_library("LIB");
    run_steps(copy_step("*\nSAFE", "DSN=SEQ,DISP=(,CATLG),SPACE=(TRK,1)"));
    EXPECT_EQ(abend_of(copy_step("DSN=LIB(NONE),DISP=SHR", "SYSOUT=A")), "S013");
    EXPECT_EQ(abend_of(copy_step("*\nX", "DSN=LIB,DISP=OLD")), "S013");
    EXPECT_EQ(abend_of(copy_step("*\nX", "DSN=LIB(N),DISP=OLD,DCB=(LRECL=88,BLKSIZE=88)")), "S013");
    EXPECT_EQ(abend_of(copy_step("*\nX", "DSN=LIB(M),DISP=MOD")), "SB14");
    EXPECT_EQ(abend_of(copy_step(numbered_cards(300), "DSN=LIB(M),DISP=OLD")), "SD37");
    EXPECT_EQ(abend_of(copy_step("*\nX", "DSN=SEQ,DISP=OLD,DCB=BLKSIZE=99")), "S013");
    EXPECT_EQ(abend_of(copy_step("DSN=SEQ,DISP=OLD", "DSN=SEQ,DISP=OLD")), "S013");
    EXPECT_EQ(abend_of(copy_step("DSN=SEQ,DISP=OLD,DCB=LRECL=70", "DUMMY")), "S001");
    EXPECT_EQ(abend_of(copy_step("DSN=NONE,DISP=OLD,VOL=SER=SYSRES", "DUMMY")), "S213");
    run_steps(copy_step("DSN=LIB(M),DISP=SHR\n// DD DSN=SEQ,DISP=SHR", "SYSOUT=A"));
    EXPECT_THAT(printed(), ElementsAre("SECRET", "SAFE"));
}

TEST_F(InitiatorTest, RemoteJobsAreGuarded) {
    for (const std::string_view name : {"CRJE.LIB.ANN", "CRJE.LIB.ANNE", "SYS1.PROCLIB"}) {
        make_library(name);
    }
    const JobOrigin ann{"CRJE", "ANN", 'T'};
    for (const std::string name : {"CRJE.LIB.ANN", "SYS1.PROCLIB"}) {
        EXPECT_EQ(abend_of(copy_step("*\nX", "DSN=" + name + "(M),DISP=SHR"), ann), "S913");
        EXPECT_TRUE(run_steps(copy_step("DSN=" + name + "(M),DISP=SHR", "SYSOUT=*"), ann).succeeded());
        EXPECT_THAT(printed(), ElementsAre("SECRET"));
        EXPECT_EQ(queue->find(last)->outputs.at(1).output_class, 'T');
    }
    for (const std::string operands :
         {"CRJE.LIB.ANNE(M),DISP=SHR", "CRJE.LIB.ANNE,DISP=OLD,VOL=SER=WORK01", "CRJE.LIB.ANN,DISP=(OLD,DELETE)",
          "SYS1.PROCLIB,DISP=(SHR,KEEP,UNCATLG)", "SYS1.NEW,SPACE=(TRK,1)", "CRJE,DISP=(,CATLG),SPACE=(TRK,1)"}) {
        run_steps("// EXEC PGM=IEFBR14\n//A DD DSN=" + operands, ann);
        EXPECT_THAT(messages(), HasSubstr("NOT AUTHORIZED")) << operands;
    }
    EXPECT_TRUE(run_steps(copy_step("*\nX", "DSN=SYS1.PROCLIB(N),DISP=OLD")).succeeded());
}

TEST_F(InitiatorTest, NoJobMayTouchTheSystemsOwnDataSets) {
    make_library("OTHER");
    for (const std::string name : {"SYS1.SYSJOBQE", "SYSCTLG", "SYSJOBQ.J0000001.O00000", "BUSY"}) {
        run_steps("// EXEC PGM=IEFBR14\n//A DD DISP=(OLD,DELETE),VOL=SER=WORK01,DSN=" + name);
        EXPECT_THAT(messages(), HasSubstr("NOT AUTHORIZED")) << name;
    }
}

} // namespace
} // namespace glasshouse::os
