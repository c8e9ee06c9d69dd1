// All four threads at once: the window's, the engine's, the journal's and a save's. CI also runs this under the thread
// sanitizer.

#include "app/desktop/room_thread.hpp"
#include "engine/dataset/check.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "engine/site/generation/new_site.hpp"
#include "engine/site/keeping/site_snapshot.hpp"
#include "engine/site/keeping/staged_site.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QTest>
#include <fmt/core.h>
#include <future>
#include <gmock/gmock.h>
#include <thread>

namespace glasshouse::app {
namespace {

using namespace std::chrono_literals;

class Threading : public testing::Test {
protected:
    Threading() { site::create_site(folder, {}, {}); }

    void open(const std::filesystem::path& site) {
        paper.clear();
        stage = {};
        room.emplace(site, site::RoomOptions{.start_subsystems = true, .on_screen = true},
                     RoomThread::Observer{[this](const view::Event& event) { note(event); },
                                          [this](const view::Snapshot& shown) { stage = shown.progress.stage; },
                                          [] { ADD_FAILURE() << "the room has stopped"; }});
        room->with_room([](site::Room& each) {
            each.store().set_checkpoint_size(1); // so that the files change under a save
            each.power_on_and_load(site::system_drive);
        });
        ASSERT_TRUE(comes_about([this] { return stage == view::Progress::Stage::crje_active; }));
        ASSERT_TRUE(answers("\nLOGON GUEST/GUEST", "CRJE LINE")) << paper;
    }

    void note(const view::Event& event) {
        if (const auto* printed = std::get_if<view::Printed>(&event); printed != nullptr && !printed->keyed) {
            paper += printed->text;
        }
    }

    static bool comes_about(const std::function<bool()>& condition) { return QTest::qWaitFor(condition, 120'000); }

    bool answers(const std::string& lines, const std::string& wanted) {
        paper.clear();
        room->apply(view::TypeText{view::TypewriterModel::ibm2741, lines + '\n'});
        room->apply(view::DiskCommand{view::ReadVtoc{site::system_drive}});
        return comes_about([&] { return paper.find(wanted) != std::string::npos; });
    }

    /// The save takes a step only when it is allowed to. The count is relaxed, so that it orders nothing else.
    std::future<void> start_save() {
        std::shared_ptr<site::SiteSnapshot> whole;
        room->with_room([&](site::Room& each) {
            std::vector<media::Pack*> mounted;
            for (const auto& [unit, pack] : each.disks().packs()) {
                mounted.push_back(pack);
            }
            whole = std::make_shared<site::SiteSnapshot>(folder, mounted);
        });
        return std::async(std::launch::async, [this, whole] {
            whole->save(saved, {[this](double share) {
                            while (share > share_allowed.load(std::memory_order_relaxed)) {
                                std::this_thread::sleep_for(1ms);
                            }
                        }});
        });
    }

    test::ScratchFolder scratch;
    std::filesystem::path folder = scratch / "site";
    std::filesystem::path saved = scratch / "saved.site.tar.zst";
    std::string paper;
    view::Progress::Stage stage{};
    std::atomic<double> share_allowed = 0;
    std::optional<RoomThread> room;
};

TEST_F(Threading, ASaveHoldsItsOwnMomentWhileAUserGoesOnWorking) {
    constexpr int rounds = 8;
    ASSERT_NO_FATAL_FAILURE(open(folder));
    ASSERT_TRUE(answers("EDIT NOTES NEW\nBEFORE\n\nSAVE\nLIST", "BEFORE")) << paper;

    std::future<void> save = start_save();
    for (int round = 1; round <= rounds; ++round) {
        share_allowed.store(static_cast<double>(round) / rounds, std::memory_order_relaxed);
        EXPECT_TRUE(answers(fmt::format("{0} AFTER\nSAVE AFTER{0}\nLIST {0}", round), "AFTER")) << paper;
    }
    save.get();
    EXPECT_EQ(room->close(), std::nullopt);

    site::StagedSite(saved, scratch / "restored").install();
    for (const auto& file : std::filesystem::directory_iterator(scratch / "restored/packs")) {
        media::LonePack pack(file.path(), media::Access::read_only);
        dataset::PackTracks tracks(pack.pack());
        EXPECT_THAT(dataset::check_volume(tracks), testing::IsEmpty()) << file.path();
    }
    ASSERT_NO_FATAL_FAILURE(open(scratch / "restored"));
    ASSERT_TRUE(answers("LISTLIB\nHELP END", "LEAVES EDIT")) << paper;
    EXPECT_THAT(paper, testing::AllOf(testing::HasSubstr("NOTES"), testing::Not(testing::HasSubstr("AFTER"))));
}

} // namespace
} // namespace glasshouse::app
