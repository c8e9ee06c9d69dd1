#include "tests/site/fortran/random_expressions.hpp"

#include <array>
#include <fmt/core.h>

namespace glasshouse::test {

namespace {

using ValueType = RandomExpressions::Type;

/// Well within the 21 bits that a short hexadecimal number always has.
constexpr long largest_exact = 500'000;

std::string by_type(ValueType type, std::string_view integer, std::string_view real,
                    std::string_view double_precision) {
    return std::string(std::array{integer, real, double_precision}.at(static_cast<std::size_t>(type)));
}

std::string constant(ValueType type, int value) {
    return std::to_string(value) + by_type(type, "", ".", ".D0");
}

} // namespace

std::string_view RandomExpressions::declarations() {
    return R"(      IMPLICIT REAL*8 (D)
      INTEGER*2 H1, H2, HA(4)
      LOGICAL L1, L2, LA(4)
      LOGICAL*1 LB(4)
      COMPLEX C1, CA(4)
      COMPLEX*16 Z1
      DIMENSION IA(4,4), XA(4), DA(4,3,4), IE(4), JD(M,N), XD(4,N,M)
      COMMON /FAR/ DB(1500), IB(3000), XB(4,900), I3, X3
      EQUIVALENCE (IA(1,2), IE(1))
      DATA I1, I2, H1, H2, HA, IA /3, -8, 7, -2, 4*5, 8*2, 8*-9/
      DATA X1, X2, XA, D1, D2, DA /4., -6., 4*9., 2.D0, 5.D0, 48*3.D0/
      DATA L1, L2, LA, LB /.TRUE., 3*.FALSE., 4*.TRUE., 2*.FALSE./
      DATA C1, CA, Z1 /(1.,2.), 4*(-3.,1.), (2.D0,-5.D0)/
      DATA K1, K2, K3 /1, 2, 3/
      IS(I1, J) = MOD(I1*3 - J + IA(K1,2), 50)
      XS(X1, Y) = AMOD(X1 - Y*FLOAT(IS(I1, 4)), 50.)
      DS(D1, D) = DMOD(D1 + D*XS(X2, 2.), 50.D0)
)";
}

std::string_view RandomExpressions::subprograms() {
    return R"(      FUNCTION IFN(I, J)
      IFN = MOD(I - 2*J, 60)
      RETURN
      END
      FUNCTION XFN(X, Y)
      XFN = AMOD(X - 2.*Y, 60.)
      RETURN
      END
      DOUBLE PRECISION FUNCTION DFN(X, Y)
      DOUBLE PRECISION X, Y
      DFN = DMOD(X - 2.*Y, 60.D0)
      RETURN
      END
)";
}

std::string RandomExpressions::one_of(const std::vector<std::string>& choices) {
    return choices.at(random_() % choices.size());
}

std::string RandomExpressions::subscript(int depth) {
    if (depth > 0 && number(0, 3) == 0) {
        return fmt::format("MOD(IABS({}),4)+1", value(Type::integer, depth - 1).text);
    }
    return one_of({"K1", "K2", "K3", "5-K1", "K1", "2", "4", "2*K2-K2"});
}

std::string RandomExpressions::variable(Type type, int depth) {
    const std::string first = subscript(depth);
    const std::string second = subscript(depth);
    std::string pattern;
    if (type == Type::integer) {
        pattern = one_of({"I1", "I2", "I3", "IA({0},{1})", "IE({0})", "JD({0},{1})", "IB(700*({0}))", "IB({0}+2000)"});
    } else if (type == Type::real) {
        pattern = one_of({"X1", "X2", "X3", "XA({0})", "XB({0},200*({1}))", "XD({0},K3,{1})"});
    } else {
        pattern = one_of({"D1", "D2", "DA({0},2,{1})", "DB({0}+1100)"});
    }
    return fmt::format(fmt::runtime(pattern), first, second);
}

