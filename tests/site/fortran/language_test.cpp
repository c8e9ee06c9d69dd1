#include "tests/site/fortran/fortran_job.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(FortranLanguage, ArgumentsAreCopiedUnlessTheyAreInSlashes) {
    const FortranRun run = run_fortran(R"(
      COMMON I, J
      I = 1
      J = 1
      CALL BOTH(I, J)
      CALL BOTH((I), 5)
      PRINT 1, I, J
    1 FORMAT (1X, 2I3)
      END
      SUBROUTINE BOTH(K, /L/)
      COMMON I, J
      K = K + 10
      L = L + 20
      PRINT 1, I, J
    1 FORMAT (1X, 2I3)
      END
)");
    EXPECT_THAT(run.lines, ElementsAre("1 21", "11 21", "11 21"));
}

TEST(FortranLanguage, AStatementFunctionMayBeInAnyOfItsOwnArguments) {
    const FortranRun run = run_fortran(R"(
      DIMENSION M(3)
      N(I,J,K) = 100*I + 10*J + K
      M(1) = N(N(0,0,1), 2, 3)
      M(2) = N(4, N(0,0,5), 6)
      M(3) = N(N(0,0,7), 8, N(0,0,9))
      PRINT 1, M
    1 FORMAT (3I4)
      END
)");
    EXPECT_THAT(run.lines, ElementsAre("123 456 789"));
}

TEST(FortranLanguage, EntriesShareArgumentsAndTheResult) {
    const FortranRun run = run_fortran(R"(
      DIMENSION A(2,3)
      COMPLEX*16 Z, TWICE
      LOGICAL*1 ODD
      INTEGER*2 HALF, H
      DATA A /1., 2., 3., 4., 5., 6./
      X = SETUP(A, 2)
      K = IPICK(2, 3)
      CALL WAYS(2, &10, &20)
   10 STOP 1
   20 Z = TWICE((1.D0,-2.D0))
      H = HALF(-9)
      IF (ODD(K+1)) PRINT 1, X, K, Z, H
    1 FORMAT (F5.1, I2, 2F5.1, I3)
      END
      FUNCTION SETUP(B, N)
      DIMENSION B(N,1)
      SETUP = B(1,2)
      RETURN
      ENTRY IPICK(I, J)
      IPICK = B(I,J)
      RETURN
      END
      SUBROUTINE WAYS(I, *, *)
      RETURN I
      END
      COMPLEX FUNCTION TWICE*16(Z)
      COMPLEX*16 Z
      TWICE = 2*Z
      END
      LOGICAL FUNCTION ODD*1(I)
      ODD = MOD(I,2) .NE. 0
      END
      INTEGER FUNCTION HALF*2(I)
      HALF = HFIX(I/2.)
      END
)");
    EXPECT_EQ(run.steps, clean_steps);
    EXPECT_THAT(run.lines, ElementsAre("3.0 6  2.0 -4.0 -4"));
}

TEST(FortranLanguage, AUsersRoutineReplacesTheLibrarysAndEitherCanBePassed) {
    const FortranRun run = run_fortran(R"(
      IMPLICIT REAL*8 (A-H)
      EXTERNAL COS, SIN, DSQRT
      X = OF(SIN, 2.)
      Y = OF(COS, 0.)
      D = DOF(DSQRT)
      PRINT 1, X, Y, D
    1 FORMAT (2F5.1, F18.15)
      END
      FUNCTION OF(F, X)
      EXTERNAL F
      OF = AGAIN(F, X)
      END
      FUNCTION AGAIN(F, X)
      AGAIN = F(X)
      END
      DOUBLE PRECISION FUNCTION DOF(F)
      DOUBLE PRECISION F
      DOF = F(2.D0)
      END
      FUNCTION SIN(X)
      SIN = X + 40
      END
)");
    EXPECT_EQ(run.steps, clean_steps);
    EXPECT_THAT(run.lines, ElementsAre("42.0  1.0 1.414213562373095"));
}

