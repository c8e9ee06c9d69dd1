// Job management as the operator works it: initiators, writers, the queues and the drives.

#include "engine/core/text.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class OperatorCommands : public testing::Test {
protected:
    OperatorCommands() { start(); }

    void start() {
        site.start({.printer = [this](std::string_view text) { printed += text; }});
        site.take_console();
    }

    /// Programs that wait for the operator never let the room settle, so it runs for a few seconds.
    std::string after(const view::Command& command) {
        site.room().apply(command);
        site.room().run_until([] { return false; }, std::chrono::seconds(5));
        return site.take_console();
    }

    std::string read(const std::string& deck) {
        write_file(site.folder() / "deck", deck + '\n');
        return after(view::LoadDecks{{(site.folder() / "deck").string()}});
    }

    /// By way of a command statement.
    std::string command(const std::string& line) {
        const std::string typed = read("// " + line);
        return typed.substr(std::min(typed.find('\n') + 1, typed.size()));
    }

    static std::string idle_job(const std::string& name, const std::string& more = "") {
        return "//" + name + " JOB" + more + "\n// EXEC PGM=IEFBR14\n";
    }

    /// It asks a question with WTOR, and returns the first digit of the answer.
    static std::string asking_job(const std::string& name, const std::string& dds = "") {
        return "//" + name + " JOB\n// EXEC ASMFCG,PARM.ASM='LOAD,NODECK,NOLIST'\n//ASM.SYSIN DD *\n" +
               "ASK CSECT\n BALR 12,0\n USING *,12\n LR 11,14\n WTOR 'WHAT NOW',ANSWER,1,ECB\n WAIT ECB=ECB\n"
               " IC 15,ANSWER\n N 15,=F'15'\n BR 11\nECB DC F'0'\nANSWER DC C'0'\n END\n" +
               dds;
    }

    RunningSite site;
    std::string printed;
};

TEST_F(OperatorCommands, TwoJobsRunAtOnceAndAreAnsweredOrCancelled) {
    EXPECT_THAT(read(asking_job("ONE") + asking_job("TWO", "//GO.SYSUDUMP DD SYSOUT=A\n") + idle_job("THREE")),
                AllOf(HasSubstr("*00 "), HasSubstr("*01 "), Not(HasSubstr("THREE"))));
    EXPECT_THAT(command("D A"), AllOf(HasSubstr("I1       ONE      GO"), HasSubstr("I2       TWO      GO")));
    EXPECT_THAT(command("D R"), testing::ContainsRegex("01 .*WHAT NOW"));
    EXPECT_THAT(command("D THREE"), HasSubstr("THREE INPUT CLASS=A PRTY=7 POSITION=1"));
    EXPECT_THAT(command("C TWO,DUMP"), AllOf(HasSubstr("TWO.GO ABEND S122"), HasSubstr("THREE ENDED")));
    EXPECT_THAT(printed, HasSubstr("COMPLETION CODE"));
    EXPECT_THAT(command("R 1,'3'"), HasSubstr("NOT OUTSTANDING"));
    EXPECT_THAT(command("R 00,'3'"), HasSubstr("ONE ENDED"));
    EXPECT_THAT(printed, AllOf(HasSubstr("COND CODE 0003"), testing::ContainsRegex("IEF376I.* CPU +0MIN")));
    EXPECT_THAT(command("D R"), HasSubstr("NO OUTSTANDING"));
}

TEST_F(OperatorCommands, AJobWaitsForADataSetAndForItsNamesake) {
    EXPECT_THAT(read(asking_job("MAKER", "//GO.X DD DSN=KEPT,DISP=(,CATLG),SPACE=(TRK,1)\n") + idle_job("MAKER") +
                     idle_job("USER") + "//X DD DSN=KEPT,DISP=SHR"),
                AllOf(HasSubstr("IEF099I JOB USER WAITING"), HasSubstr("DSN=KEPT"), Not(HasSubstr("ENDED"))));
    EXPECT_THAT(command("R 0,0"), AllOf(HasSubstr("USER ENDED"), Not(HasSubstr("JCL ERROR"))));
    EXPECT_THAT(command("D N"), HasSubstr("0 JOBS"));
}

TEST_F(OperatorCommands, TheQueueSurvivesACrashWithTwoJobsRunning) {
    read(asking_job("ONE", "//GO.X DD DSN=HALF,DISP=(,CATLG),SPACE=(TRK,1)\n") + asking_job("TWO") + idle_job("THREE") +
         "//X DD DSN=HALF,DISP=(,KEEP),SPACE=(TRK,1)");
    site.crash();
    start();
    EXPECT_THAT(printed, AllOf(HasSubstr("ONE ABEND S2F3"), HasSubstr("TWO ABEND S2F3"),
                               HasSubstr("IEF376I  JOB /THREE"), Not(HasSubstr("JCL ERROR"))));
    site.stop();
    EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
}

