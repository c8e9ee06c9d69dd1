#include "engine/core/resources.hpp"
#include "tests/site/fortran/fortran_job.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

class FortranSamples : public testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(FortranSamples, RunAndPrintTheirAnswers) {
    const DeckResult result = BatchSite().submit(resource("samples/" + GetParam().first + ".jcl"));
    EXPECT_TRUE(result.succeeded) << result.printed;
    EXPECT_THAT(result.printed, testing::HasSubstr(GetParam().second));
}

INSTANTIATE_TEST_SUITE_P(Guest, FortranSamples,
                         testing::Values(std::pair("CALENDAR", "              1  2  3    1  2  3  4  5  6  7"),
                                         std::pair("PI",
                                                   "3.14159 26535 89793 23846 26433 83279 50288 41971 69399 37510"),
                                         std::pair("PLOT", "  0.0   1.000"), std::pair("PRIMES", "168 PRIMES")));

} // namespace
} // namespace glasshouse::test
