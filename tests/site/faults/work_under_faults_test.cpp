// A fault at every write and flush of a piece of work, and of the closedown after it. Restores are in keeping_test.cpp.

#include "engine/dataset/library.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/site/one_deck.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/site/faults/host_faults.hpp"
#include "tests/site/running_site.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

namespace fs = std::filesystem;

std::string numbered_lines(std::string_view word, int count) {
    std::string lines;
    for (int line = 1; line <= count; ++line) {
        lines += fmt::format("{} LINE {}\n", word, line);
    }
    return lines;
}

class WorkUnderFaults : public testing::TestWithParam<HostFault> {
protected:
    using Work = std::function<void()>;

    /// `state` gives the same text for the same contents. Returns every state that was seen, the old one first.
    std::vector<std::string> strike_everywhere(const Work& prepare, const Work& work,
                                               const std::function<std::string()>& state) {
        std::vector<std::string> seen{state()};
        keep_packs();
        std::set<std::string> acknowledged;
        for (int step = 1;; ++step) {
            SCOPED_TRACE(fmt::format("step {}", step));
            const FaultOutcome outcome = run_with_fault(step, GetParam(), work, prepare);
            site.start();
            EXPECT_THAT(site.take_console(), testing::HasSubstr("IHK223I"));
            site.stop();
            EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
            const std::string found = state();
            if (std::ranges::count(seen, found) == 0) {
                seen.push_back(found);
            }
            if (outcome.acknowledged) {
                acknowledged.insert(found);
            }
            if (!outcome.struck || HasFailure()) {
                EXPECT_THAT(acknowledged, testing::ElementsAre(found)) << "what was reported done is lost";
                return seen;
            }
            put_packs_back();
        }
    }

    template <typename Reading>
    auto on_volume(std::string_view serial, const Reading& read) {
        media::LonePack pack(site::pack_file(site.folder(), serial), media::Access::read_only);
        dataset::PackTracks tracks(pack.pack());
        dataset::Volume volume(tracks);
        return read(volume);
    }

    std::string text_of(std::string_view serial, std::string_view name) {
        return on_volume(serial, [name](dataset::Volume& volume) {
            const dataset::QualifiedName wanted = dataset::parse_qualified_name(name);
            return volume.find(wanted.data_set) == nullptr
                       ? std::string()
                       : dataset::records_as_text(dataset::read_records(volume, wanted));
        });
    }

    void type_and_save(const std::string& name, int lines) {
        site.enter("ANN", fmt::format("EDIT {} NEW\n{}\nSAVE\nEND", name, numbered_lines(name, lines)));
    }

    void start_and_change(const std::string& name) {
        site.start();
        site.log_on("ANN", "ANN/APPLE");
        site.enter("ANN", "EDIT " + name + " OLD\nCHANGE 10 9990 /LINE/VERSE/");
    }

    void save_and_stop() {
        site.terminal("ANN").feed("SAVE\n");
        site.room().run_until([this] { return site.terminal("ANN").has_output(); }, std::chrono::seconds(1));
        acknowledge();
        site.enter("ANN", "END\nLOGOFF");
        site.stop();
    }

    void run_job(std::string_view deck, const site::TextSink& print) {
        write_file(scratch / "deck", deck);
        site::run_one_deck(site.folder(), scratch / "deck", test_morning(), print, [](std::string_view) {});
    }

    ScratchFolder scratch;
    RunningSite site{{.users = {"ANN/APPLE"}, .settings = {"crje.library_tracks=6", "crje.active_tracks=40"}}};

private:
    void keep_packs() { fs::copy(site.folder() / "packs", scratch / "packs"); }

    void put_packs_back() {
        for (const fs::directory_entry& kept : fs::directory_iterator(scratch / "packs")) {
            const fs::path pack = site.folder() / "packs" / kept.path().filename();
            if (fs::last_write_time(pack) != kept.last_write_time()) {
                fs::copy_file(kept, pack, fs::copy_options::overwrite_existing);
                fs::last_write_time(pack, kept.last_write_time());
            }
        }
    }
};

