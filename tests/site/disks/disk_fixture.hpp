#pragma once

#include "engine/core/error.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {

/// A site whose drives are worked as the pack view works them.
class DiskFixture : public testing::Test {
protected:
    static constexpr UnitAddress spare{0x191};
    static constexpr UnitAddress libraries = site::first_library_drive;

    void start() { site.start({.start_subsystems = true, .on_screen = true}); }

    template <class Answer>
    Answer ask(const view::DiskCommand& command) {
        site.take_console();
        site.room().apply(command);
        const view::Event answer = site.room().take_events().back();
        return std::get<Answer>(std::get<view::DiskEvent>(answer));
    }

    std::string done(const view::DiskCommand& order) { return outcome(order, false); }
    std::string refusal(const view::DiskCommand& order) { return outcome(order, true); }

    view::DriveState state(UnitAddress unit) {
        const std::vector<view::DriveState> all = site.room().take_snapshot().drives;
        return *std::ranges::find(all, unit, &view::DriveState::unit);
    }

    view::ImportText text(UnitAddress unit, const std::string& name, std::string_view lines, bool replace = false) {
        write_file(files / "in.txt", lines);
        return {unit, name, files / "in.txt", replace};
    }

    /// Runs IEBGENER for Ann, who must be logged on, and returns the job's output.
    std::string copy(const std::string& input, const std::string& output) {
        done(text(libraries, "CRJE.LIB.ANN(COPY)",
                  "//COPY JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD " + output +
                      "\n//SYSUT1 DD " + input + '\n',
                  true));
        site.enter("ann", "SUBMIT COPY");
        return site.enter("ann", "OUTPUT COPY SMSG");
    }

    RunningSite site;
    ScratchFolder files;

private:
    std::string outcome(const view::DiskCommand& order, bool refused) {
        const auto answer = ask<view::DiskOutcome>(order);
        EXPECT_EQ(answer.refused, refused) << answer.text;
        site.settle();
        return answer.text;
    }
};

} // namespace glasshouse::test
