// The macros of SYS1.MACLIB, run against the supervisor.

#include "tests/site/submitted_deck.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

/// MUST ends the program, with its line's own number as the abend code, unless the branch would be taken.
constexpr std::string_view macro_test_start = R"(//MACROS JOB 1,TEST
// EXEC ASMFCLG,PARM.ASM='LOAD,NODECK,NOXREF'
//ASM.SYSIN DD *
 PRINT NOGEN
 MACRO
&N MUST &BRANCH,&OP,&A,&B
 GBLA &COUNT
&COUNT SETA &COUNT+1
&N &OP &A,&B
 &BRANCH *+10
 LA 1,&COUNT
 SVC 13
 MEND
MAIN CSECT
 SAVE (14,12),,*
 BALR 12,0
 USING *,12
 ST 13,SAVEAREA+4
 LA 13,SAVEAREA
)";

/// The code falls through to a normal end, and the data follows that.
DeckResult run_with_macros(const std::string& code, const std::string& data, const std::string& statements = "") {
    return BatchSite().submit(std::string(macro_test_start) + code +
                              "\n L 13,SAVEAREA+4\n RETURN (14,12),T,RC=0\nSAVEAREA DS 18F\n" + data +
                              "\n END MAIN\n/*\n" + statements + "\n//\n");
}

TEST(MacrosAtWork, MainStorage) {
    const DeckResult result =
        run_with_macros(R"( GETMAIN R,LV=5000,SP=3
 ST 1,GOT
 FREEMAIN R,LV=5000,SP=3,A=GOT
 LA 2,64
 LA 3,7
 GETMAIN R,LV=(2),SP=(3)
 FREEMAIN R,LV=(2),SP=7,A=(1)
 GETMAIN R,LV=8,SP=9
 FREEMAIN R,SP=9
 GETMAIN EC,LV=9000000,A=GOT
 MUST BNZ,LTR,15,15
 GETMAIN EU,LV=(2),A=GOT,SP=(3)
 FREEMAIN E,LV=64,A=GOT,SP=7
 GETMAIN LC,LA=SIZES,A=GOT
 MUST BZ,LTR,15,15
 FREEMAIN L,LA=SIZES,A=GOT
 GETMAIN VU,A=GOT,MF=(E,LIST)
 MUST BE,CLC,GOT+4,=F'24'
 FREEMAIN V,MF=(E,LIST)
 GETMAIN EU,LV=5000,MF=(E,LIST)
 FREEMAIN E,LV=5000,A=GOT,SP=2)",
                        "GOT DS 2F\nSIZES DC F'16',X'80',FL3'24'\nLIST GETMAIN EC,LA=SIZES,SP=2,MF=L");
    EXPECT_EQ(result.steps(), "0000 0000 0000") << result.printed;
}

TEST(MacrosAtWork, Linkage) {
    const DeckResult result = run_with_macros(R"( LA 2,TWO
 CALL SUM,(ONE,(2)),VL,ID=1
 MUST BE,C,15,=F'3'
 L 15,=V(SUM)
 CALL (15),(TWO,,TWO),VL,MF=(E,LIST)
 MUST BE,C,15,=F'5'
 L 1,=V(SUM)
 IDENTIFY EP=ADDER,ENTRY=(1)
 LINK EP=ADDER,PARAM=((2),TWO),VL=1
 MUST BE,C,15,=F'4'
 LA 3,NAME
 LINK EPLOC=(3),MF=(E,LIST)
 MUST BE,C,15,=F'5'
 LINK EP=ADDER,PARAM=(ONE),VL=1,SF=(E,ENTRY)
 MUST BE,C,15,=F'1'
 LOAD EP=ADDER
 MUST BE,C,0,=V(SUM)
 DELETE EPLOC=NAME
 MUST BZ,LTR,15,15
 LA 1,LIST
 L 13,SAVEAREA+4
 L 14,12(,13)
 XCTL (2,12),EPLOC=(3))",
                                              R"(ONE DC F'1'
TWO DC F'2'
NAME DC CL8'ADDER'
LIST CALL ,(,ONE,),MF=L
ENTRY LINK SF=L
SUM CSECT
 SAVE (2,3)
 BALR 3,0
 USING *,3
 SR 15,15
NEXT L 2,0(,1)
 A 15,0(,2)
 LA 1,4(,1)
 LTR 2,2
 BP NEXT
 RETURN (2,3),RC=(15))");
    EXPECT_EQ(result.steps(), "0000 0000 0005") << result.printed;
}

