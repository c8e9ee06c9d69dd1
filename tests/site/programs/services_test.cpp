#include "tests/site/programs/assembler_job.hpp"

namespace glasshouse::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

TEST(Services, StorageIsGotAndFreedInEveryForm) {
    const DeckResult result = run_section(R"(
         GETMAIN VU,LA=LIMITS,A=WHOLE
         GETMAIN EC,LV=8,A=GOT
         SHOW  15
         FREEMAIN V,A=WHOLE
         GETMAIN LU,LA=LENGTHS,A=GOT,SP=3
         L     2,GOT
         S     2,GOT+4
         SHOW  2
         GETMAIN R,LV=100
         FREEMAIN R,LV=100,A=(1)
         FREEMAIN R,SP=3
         GETMAIN VU,LA=LIMITS,A=GOT
         L     2,GOT+4
         S     2,WHOLE+4
         SHOW  2)",
                                          R"(
LIMITS   DC    F'8,16000000'
LENGTHS  DC    F'9',X'80',AL3(33)
WHOLE    DS    2F
GOT      DS    2F)");
    EXPECT_EQ(said(result), "00000004 00000028 00000000") << result.printed;
}

struct Failure {
    const char* name;
    const char* body;
    const char* code;
    const char* message;
};

class ProgramFailure : public testing::TestWithParam<Failure> {};

TEST_P(ProgramFailure, EndsItsOwnStepAndSaysWhy) {
    const DeckResult result = run_section(GetParam().body, "\nEVENT    DC    F'0'\nTEXT     DC    CL80'X'",
                                          "//GO.OUT   DD  SYSOUT=*,OUTLIM=50\n//GO.NULL  DD  DUMMY\n"
                                          "//AFTER    EXEC PGM=IEFBR14,COND=EVEN\n",
                                          ",REGION.GO=60K,TIME.GO=(,1)");
    EXPECT_EQ(result.steps(), std::string("0000 0000 ") + GetParam().code + " 0000") << result.printed;
    EXPECT_THAT(result.printed, HasSubstr(GetParam().message));
}

INSTANTIATE_TEST_SUITE_P(
    Services, ProgramFailure,
    testing::Values(Failure{"Operation", "\n         DC    H'0'", "S0C1", "AT TEST+00000E IN GO"},
                    Failure{"Diagnose", "\n         DC    X'83010000'", "S0C2", "PRIVILEGED OPERATION EXCEPTION"},
                    Failure{"StoreOverTheSystem", "\n         ST    1,96", "S0C4", "REGS 8-15"},
                    Failure{"PostOverTheSystem", "\n         LA    1,96\n         POST  (1)", "S0C4",
                            "AT 000060, OUTSIDE THE PROGRAM'S"},
                    Failure{"UnopenedDcb", "\n         GET   IN\nIN       DCB   DSORG=PS,MACRF=GL", "S0C1",
                            "A DCB THAT IS NOT OPEN"},
                    Failure{"UnknownCall", "\n         SVC   63", "SF3F", "SVC 63 (CHKPT) IS NOT SUPPORTED"},
                    Failure{"AccessMethodCallFromElsewhere", "\n         SVC   55", "SF37", "SVC 55 (EOV)"},
                    Failure{"MoreThanTheRegion", "\n         GETMAIN R,LV=62000", "S80A", "REGION OF 60K"},
                    Failure{"FreeingWhatWasNotGot", "\n         FREEMAIN R,LV=8,A=(12)", "SA0A",
                            "NOT IN USE IN SUBPOOL 0"},
                    Failure{"SupervisorsSubpool", "\n         GETMAIN R,LV=8,SP=252", "SB0A", "SUBPOOL 252"},
                    Failure{"MissingModule", "\n         LINK  EP=NOWHERE", "S806", "NOWHERE NOT FOUND"},
                    Failure{"EndlessWait", "\n         WAIT  ECB=EVENT", "S522", "WAITED FOR 30 MINUTES"},
                    Failure{"EndlessMessages", "\nAGAIN    WTO   'AGAIN',ROUTCDE=11\n         B     AGAIN", "S722",
                            "10000 MESSAGES"},
                    Failure{"EndlessPrintingWithReopening", R"(
AGAIN    OPEN  (OUT,OUTPUT)
         PUT   OUT,TEXT
         CLOSE OUT
         B     AGAIN
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PM,RECFM=F,BLKSIZE=80)",
                            "S722", "OUTPUT LIMIT OF 50"},
                    Failure{"EndlessLinking", R"(
         IDENTIFY EP=SELF,ENTRY=AGAIN
AGAIN    LINK  EP=SELF)",
                            "S80A", "255 PROGRAMS"},
                    Failure{"EndlessDumping", R"(
         OPEN  (NULL,OUTPUT)
AGAIN    SNAP  DCB=NULL,PDATA=ALL
         B     AGAIN
NULL     DCB   DDNAME=NULL,DSORG=PS,MACRF=W,RECFM=V,BLKSIZE=882)",
                            "S322", "0 MIN 1 SEC"},
                    Failure{"EndlessCallsDespiteAnExit", R"(
         STAE  DONE
         SR    1,1
AGAIN    LINK  EP=IEFBR14
         B     AGAIN)",
                            "S322", "0 MIN 1 SEC"}),
    [](const auto& each) { return std::string(each.param.name); });

