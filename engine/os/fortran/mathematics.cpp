// Each result is worked out in the host's widest precision, and rounded once.

#include "engine/core/text.hpp"
#include "engine/os/fortran/routines.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <fmt/core.h>
#include <numbers>

namespace glasshouse::os::fortran {

namespace {

using Real = long double;
using Complex = std::complex<Real>;

/// Stands for the largest number that the machine has.
constexpr Real huge = 0x1p260L;
constexpr Real largest_exponential = 174.673L;

/// One call of a function whose arguments are of one type.
class Evaluation {
public:
    Evaluation(Monitor& monitor, std::string_view name, DataType type) : monitor_(monitor), name_(name), type_(type) {}

    bool is_long() const { return part_of(type_) == DataType::real8; }
    std::size_t count() const { return monitor_.argument_count(); }
    std::int32_t integer(std::size_t index) const { return monitor_.integer_argument(index); }
    Real real(std::size_t index = 0) const { return is_integer(type_) ? integer(index) : part(index, 0); }
    Complex complex(std::size_t index = 0) const { return {part(index, 0), part(index, 1)}; }

    /// Reports an error if `wrong`. A long routine's number is `long_offset` more than the short one's.
    bool fails(bool wrong, unsigned number, Real argument, std::string_view cause, unsigned long_offset = 10) const {
        if (wrong) {
            const Field field = is_long() ? Field{'D', 23, 16} : Field{'E', 14, 7};
            monitor_.error(number + (is_long() ? long_offset : 0),
                           fmt::format("{} {}", name_, fmt::format(fmt::runtime(cause), edit_real(field, argument))));
        }
        return wrong;
    }

    /// Zero has only positive powers.
    bool zero_base_fails(bool zero, unsigned number) const {
        const bool wrong = zero && integer(1) <= 0;
        if (wrong) {
            monitor_.error(number + (is_long() ? 1 : 0),
                           fmt::format("{} BASE=0, INTEGER EXPONENT={}, LE 0", name_, integer(1)));
        }
        return wrong;
    }

    bool angle_fails(Real angle, unsigned number) const {
        return fails(std::fabs(angle) >= std::numbers::pi_v<Real> * (is_long() ? 0x1p50L : 0x1p18L), number, angle,
                     is_long() ? "/ARG/={}, GE PI*2**50" : "/ARG/={}, GE PI*2**18");
    }

    /// For an operator that the library does, the errors that the machine would have found.
    Complex checked(Complex result) const {
        if (!(std::max(std::fabs(result.real()), std::fabs(result.imag())) < 0x1p252L)) {
            monitor_.state.exponent_state = 1;
            monitor_.error(207, fmt::format("{} - OVERFLOW", name_));
        }
        return result;
    }

    void divide_check() const {
        monitor_.state.divide_check = true;
        monitor_.error(209, fmt::format("{} - DIVIDE CHECK", name_));
    }

private:
    Real part(std::size_t index, std::size_t which) const {
        const std::size_t length = length_of(part_of(type_));
        return real_in(monitor_.storage.fetch(monitor_.argument(index) + which * length, length));
    }