TEST(MacrosAtWork, EventsTimeAndResources) {
    const DeckResult result = run_with_macros(R"( POST FIRST,5000
 WAIT ECB=FIRST
 MUST BE,CLC,FIRST,=X'40001388'
 STIMER REAL,RING,BINTVL==F'5'
 WAITR 2,ECBLIST=BOTH
 STIMER WAIT,DINTVL=BRIEF
 STIMER TASK,TUINTVL==F'38400'
 TTIMER CANCEL
 MUST BP,LTR,0,0
 TIME DEC
 MUST BE,C,1,=X'0070166F'
 ENQ (MAJOR,MINOR,E,,SYSTEM)
 LA 2,MINOR
 ENQ (,(2)),RET=HAVE,MF=(E,CLAIM)
 MUST BE,CLI,3(15),8
 DEQ (MAJOR,(2),3,SYSTEM),RET=HAVE
 MUST BZ,LTR,15,15
 EXTRACT TIOT,FIELDS=TIOT
 L 2,TIOT
 MVC NOTE+8(6),0(2)
NOTE WTO '...... IS THE JOB',ROUTCDE=11
 WTL 'FOR THE LOG'
 WTOR ,TIOT,4,SECOND,MF=(E,ASK))",
                                              R"(RING SAVE (14,12)
 DROP 12
 USING RING,15
 POST SECOND
 RETURN (14,12)
FIRST DC F'0'
SECOND DC F'0'
BOTH DC A(FIRST),X'80',AL3(SECOND)
TIOT DS A
BRIEF DC 0D'0',C'00000002'
MAJOR DC CL8'MAJOR'
MINOR DC C'ONE'
CLAIM ENQ (MAJOR,,E,3,SYSTEM),MF=L
ASK WTOR 'ANYONE THERE',MF=L)");
    EXPECT_EQ(result.steps(), "0000 0000 0000") << result.printed;
    EXPECT_THAT(result.lines(), testing::IsSupersetOf({"MACROS IS THE JOB", "FOR THE LOG", "ANYONE THERE"}));
}

TEST(MacrosAtWork, ExitsAndDumps) {
    const DeckResult result = run_with_macros(R"( SPIE MEND,(1,(8,9))
 LR 5,1
 SR 3,3
 DR 2,3
 MUST BE,CLI,CODE,9
 LA 2,MEND
 SPIE (2),(7),MF=(E,PICA)
 AP CODE,CODE
 MUST BE,CLI,CODE,7
 SPIE MF=(E,(5))
 SPIE
 OPEN (DUMP,OUTPUT)
 LA 2,SHOWN+7
 SNAP DCB=DUMP,ID=7,PDATA=REGS,STORAGE=(SHOWN,(2))
 MUST BZ,LTR,15,15
 SNAP ID=8,STORAGE=(SHOWN,SHOWN+7),MF=(E,AGAIN)
 STAE MEND
 STAE 0
 MUST BZ,LTR,15,15
 STAE LAST,CT,PARAM=SHOWN
 LA 2,999
 ABEND (2),,STEP)",
                                              R"(MEND MVC CODE,7(1)
 BR 14
 USING LAST,15
LAST WTO 'IN THE EXIT',ROUTCDE=11
 SR 15,15
 BR 14
CODE DC X'00'
PICA SPIE MF=L
AGAIN SNAP DCB=DUMP,MF=L
SHOWN DC 0D'0',X'123456789ABCDEF0'
DUMP DCB DDNAME=D,DSORG=PS,MACRF=W,RECFM=VBA,LRECL=125,BLKSIZE=882)",
                                              "//GO.D DD SYSOUT=A");
    EXPECT_EQ(result.steps(), "0000 0000 U0999") << result.printed;
    EXPECT_THAT(result.lines(), testing::Contains("IN THE EXIT"));
    EXPECT_THAT(result.printed, testing::ContainsRegex("ID = 007.*12345678 9ABCDEF0.*ID = 008.*12345678 9ABCDEF0"));
}

TEST(MacrosAtWork, QueuedAccess) {
    const DeckResult result =
        run_with_macros(R"( DEVTYPE =CL8'W',AREA,DEVTAB
 MUST BE,CLI,AREA+2,X'20'
 RDJFCB (OUT)
 MUST BE,CLC,AREA(3),=C'SYS'
 GETPOOL OUT,3,10
 OPEN (OUT,OUTPUT),TYPE=J
 PUT OUT,=C'ONE '
 PUT OUT,=C'SKIP'
 TRUNC OUT
 PUT OUT,=C'TWO '
 FEOV OUT
 CLOSE (OUT)
 FREEPOOL OUT
 FREEPOOL OUT
 LA 2,IN
 OPEN ((2),UPDAT),MF=(E,LIST)
 USING IHADCB,2
 MUST BO,TM,DCBOFLGS,X'10'
 MUST BE,CLC,DCBBLKSI,=H'12'
 GET (2)
 MVI 3(1),C'!'
 PUTX (2)
 CLOSE MF=(E,LIST)
 OPEN ((2),,PRINT,(OUTPUT))
NEXT GET IN
 PRTOV PRINT,12
 PUTX PRINT,IN
 RELSE IN
 B NEXT
DONE CLOSE (IN,,PRINT))",
                        R"(AREA DS 44F
EXITS DC X'87',AL3(AREA)
LIST OPEN (,),MF=L
OUT DCB DDNAME=W,DSORG=PS,MACRF=PM,EXLST=EXITS
IN DCB DDNAME=W,DSORG=PS,MACRF=(GL,PL),EODAD=DONE
PRINT DCB DDNAME=P,DSORG=PS,MACRF=PM,RECFM=F,BLKSIZE=4
 DCBD DSORG=PS)",
                        "//GO.P DD SYSOUT=A\n//GO.W DD UNIT=SYSDA,SPACE=(TRK,1),DCB=(RECFM=FB,LRECL=4,BLKSIZE=12)");
    EXPECT_EQ(result.steps(), "0000 0000 0000") << result.printed;
    EXPECT_THAT(result.lines(),
                testing::AllOf(testing::IsSupersetOf({"ONE!", "TWO"}), testing::Not(testing::Contains("SKIP"))));
}

