#include "engine/core/text.hpp"
#include "engine/os/jcl/interpreter.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::os::jcl {
namespace {

Interpretation interpreted(const std::vector<std::string>& cards) {
    return interpret(cards, 'T');
}

std::vector<std::string> full_job() {
    return {padded("//PAY JOB (12,3),'O''HARA, A.',   A COMMENT", 72) + "00000010",
            "//  CLASS=B,PRTY=9,MSGLEVEL=(1,0),COND=(8,LT),TIME=(,30),REGION=100K",
            "//* A NOTE",
            padded("//ONE EXEC PGM=FIRST,PARM='A,''B'' C'  REMARK", 71) + "X",
            "//   THE REST OF THE REMARK",
            "//OUT DD DSN=A.B(C),DISP=(,CATLG,DELETE),UNIT=2311,VOL=SER=VOL190,",
            "//  SPACE=(CYL,(1,2,3),RLSE),DCB=(RECFM=FBA,LRECL=121,BLKSIZE=605)",
            "//PRINT DD SYSOUT=*,OUTLIM=50",
            "//TWO EXEC PGM=SECOND,PARM=(X,Y=1),COND=((4,LE,ONE),EVEN)",
            "//IN DD DSN=*.ONE.OUT,DISP=SHR,DCB=(*.ONE.OUT,BLKSIZE=121)",
            "//  DD *",
            "//WORK DD DSNAME=&TEMP,SPACE=(80,10)"};
}

TEST(Interpreter, ReadsJobAndExecStatements) {
    const Interpretation result = interpreted(full_job());
    ASSERT_FALSE(result.failed) << testing::PrintToString(result.listing);
    EXPECT_EQ(result.listing, full_job());
    const JobDescription& job = result.job;
    EXPECT_EQ(std::tie(job.name, job.job_class, job.message_class, job.priority, job.list_allocations),
              std::tuple("PAY", 'B', 'T', 9U, false));
    EXPECT_TRUE(job.conditions.at(0).satisfied_by(12));
    EXPECT_FALSE(job.conditions.at(0).satisfied_by(8));
    ASSERT_EQ(job.steps.size(), 2U);
    EXPECT_EQ(job.steps[0].parm, "A,'B' C");
    EXPECT_EQ(job.steps[1].parm, "X,Y=1");
    EXPECT_EQ(job.steps[1].after_abend, AfterAbend::even);
    EXPECT_EQ(job.steps[1].conditions.at(0).step, 0U);
}

TEST(Interpreter, ReadsDdStatements) {
    const JobDescription job = interpreted(full_job()).job;
    const DdDescription& out = job.steps.at(0).dds.at(0);
    EXPECT_EQ(std::tie(out.data_set, out.member, out.unit, out.serial), std::tuple("A.B", "C", "2311", "VOL190"));
    EXPECT_EQ(std::tie(out.status, out.normal, out.abnormal),
              std::tuple(DataSetStatus::fresh, Disposition::catalog, Disposition::scratch));
    EXPECT_EQ(std::tie(out.space->primary, out.space->secondary, out.space->directory_blocks, out.space->release),
              std::tuple(1U, 2U, 3U, true));
    EXPECT_EQ(job.steps[0].dds.at(1).sysout_class, 'T');
    const auto& dds = job.steps.at(1).dds;
    EXPECT_EQ(dds.at(0).data_set, "A.B");
    EXPECT_EQ(dds.at(0).dcb.format.text(), "FBA");
    EXPECT_EQ(dds.at(0).dcb.block_size, 121U);
    EXPECT_EQ(dds.at(1).in_stream_number, 1U);
    EXPECT_EQ(dds.at(2).data_set, "&&TEMP");
}

TEST(Interpreter, EveryFaultGetsItsMessageAfterItsCard) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"//A DD UNIT=SYSDA,SPAEC=(TRK,1)", "IEF630I UNIDENTIFIED KEYWORD SPAEC"},
        {"//A EXEC PGM=X,NONSENSE=1", "IEF630I"},
        {"//A DD DCB=(COLOUR=RED)", "IEF630I"},
        {"//A EXEC FORTGCLG", "IEF612I"},
        {"//A EXEC PROC=X", "IEF612I"},
        {"//A EXEC", "IEF646I"},
        {"//A DX X", "IEF605I"},
        {"//A D- DUMMY", "IEF605I"},
        {"//A DD DUMMY,", "IEF621I"},
        {"//A DD SPACE=(TRK,(1,1)", "IEF622I"},
        {"//A EXEC PGM=X,PARM='OPEN", "IEF629I"},
        {"//A DD DSN=A..B", "IEF632I"},
        {"//A DD SPACE=(TRK,99999999999)", "IEF632I"},
        {"//A DD DSN=X,DUMMY", "IEF640I"},
        {"//NINELONG9 DD DUMMY", "IEF642I"},
        {"//A DD DISP=(OLD,BURN)", "IEF643I"},
        {"//A DD DSN=*.NO.SUCH", "IEF645I"},
        {"//A EXEC PGM=X,COND=(0,EQ,LATER)", "IEF645I"},
        {"//1A DD DUMMY", "IEF647I"},
        {"//A DD DSN=X,DSNAME=Y", "IEF652I"},
        {"//A DD SYSOUT=A,DISP=OLD", "IEF652I"},
        {"// DD DUMMY", "IEF606I"}};
    for (const auto& [card, message] : cases) {
        const Interpretation result = interpreted({"//J JOB MSGLEVEL=0", "//S EXEC PGM=X", card});
        EXPECT_TRUE(result.failed) << card;
        EXPECT_THAT(result.listing, testing::ElementsAre("//J JOB MSGLEVEL=0", card, testing::StartsWith(message)));
    }
    EXPECT_THAT(interpreted({"//J JOB"}).listing, testing::Contains("IEF607I JOB HAS NO STEPS"));
    EXPECT_EQ(interpreted({"//9 JOB"}).job.name, "JOBFAIL");
}

TEST(Interpreter, MangledCardsEitherPassOrGetAMessage) {
    std::mt19937 dice(1);
    const std::string_view characters = " ,()'=*.&/A0";
    for (int turn = 0; turn < 500; ++turn) {
        std::vector<std::string> cards = full_job();
        for (int change = 0; change < 3; ++change) {
            std::string& card = cards[dice() % cards.size()];
            card[2 + dice() % (card.size() - 2)] = characters[dice() % characters.size()];
        }
        const Interpretation result = interpreted(cards);
        ASSERT_EQ(result.failed,
                  std::ranges::any_of(result.listing, [](const std::string& line) { return line.starts_with("IEF"); }));
    }
}

} // namespace
} // namespace glasshouse::os::jcl
