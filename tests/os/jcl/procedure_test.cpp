#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jcl/interpreter.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::os::jcl {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::StartsWith;

std::vector<std::string> cards_of(std::string_view text) {
    const auto lines = split(text, '\n');
    return {lines.begin(), lines.end()};
}

std::optional<std::vector<std::string>> supplied_procedure(std::string_view name) {
    for (const Resource& file : all_resources()) {
        if (file.name == "system/SYS1.PROCLIB/" + std::string(name) + ".jcl") {
            return cards_of(file.contents);
        }
    }
    return std::nullopt;
}

Interpretation expanded(const std::string& statements) {
    return interpret(cards_of("//J JOB\n" + statements), 'A', supplied_procedure);
}

JobDescription sound_job(const std::string& statements) {
    const Interpretation result = expanded(statements);
    EXPECT_FALSE(result.failed) << testing::PrintToString(result.listing);
    return result.job;
}

std::vector<std::string> dd_names(const StepDescription& step) {
    std::vector<std::string> names;
    std::ranges::transform(step.dds, std::back_inserter(names), &DdDescription::name);
    return names;
}

constexpr std::string_view two_steps = "//P PROC LIB=A.B,SIZE=,WORD='X,Y'\n"
                                       "//ONE EXEC PGM=FIRST,PARM='&WORD.Z &&',TIME=5\n"
                                       "//IN DD DSN=&LIB..C,DISP=SHR,DCB=(RECFM=FB,LRECL=80,BLKSIZE=&SIZE)\n"
                                       "//   DD DSN=SECOND,DISP=SHR\n"
                                       "//OUT DD SYSOUT=A,OUTLIM=5\n"
                                       "//TWO EXEC PGM=LAST,PARM=KEPT,COND=(4,LT,ONE)\n"
                                       "//WORK DD DUMMY,DSN=&TEMP,SPACE=(TRK,1)\n"
                                       "// PEND  A COMMENT, WITH AN ' IN IT,\n";

JobDescription calling(std::string_view statements) {
    return sound_job(std::string(two_steps) + std::string(statements));
}

TEST(Procedures, EverySuppliedProcedureIsSound) {
    for (const std::string_view name :
         split("ASMFC ASMFCL ASMFCG ASMFCLG FORTGC FORTGCL FORTGCG FORTGCLG FORTGLG LKED LKEDG", ' ')) {
        EXPECT_FALSE(sound_job("// EXEC " + std::string(name)).steps.empty()) << name;
    }
}

TEST(Procedures, DdnameTakesTheLaterStatementInAnyOrder) {
    const JobDescription job =
        sound_job("//A EXEC FORTGCLG\n//GO.SYSIN DD *\n//FORT.SYSIN DD *\n//LKED.SYSIN DD *\n// DD DSN=X,DISP=SHR");
    EXPECT_EQ(job.steps.at(0).dds.back().in_stream_number, 2U);
    EXPECT_THAT(dd_names(job.steps.at(1)), ElementsAre("SYSLIB", "SYSLMOD", "SYSPRINT", "SYSUT1", "SYSLIN", "", ""));
    EXPECT_EQ(job.steps[1].dds[5].in_stream_number, 3U);
    const StepDescription& go = job.steps.at(2);
    EXPECT_THAT(dd_names(go), ElementsAre("PGM=*.DD", "FT05F001", "FT06F001", "FT07F001"));
    EXPECT_EQ(std::tie(go.program, go.dds[0].data_set, go.dds[1].in_stream_number), std::tuple("MAIN", "&&GOSET", 1U));
    EXPECT_EQ(sound_job("// EXEC FORTGCLG").steps.at(2).dds.at(1).kind, DdKind::dummy);
}

TEST(Procedures, SymbolsAreSubstitutedAndListed) {
    const Interpretation result = expanded(std::string(two_steps) + "//C EXEC P,LIB=MINE\n//ONE.OUT DD OUTLIM=9");
    EXPECT_EQ(result.job.steps.at(0).parm, "X,YZ &");
    EXPECT_EQ(result.job.steps[0].dds.at(0).data_set, "MINE.C");
    EXPECT_EQ(result.job.steps.at(1).dds.at(0).data_set, "&&TEMP");
    EXPECT_THAT(result.listing,
                testing::IsSupersetOf({"++TWO EXEC PGM=LAST,PARM=KEPT,COND=(4,LT,ONE)", "+/OUT DD SYSOUT=A,OUTLIM=5",
                                       "IEF653I SUBSTITUTION JCL - PGM=FIRST,PARM='X,YZ &&',TIME=5"}));
    EXPECT_THAT(expanded("// EXEC ASMFC\n//SYSPUNCH DD DUMMY").listing,
                testing::IsSupersetOf({"XXSYSPRINT DD  SYSOUT=*", "X/SYSPUNCH DD  SYSOUT=B"}));
    EXPECT_THAT(interpret(cards_of("//J JOB MSGLEVEL=2\n// EXEC ASMFC"), 'A', supplied_procedure).listing,
                ElementsAre("//J JOB MSGLEVEL=2", "// EXEC ASMFC"));
}