TEST_P(WorkUnderFaults, ASaveLeavesTheOldMemberOrTheNew) {
    site.start();
    site.log_on("ANN", "ANN/APPLE");
    type_and_save("POEM", 30);
    site.stop();
    const auto seen = strike_everywhere([this] { start_and_change("POEM"); }, [this] { save_and_stop(); },
                                        [this] { return text_of("LIB001", "CRJE.LIB.ANN(POEM)"); });
    using testing::HasSubstr;
    EXPECT_THAT(seen, testing::ElementsAre(HasSubstr("POEM LINE 30"), HasSubstr("POEM VERSE 30")));
}

TEST_P(WorkUnderFaults, ACondenseLeavesEveryMemberWhole) {
    site.start();
    site.log_on("ANN", "ANN/APPLE");
    type_and_save("GAP", 150);
    type_and_save("BYSTAND", 60);
    type_and_save("POEM", 110);
    site.enter("ANN", "DELETE GAP");
    site.stop();
    const auto place_of_bystander = [this] {
        return on_volume("LIB001", [](dataset::Volume& volume) {
            return dataset::Library(volume, "CRJE.LIB.ANN").find("BYSTAND").value().start;
        });
    };
    const dataset::Ttr before = place_of_bystander();
    const auto seen = strike_everywhere(
        [this] { start_and_change("POEM"); }, [this] { save_and_stop(); },
        [this] { return text_of("LIB001", "CRJE.LIB.ANN(BYSTAND)") + text_of("LIB001", "CRJE.LIB.ANN(POEM)"); });
    EXPECT_NE(place_of_bystander(), before) << "the SAVE did not condense";
    ASSERT_EQ(seen.size(), 2U);
    EXPECT_THAT(seen[1], testing::ContainsRegex("BYSTAND LINE 60.*POEM VERSE 110"));
}

std::string copying_job(std::string_view output, const std::string& cards) {
    return fmt::format("//COPY JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n"
                       "//SYSUT2 DD DSN={},UNIT=2311,\n//  DCB=(RECFM=FB,LRECL=80,BLKSIZE=800),SPACE=(TRK,(4,8{}))\n"
                       "//SYSUT1 DD *\n{}",
                       output, output.find("(M)") == std::string_view::npos ? "" : ",2", cards);
}

class JobUnderFaults : public WorkUnderFaults {
protected:
    std::vector<std::string> strike_a_copy_to(const std::string& name, std::string_view disposition) {
        const std::string deck = copying_job(fmt::format("{},DISP={}", name, disposition), fresh);
        const auto acknowledge_the_step = [printed = std::string()](std::string_view text) mutable {
            printed += text;
            if (printed.find("COND CODE 0000") != std::string::npos) {
                acknowledge();
            }
        };
        return strike_everywhere(
            {}, [&] { run_job(deck, acknowledge_the_step); }, [&] { return text_of(work_pack, name); });
    }

    void put_old_cards(const std::string& name) {
        run_job(copying_job(name + ",DISP=(NEW,CATLG)", old), [](std::string_view) {});
    }

    std::string work_pack = site::read_settings(site.folder()).packs.at(site::small_drive);
    std::string old = numbered_lines("OLD", 100);
    std::string fresh = numbered_lines("NEW", 600); ///< more than IEBGENER copies in one turn
};

TEST_P(JobUnderFaults, ANewDataSetIsAbsentOrWhole) {
    EXPECT_THAT(strike_a_copy_to("ANN.CARDS", "(NEW,CATLG)"), testing::ElementsAre("", fresh));
}

TEST_P(JobUnderFaults, AMemberIsOldOrNew) {
    put_old_cards("ANN.LIB(M)");
    EXPECT_THAT(strike_a_copy_to("ANN.LIB(M)", "OLD"), testing::ElementsAre(old, fresh));
}

TEST_P(JobUnderFaults, ARewrittenDataSetIsOldOrNew) {
    put_old_cards("ANN.CARDS");
    EXPECT_THAT(strike_a_copy_to("ANN.CARDS", "OLD"), testing::ElementsAre(old, fresh));
}

TEST_P(JobUnderFaults, AnExtendedDataSetIsOldOrNew) {
    put_old_cards("ANN.CARDS");
    EXPECT_THAT(strike_a_copy_to("ANN.CARDS", "MOD"), testing::ElementsAre(old, old + fresh));
}

INSTANTIATE_TEST_SUITE_P(Faults, WorkUnderFaults, every_host_fault(), testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Faults, JobUnderFaults, every_host_fault(), testing::PrintToStringParamName());

} // namespace
} // namespace glasshouse::test