TEST(FortranLanguage, ADoRunsOnceAtLeastAndMayBeLeftAndEnteredAgain) {
    const FortranRun run = run_fortran(R"(
      N = 0
      DO 10 I = 5, 1
   10 N = N + I
      DO 30 I = 1, 3
      DO 30 J = 1, 2
      GO TO 40
   20 N = N + J
   30 CONTINUE
      PRINT 1, N
      STOP
   40 DO 50 K = 1, 2
   50 N = N + 100*I
      GO TO 20
    1 FORMAT (I6)
      END
)");
    EXPECT_THAT(run.lines, ElementsAre("2414"));
}

TEST(FortranLanguage, DataTakesEveryKindOfConstant) {
    const FortranRun run = run_fortran(R"(
      INTEGER*2 H(2) /'AB', ZFFFE/
      LOGICAL*1 C(4), FLAG
      REAL*8 WORD
      DIMENSION TEXT(3), M(2,3)
      EQUIVALENCE (C(1), LETTER)
      DATA TEXT /'LONG LITERAL'/, WORD /3HEND/, FLAG /T/
      DATA ((M(I,J), J=1,3), I=1,2) /1, 2, 3, 3*-4/, LETTER /'WXYZ'/
      C(1) = C(4)
      IF (H(1) .EQ. 'AB') PRINT 1, TEXT, WORD, H(2), FLAG, M, LETTER
    1 FORMAT (1X, 3A4, 1X, A8, I2, L2, 6I3, A5)
      END
)");
    EXPECT_THAT(run.lines, ElementsAre("LONG LITERAL END     -2 T  1 -4  2 -4  3 -4 ZXYZ"));
}

TEST(FortranLanguage, AVariableOffItsBoundaryStillWorks) {
    const FortranRun run = run_fortran(R"(
      INTEGER*2 H
      REAL*8 D
      COMMON H, I, D(2)
      DO 10 I = 1, 2
   10 D(I) = 1.5D0*I
      D(1) = D(1)*D(2)
      PRINT 1, D
    1 FORMAT (2F5.1)
      END
)");
    EXPECT_EQ(run.steps, clean_steps);
    EXPECT_THAT(run.lines, Contains("4.5  3.0"));
    EXPECT_THAT(run.lines, Contains(HasSubstr("ALIGNMENT")).Times(10));
}

TEST(FortranLanguage, AUnitMayOutgrowAllItsBaseRegisters) {
    std::string source = "      DIMENSION BIG(200,200)\n      N = 0\n";
    for (int index = 1; index <= 1200; ++index) {
        source += fmt::format("{0:5} V{0} = {0}.\n      BIG({1},{1}) = V{0}\n      N = N + BIG({1},{1})\n", index,
                              index % 200 + 1);
    }
    source += "      IF (N .LT. 1000000) GO TO 1\n      PRINT 9999, N\n 9999 FORMAT (I9)\n      END\n";
    EXPECT_THAT(run_fortran(source).lines, ElementsAre("1441200"));
}

TEST(FortranLanguage, TheDebugFacilityTracesAndChecks) {
    const FortranRun run = run_fortran(R"(
      CALL SUB(3)
      END
      SUBROUTINE SUB(N)
      DIMENSION K(2), L(4)
   10 K(2) = 7
   20 J = K(N)*0
   30 RETURN
      DEBUG TRACE, SUBTRACE, SUBCHK(K), INIT(K)
      AT 20
      TRACE ON
      AT 30
      DISPLAY N
      END
)");
    EXPECT_THAT(run.lines, ElementsAre("SUBTRACE SUB", "K(2) = 7", "TRACE 20", "SUBCHK K(3)", "&DBG00#",
                                       "N=          3", "&END", "TRACE 30", "SUBTRACE *RETURN*"));
}

TEST(FortranLanguage, AnErrorKeepsTheLaterStepsFromRunning) {
    const FortranRun run = run_fortran("      GO TO 7\n      END\n");
    EXPECT_EQ(run.steps, "0008");
    EXPECT_THAT(run.everything, HasSubstr("IEY022I UNDEFINED LABEL - 7"));
}

} // namespace
} // namespace glasshouse::test
