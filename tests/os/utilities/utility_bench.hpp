#pragma once

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/library.hpp"
#include "tests/os/jobs/job_bench.hpp"

namespace glasshouse::os {

/// Runs a utility on cataloged libraries of the work pack.
class UtilityBench : public testing::Test, public JobBench {
protected:
    using Cards = std::vector<std::string>;

    void TearDown() override { EXPECT_THAT(faults(), testing::IsEmpty()); }

    dataset::Volume& work() const { return queue->spool(); }

    dataset::Library make_library(const std::string& name, unsigned block_size = 160) const {
        work().allocate(name, {dataset::Organization::partitioned, dataset::format_fb, 80, block_size}, {3, 1, 2}, {});
        catalog->add(name, work());
        return {work(), name};
    }

    static void put(dataset::Library library, std::string_view member, const Cards& cards) {
        std::vector<Bytes> records;
        for (const std::string& card : cards) {
            records.push_back(ebcdic::encode(card));
        }
        library.write(member, records);
    }

    Cards member(std::string_view library, std::string_view name) const {
        Cards cards;
        const auto records = dataset::Library(work(), library).read(name).value();
        for (const Bytes& record : records) {
            cards.emplace_back(trim_right(ebcdic::decode(record)));
        }
        return cards;
    }

    Cards directory(std::string_view library) const {
        Cards names;
        for (const dataset::Member& entry : dataset::Library(work(), library).list()) {
            names.push_back(entry.name);
        }
        return names;
    }

    /// `exec` runs on to the DD statements. Returns the condition code.
    unsigned utility(const std::string& exec, const std::string& control, const JobOrigin& origin = {}) {
        const JobOutcome outcome =
            run("//J JOB\n// EXEC PGM=" + exec + "\n//SYSPRINT DD SYSOUT=A\n//SYSIN DD *\n" + control, origin);
        EXPECT_EQ(outcome.ending, JobEnding::normal) << messages();
        return static_cast<unsigned>(outcome.highest_code);
    }

    static auto says(const std::string& text) { return testing::Contains(testing::HasSubstr(text)); }
};

} // namespace glasshouse::os
