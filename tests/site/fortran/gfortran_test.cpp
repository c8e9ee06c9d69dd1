#include "engine/core/text.hpp"
#include "tests/site/fortran/fortran_job.hpp"
#include "tests/site/fortran/random_program.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sstream>

namespace glasshouse::test {
namespace {

/// With a blank for an exponent's plus sign, as IBM printed it.
std::vector<std::string> lines_from_gfortran(std::string source) {
    std::ranges::replace(source, '&', '*');
    const ScratchFolder folder;
    write_file(folder / "random.f", source);
    const std::string command = fmt::format(
        "cd '{}' && gfortran -std=legacy -w -fno-sign-zero -o random random.f >log 2>&1 && ./random >out 2>log",
        folder.path().string());
    EXPECT_EQ(std::system(command.c_str()), 0) << read_file(folder / "log");
    std::string printed = read_file(folder / "out");
    std::ranges::replace(printed, '+', ' ');
    std::vector<std::string> lines;
    for (const std::string_view line : split(printed, '\n')) {
        if (!trim(line).empty()) {
            lines.emplace_back(trim(line));
        }
    }
    return lines;
}

void expect_close(const std::string& ours, const std::string& theirs) {
    std::istringstream our_numbers(ours.substr(1));
    std::istringstream their_numbers(theirs.substr(1));
    for (double expected = 0; their_numbers >> expected;) {
        double found = 0;
        our_numbers >> found;
        EXPECT_NEAR(found, expected, 2e-5 * std::abs(expected)) << ours << " against " << theirs;
    }
}

class BesideGfortran : public testing::TestWithParam<unsigned> {};

/// GLASSHOUSE_SEED chooses other programs.
TEST_P(BesideGfortran, ARandomProgramPrintsTheSame) {
    const char* chosen = std::getenv("GLASSHOUSE_SEED");
    const unsigned round = chosen == nullptr ? 0 : parse_number(chosen).value();
    const std::string source = random_fortran_program(GetParam() + 10 * round, 4);
    const std::vector<std::string> expected = lines_from_gfortran(source);
    const FortranRun run = run_fortran(source);
    ASSERT_EQ(run.steps, clean_steps) << run.everything;
    ASSERT_GT(expected.size(), 50U);
    for (std::size_t index = 0; index < std::min(expected.size(), run.lines.size()); ++index) {
        if (expected[index].starts_with('~')) {
            expect_close(run.lines[index], expected[index]);
        } else {
            ASSERT_EQ(run.lines[index], expected[index]) << "line " << index + 1;
        }
    }
    EXPECT_EQ(run.lines.size(), expected.size());
}

INSTANTIATE_TEST_SUITE_P(Seeds, BesideGfortran, testing::Range(1U, 7U));

} // namespace
} // namespace glasshouse::test
