#include "tests/site/fortran/random_program.hpp"

#include "tests/site/fortran/random_expressions.hpp"

#include <fmt/core.h>

namespace glasshouse::test {

namespace {

class ProgramWriter {
public:
    using Type = RandomExpressions::Type;

    explicit ProgramWriter(unsigned seed) : in_(seed) {}

    std::string write(unsigned routines) {
        line("DOUBLE PRECISION DB");
        line("DIMENSION JD(5,4), XD(4,4,5)");
        line("COMMON /FAR/ DB(1500), IB(3000), XB(4,900), I3, X3");
        line("DATA JD, XD /20*6, 80*-2./");
        for (unsigned routine = 0; routine < routines; ++routine) {
            line(fmt::format("CALL R{}(JD, XD, 5, 4)", routine));
        }
        line("STOP");
        line("END");
        for (unsigned routine = 0; routine < routines; ++routine) {
            subroutine(routine);
        }
        return text_ + std::string(RandomExpressions::subprograms()) + R"(      SUBROUTINE TURN(I, X, *)
      I = MOD(I + 7, 90)
      X = -X
      IF (MOD(I,2) .EQ. 0) RETURN 1
      RETURN
      END
      BLOCK DATA
      DOUBLE PRECISION DB
      COMMON /FAR/ DB(1500), IB(3000), XB(4,900), I3, X3
      DATA DB, IB, XB, I3, X3 /1500*4.D0, 3000*-3, 3600*7., 11, 12./
      END
)";
    }

private:
    static constexpr std::size_t card_width = 66;

    void line(std::string_view text, int label = 0) {
        text_ += label == 0 ? "      " : fmt::format("{:5} ", label);
        for (; text.size() > card_width; text.remove_prefix(card_width)) {
            text_ += fmt::format("{}\n     +", text.substr(0, card_width));
        }
        text_ += fmt::format("{}\n", text);
    }

    void subroutine(unsigned number) {
        line(fmt::format("SUBROUTINE R{}(JD, XD, M, N)", number));
        text_ += RandomExpressions::declarations();
        // Some are long enough to outgrow their base registers.
        for (int count = number % 4 == 0 ? 30 : 6; count > 0; --count) {
            statement(0, 3);
            if (count % 3 == 1) {
                line("WRITE (6,1) I1, I2, I3, H1, H2, HA, IA, JD, L1, L2, LA, LB");
                line("CALL SHOW(X1, X2, X3, XA, D1, D2, DA, C1, CA, Z1)");
            }
        }
        line("RETURN");
        line("FORMAT (2H |,25I4/2H |,20I4/2H |,10L2)", 1);
        line("END");
        if (number == 0) {
            text_ += R"(      SUBROUTINE SHOW(X1, X2, X3, XA, D1, D2, DA, C1, CA, Z1)
      REAL*8 D1, D2, DA(48), Z1(2)
      DIMENSION XA(4), C1(2), CA(8), K(21)
      K(1) = X1
      K(2) = X2
      K(3) = X3
      K(4) = D1
      K(5) = D2
      DO 1 I = 1, 4
      K(I+5) = XA(I)
    1 K(I+9) = DA(12*I-5)
      DO 2 I = 1, 2
      K(I+13) = C1(I)
      K(I+15) = CA(3*I)
      K(I+17) = CA(4*I-1)
    2 K(I+19) = Z1(I)
      WRITE (6,3) K
    3 FORMAT (2H |,21I6)
      RETURN
      END
)";
        }
    }

    std::string assignment() {
        const int depth = in_.number(1, 4);
        const int kind = in_.number(0, 9);
        std::string target;
        std::string value;
        if (kind == 0) {
            target = in_.one_of({"L1", "L2", "LA(K3)", "LB(K1)"});
            value = in_.logical(depth);
        } else if (kind == 1) {
            target = in_.one_of({"C1", "CA(K2)", "Z1"});
            value = in_.small_complex(depth) + (target == "Z1" ? "*(2.D0,1.D0)-D1" : "");
        } else {
            target = kind == 2 ? in_.one_of({"H1", "H2", "HA(K1)"}) : in_.variable(in_.any_type(), 2);
            value = in_.small(in_.any_type(), depth);
        }
        return target.size() + value.size() < 12 * card_width ? target + '=' + value : assignment();
    }

    void block(int loops, int depth) {
        for (int count = in_.number(1, 2); count > 0; --count) {
            statement(loops, depth - 1);
        }
    }

