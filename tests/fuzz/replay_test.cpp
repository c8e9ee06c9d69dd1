// Runs each target over its seeds, and over the inputs that once showed a fault.

#include "tests/fuzz/targets.hpp"
#include "tests/support/scratch_folder.hpp"

#include <gtest/gtest.h>
#include <map>

namespace glasshouse::test {
namespace {

const std::map<std::string, void (*)(std::string_view)> fuzz_targets{{"assembler", fuzz::assembler},
                                                                     {"bsc", fuzz::bsc},
                                                                     {"commands", fuzz::commands},
                                                                     {"deck", fuzz::deck},
                                                                     {"formats", fuzz::formats},
                                                                     {"fortran", fuzz::fortran},
                                                                     {"jcl", fuzz::jcl},
                                                                     {"multileaving", fuzz::multileaving},
                                                                     {"system34", fuzz::system34},
                                                                     {"pack", fuzz::pack},
                                                                     {"parse", fuzz::parse},
                                                                     {"pl1", fuzz::pl1},
                                                                     {"services", fuzz::services},
                                                                     {"tape", fuzz::tape},
                                                                     {"telnet", fuzz::telnet},
                                                                     {"tso", fuzz::tso},
                                                                     {"volume", fuzz::volume}};

std::vector<std::string> target_names() {
    std::vector<std::string> names;
    names.reserve(fuzz_targets.size());
    for (const auto& [name, target] : fuzz_targets) {
        names.push_back(name);
    }
    return names;
}

std::filesystem::path fuzz_folder() {
    return project_folder() / "tests/fuzz";
}

class Replay : public testing::TestWithParam<std::string> {};

TEST_P(Replay, EveryInputIsSurvived) {
    const auto target = fuzz_targets.at(GetParam());
    EXPECT_NO_THROW(target({}));
    int count = 0;
    for (const auto& file : std::filesystem::directory_iterator(fuzz_folder() / "inputs" / GetParam())) {
        EXPECT_NO_THROW(target(read_file(file.path()))) << file.path();
        ++count;
    }
    EXPECT_GT(count, 0);
}

INSTANTIATE_TEST_SUITE_P(Targets, Replay, testing::ValuesIn(target_names()),
                         [](const auto& test) { return test.param; });

TEST(Targets, NoneIsLeftOutOfTheReplay) {
    for (const auto& file : std::filesystem::directory_iterator(fuzz_folder() / "targets")) {
        EXPECT_TRUE(fuzz_targets.contains(file.path().stem())) << file.path();
    }
}

} // namespace
} // namespace glasshouse::test