TEST_F(OperatorCommands, ClassesAreHeldServedAndReset) {
    command("H Q=B");
    command("P I2");
    command("F I1,CLASS=AB");
    EXPECT_EQ(read(idle_job("JB", " CLASS=B") + idle_job("JC", " CLASS=C") + idle_job("JD", " CLASS=D")), "");
    EXPECT_THAT(command("D Q"), AllOf(HasSubstr("INPUT  C    1"), HasSubstr("CLASSES HELD B")));
    EXPECT_THAT(command("A Q"), HasSubstr("JB ENDED"));
    EXPECT_THAT(command("S INIT.C,,,C"), HasSubstr("JC ENDED"));
    command("P JOBNAMES");
    EXPECT_EQ(command("E JD,CLASS=A,PRTY=3"), "IEE301I JD RESET COMMAND ACCEPTED\n");
    EXPECT_THAT(printed, HasSubstr("IEF376I  JOB /JD"));
}

TEST_F(OperatorCommands, WritersSeparateJobsAndCanBeStopped) {
    const std::string punching = "// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD UNIT=SYSCP\n"
                                 "//SYSUT1 DD DATA,DLM=$$\n/* A CARD\n$$\n";
    command("P 00E");
    command("F 00D,SEP=YES");
    read(idle_job("HI") + punching + idle_job("GONE"));
    EXPECT_EQ(printed, "");
    EXPECT_THAT(read_file(site.folder() / "punch.txt"), testing::MatchesRegex("//\\*  JOB 0001  HI .*\n/\\* A CARD\n"));
    EXPECT_THAT(command("C GONE,OUT"), HasSubstr("ACCEPTED"));
    command("S WTR,00E");
    EXPECT_THAT(printed,
                AllOf(HasSubstr("HH      HH    IIIIIIIIII\n"), HasSubstr("\f//HI JOB"), Not(HasSubstr("GONE"))));
    EXPECT_THAT(command("D N"), HasSubstr("0 JOBS"));
}

TEST_F(OperatorCommands, TheReaderStopsAndStarts) {
    site.command("P RDR");
    EXPECT_EQ(read(idle_job("LATER") + "// D T"), "");
    EXPECT_THAT(site.command("S RDR,00C"), AllOf(HasSubstr("IEE136I"), HasSubstr("LATER ENDED")));
}

TEST_F(OperatorCommands, VolumesGoOfflineAndComeBack) {
    const std::string on_2311 = idle_job("J") + "//X DD UNIT=2311,SPACE=(TRK,1)";
    EXPECT_THAT(command("V 190,OFFLINE"), HasSubstr("190 NOW OFF-LINE"));
    EXPECT_THAT(read(on_2311), HasSubstr("JCL ERROR"));
    EXPECT_THAT(command("V (190,191),ONLINE"), HasSubstr("190 ONLINE, VOLUME WORK11"));
    EXPECT_THAT(command("U 190"), HasSubstr("IEF234E K 190,WORK11"));
    EXPECT_THAT(command("M 191,VOL=(SL,MINE)"), HasSubstr("IEF233A M 191,MINE"));
    command("M 190,VOL=(SL,WORK11),USE=PRIVATE");
    EXPECT_THAT(command("D U"), HasSubstr("190  2311 ONLINE  WORK11 PRIVATE"));
    command("M 190,VOL=(SL,WORK11),USE=STORAGE");
    EXPECT_THAT(read(on_2311), HasSubstr("J ENDED"));
}

TEST_F(OperatorCommands, WrongCommandsAreRefused) {
    const std::vector<std::pair<std::string, std::string>> cases{{"V 231,OFFLINE", "JOB QUEUE"},
                                                                 {"U 00E", "IEE313I"},
                                                                 {"V 190,SIDEWAYS", "IEE309I"},
                                                                 {"M 190", "IEE311I"},
                                                                 {"C NOBODY", "IEE341I"},
                                                                 {"C A,B", "IEE309I"},
                                                                 {"D (", "IEE307I"},
                                                                 {"D NOBODY", "IEE316I"},
                                                                 {"S INIT,,,Z", "IEE309I"},
                                                                 {"S INIT.I1", "IEE122I"},
                                                                 {"S WTR,180", "IEE313I"},
                                                                 {"F I1", "IEE311I"},
                                                                 {"E A,PRTY=14", "IEE307I"},
                                                                 {"R", "IEE311I"},
                                                                 {"JUMP", "IEE305I"},
                                                                 {"P .", "IEE341I"}};
    for (const auto& [line, message] : cases) {
        EXPECT_THAT(site.command(line), HasSubstr(message)) << line;
    }
}

TEST_F(OperatorCommands, IhkintKeepsTheUsersAndMustWaitForCrjeToStop) {
    const std::string job = "//INIT JOB\n// EXEC PGM=IHKINT\n//SYSLIB DD DSN=CRJE.SYSLIB,DISP=OLD";
    site.command("S CRJE");
    site.command("BRDCST 'OLD NEWS'");
    EXPECT_THAT(read(job), HasSubstr("ABEND S913"));
    site.command("P CRJE");
    EXPECT_THAT(read(job + "\n// EXEC PGM=IHKINT"), AllOf(HasSubstr("IHK228I"), HasSubstr("INIT ENDED")));
    site.command("S CRJE");
    EXPECT_THAT(site.command("SHOW BRDCST"), Not(HasSubstr("OLD NEWS")));
    EXPECT_THAT(site.command("SHOW USERS"), HasSubstr("ANN"));
}

} // namespace
} // namespace glasshouse::test
