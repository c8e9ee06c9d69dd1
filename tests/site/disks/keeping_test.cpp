#include "engine/media/pack_store.hpp"
#include "engine/site/keeping/pack_fit.hpp"
#include "engine/site/keeping/site_snapshot.hpp"
#include "engine/site/keeping/staged_site.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/site/faults/host_faults.hpp"
#include "tests/support/scratch_folder.hpp"

#include <csignal>
#include <gmock/gmock.h>
#include <sys/resource.h>

namespace glasshouse::site {
namespace {

namespace fs = std::filesystem;
using test::read_file;
using test::write_file;
using testing::HasSubstr;

/// Sites of two tiny packs, each with a letter on track 1, and the same letter in site.toml.
class KeptSite : public testing::Test {
protected:
    KeptSite() {
        make(folder / "new", 'N');
        save_site(folder / "new", saved);
        media::save_pack(*media::PackSnapshot::of_file(pack_file(folder / "new", "A")), saved_pack);
        make(site, 'O');
    }

    static void write_letter(media::Pack& pack, char letter) {
        media::Track track(pack.geometry(), media::TrackAddress{0, 1});
        track.append({{0, 1}, 1}, {}, Bytes(9, letter));
        pack.write({0, 1}, track);
    }

    static void make(const fs::path& where, char letter) {
        fs::remove_all(where);
        fs::create_directories(where / "packs");
        write_file(where / "site.toml", std::string("#") + letter + "\n[drives]\n230 = 'A'\n231 = 'B'\n");
        for (const char* serial : {"A", "B"}) {
            media::Pack pack(media::ibm2314, 1);
            write_letter(pack, letter);
            pack.save_as(pack_file(where, serial));
        }
    }

    /// Leaves a journal that puts J on both packs.
    void crash() const {
        media::PackStore store(site);
        write_letter(store.open(pack_file(site, "A")), 'J');
        write_letter(store.open(pack_file(site, "B")), 'J');
        store.flush_now();
    }

    static char letter_on(const fs::path& file) {
        return static_cast<char>(
            media::LonePack(file, media::Access::read_only).pack().read({0, 1})->record(1).data[0]);
    }

    /// Opens the site as a room does.
    static std::string letters(const fs::path& where) {
        read_settings(where);
        return {read_file(where / "site.toml").at(1), letter_on(pack_file(where, "A")),
                letter_on(pack_file(where, "B"))};
    }

    void shell(const std::string& command) const {
        ASSERT_EQ(std::system(("cd '" + folder.path().string() + "' && " + command).c_str()), 0) << command;
    }

    std::string refusal_of_archive(const std::string& command) const {
        shell("(" + command + ") 2>/dev/null | zstd -q >bad");
        try {
            StagedSite(folder / "bad", site).install();
        } catch (const InputError& error) {
            EXPECT_EQ(letters(site), "OOO");
            EXPECT_FALSE(fs::exists(site / "restore.partial"));
            return error.what();
        }
        return "accepted";
    }