TEST(MacrosAtWork, BasicAccessAndBuffers) {
    const DeckResult result = run_with_macros(R"( BUILD POOL,2,6
 OPEN (FILE,OUTIN)
 GETBUF FILE,3
 MUST BE,C,3,=A(POOL+8)
 GETBUF FILE,4
 MUST BE,C,4,=A(POOL+16)
 GETBUF FILE,5
 MUST BZ,LTR,5,5
 FREEBUF FILE,4
 GETBUF FILE,5
 MUST BE,CR,4,5
 WRITE PUT,SF,FILE,FIRST
 CHECK PUT
 WRITE PUT,SF,,=C'BBBB',MF=E
 CHECK PUT
 NOTE FILE
 ST 1,PLACE
 CLOSE (FILE,REREAD),TYPE=T
 READ GET,SF,FILE,(3),'S'
 CHECK GET
 MUST BE,CLI,0(3),C'A'
 POINT FILE,PLACE
 READ GET,SF,MF=E
 CHECK GET
 MUST BE,CLI,0(3),C'B'
 BSP FILE
 READ GET,SF,,(4),MF=E
 CHECK GET
 MUST BE,CLI,0(4),C'B'
 CLOSE (FILE)
 OPEN (SHORT)
 READ GET,SF,SHORT,MF=E
 CHECK GET
 MUST BE,CLC,TEXT,=C'WRNG.LEN')",
                                              R"(ERROR SYNADAF ACSMETH=BSAM
 MVC TEXT,91(1)
 SYNADRLS
 BR 14
FIRST DC C'AAAA'
TEXT DS CL8
PLACE DS F
POOL DS 3D
FILE DCB DDNAME=W,DSORG=PS,MACRF=(RP,WP),RECFM=F,BLKSIZE=4,BUFCB=POOL
SHORT DCB DDNAME=W,DSORG=PS,MACRF=R,LRECL=3,BLKSIZE=3,SYNAD=ERROR)",
                                              "//GO.W DD UNIT=SYSDA,SPACE=(TRK,1)");
    EXPECT_EQ(result.steps(), "0000 0000 0000") << result.printed;
}

TEST(MacrosAtWork, PartitionedAccess) {
    const DeckResult result = run_with_macros(R"( OPEN (LIB,OUTPUT)
 WRITE PUT,SF,LIB,FIRST
 CHECK PUT
 STOW LIB,OLD,A
 WRITE PUT,SF,,=C'BBBB',MF=E
 CHECK PUT
 LA 2,OTHER
 STOW LIB,(2),R
 MUST BE,C,15,=F'8'
 STOW LIB,=CL16'OLD     NEW',C
 MUST BZ,LTR,15,15
 STOW LIB,OLD,D
 MUST BE,C,15,=F'8'
 CLOSE (LIB)
 OPEN (LIB)
 FIND LIB,OTHER,D
 READ GET,SF,LIB,AREA
 CHECK GET
 MUST BE,CLI,AREA,C'B'
 BLDL LIB,LIST
 MUST BZ,LTR,15,15
 FIND LIB,LIST+12,C
 READ GET,SF,MF=E
 CHECK GET
 MUST BE,CLI,AREA,C'A')",
                                              R"(AREA DS F
FIRST DC C'AAAA'
OLD DC CL8'OLD',F'0'
OTHER DC CL8'OTHER',F'0'
LIST DC H'1,14',CL8'NEW',XL6'0'
LIB DCB DDNAME=L,DSORG=PO,MACRF=(R,W),RECFM=F,BLKSIZE=4)",
                                              "//GO.L DD UNIT=SYSDA,SPACE=(TRK,(2,,1))");
    EXPECT_EQ(result.steps(), "0000 0000 0000") << result.printed;
}

} // namespace
} // namespace glasshouse::test