    Monitor& monitor_;
    std::string_view name_;
    DataType type_;
};

using In = const Evaluation&;
using Formula = Complex (*)(In);

Real logarithm(In in, Real x) {
    in.fails(x <= 0, 253, x, "ARG={}, LE ZERO");
    return x == 0 ? -huge : std::log(std::fabs(x));
}

Real exponential(In in, Real x) {
    return in.fails(x > largest_exponential, 252, x, "ARG={}, GT 174.673") ? huge : std::exp(x);
}

Complex square_root(In in) {
    in.fails(in.real() < 0, 251, in.real(), "NEGATIVE ARGUMENT={}");
    return std::sqrt(std::fabs(in.real()));
}

template <bool sine>
Complex circular(In in) {
    if (in.angle_fails(in.real(), 254)) {
        return std::numbers::sqrt2_v<Real> / 2;
    }
    return sine ? std::sin(in.real()) : std::cos(in.real());
}

template <bool inverted>
Complex tangent(In in) {
    if (in.angle_fails(in.real(), 258)) {
        return 1;
    }
    const Real value = std::tan(in.real());
    if (in.fails(inverted && std::fabs(value) < 0x1p-252L, 259, in.real(), "/ARG/={}, APPROACHES SINGULARITY")) {
        return huge;
    }
    return inverted ? 1 / value : value;
}

template <bool sine>
Complex inverse_circular(In in) {
    if (in.fails(std::fabs(in.real()) > 1, 257, in.real(), "/ARG/={}, GT 1")) {
        return 0;
    }
    return sine ? std::asin(in.real()) : std::acos(in.real());
}

Complex arctangent_of_two(In in) {
    const bool both_zero = in.real(0) == 0 && in.real(1) == 0;
    return in.fails(both_zero, 255, 0, "ARGUMENTS=0.0") ? 0 : std::atan2(in.real(0), in.real(1));
}

template <bool sine>
Complex hyperbolic(In in) {
    const Real x = in.real();
    if (in.fails(std::fabs(x) >= 175.366L, 256, x, "/ARG/={}, GE 175.366")) {
        return sine ? std::copysign(huge, x) : huge;
    }
    return sine ? std::sinh(x) : std::cosh(x);
}

Complex gamma_function(In in) {
    const Real x = in.real();
    return in.fails(x <= 0x1p-252L || x >= 57.5744L, 290, x, "ARG={}, LE 2**-252 OR GE 57.5744") ? huge
                                                                                                 : std::tgamma(x);
}

Complex log_gamma(In in) {
    const Real x = in.real();
    return in.fails(x <= 0 || x >= 4.2913E73L, 291, x, "ARG={}, LE 0 OR GE 4.2913*10**73") ? huge : std::lgamma(x);
}

Complex complex_exponential(In in) {
    const Complex z = in.complex();
    if (in.fails(z.real() > largest_exponential, 271, z.real(), "REAL ARG={}, GT 174.673")) {
        return std::polar(huge, z.imag());
    }
    return in.angle_fails(z.imag(), 272) ? 0 : std::exp(z);
}

Complex complex_logarithm(In in) {
    return in.fails(in.complex() == Complex(), 273, 0, "ARGUMENT=0.0+0.0I") ? -huge : std::log(in.complex());
}

template <bool sine>
Complex complex_circular(In in) {
    Complex z = in.complex();
    if (in.angle_fails(z.real(), 274)) {
        return 0;
    }
    if (in.fails(std::fabs(z.imag()) > largest_exponential, 275, z.imag(), "/IMAG ARG/={}, GT 174.673")) {
        z.imag(std::copysign(largest_exponential, z.imag()));
    }
    return sine ? std::sin(z) : std::cos(z);
}

template <typename Number>
Number raised(Number base, std::uint32_t exponent) {
    Number result = 1;
    for (; exponent != 0; exponent >>= 1U, base *= base) {
        result *= (exponent & 1U) != 0 ? base : Number(1);
    }
    return result;
}

Complex integer_power(In in) {
    const std::int32_t base = in.integer(0);
    const std::int32_t exponent = in.integer(1);
    if (in.zero_base_fails(base == 0, 241) || (exponent < 0 && base != 1 && base != -1)) {
        return 0;
    }
    return static_cast<std::int32_t>(raised(static_cast<std::uint32_t>(base), static_cast<std::uint32_t>(exponent)));
}

Complex real_to_integer(In in) {
    if (in.zero_base_fails(in.real() == 0, 242)) {
        return 0;
    }
    return in.checked(std::pow(in.real(), static_cast<Real>(in.integer(1))));
}

Complex real_to_real(In in) {
    const Real base = in.real(0);
    if (base == 0) {
        in.fails(in.real(1) <= 0, 244, in.real(1), "BASE=0, EXPONENT={}, LE 0", 1);
        return 0;
    }
    const Real power = in.real(1) * logarithm(in, base);
    return power > largest_exponential ? exponential(in, power) : std::pow(std::fabs(base), in.real(1));
}

Complex complex_to_integer(In in) {
    const std::int64_t exponent = in.integer(1);
    if (in.zero_base_fails(in.complex() == Complex(), 246)) {
        return 0;
    }
    const Complex power = raised(in.complex(), static_cast<std::uint32_t>(std::abs(exponent)));
    return in.checked(exponent < 0 ? 1.0L / power : power);
}

Complex complex_quotient(In in) {
    if (in.complex(1) == Complex()) {
        in.divide_check();
        return in.complex(0) * huge * huge;
    }
    return in.checked(in.complex(0) / in.complex(1));
}

template <bool largest>
Complex extreme(In in) {
    Real best = in.real(0);
    for (std::size_t index = in.count(); index-- > 1;) {
        best = largest ? std::max(best, in.real(index)) : std::min(best, in.real(index));
    }
    return best;
}

Complex magnitude(In in) {
    return std::fabs(in.real());
}

void give_result(ProgramState& program, DataType type, Complex value) {
    if (is_integer(type)) {
        program.general[0] =
            static_cast<s360::Word>(static_cast<std::int64_t>(std::clamp(value.real(), -0x1p62L, 0x1p62L)));
        return;
    }
    program.floating[0] = to_hex_float(value.real(), part_of(type));
    if (is_complex(type)) {
        program.floating[1] = to_hex_float(value.imag(), part_of(type));
    }
}

class RoutineList {
public:
    void add(std::string_view name, DataType argument, DataType result, Formula formula) {
        routines.push_back({std::string(name), group, [name, argument, result, formula](Monitor& monitor) {
                                give_result(monitor.call.program, result, formula({monitor, name, argument}));
                                return true;
                            }});
    }