TEST(Services, AnInterruptionExitMendsAndCannotGainPrivilege) {
    const DeckResult result = run_section(R"(
         SPIE  MEND,(9)
         SR    2,2
         DR    2,2
         SHOW  2
         SHOW  7
         SSM   *
MEND     LH    7,6(,1)
         MVC   28(4,1),=F'77'
         XC    4(2,1),4(1)
         BR    14
         LTORG)");
    EXPECT_EQ(said(result), "0000004D 00000009");
    EXPECT_EQ(result.steps(), "0000 0000 S0C2");
}

TEST(Services, AnAbendExitMayRetryOrLetTheStepEnd) {
    const DeckResult result = run_section(R"(
         STAE  CAUGHT,PARAM=RETRY
         DC    H'0'
RETRY    L     2,4(,1)
         LA    13,$AREA
         SHOW  2
         STAE  GIVEUP
         ABEND 12
CAUGHT   L     0,0(,1)
         LA    15,4
         BR    14
GIVEUP   L     2,4(,1)
         SHOW  2
         SR    15,15
         BR    14)");
    EXPECT_EQ(said(result), "800C1000 0000000C");
    EXPECT_EQ(result.steps(), "0000 0000 U0012");
}

TEST(Services, TimersWaitPostAndTellTheTime) {
    const DeckResult result = run_section(R"(
         STIMER WAIT,DINTVL=MINUTE
         STIMER REAL,RING,BINTVL=SECONDS
         WAIT  1,ECBLIST=EVENTS
         L     2,SECOND
         SHOW  2
         TIME  DEC
         SRL   0,8
         SHOW  0
         SHOW  1
         STIMER TASK,TUINTVL=SECONDS
         STIMER WAIT,TOD=LATER
         TIME  BIN
         SHOW  0
         TIME  MIC,MICROS
         L     2,MICROS
         SRL   2,8
         SHOW  2
         STIMER TASK,RING,BINTVL=MOMENT
SPIN     MVC   $AREA+12(60),$AREA+12
         TM    FIRST,X'40'
         BZ    SPIN
         TTIMER CANCEL
         SHOW  0
         B     DONE
RING     MVC   FIRST,SECOND
         POST  SECOND,5
         BR    14)",
                                          R"(
MINUTE   DC    C'00010000'
LATER    DC    C'09100000'
MICROS   DS    D
SECONDS  DC    F'500'
MOMENT   DC    F'1'
EVENTS   DC    A(FIRST),X'80',AL3(SECOND)
FIRST    DC    F'0'
SECOND   DC    F'0')");
    EXPECT_THAT(said(result), ContainsRegex("40000005 0009010. 0070166F 00325AA0 0000007A 00000000")) << result.printed;
}

TEST(Services, ProgramsLinkLoadAndTransferControl) {
    const std::string library = R"(//TEST     JOB 1,ANN,MSGLEVEL=(0,0)
//SUBS     EXEC ASMFCL
//ASM.SYSIN DD *
COUNT    CSECT
         ENTRY ONWARD
         USING *,15
         L     1,CALLS
         LA    1,1(,1)
         ST    1,CALLS
         LR    15,1
         BR    14
CALLS    DC    F'0'
         USING *,15
ONWARD   BALR  2,0
         USING *,2
         DROP  15
         XCTL  EP=COUNT
         END
//LKED.SYSLMOD DD DSN=&&LIB,DISP=(NEW,PASS),SPACE=(TRK,(5,5,1))
//LKED.SYSIN DD *
  ALIAS ONWARD
  NAME COUNT
//RUN      EXEC ASMFCLG
//ASM.SYSIN DD *
)";
    const DeckResult result = BatchSite().submit(library + test_section(R"(
         LINK  EP=COUNT
         LINK  EP=COUNT
         SHOW  15
         LOAD  EP=COUNT
         LR    3,0
         LR    15,3
         BALR  14,15
         LR    15,3
         BALR  14,15
         SHOW  15
         DELETE EP=COUNT
         SHOW  15
         DELETE EP=COUNT
         SHOW  15
         LINK  EP=ONWARD
         SHOW  15
         SR    1,1
         LINK  EP=IEBGENER
         SHOW  15)") + R"(//GO.STEPLIB DD DSN=&&LIB,DISP=OLD
//GO.SYSPRINT DD DUMMY
//GO.SYSIN DD  DUMMY
//GO.SYSUT2 DD SYSOUT=*
//GO.SYSUT1 DD *
>COPIED
)");
    EXPECT_EQ(said(result), "00000001 00000002 00000000 00000004 00000001 00000000 COPIED") << result.printed;
}

