// IEHPROGM and IEHLIST, and what all the utilities make of nonsense.

#include "tests/os/utilities/utility_bench.hpp"

#include <fmt/core.h>
#include <random>

namespace glasshouse::os {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::StartsWith;

class SystemUtilities : public UtilityBench {
protected:
    SystemUtilities() { put(make_library("A.LIB"), "ONE", {"1"}); }

    unsigned program(const std::string& control, const JobOrigin& origin = {}) {
        return utility("IEHPROGM", control, origin);
    }
};

TEST_F(SystemUtilities, RenamesCatalogsAndScratches) {
    EXPECT_EQ(program(" RENAME DSNAME=A.LIB,VOL=2314=WORK01,NEWNAME=B.LIB\n UNCATLG DSNAME=A.LIB\n DLTX INDEX=A\n"
                      " BLDX INDEX=B\n CATLG DSNAME=B.LIB,VOL=2314=WORK01\n" +
                      padded(" RENAME DSNAME=B.LIB,VOL=2314=WORK01,", 71) + "X\n               NEWNAME=TWO,MEMBER=ONE"),
              0U);
    EXPECT_EQ(catalog->locate("B.LIB"), "WORK01");
    EXPECT_EQ(catalog->locate("A.LIB"), std::nullopt);
    EXPECT_THAT(directory("B.LIB"), ElementsAre("TWO"));
    work().set_expiry("B.LIB", {1999, 1});
    EXPECT_EQ(program(" SCRATCH DSNAME=B.LIB,VOL=2314=WORK01"), 8U);
    EXPECT_THAT(printed("SYSPRINT"), says("EXPIRATION DATE"));
    EXPECT_EQ(program(" SCRATCH DSNAME=B.LIB,VOL=2314=WORK01,PURGE"), 0U);
    EXPECT_EQ(work().find("B.LIB"), nullptr);
}

TEST_F(SystemUtilities, ARemoteJobChangesNeitherTheSystemsLibrariesNorUsers) {
    for (const std::string name : {"SYS1.LIB", "CRJE.LIB.BOB", "CRJE.LIB.ANN"}) {
        put(make_library(name), "M", {"KEPT"});
        const std::string subject = " DSNAME=" + name + ",VOL=2314=WORK01";
        for (const std::string& control :
             {" SCRATCH" + subject + ",PURGE", " SCRATCH" + subject + ",MEMBER=M", " RENAME" + subject + ",NEWNAME=X",
              " UNCATLG DSNAME=" + name, " RENAME DSNAME=A.LIB,VOL=2314=WORK01,NEWNAME=" + name + ".X"}) {
            EXPECT_EQ(program(control, {"CRJE", "ANN"}), 8U) << control;
            EXPECT_THAT(printed("SYSPRINT"), says("NOT AUTHORIZED")) << control;
        }
        EXPECT_THAT(member(name, "M"), ElementsAre("KEPT"));
    }
    EXPECT_EQ(utility("IEHLIST", " LISTPDS DSNAME=CRJE.LIB.BOB,VOL=2314=WORK01", {"CRJE", "ANN"}), 8U);
}

TEST_F(SystemUtilities, NobodyScratchesWhatIsInUse) {
    for (const std::string name : {"BUSY", "SYS1.LIB", "FREE"}) {
        make_library(name);
    }
    queue->reservations().request(JobNumber{999}, {{"A.LIB", Control::shared}});
    for (const std::string name : {"BUSY", "A.LIB", "SYS1.SYSJOBQE"}) {
        EXPECT_EQ(program(" SCRATCH VOL=2314=WORK01,DSNAME=" + name), 8U) << name;
    }
    EXPECT_EQ(program(" SCRATCH VTOC,VOL=2314=WORK01,PURGE"), 0U);
    EXPECT_THAT(work_data_sets(), testing::IsSupersetOf({"BUSY", "A.LIB", "SYS1.LIB"}));
    EXPECT_EQ(work().find("FREE"), nullptr);
}

TEST_F(SystemUtilities, ListsTheVtocTheCatalogAndDirectories) {
    EXPECT_EQ(utility("IEHLIST", " LISTVTOC FORMAT,VOL=2314=WORK01,DSNAME=(A.LIB)\n LISTCTLG NODE=A\n"
                                 " LISTPDS DSNAME=A.LIB,VOL=2314=WORK01\n LISTVTOC DUMP"),
              0U);
    EXPECT_THAT(printed("SYSPRINT"),
                AllOf(says("RECFM FB   BLKSIZE   160"), Contains(padded("A.LIB", 46) + "WORK01"),
                      Contains(StartsWith("ONE       0000")), says("E2E8E2C3E3D3C7"), Not(says("SYSJOBQE"))));
    EXPECT_EQ(utility("IEHLIST", " LISTVTOC VOL=2311=WORK01\n LISTPDS DSNAME=SYSCTLG\n LISTPDS DSNAME=NONE\n LIST"),
              8U);
    EXPECT_THAT(printed("SYSPRINT"), AllOf(says("IEH106I"), says("IEH104I"), says("IEH102I"), says("IEH103I")));
}

TEST_F(SystemUtilities, MangledStatementsNeverEndAStepAbnormally) {
    const std::vector<std::pair<std::string, std::string>> decks{
        {"IEBCOPY", " COPY OUTDD=SYSUT2,INDD=((SYSUT1,R))\n SELECT MEMBER=((ONE,TWO,R))"},
        {"IEBPTPCH",
         " PRINT TYPORG=PO,MAXFLDS=1,MAXGPS=1\n TITLE ITEM=('A',2)\n RECORD IDENT=(1,'1',1),FIELD=(2,1,PZ,3)"},
        {"IEBUPDTE", "./ REPL NAME=ONE,SEQFLD=735\n./ NUMBER NEW1=1,INCR=1\nX\n./ CHANGE NAME=ONE\n./ DELETE SEQ1=1"},
        {"IEHLIST", " LISTVTOC DATE=10070,VOL=2314=(WORK01),DSNAME=(A.LIB)"},
        {"IEHPROGM", " RENAME DSNAME=A.LIB,VOL=2314=WORK01,NEWNAME=B,MEMBER=C"}};
    std::mt19937 dice(3);
    const std::string_view characters = " ,()'=*.A0";
    for (std::size_t turn = 0; turn < 100; ++turn) {
        auto [name, control] = decks[turn % decks.size()];
        char& victim = control[dice() % control.size()];
        victim = victim == '\n' ? victim : characters[dice() % characters.size()];
        const std::string output = name == "IEBPTPCH" ? "DUMMY" : "DSN=&&T,SPACE=(TRK,(2,,1))";
        const std::string step = fmt::format("{}\n//SYSUT1 DD DSN=A.LIB,DISP=SHR\n//SYSUT2 DD {}", name, output);
        EXPECT_LE(utility(step, control), 12U) << control;
        queue->purge(last);
    }
}

} // namespace
} // namespace glasshouse::os