    /// Three blocks, of which a branch chooses one or more.
    void choice(int loops, int depth) {
        const int first = label_ + 1;
        const int end = label_ += 4;
        const auto any = [&] { return in_.number(first, end); };
        const int one = any();
        const int two = any();
        const int three = any();
        const std::string value = in_.small(in_.any_type(), 2);
        switch (in_.number(0, 3)) {
        case 0:
            line(fmt::format("IF ({}) {},{},{}", value, one, two, three));
            break;
        case 1:
            line(fmt::format("KGO = ({})/20", in_.small(Type::integer, 2)));
            line(fmt::format("GO TO ({},{},{}), KGO", one, two, three));
            break;
        case 2:
            line(fmt::format("ASSIGN {} TO KAS", one));
            line(fmt::format("IF ({}) ASSIGN {} TO KAS", in_.logical(2), two));
            line(fmt::format("GO TO KAS, ({},{})", one, two));
            break;
        default:
            line(fmt::format("CALL TURN({}, X2, &{})", in_.variable(Type::integer, 1), one));
        }
        for (int label = first; label < end; ++label) {
            line("CONTINUE", label);
            block(loops, depth);
            line(fmt::format("IF ({}) GO TO {}", in_.logical(2), end));
        }
        line("CONTINUE", end);
    }

    void loop(int loops, int depth) {
        const int end = ++label_;
        const int first = in_.number(1, 2);
        line(fmt::format("DO {} K{} = {}, {}", end, loops + 1, first, in_.one_of({"N", "3", "4, 2"})));
        block(loops + 1, depth);
        line(assignment(), end);
        line(fmt::format("K{} = {}", loops + 1, in_.number(1, 4)));
    }

    std::string field(bool real) {
        const int places = in_.number(1, 5);
        const int width = places + in_.number(2, 9);
        const std::string code =
            real ? in_.one_of({"0PF{0}.{1}", "0PF{0}.{1}", "0PE{2}.{1}", "1PE{2}.{1}", "0PD{2}.{1}", "2PF{2}.{1}"})
                 : in_.one_of({"I{0}", "I{1}", "2I{1}"});
        return in_.one_of({"", "", "2X,", "3HA B,", "'IT''S',"}) +
               fmt::format(fmt::runtime(code), width, places, width + 5);
    }

    /// No real value is zero, or prints as -0.0, or is half way between two printed ones.
    void formatted_write() {
        const bool real = in_.number(0, 1) == 0;
        const int label = ++label_;
        line("DO " + std::to_string(++label_) + " J = 1, 7");
        line(fmt::format(fmt::runtime(real ? "DB(J) = (({})*3 + 1.D0/7)/3.D0**J" : "IB(J) = ({})*J**3"),
                         in_.small(Type::integer, 1)));
        line(real ? "IF (J .GT. 3) DB(J) = DABS(DB(J))" : "CONTINUE", label_);
        line(fmt::format("WRITE (6,{}) ({}(J), J = 1, 7)", label, real ? "DB" : "IB"));
        std::string text = "FORMAT (2H |," + field(real);
        text += in_.one_of({",T40,", ",", "/2H |,"});
        text += fmt::format("2({})/(2H |,", field(real));
        line(text + field(real) + "))", label);
    }

    void inexact_write() {
        const int label = ++label_;
        line(fmt::format("Y = ({})/128. + 1.21", in_.small(Type::real, 1)));
        line("XA(1) = " + in_.one_of({"SQRT(Y)", "EXP(Y)", "ALOG(Y+2)", "ALOG10(Y*9)", "SIN(Y)", "COS(Y/3)", "ATAN(Y)",
                                      "ATAN2(Y,-2.)", "TANH(Y)", "Y**Y", "Y**(-3)", "GAMMA(Y)", "ERF(Y)", "COSH(Y)",
                                      "CABS(CEXP(CMPLX(Y,1.))/(1.,2.))", "AIMAG(CSQRT(CMPLX(-Y,Y))**3)"}));
        line("DY = " + in_.one_of({"DSQRT(DBLE(Y))", "DEXP(Y/3.D0)", "DLOG(Y+2.D0)", "DTAN(Y/2.D0)", "2.5D0**Y",
                                   "DSINH(Y+0.D0)", "CDABS(CDLOG(DCMPLX(1.D0,Y+0.D0)))"}));
        line(fmt::format("WRITE (6,{}) XA(1), DY", label));
        line("FORMAT (2H ~,2F20.8)", label);
        line("XA(1) = 8");
    }

    void statement(int loops, int depth) {
        const int kind = in_.number(0, depth > 0 ? 11 : 7);
        if (kind < 5) {
            line(assignment());
        } else if (kind == 5) {
            const std::string condition = in_.logical(2);
            line(fmt::format("IF ({}) {}", condition, assignment()));
        } else if (kind == 6) {
            formatted_write();
        } else if (kind == 7) {
            inexact_write();
        } else if (kind < 10) {
            choice(loops, depth - 1);
        } else {
            loop(loops, depth);
        }
    }

    RandomExpressions in_;
    std::string text_;
    int label_ = 10;
};

} // namespace

std::string random_fortran_program(unsigned seed, unsigned routines) {
    return ProgramWriter(seed).write(routines);
}

} // namespace glasshouse::test