TEST(Services, ControlBlocksLeadToTheJobsNames) {
    const DeckResult result =
        run_section(R"(
         L     2,0(,1)
         SAY   2(2),7
         L     2,16
         L     2,0(,2)
         L     2,4(,2)
         L     2,12(,2)
         SAY   0(2),4
         EXTRACT FIELD,FIELDS=TIOT
         S     2,FIELD
         SHOW  2
         DEVTYPE SMALL,FIELD,DEVTAB
         LM    2,4,FIELD
         SHOW  2
         SHOW  3
         SHOW  4
         RDJFCB (FILE)
         SAY   JFCB,6
         ENQ   (SMALL,SMALL,E,8,SYSTEM)
         ENQ   (SMALL,SMALL,E,8,SYSTEM),RET=TEST
         SR    2,2
         IC    2,3(,15)
         SHOW  2
         DEQ   (SMALL,SMALL,8,SYSTEM))",
                    R"(
FIELD    DS    5F
SMALL    DC    CL8'SMALL'
EXITS    DC    X'87',AL3(JFCB)
JFCB     DS    CL176
FILE     DCB   DDNAME=SMALL,DSORG=PS,MACRF=GM,EXLST=EXITS)",
                    "//GO.SMALL DD DSN=A.NAME,UNIT=2311,SPACE=(TRK,1)\n", ",PARM.GO=(A,'B=''C''')");
    EXPECT_EQ(said(result), "A,B='C' TEST 00000000 30002001 00000E29 00CB000A A.NAME 00000008") << result.printed;
    EXPECT_TRUE(result.succeeded);
}

TEST(Services, DumpsShowStorageAndOnlyWhenAsked) {
    const char* const data = R"(
MARK     DC    CL32'FIND ME IN THE DUMP'
SNAPS    DCB   DDNAME=SNAPS,DSORG=PS,MACRF=W,RECFM=VBA,LRECL=125,      X
               BLKSIZE=882)";
    const char* const dds = "//GO.SNAPS DD SYSOUT=*\n//GO.SYSUDUMP DD SYSOUT=*\n";
    const DeckResult snapped = run_section(R"(
         OPEN  (SNAPS,OUTPUT)
         SNAP  DCB=SNAPS,ID=7,PDATA=REGS,STORAGE=(MARK,MARK+31)
         ABEND 1)",
                                           data, dds);
    EXPECT_THAT(snapped.printed, ContainsRegex("SNAP ID = 007.*REGS 0-7.*STORAGE.*C6C9D5C4"));
    EXPECT_THAT(snapped.printed, Not(HasSubstr("SAVE AREA TRACE")));
    EXPECT_THAT(run_section("\n         ABEND 1,DUMP", data, dds).printed,
                ContainsRegex("USER = 0001.*SAVE AREA TRACE.*LOAD MODULE GO.*C6C9D5C4.*END OF DUMP"));
}

TEST(Services, TheMaskedByteInstructionsOfLaterMacrosAreSimulated) {
    const DeckResult result = run_section(R"(
         L     2,=X'11223344'
         LA    3,BYTES
         DC    X'BF253000'         ICM 2,5,BYTES
         BNM   DONE
         DC    X'BE2C3002'         STCM 2,12,BYTES+2
         DC    X'BD233000'         CLM 2,3,BYTES
         BNL   DONE
         SHOW  2
         L     2,BYTES
         SHOW  2)",
                                          "\nBYTES    DC    X'AABB0000'\n         LTORG");
    EXPECT_EQ(said(result), "11AA33BB AABB11AA");
}

} // namespace
} // namespace glasshouse::test