TEST(Procedures, ExecParametersAreOverridden) {
    const JobDescription job = calling("//A EXEC P,PARM=NEW,TIME=(,30),REGION=80K\n"
                                       "//B EXEC P,PARM.TWO=,TIME.ONE=1440,COND.ONE=(0,NE,A.TWO)");
    EXPECT_EQ(std::tie(job.steps.at(0).parm, job.steps.at(1).parm, job.steps.at(3).parm), std::tuple("NEW", "", ""));
    EXPECT_EQ(job.steps[1].time_limit, std::chrono::seconds(30));
    EXPECT_TRUE(job.steps[1].shares_time);
    EXPECT_EQ(job.steps[1].region, 80U);
    EXPECT_EQ(job.steps[2].time_limit, Duration::max());
    EXPECT_EQ(job.steps[2].conditions.at(0).step, 1U);
    EXPECT_EQ(job.steps[3].conditions.at(0).step, 2U);
    EXPECT_EQ(job.steps[3].full_name(), "B.TWO");
}

TEST(Procedures, DdParametersAreMergedNullifiedAndDisplaced) {
    const JobDescription job = calling("//A EXEC P,SIZE=800\n//ONE.IN DD DCB=(LRECL=40,RECFM=)\n// DD\n// DD *\n"
                                       "//OUT DD DSN=KEEP,DISP=OLD\n//TWO.WORK DD DSN=REAL,SPACE=\n"
                                       "//MORE DD DSN=*.A.ONE.OUT,DISP=OLD");
    const auto& dds = job.steps.at(0).dds;
    EXPECT_THAT(dd_names(job.steps[0]), ElementsAre("IN", "", "", "OUT"));
    EXPECT_EQ(dds.at(0).dcb, (dataset::Attributes{.record_length = 40, .block_size = 800}));
    EXPECT_EQ(dds.at(1).data_set, "SECOND");
    EXPECT_EQ(dds.at(3).kind, DdKind::data_set);
    EXPECT_EQ(job.steps.at(1).dds.at(0).kind, DdKind::data_set);
    EXPECT_FALSE(job.steps[1].dds[0].space);
    EXPECT_EQ(job.steps[1].dds.at(1).data_set, "KEEP");
}

TEST(Procedures, SteplibTakesThePlaceOfJoblib) {
    const JobDescription job =
        sound_job("//JOBLIB DD DSN=A,DISP=SHR\n// DD DSN=B,DISP=SHR\n// EXEC PGM=X\n// EXEC PGM=Y\n//STEPLIB DD DSN=C");
    EXPECT_THAT(dd_names(job.steps.at(0)), ElementsAre("JOBLIB", ""));
    EXPECT_THAT(dd_names(job.steps.at(1)), ElementsAre("STEPLIB"));
}

TEST(Procedures, FaultsAreNamed) {
    const std::vector<std::pair<std::string, std::string>> cases{{"// EXEC P,COLOUR=RED", "IEF657I"},
                                                                 {"// EXEC P,PARM.THREE=X", "IEF611I"},
                                                                 {"// EXEC P\n//THREE.IN DD DUMMY", "IEF611I"},
                                                                 {"// EXEC P\n// DD DUMMY", "IEF606I"},
                                                                 {"// EXEC P,PGM=X", "IEF652I"},
                                                                 {"// PEND", "IEF668I"},
                                                                 {"//Q PROC\n// EXEC PGM=X", "IEF601I"},
                                                                 {"//Q PROC\n// EXEC Q\n// PEND\n// EXEC Q", "IEF601I"},
                                                                 {"//Q PROC\n//A DD *\n// PEND", "IEF601I"},
                                                                 {"//Q PROC\n// PEND\n// EXEC Q", "IEF607I"}};
    for (const auto& [statements, message] : cases) {
        const Interpretation result = expanded(std::string(two_steps) + statements);
        EXPECT_TRUE(result.failed) << statements;
        EXPECT_THAT(result.listing, Contains(StartsWith(message))) << statements;
    }
}

TEST(Procedures, MangledCallsEitherPassOrGetAMessage) {
    std::mt19937 dice(2);
    const std::string_view characters = " ,()'=*.&/A0";
    const auto is_fault = [](const std::string& line) {
        return line.starts_with("IEF") && !line.starts_with("IEF653I");
    };
    for (int turn = 0; turn < 400; ++turn) {
        auto cards = cards_of("//J JOB\n" + std::string(two_steps) +
                              "//A EXEC P,SIZE=8,COND.TWO=EVEN\n//ONE.IN DD DCB=LRECL=4\n// DD DDNAME=X\n//X DD *");
        for (int change = 0; change < 3; ++change) {
            std::string& card = cards[dice() % cards.size()];
            card[2 + dice() % (card.size() - 2)] = characters[dice() % characters.size()];
        }
        const Interpretation result = interpret(cards, 'A');
        ASSERT_EQ(result.failed, std::ranges::any_of(result.listing, is_fault));
    }
}

} // namespace
} // namespace glasshouse::os::jcl
