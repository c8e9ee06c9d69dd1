#include "tests/site/programs/assembler_job.hpp"

namespace glasshouse::test {
namespace {

using testing::HasSubstr;

constexpr const char* work_file = "//GO.WORK  DD  UNIT=SYSDA,SPACE=(TRK,(1,1))";

class QueuedFormat : public testing::TestWithParam<const char*> {};

// Each record starts with a descriptor word, which the formats other than V take as data.
TEST_P(QueuedFormat, RecordsComeBackInBothModes) {
    const DeckResult result = run_section(R"(
         OPEN  (OUT,OUTPUT)
         LA    2,300
WRITE    ST    2,RECORD+4
         MVC   OUT+82(2),RECORD
         PUT   OUT,RECORD
         BCT   2,WRITE
         CLOSE OUT
         FREEPOOL OUT
         OPEN  (MOVING,,LOCATING)
         SR    3,3
READ     GET   MOVING,RECORD
         GET   LOCATING
         CLC   RECORD,0(1)
         BNE   DONE
         A     3,4(,1)
         B     READ
ENDED    SHOW  3
         LH    3,MOVING+82
         SHOW  3)",
                                          R"(
RECORD   DS    0CL100
         DC    H'100,0',CL96'X'
OUT      DCB   DDNAME=WORK,DSORG=PS,MACRF=PM
MOVING   DCB   DDNAME=WORK,DSORG=PS,MACRF=GM,EODAD=ENDED
LOCATING DCB   DDNAME=WORK,DSORG=PS,MACRF=GL)",
                                          std::string(work_file) + ",\n//  DCB=(" + GetParam() + ")\n");
    EXPECT_EQ(said(result), "0000B05E 00000064") << result.printed;
}

INSTANTIATE_TEST_SUITE_P(AccessMethods, QueuedFormat,
                         testing::Values("RECFM=F,BLKSIZE=100", "RECFM=FB,LRECL=100,BLKSIZE=700", "RECFM=U,BLKSIZE=200",
                                         "RECFM=VB,LRECL=120,BLKSIZE=1000", "RECFM=VBS,LRECL=100,BLKSIZE=74"));

TEST(AccessMethods, LocateModeWritesAndPutxUpdatesInPlace) {
    const DeckResult result = run_section(R"(
         OPEN  (CARDS,,OUT,OUTPUT)
COPY     GET   CARDS
         LR    2,1
         PUT   OUT
         MVC   0(4,1),0(2)
         B     COPY
COPIED   CLOSE (OUT)
         OPEN  (CHANGE,UPDAT)
         GET   CHANGE
         GET   CHANGE
         MVI   0(1),C'*'
         PUTX  CHANGE
         CLOSE (CHANGE)
         OPEN  (CHANGE)
LIST     GET   CHANGE
         SAY   0(1),4
         B     LIST)",
                                          R"(
CARDS    DCB   DDNAME=SYSIN,DSORG=PS,MACRF=GL,EODAD=COPIED
OUT      DCB   DDNAME=WORK,DSORG=PS,MACRF=PL,RECFM=FB,LRECL=4,BLKSIZE=8
CHANGE   DCB   DDNAME=WORK,DSORG=PS,MACRF=(GL,PL),EODAD=DONE)",
                                          std::string(work_file) + "\n//GO.SYSIN DD *\nONE\nTWO\n//  DD *\nSIX\n");
    EXPECT_EQ(said(result), "ONE *WO SIX") << result.printed;
}

TEST(AccessMethods, SubstituteModeMovesAndPrinterControlIsPassedOver) {
    const DeckResult result = run_section(R"(
         OPEN  (CARDS,,OUT,OUTPUT)
COPY     GET   CARDS,AREA
         LR    2,1
         CNTRL OUT,SP,2
         PRTOV OUT,12
         PUT   OUT,(2)
         B     COPY)",
                                          R"(
AREA     DS    CL80
CARDS    DCB   DDNAME=SYSIN,DSORG=PS,MACRF=GT,EODAD=DONE
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PTC,RECFM=F,BLKSIZE=80)",
                                          "//GO.OUT DD SYSOUT=*\n//GO.SYSIN DD *\n>ONE\n>TWO\n");
    EXPECT_EQ(said(result), "ONE TWO") << result.printed;
}