    test::ScratchFolder folder;
    fs::path site = folder / "site";
    fs::path saved = folder / "new.site.tar.zst";
    fs::path saved_pack = folder / "A.ckd.zst";
};

TEST_F(KeptSite, TarUnpacksASavedSite) {
    shell("mkdir out && tar -C out --zstd -xf new.site.tar.zst && diff -r -x lock new out");
    EXPECT_TRUE(is_saved_site(saved));
    EXPECT_FALSE(is_saved_site(saved_pack));
}

TEST_F(KeptSite, WhatTarMakesOfASiteIsRestored) {
    for (const std::string format : {"gnu", "pax"}) {
        shell("echo listing >new/printer.txt && tar -C new --zstd --format=" + format + " -cf theirs .");
        EXPECT_EQ(StagedSite(folder / "theirs", folder / format).install(), std::nullopt);
        EXPECT_EQ(letters(folder / format), "NNN");
    }
}

TEST_F(KeptSite, AllPacksAreFromOneMoment) {
    media::PackStore store(site);
    const std::vector packs{&store.open(pack_file(site, "A")), &store.open(pack_file(site, "B"))};
    const auto write_both = [&](char letter) {
        write_letter(*packs[0], letter);
        write_letter(*packs[1], letter);
        store.commit();
    };
    write_both('X');
    SiteSnapshot(site, packs).save(saved, {[&](double /*share*/) {
                                       write_both('Y');
                                       store.checkpoint();
                                   }});
    StagedSite(saved, folder / "copy").install();
    EXPECT_EQ(letters(folder / "copy"), "OXX");
}

TEST_F(KeptSite, TheOldSiteIsKeptWholeEachTime) {
    crash();
    write_file(site / "printer.txt", "stays");
    EXPECT_EQ(StagedSite(saved, site).install(), site / "kept-1");
    EXPECT_EQ(StagedSite(saved, site).install(), site / "kept-2");
    EXPECT_EQ(letters(site), "NNN");
    EXPECT_EQ(letters(site / "kept-1"), "OJJ");
    EXPECT_EQ(read_file(site / "printer.txt"), "stays");
}

TEST_F(KeptSite, AJournalThatCannotBeReplayedStaysWithTheOldPacks) {
    crash();
    fs::remove(pack_file(site, "B"));
    StagedSite(saved, site).install();
    EXPECT_EQ(letters(site), "NNN");
    EXPECT_TRUE(fs::exists(site / "kept-1/journal"));
}

TEST_F(KeptSite, RefusesARunningSiteAndAFolderOfOtherThings) {
    EXPECT_THROW(StagedSite(saved, folder.path()), InputError);
    {
        const media::PackStore running(site);
        EXPECT_THROW(StagedSite(saved, site).install(), InputError);
        EXPECT_THROW(save_site(site, saved), InputError);
    }
    EXPECT_EQ(letters(site), "OOO");
}

TEST_F(KeptSite, UnsoundArchivesAreRefused) {
    const std::string tar = "tar -C new -c ";
    EXPECT_THAT(refusal_of_archive(tar + "site.toml packs/A.ckd"), HasSubstr("lacks packs/B.ckd"));
    EXPECT_THAT(refusal_of_archive(tar + "packs"), HasSubstr("no site.toml"));
    EXPECT_THAT(refusal_of_archive(tar + "site.toml packs | head -c 200000"), HasSubstr("truncated"));
    EXPECT_THAT(refusal_of_archive(tar + "-P --transform=s,packs/B,packs/../../../B, ."), HasSubstr("not an ordinary"));
    EXPECT_THAT(refusal_of_archive(tar + "-P \"$PWD/new/site.toml\""), HasSubstr("not an ordinary"));
    EXPECT_THAT(refusal_of_archive("ln -s A.ckd new/packs/C.ckd; " + tar + ".; rm new/packs/C.ckd"),
                HasSubstr("not an ordinary"));
    EXPECT_THAT(refusal_of_archive("cat new/packs/A.ckd"), HasSubstr("not a saved site"));
    EXPECT_THAT(refusal_of_archive("touch new/journal; " + tar + ".; rm new/journal"), HasSubstr("crashed"));
    fs::remove(pack_file(folder / "new", "B"));
    media::Pack::create(pack_file(folder / "new", "B"), media::ibm2311, 1);
    EXPECT_THAT(refusal_of_archive(tar + "."), HasSubstr("231 is not a 2311 drive"));
    EXPECT_FALSE(fs::exists(folder / "B.ckd"));
}

TEST_F(KeptSite, ASitesPackIsReplacedOnlyByACopyOfItself) {
    const fs::path target = pack_file(site, "A");
    EXPECT_NO_THROW(require_fit_to_replace("x", {&media::ibm2314, 200, "A"}, target));
    EXPECT_NO_THROW(require_fit_to_replace("x", {&media::ibm2314, 200, ""}, target)) << "it has no label now";
    EXPECT_NO_THROW(require_fit_to_replace("x", {&media::ibm2311, 200, "B"}, pack_file(site, "SPARE")));
    EXPECT_THROW(require_fit_to_replace("x", {&media::ibm2314, 200, "B"}, target), InputError);
    EXPECT_THROW(require_fit_to_replace("x", {&media::ibm2311, 200, "A"}, target), InputError);
    EXPECT_THROW(require_fit_to_replace("x", {&media::ibm2314, 5, "A"}, target), InputError);
}

TEST_F(KeptSite, AFileThatCannotGrowChangesNothing) {
    const std::string earlier = read_file(saved);
    for (const auto& work : std::vector<std::function<void()>>{
             [this] { save_site(site, saved); }, [this] { StagedSite(saved, site).install(); },
             [this] { media::StagedPack(saved_pack, pack_file(site, "A")).install(); }}) {
        EXPECT_TRUE(test::run_with_fault(0, test::HostFault::full_disk, [&work] {
                        std::signal(SIGXFSZ, SIG_IGN);
                        const rlimit limit{100, 100};
                        setrlimit(RLIMIT_FSIZE, &limit);
                        work();
                    }).failed);
    }
    EXPECT_EQ(read_file(saved), earlier);
    EXPECT_EQ(letters(site), "OOO");
    shell("! find . | grep partial");
}

class KeptSiteFault : public KeptSite, public testing::WithParamInterface<test::HostFault> {
protected:
    static bool interrupted(int step, const std::function<void()>& work) {
        return test::run_with_fault(step, GetParam(), work).struck;
    }
};

TEST_P(KeptSiteFault, AtAnyStepOfASiteRestoreLeavesAllOldOrAllNew) {
    std::set<std::string> seen;
    const auto restore = [this] { StagedSite(saved, site).install(); };
    for (int step = 1; crash(), interrupted(step, restore); ++step) {
        // Whichever way the site is next opened, it is made whole.
        const char first = step % 2 == 0 ? letter_on(pack_file(site, "B")) : letters(site).back();
        EXPECT_EQ(first, letters(site).back()) << step;
        seen.insert(letters(site));
        restore();
        EXPECT_EQ(letters(site), "NNN") << step;
        EXPECT_EQ(letters(site / "kept-1"), "OJJ") << step;
        EXPECT_FALSE(fs::exists(site / "restore.partial") || fs::exists(site / "restore.decided")) << step;
        make(site, 'O');
    }
    EXPECT_THAT(seen, testing::ElementsAre("NNN", "OJJ"));
}

TEST_P(KeptSiteFault, AtAnyStepOfAPackRestoreLeavesTheOldOrTheNew) {
    std::set<std::string> seen;
    const auto restore = [this] { media::StagedPack(saved_pack, pack_file(site, "A")).install(); };
    for (int step = 1; crash(), interrupted(step, restore); ++step) {
        seen.insert(letters(site));
        restore();
        EXPECT_EQ(letters(site), "ONJ") << step;
        EXPECT_EQ(letter_on(site / "packs/A.ckd.kept-1"), 'J') << step;
        EXPECT_FALSE(fs::exists(site / "packs/A.ckd.partial")) << step;
        make(site, 'O');
    }
    EXPECT_THAT(seen, testing::ElementsAre("OJJ", "ONJ"));
}

TEST_P(KeptSiteFault, AtAnyStepOfASaveLeavesTheEarlierSaveOrTheNew) {
    std::set<std::string> seen;
    for (int step = 1; interrupted(step, [this] { save_site(site, saved); }); ++step) {
        StagedSite(saved, folder / "copy").install();
        seen.insert(letters(folder / "copy"));
    }
    EXPECT_THAT(seen, testing::ElementsAre("NNN", "OOO"));
    EXPECT_FALSE(fs::exists(saved.string() + ".partial"));
}

TEST_P(KeptSiteFault, AtAnyStepOfARecoveryLosesNothing) {
    int step = 1;
    for (; crash(), interrupted(step, [this] { media::PackStore(site).close(); }); ++step) {
        EXPECT_EQ(letters(site), "OJJ") << step;
        make(site, 'O');
    }
    EXPECT_GT(step, 4);
}

INSTANTIATE_TEST_SUITE_P(Faults, KeptSiteFault, test::every_host_fault(), testing::PrintToStringParamName());

} // namespace
} // namespace glasshouse::site
