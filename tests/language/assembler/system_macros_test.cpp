#include "tests/language/assembler/assembled.hpp"

namespace glasshouse::language::assembler {
namespace {

/// X lies at X'100' and Y at X'200', from base register 12.
Assembled expansion(const std::string& statement) {
    return Assembled("S CSECT\n USING S,12\n " + statement + "\nX EQU S+256\nY EQU S+512\nR2 EQU 2\nR14 EQU 14");
}

TEST(SystemMacros, ExpandToTheirParameterListsAndCalls) {
    const Cases cases{{"SAVE (14,12)", "90ECD00C"},
                      {"SAVE (R14,R2)", "90E2D00C"},
                      {"SAVE (5,7),T", "90EFD00C9057D028"},
                      {"SAVE (R2),,AB", "47F0F00802C1C200502D001C"},
                      {"RETURN (14,12),T,RC=4", "98ECD00C92FFD00C41F0000407FE"},
                      {"RETURN (14,12),RC=(15)", "58ED000C980CD01407FE"},
                      {"CALL ,(X,Y),VL,MF=L", "0000010080000200"},
                      {"CALL (15),ID=7", "05EF47000007"},
                      {"LINK EP=A", "45F0C0140000000C00000000C1404040404040400A06"},
                      {"XCTL DE=X,DCB=Y,SF=L", "8000010000000200"},
                      {"LOAD EPLOC=X", "4100C1001B110A08"},
                      {"ABEND 1,DUMP,STEP", "47F0C008C00000015810C0040A0D"},
                      {"GETMAIN R,LV=72,SP=1", "4510C00801000048580010000A0A"},
                      {"GETMAIN VC,LA=X,A=Y,SP=2,MF=L", "0000010000000200E002"},
                      {"FREEMAIN E,LV=8,A=Y,MF=L", "00000008000002000000"},
                      {"SPIE X,(1,(8,10),15),MF=L", "0C00010040E1"},
                      {"STAE X,PARAM=Y,PURGE=HALT,ASYNCH=YES,MF=L", "0500010000000200"},
                      {"WAIT ECB=X", "4110C100410000010A01"},
                      {"TIME BIN", "411000010A0B"},
                      {"STIMER WAIT,DINTVL=X", "4110C10041000031890000180A2F"},
                      {"WTO 'A'", "4510C00A00050000C1 0A23"},
                      {"WTO 'A''',ROUTCDE=(2,11),DESC=7,MF=L", "00068000C17D02004020"},
                      {"WTOR 'A',X,3,Y,MF=L", "030001000000020000050000C1"},
                      {"EXTRACT X,'S',FIELDS=(PRI,TIOT),MF=L", "00000100000000000A000000"},
                      {"ENQ (X,Y,S,3,SYSTEM),RET=TEST,MF=L", "FF03C7000000010000000200"},
                      {"DEQ (X,Y,3,,Y,X),MF=L", "000300000000010000000200FF0100000000020000000100"},
                      {"SNAP DCB=X,ID=5,PDATA=(REGS,PSW),LIST=Y,MF=L", "05008624000001000000000000000200"},
                      {"OPEN (X,,Y,(OUTPUT,LEAVE))", "4510C00C00000100BF0002000A13"},
                      {"OPEN (X,UPDAT),TYPE=J", "4510C008840001000A16"},
                      {"CLOSE (X,REREAD),TYPE=T", "4510C008900001000A17"},
                      {"GET (1),(0)", "58F0103005EF"},
                      {"READ D,SF,X,Y,'S',MF=L", "0000000080800000000001000000020000000000"},
                      {"WRITE D,SF,X,Y,80,MF=L", "0000000000200050000001000000020000000000"},
                      {"CNTRL X,SP,2", "4110C1004100000241F0000289F00010160F58F0105405EF"}};
    for (const auto& [statement, code] : cases) {
        EXPECT_EQ(expansion(statement).code(), code) << statement;
    }
}

TEST(SystemMacros, DataControlBlocks) {
    const std::string queued = continued("DCB DDNAME=A,DSORG=PS,MACRF=(GL,PM),RECFM=FBA,LRECL=80,").erase(60, 1) +
                               std::string(15, ' ') + "BLKSIZE=800,EODAD=X,EXLST=Y,BUFNO=3,EROPT=SKP";
    EXPECT_EQ(expansion(queued).code(), std::string(40, '0') + "03000001"
                                                               "00004000"
                                                               "00000001"
                                                               "00000100"
                                                               "94000200"
                                                               "C140404040404040"
                                                               "02004850"
                                                               "00000001"
                                                               "00000001"
                                                               "00000320"
                                                               "00000000"
                                                               "00000001"
                                                               "00000001"
                                                               "00000001"
                                                               "00000050"
                                                               "40000001"
                                                               "00000000"
                                                               "00000001");
    const Bytes basic = expansion("DCB DSORG=PO,MACRF=(R,W)").module.text.at(0).bytes;
    EXPECT_EQ(basic.size(), 88U);
    EXPECT_EQ(load16(basic, 26), 0x0200);
    EXPECT_EQ(load16(basic, 50), 0x2424);
    EXPECT_EQ(Assembled(" DC AL1(DCBBUFCB,DCBEODAD,DCBDDNAM,DCBOFLGS,DCBSYNAD,DCBBLKSI)\n DC "
                        "AL1(DCBLRECL,DCBEROPT,DCBEOB)\n DCBD DSORG=PS")
                  .code(),
              "14202830383E52545C");
}

TEST(SystemMacros, WrongOperandsDrawNotes) {
    for (const std::string statement : {"SAVE",
                                        "SAVE (13,2)",
                                        "RETURN (14,12),X",
                                        "CALL",
                                        "LINK",
                                        "LOAD",
                                        "ABEND",
                                        "ABEND 1,DUMB",
                                        "GETMAIN R",
                                        "GETMAIN Q,LV=1,A=X",
                                        "FREEMAIN R,LV=8",
                                        "SPIE X,(16)",
                                        "STAE",
                                        "WAIT",
                                        "POST",
                                        "TIME NOW",
                                        "STIMER REAL",
                                        "TTIMER X",
                                        "WTO TEXT",
                                        "WTO 'A',MF=Q",
                                        "WTOR 'A'",
                                        "SNAP",
                                        "ENQ",
                                        "OPEN",
                                        "OPEN (X,SIDEWAYS)",
                                        "CLOSE (X),TYPE=J",
                                        "DCB MACRF=GM",
                                        "DCB DSORG=IS,MACRF=GM",
                                        "DCB DSORG=PS,MACRF=(GM,W)",
                                        "DCB DSORG=PS,MACRF=GM,RECFM=Q",
                                        "GET",
                                        "READ D,DI,X,Y",
                                        "CHECK",
                                        "FIND X,Y",
                                        "STOW X,Y,Z",
                                        "PRTOV X,1",
                                        "GETPOOL X",
                                        "GETBUF X",
                                        "SYNADAF"}) {
        const Assembled result = expansion(statement);
        EXPECT_THAT(result.code(), testing::StartsWith("IEU037 MNOTE STATEMENT - IHB00")) << statement;
        EXPECT_EQ(result.diagnostics.size(), 1U) << statement << result.messages();
        EXPECT_EQ(result.severity, 12U) << statement;
    }
}

} // namespace
} // namespace glasshouse::language::assembler