RandomExpressions::Value RandomExpressions::operation(Type type, int depth) {
    const Value left = value(type, depth - 1);
    // The right operand may be of a lesser type.
    Value right = value(static_cast<Type>(number(0, static_cast<int>(type))), depth - 1);
    if (number(0, 5) == 0) {
        right = {one_of({"H1", "H2", "HA(K2)"})};
    }
    const bool swapped = number(0, 1) == 0;
    const auto joined = [&](char sign) {
        return fmt::format("({}{}{})", swapped ? right.text : left.text, sign, swapped ? left.text : right.text);
    };
    switch (number(0, 5)) {
    case 0:
        return {joined('+'), left.bound + right.bound};
    case 1:
        if (left.bound * right.bound < largest_exact) {
            return {joined('*'), left.bound * right.bound};
        }
        return {fmt::format("(-{})", left.text), left.bound};
    case 2:
        return {fmt::format("{}({}/({}({})+1))", by_type(type, "", "AINT", "DINT"), left.text,
                            by_type(type, "IABS", "ABS", "DABS"), small(type, depth - 1)),
                left.bound};
    case 3:
        return {fmt::format("({}({},{})**{})", by_type(type, "MOD", "AMOD", "DMOD"), left.text, constant(type, 9),
                            number(1, 5)),
                32768};
    default:
        return {joined('-'), left.bound + right.bound};
    }
}

RandomExpressions::Value RandomExpressions::function(Type type, int depth) {
    const int choice = number(0, 6);
    if (choice == 0) {
        const Type from = any_type();
        const Value inner = value(from, depth - 1);
        return {fmt::format("{}({})",
                            by_type(type, by_type(from, "IABS", "IFIX", "IDINT"), by_type(from, "FLOAT", "ABS", "SNGL"),
                                    by_type(from, "DFLOAT", "DBLE", "DABS")),
                            inner.text),
                inner.bound};
    }
    if (choice == 1 && type == Type::real) {
        const std::string part = one_of({"REAL", "AIMAG"});
        return {fmt::format("{}({})", part, complex_value(depth - 1)), 50'000};
    }
    const std::string name = one_of({by_type(type, "MAX0", "AMAX1", "DMAX1"), by_type(type, "MIN0", "AMIN1", "DMIN1"),
                                     by_type(type, "ISIGN", "SIGN", "DSIGN"), by_type(type, "IDIM", "DIM", "DMIN1"),
                                     by_type(type, "IS", "XS", "DS"), by_type(type, "IFN", "XFN", "DFN")});
    const std::string first = small(type, depth - 1);
    return {fmt::format("{}({},{})", name, first, small(type, depth - 1)), 200};
}

RandomExpressions::Value RandomExpressions::value(Type type, int depth) {
    if (depth <= 0 || number(0, 7) == 0) {
        return {number(0, 3) == 0 ? constant(type, number(0, 20)) : variable(type, depth)};
    }
    Value result = number(0, 2) == 0 ? function(type, depth) : operation(type, depth);
    if (result.bound < largest_exact / 4) {
        return result;
    }
    return {fmt::format("{}({},{})", by_type(type, "MOD", "AMOD", "DMOD"), result.text, constant(type, 89))};
}

std::string RandomExpressions::small(Type type, int depth) {
    const Value result = value(type, depth);
    return result.bound <= 100
               ? result.text
               : fmt::format("{}({},{})", by_type(type, "MOD", "AMOD", "DMOD"), result.text, constant(type, 97));
}

std::string RandomExpressions::logical(int depth) {
    const int choice = depth <= 0 ? 0 : number(0, 5);
    if (choice == 0) {
        return one_of({"L1", "L2", "LA(K1)", "LB(K2)", ".TRUE."});
    }
    if (choice == 1) {
        return fmt::format("(.NOT.{})", logical(depth - 1));
    }
    const bool joins = choice <= 3;
    const std::string left = joins ? logical(depth - 1) : value(any_type(), depth - 1).text;
    const std::string word = joins ? one_of({"AND", "OR"}) : one_of({"LT", "LE", "EQ", "NE", "GT", "GE"});
    return fmt::format("({}.{}.{})", left, word, joins ? logical(depth - 1) : value(any_type(), depth - 1).text);
}

std::string RandomExpressions::complex_value(int depth) {
    const std::string left = small_complex(depth - 1);
    const std::string right = number(0, 3) == 0 ? small(Type::real, depth - 1) : small_complex(depth - 1);
    return fmt::format(fmt::runtime(one_of({"{0}+{1}", "{1}-{0}", "{0}*{1}", "-{0}", "CONJG({0})*{1}"})), left, right);
}

std::string RandomExpressions::small_complex(int depth) {
    if (depth <= 0 || number(0, 1) == 0) {
        return one_of({"C1", "CA(K1)", "CA(3)", "(2.,-7.)"});
    }
    const std::string real = small(Type::real, depth - 1);
    return fmt::format("CMPLX({},{})", real, small(Type::real, depth - 1));
}

} // namespace glasshouse::test
