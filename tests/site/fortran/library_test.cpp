#include "tests/site/fortran/fortran_job.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(FortranLibrary, NumbersHaveIbmsPrintedForms) {
    const FortranRun run = run_fortran(R"(
      REAL*8 D
      DATA Z, A, B, C, D, I /0., 12.5, -.125, 1.E10, 1.D-20, -255/
      PRINT 1, Z, Z, A, B, B, A, A, C, D, A, C, I, I, I, A
    1 FORMAT (2H |, F7.3, E11.3, 1H| / 1X, F4.0, F6.2, F4.2, F3.1 /
     1   1X, E10.3, 1PE10.2, 0PD11.3 / 1X, 2G11.3, G5, Z9, Z2, -1PF6.2)
      END
)");
    EXPECT_THAT(run.lines, ElementsAre("|  0.0    0.0      |", "13. -0.13-.13***", "0.125E 02  1.00E 10  0.100D-19",
                                       "12.5      0.100E 11 -255 FFFFFF0101  1.25"));
}

TEST(FortranLibrary, InputTakesBlanksAsZerosAndFormatsFromCards) {
    const FortranRun run = run_fortran(R"(
      DIMENSION FMT(20)
      LOGICAL P, Q
      READ 1, FMT
    1 FORMAT (20A4)
      CALL SHOW(FMT)
      READ 2
      PRINT 2
    2 FORMAT (' TO BE ', 8HREPLACED)
      READ 3, P, Q, I, J, X
    3 FORMAT (2L5, Z4, T1, A1, T15, 2PF4.0)
      PRINT 4, P, Q, I, J, X
    4 FORMAT (2L2, I4, A2, F5.2)
      END
      SUBROUTINE SHOW(F)
      DIMENSION F(1)
      READ (5,F) I, J, A, B, C, D
      PRINT 1, I, J, A, B, C, D
    1 FORMAT (2I5, 4F9.2)
      END
)",
                                       R"(
//GO.SYSIN DD *
(2I4, 2(F6.2) / (E8.1))
 1  -  2  1234 -1.5
 1.5E 02
    25-1
 A NEW HEADING.
.TRUE   F   1F 125
)");
    EXPECT_THAT(run.lines,
                ElementsAre("100   -2    12.34    -1.50   150.00     0.25", "A NEW HEADING.", "T F  31.  1.25"));
}

TEST(FortranLibrary, NamelistReadsWhatItWrites) {
    const FortranRun run = run_fortran(R"(
      COMPLEX C
      LOGICAL T
      DIMENSION A(2,2), NAME(2)
      NAMELIST /IN/ A, C, T, NAME, N
      READ (5,IN)
      WRITE (1,IN)
      REWIND 1
      A(2,2) = 0
      N = 0
      READ (1,IN)
      WRITE (6,IN)
      PRINT 1, NAME
    1 FORMAT (1X, 2A4)
      END
)",
                                       R"(
//GO.FT01F001 DD UNIT=SYSDA,SPACE=(TRK,1)
//GO.SYSIN DD *
 &OTHER N=1, &END
 &IN A=3*1.5, A(2,2) = -2E3, C=(1, 2.5), T=T,
   NAME='IT''S ME', N=-7 &END
)");
    EXPECT_THAT(run.lines, ElementsAre("&IN",
                                       "A=  1.500000    ,  1.500000    ,  1.500000    , -2000.000    ,"
                                       "C=(1.000000,2.500000),T=T,NAME= -907837982, 1087685952,N=         -7",
                                       "&END", "IT'S ME"));
}

class FortranRecords : public testing::TestWithParam<const char*> {};

TEST_P(FortranRecords, AreBackspacedOverAndWrittenAgain) {
    const FortranRun run = run_fortran(R"(
      DIMENSION K(300)
      DO 20 I = 1, 9
      DO 10 J = 1, 300
   10 K(J) = 1000*I + J
      N = MOD(I,3)*140 + 2
   20 WRITE (2) N, (K(J), J = 1, N)
      DO 30 I = 1, 5
   30 BACKSPACE 2
      READ (2) N, (K(J), J = 1, N)
      PRINT 1, K(N)
      READ (2)
      WRITE (2) I
      END FILE 2
      BACKSPACE 2
      BACKSPACE 2
      BACKSPACE 2
      READ (2) N, L
      REWIND 2
      DO 40 I = 1, 99
   40 READ (2,END=50)
   50 PRINT 1, L, I
    1 FORMAT (2I6)
      END
)",
                                       fmt::format("//GO.FT02F001 DD UNIT=SYSDA,SPACE=(TRK,9){}\n", GetParam()));
    EXPECT_THAT(run.lines, ElementsAre("5282", "6001     8"));
}