TEST(AccessMethods, ADcbRebuiltWhileOpenKeepsWhatItHadWritten) {
    const DeckResult result = run_section(R"(
         MVC   FILE(96),OUT
         OPEN  (FILE,OUTPUT)
         PUT   FILE,=C'KEPT'
         MVC   FILE(96),IN
         OPEN  FILE
         GET   FILE
         SAY   0(1),4)",
                                          R"(
FILE     DS    24F
OUT      DCB   DDNAME=WORK,DSORG=PS,MACRF=PM,RECFM=FB,LRECL=4,BLKSIZE=8
IN       DCB   DDNAME=WORK,DSORG=PS,MACRF=GL,EODAD=DONE
         LTORG)",
                                          std::string(work_file) + "\n");
    EXPECT_EQ(said(result), "KEPT") << result.printed;
}

TEST(AccessMethods, BasicAccessNotesPointsAndBackspaces) {
    const DeckResult result = run_section(R"(
         OPEN  (FILE,OUTIN)
         SR    2,2
WRITE    LA    2,1(,2)
         ST    2,BLOCK
         WRITE D1,SF,FILE,BLOCK
         CHECK D1
         C     2,=F'3'
         BNE   ON
         NOTE  FILE
         ST    1,THIRD
ON       C     2,=F'8'
         BL    WRITE
         POINT FILE,THIRD
         BAL   9,NEXT
         BSP   FILE
         BSP   FILE
         BAL   9,NEXT
         WRITE D1,SF,MF=E
         CHECK D1
         CLOSE (FILE),TYPE=T
ALL      BAL   9,NEXT
         B     ALL
NEXT     READ  D2,SF,FILE,BLOCK,'S'
         CHECK D2
         L     2,BLOCK
         SHOW  2
         BR    9)",
                                          R"(
THIRD    DS    F
FILE     DCB   DDNAME=WORK,DSORG=PS,MACRF=(RP,WP),RECFM=F,EODAD=DONE,  X
               BLKSIZE=3000
         LTORG
BLOCK    DS    750F)",
                                          std::string(work_file) + "\n");
    EXPECT_EQ(said(result), "00000003 00000002 00000001 00000002 00000002") << result.printed;
}

TEST(AccessMethods, MembersAreStowedFoundRenamedAndDeleted) {
    const DeckResult result = run_section(R"(
         OPEN  (LIB,OUTPUT)
         WRITE D1,SF,LIB,FIRST
         CHECK D1
         STOW  LIB,FIRST,A
         MVC   ALIAS+8(3),FIRST+8
         STOW  LIB,ALIAS,A
         WRITE D2,SF,LIB,SECOND
         CHECK D2
         STOW  LIB,FIRST,A
         SHOW  15
         STOW  LIB,SECOND,R
         SHOW  15
         STOW  LIB,NAMES,C
         STOW  LIB,FIRST,D
         CLOSE LIB
         OPEN  LIB
         BLDL  LIB,LIST
         SHOW  15
         SAY   LIST+18,2
         FIND  LIB,LIST+12,C
         BAL   9,NEXT
         FIND  LIB,FIRST,D
         SHOW  15
         FIND  LIB,ALIAS,D
ALL      BAL   9,NEXT
         B     ALL
NEXT     READ  D3,SF,LIB,BLOCK
         CHECK D3
         SAY   BLOCK,8
         BR    9)",
                                          R"(
FIRST    DC    CL8'FIRST',F'0'
SECOND   DC    CL8'SECOND',F'1',CL4'OK'
ALIAS    DC    CL8'ALIAS',X'00000080'
NAMES    DC    CL8'SECOND',CL8'THIRD'
LIST     DC    H'1,16',CL16'THIRD'
BLOCK    DS    CL8
LIB      DCB   DDNAME=LIB,DSORG=PO,MACRF=(R,W),RECFM=F,BLKSIZE=8,      X
               EODAD=DONE)",
                                          "//GO.LIB DD UNIT=SYSDA,SPACE=(TRK,(2,1,1))\n");
    EXPECT_EQ(said(result), "00000004 00000008 00000000 OK SECOND 00000004 FIRST") << result.printed;
}