    void add_real(std::string_view short_name, std::string_view long_name, Formula formula) {
        add(short_name, DataType::real4, DataType::real4, formula);
        add(long_name, DataType::real8, DataType::real8, formula);
    }

    void add_complex(std::string_view short_name, std::string_view long_name, Formula formula) {
        add(short_name, DataType::complex8, DataType::complex8, formula);
        add(long_name, DataType::complex16, DataType::complex16, formula);
    }

    std::string_view group;
    std::vector<Routine> routines;
};

void add_real_functions(RoutineList& list) {
    list.group = "root";
    list.add_real("SQRT", "DSQRT", square_root);
    list.group = "logarithms";
    list.add_real("EXP", "DEXP", [](In in) -> Complex { return exponential(in, in.real()); });
    list.add_real("ALOG", "DLOG", [](In in) -> Complex { return logarithm(in, in.real()); });
    list.add_real("ALOG10", "DLOG10", [](In in) -> Complex { return logarithm(in, in.real()) / std::log(10.0L); });
    list.group = "sines";
    list.add_real("SIN", "DSIN", circular<true>);
    list.add_real("COS", "DCOS", circular<false>);
    list.group = "tangents";
    list.add_real("TAN", "DTAN", tangent<false>);
    list.add_real("COTAN", "DCOTAN", tangent<true>);
    list.group = "angles";
    list.add_real("ATAN", "DATAN", [](In in) -> Complex { return std::atan(in.real()); });
    list.add_real("ATAN2", "DATAN2", arctangent_of_two);
    list.add_real("ARSIN", "DARSIN", inverse_circular<true>);
    list.add_real("ARCOS", "DARCOS", inverse_circular<false>);
    list.group = "hyperbolic";
    list.add_real("SINH", "DSINH", hyperbolic<true>);
    list.add_real("COSH", "DCOSH", hyperbolic<false>);
    list.add_real("TANH", "DTANH", [](In in) -> Complex { return std::tanh(in.real()); });
    list.group = "error function";
    list.add_real("ERF", "DERF", [](In in) -> Complex { return std::erf(in.real()); });
    list.add_real("ERFC", "DERFC", [](In in) -> Complex { return std::erfc(in.real()); });
    list.group = "gamma";
    list.add_real("GAMMA", "DGAMMA", gamma_function);
    list.add_real("ALGAMA", "DLGAMA", log_gamma);
}

} // namespace

std::vector<Routine> mathematical_routines() {
    using enum DataType;
    RoutineList list;
    add_real_functions(list);
    list.group = "powers";
    list.add("FIXPI#", integer4, integer4, integer_power);
    list.add_real("FRXPI#", "FDXPI#", real_to_integer);
    list.add_real("FRXPR#", "FDXPD#", real_to_real);
    list.group = "complex";
    list.add_complex("CSQRT", "CDSQRT", [](In in) { return std::sqrt(in.complex()); });
    list.add_complex("CEXP", "CDEXP", complex_exponential);
    list.add_complex("CLOG", "CDLOG", complex_logarithm);
    list.add_complex("CSIN", "CDSIN", complex_circular<true>);
    list.add_complex("CCOS", "CDCOS", complex_circular<false>);
    list.add_complex("FCXPI#", "FCDXI#", complex_to_integer);
    list.add_complex("CDVD#", "CDDVD#", complex_quotient);
    const Formula modulus = [](In in) -> Complex { return std::abs(in.complex()); };
    list.add("CABS", complex8, real4, modulus);
    list.add("CDABS", complex16, real8, modulus);
    // The compiler makes these in line, unless they are named in EXTERNAL.
    list.group = "extremes";
    list.add("MAX0", integer4, integer4, extreme<true>);
    list.add("MIN0", integer4, integer4, extreme<false>);
    list.add("AMAX0", integer4, real4, extreme<true>);
    list.add("AMIN0", integer4, real4, extreme<false>);
    list.add("MAX1", real4, integer4, extreme<true>);
    list.add("MIN1", real4, integer4, extreme<false>);
    list.add_real("AMAX1", "DMAX1", extreme<true>);
    list.add_real("AMIN1", "DMIN1", extreme<false>);
    list.add("IABS", integer4, integer4, magnitude);
    list.add_real("ABS", "DABS", magnitude);
    return std::move(list.routines);
}

} // namespace glasshouse::os::fortran