INSTANTIATE_TEST_SUITE_P(Spanned, FortranRecords,
                         testing::Values("", ",DCB=(RECFM=VBS,BLKSIZE=500)", ",DCB=(RECFM=VBS,BLKSIZE=3000)"));

TEST(FortranLibrary, EndFileLeadsToTheNextDataSet) {
    const FortranRun run = run_fortran(R"(
      WRITE (3,1) (I, I = 1, 5)
      BACKSPACE 3
      BACKSPACE 3
      END FILE 3
      I = 70
      WRITE (3,1) I
      REWIND 3
      DO 20 NFILE = 1, 2
   10 READ (3,1,END=20) I
      PRINT 1, I
      GO TO 10
   20 CONTINUE
    1 FORMAT (I4)
      END
)",
                                       R"(
//GO.FT03F001 DD UNIT=SYSDA,SPACE=(TRK,1),
//  DCB=(RECFM=FB,LRECL=20,BLKSIZE=200)
//GO.FT03F002 DD UNIT=SYSDA,SPACE=(TRK,1)
)");
    EXPECT_THAT(run.lines, ElementsAre("1", "2", "3", "70"));
}

TEST(FortranLibrary, DirectAccessKeepsTheAssociatedVariable) {
    const FortranRun run = run_fortran(R"(
      DIMENSION K(30)
      INTEGER*2 N9
      DEFINE FILE 8(500,20,U,NEXT), 9(5,30,E,N9)
      DO 10 I = 1, 30
   10 K(I) = I
      WRITE (8'498) K
      WRITE (9'2,1) NEXT, K(7)
      READ (8'NEXT-1) I
      FIND (9'2)
      READ (9'N9,1) J, L
      PRINT 2, I, J, L, N9
      READ (8'501) I
    1 FORMAT (I5)
    2 FORMAT (4I5)
      END
)",
                                       R"(
//GO.FT08F001 DD UNIT=SYSDA,SPACE=(80,(500,100))
//GO.FT09F001 DD UNIT=SYSDA,SPACE=(30,5)
)");
    EXPECT_EQ(run.lines.at(0), "21  500    7    4");
    EXPECT_EQ(run.lines.at(1), "IHC232I DIOCS - RECORD NUMBER 501 OUT OF RANGE ON UNIT 8");
}

TEST(FortranLibrary, AnErrorIsTracedBackAndMended) {
    const FortranRun run = run_fortran(R"(
      X = 1.
      CALL ROOT(-4.)
      END
      SUBROUTINE ROOT(X)
      Y = SQRT(X)
      PRINT 1, Y
    1 FORMAT (F5.1)
      END
)");
    EXPECT_EQ(run.steps, clean_steps);
    EXPECT_THAT(run.lines, ElementsAre("IHC251I SQRT NEGATIVE ARGUMENT=-0.4000000E 01", StartsWith("TRACEBACK"),
                                       StartsWith("SQRT           0002"), StartsWith("ROOT           0002"),
                                       StartsWith("MAIN"), StartsWith("ENTRY POINT="), StartsWith("STANDARD FIXUP"),
                                       "2.0", StartsWith("SUMMARY"), "251                  1"));
}

TEST(FortranLibrary, ServiceRoutinesSeeInterruptionsAndLights) {
    const FortranRun run = run_fortran(R"(
      DIMENSION K(7)
      DATA ZERO, BIG /0., 1.E60/
      CALL ERRSET(207, 256, -1, 1, 1, 209)
      DO 10 I = 1, 20
   10 X = -BIG/ZERO
      CALL DVCHK(K(1))
      CALL DVCHK(K(2))
      Y = BIG*BIG
      CALL OVERFL(K(3))
      Z = 1/BIG/BIG
      CALL OVERFL(K(4))
      CALL OVERFL(K(5))
      CALL SLITE(3)
      CALL SLITET(3, K(6))
      CALL SLITET(3, K(7))
      PRINT 1, K, X, Y, Z
    1 FORMAT (7I2, 3Z9)
      CALL DUMP(K(1), K(3), 4)
      STOP 9
      END
)");
    EXPECT_EQ(run.steps, clean_steps);
    EXPECT_EQ(run.lines.at(0), "1 2 1 3 2 1 2 FFFFFFFF 7FFFFFFF 00000000");
    EXPECT_THAT(run.lines.at(1), testing::EndsWith("1           2           1"));
}

TEST(FortranLibrary, OperatorsThatTheLibraryDoesOverflowLikeTheOthers) {
    const FortranRun run = run_fortran(R"(
      COMPLEX Z
      CALL ERRSET(207, 256, -1, 1, 1, 209)
      X = 10.**75
      CALL OVERFL(I)
      X = 10.**76
      CALL OVERFL(J)
      Z = (1.,1.)/(0.,0.)
      CALL DVCHK(K)
      PRINT 1, I, J, K
    1 FORMAT (3I2)
      END
)");
    EXPECT_EQ(run.lines.at(0), "2 1 1");
}

TEST(FortranLibrary, AProgramReportsItsOwnErrorsAndRestoresOptions) {
    const FortranRun run = run_fortran(R"(
      REAL*8 SAVED
      INTEGER TEXT(4) /12, 'OWN302I OOPS'/
      CALL ERRSET(302, 2, 0, 1)
      CALL ERRSAV(302, SAVED)
      CALL ERRSET(302, 256, -1)
      DO 10 I = 1, 20
   10 CALL ERRMON(TEXT, KODE, 302)
      CALL ERRSTR(302, SAVED)
      CALL ERRSAV(900, SAVED)
      DO 20 I = 1, 20
   20 CALL ERRMON(TEXT, KODE, 302)
      END
)");
    EXPECT_EQ(run.steps, "0000 0000 0016");
    EXPECT_THAT(run.lines.at(0), StartsWith("IHC902I ERROR NUMBER 900"));
    EXPECT_THAT(run.lines, Contains("OWN302I OOPS").Times(2));
}

struct FortranEnding {
    const char* statements;
    const char* code;
    const char* message;
};

class FortranEndings : public testing::TestWithParam<FortranEnding> {};

TEST_P(FortranEndings, GiveACodeAndAMessage) {
    const FortranRun run = run_fortran(fmt::format("      DIMENSION A(2)\n{}\n      END\n", GetParam().statements));
    EXPECT_EQ(run.steps, fmt::format("0000 0000 {}", GetParam().code));
    EXPECT_THAT(run.everything, HasSubstr(GetParam().message));
}

INSTANTIATE_TEST_SUITE_P(
    Programs, FortranEndings,
    testing::Values(FortranEnding{"      STOP 12", "0012", "IHC002I STOP 12"},
                    FortranEnding{"      READ 1, I\n    1 FORMAT (I1)", "0016",
                                  "IHC217I FIOCS - END OF DATA SET ON UNIT 5"},
                    FortranEnding{"      WRITE (4) A", "0016", "IHC219I FIOCS - MISSING DD CARD FOR FT04F001"},
                    FortranEnding{"    1 X = ALOG(0.)\n      GO TO 1", "0016", "IHC900I"},
                    FortranEnding{"      WRITE (6,A) I", "0000", "IHC211I"},
                    FortranEnding{"      PRINT 1, I\n    1 FORMAT (3H NO)", "0000", "IHC211I"},
                    FortranEnding{"      PRINT 1, A\n    1 FORMAT (2F99.1)", "0000", "IHC212I"},
                    FortranEnding{"    1 X = 0.**(-3)", "0000", "INTEGER EXPONENT=-3, LE 0"},
                    FortranEnding{"      PRINT 1\n    1 FORMAT (255(255(255(255(255(1X))))))", "S322", "IEA322I"},
                    FortranEnding{"      I = -70000\n      A(I) = 1", "S0C4", "IHC210I"}));

TEST(FortranLibrary, AWrongCharacterInANumberIsShownAndTakenAsZero) {
    const FortranRun run =
        run_fortran("      READ 1, I\n      PRINT 1, I\n    1 FORMAT (I4)\n      END\n", "//GO.SYSIN DD *\n 1X3\n");
    EXPECT_EQ(run.lines.at(0), "IHC215I CONVERT - ILLEGAL DECIMAL CHARACTER X");
    EXPECT_THAT(run.lines, Contains("103"));
}

} // namespace
} // namespace glasshouse::test