TEST(AccessMethods, TheOpenExitCompletesTheDcbAndAMissingDdLeavesItClosed) {
    const DeckResult result = run_section(R"(
         OPEN  (NONE,,OUT,OUTPUT)
         TM    NONE+48,X'10'
         BO    DONE
         PUT   OUT,TEXT
         DC    H'0'
FILL     LH    2,82(,1)
         SHOW  2
         STH   2,62(,1)
         BR    14)",
                                          R"(
EXITS    DC    X'85',AL3(FILL)
TEXT     DC    C'>KEPT'
NONE     DCB   DDNAME=NONE,DSORG=PS,MACRF=GM
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PM,RECFM=FB,EXLST=EXITS)",
                                          "//GO.OUT DD SYSOUT=*,DCB=LRECL=5\n");
    EXPECT_EQ(said(result), "00000005 KEPT");
    EXPECT_THAT(result.printed, HasSubstr("IEC130I NONE DD STATEMENT MISSING"));
}

TEST(AccessMethods, AWrongBlockGoesToSynadAndTheEndNeedsAnEodad) {
    const DeckResult result = run_section(R"(
         OPEN  (OUT,OUTPUT)
         MVI   OUT+83,3
         PUT   OUT,=C'BAD'
         MVI   OUT+83,4
         PUT   OUT,=C'GOOD'
         CLOSE OUT
         OPEN  IN
READ     GET   IN
         SAY   0(1),4
         B     READ
WRONG    SYNADAF ACSMETH=QSAM
         SAY   91(1),15
         SYNADRLS
         BR    14)",
                                          R"(
OUT      DCB   DDNAME=WORK,DSORG=PS,MACRF=PM,RECFM=U,BLKSIZE=4
IN       DCB   DDNAME=WORK,DSORG=PS,MACRF=GL,RECFM=F,SYNAD=WRONG,      X
               EROPT=SKP
         LTORG)",
                                          std::string(work_file) + "\n");
    EXPECT_EQ(said(result), "WRNG.LEN.RECORD GOOD") << result.printed;
    EXPECT_EQ(result.steps(), "0000 0000 S337");
}

TEST(AccessMethods, AFullDataSetEndsTheStepAndKeepsWhatFitted) {
    const DeckResult result = run_section(R"(
         OPEN  (OUT,OUTPUT)
AGAIN    PUT   OUT,TEXT
         B     AGAIN)",
                                          R"(
TEXT     DC    C'>A',1998C' '
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PM,RECFM=F,BLKSIZE=2000)",
                                          R"(//GO.OUT DD DSN=FULL,DISP=(NEW,CATLG),UNIT=2314,SPACE=(TRK,1)
//LIST     EXEC PGM=IEBGENER,COND=EVEN
//SYSPRINT DD DUMMY
//SYSIN    DD DUMMY
//SYSUT1   DD DSN=FULL,DISP=OLD
//SYSUT2   DD SYSOUT=*
)");
    EXPECT_EQ(result.steps(), "0000 0000 SD37 0000");
    EXPECT_EQ(said(result), "A A A");
}

TEST(AccessMethods, AJobFileBlockMayNameAMemberButNotAnotherDataSet) {
    const DeckResult result = run_section(R"(
         RDJFCB (IN)
         MVC   JFCB+44(8),=CL8'SAVE'
         OPEN  (IN),TYPE=J
         GET   IN
         SAY   9(1),5
         CLOSE IN
         MVC   JFCB(11),=C'CRJE.SYSLIB'
         OPEN  (IN),TYPE=J)",
                                          R"(
EXITS    DC    X'87',AL3(JFCB)
JFCB     DS    CL176
IN       DCB   DDNAME=IN,DSORG=PS,MACRF=GL,EXLST=EXITS
         LTORG)",
                                          "//GO.IN DD DSN=SYS1.MACLIB,DISP=SHR\n");
    EXPECT_EQ(said(result), "MACRO") << result.printed;
    EXPECT_EQ(result.steps(), "0000 0000 S913");
}

TEST(AccessMethods, PointCannotReachWhatAnotherDataSetLeftBehind) {
    const std::string deck = assembler_job(test_section(R"(
         OPEN  (FILE,OUTIN)
         LA    2,3
WRITE    WRITE D1,SF,FILE,TEST
         BCT   2,WRITE
         CLOSE FILE
         OPEN  (FILE,OUTIN)
         POINT FILE,=X'00010100'
         READ  D2,SF,FILE,TEST
         CHECK D2
         ABEND 1)",
                                                        R"(
FILE     DCB   DDNAME=WORK,DSORG=PS,MACRF=(RP,WP),RECFM=F,EODAD=DONE,  X
               BLKSIZE=5000
         LTORG
         DS    5000C)"),
                                           std::string(work_file) + "\n");
    EXPECT_EQ(BatchSite().submit(deck).steps(), "0000 0000 0000");
}

} // namespace
} // namespace glasshouse::test
