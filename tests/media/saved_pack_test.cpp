#include "engine/media/images/saved_pack.hpp"
#include "engine/media/pack_store.hpp"
#include "tests/support/scratch_folder.hpp"

#include <future>
#include <gmock/gmock.h>
#include <random>
#include <utility>

namespace glasshouse::media {
namespace {

namespace fs = std::filesystem;
using test::read_file;
using test::write_file;
using testing::AllOf;
using testing::HasSubstr;

void stamp(Pack& pack, unsigned number, Byte value) {
    const TrackAddress address = pack.geometry().address(number);
    Track track(pack.geometry(), address);
    track.append({address, 1}, {}, Bytes(500, value));
    pack.write(address, track);
}

unsigned stamp_in(const PackSnapshot& pack, unsigned number) {
    const TrackAddress address = pack.geometry().address(number);
    return pack.read_cylinder(address.cylinder)[address.head * pack.geometry().slot_size + 100];
}

std::string cause_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

class SavedPack : public testing::Test {
protected:
    SavedPack() {
        fs::create_directories(site / "packs");
        write_file(site / "site.toml", "");
        make(pack, 1);
        make(other, 2);
        before = read_file(pack);
        save_pack(*PackSnapshot::of_file(other), saved);
    }

    static void make(const fs::path& file, Byte value) {
        Pack made(ibm2311, 3);
        stamp(made, 1, value);
        stamp(made, 29, value);
        made.save_as(file);
    }

    void shell(const std::string& command) const {
        ASSERT_EQ(
            std::system(("cd '" + folder.path().string() + "' && (" + command + ") </dev/null >log 2>&1").c_str()), 0)
            << command << '\n'
            << read_file(folder / "log");
    }

    /// Why a restore from a file with these contents is refused, having changed nothing.
    std::string refusal(const std::string& contents) const {
        write_file(folder / "bad", contents);
        std::string cause = cause_of([this] { StagedPack(folder / "bad", pack).install(); });
        EXPECT_THAT(cause, HasSubstr((folder / "bad").string()));
        expect_untouched();
        return cause;
    }

    void expect_untouched() const {
        EXPECT_TRUE(read_file(pack) == before);
        EXPECT_EQ(std::distance(fs::directory_iterator(site / "packs"), {}), 1);
    }

    void crash_with_a_change() const {
        PackStore store(site);
        stamp(store.open(pack), 5, 9);
        store.flush_now();
    }

    test::ScratchFolder folder;
    fs::path site = folder / "site";
    fs::path pack = site / "packs/ONE.ckd";
    fs::path other = folder / "other.ckd";
    fs::path saved = folder / "other.ckd.zst";
    std::string before;
};

TEST_F(SavedPack, ASnapshotKeepsItsMomentThroughCommitsAndCheckpoints) {
    PackStore store(site);
    Pack& live = store.open(pack);
    stamp(live, 2, 7);
    store.commit();
    stamp(live, 3, 7);
    const auto snapshot = live.snapshot();
    for (const Byte value : {8, 9}) {
        for (const unsigned track : {1, 2, 3, 4}) {
            stamp(live, track, value);
        }
        store.checkpoint();
    }
    EXPECT_EQ(stamp_in(*snapshot, 1), 1) << "only in the file";
    EXPECT_EQ(stamp_in(*snapshot, 2), 7) << "only in the journal";
    EXPECT_EQ(stamp_in(*snapshot, 3), 0) << "not committed";
    EXPECT_EQ(stamp_in(*snapshot, 4), 0);
    EXPECT_EQ(stamp_in(*live.snapshot(), 4), 9);

    store.release(live);
    EXPECT_THROW(snapshot->read_cylinder(0), Error);
}

TEST_F(SavedPack, ASaveOnAnotherThreadNeverHasHalfAUnit) {
    PackStore store(site);
    store.set_checkpoint_size(0);
    Pack& live = store.open(pack);
    Byte value = 1;
    for (int round = 0; round < 10; ++round) {
        const unsigned expected = value;
        auto saving =
            std::async(std::launch::async, [this, snapshot = live.snapshot()] { save_pack(*snapshot, saved); });
        do {
            stamp(live, 1, ++value);
            stamp(live, 29, value);
            store.flush_now();
        } while (saving.wait_for(std::chrono::seconds(0)) != std::future_status::ready);
        saving.get();
        StagedPack(saved, other).install();
        const auto restored = PackSnapshot::of_file(other);
        ASSERT_EQ(stamp_in(*restored, 1), expected);
        ASSERT_EQ(stamp_in(*restored, 29), expected);
    }
}

TEST_F(SavedPack, IsOneCheckedFrameThatZstdReads) {
    shell("zstd -dc other.ckd.zst | cmp - other.ckd && zstd -lv other.ckd.zst | grep -q 'Frames: 1'");
    EXPECT_NE(read_file(saved)[4] & 4, 0);
}

TEST_F(SavedPack, EachRestoreKeepsThePackThatItReplaces) {
    EXPECT_EQ(StagedPack(saved, pack).install()->filename(), "ONE.ckd.kept-1");
    EXPECT_TRUE(read_file(pack) == read_file(other));
    EXPECT_EQ(StagedPack(site / "packs/ONE.ckd.kept-1", pack).install()->filename(), "ONE.ckd.kept-2");
    EXPECT_TRUE(read_file(pack) == before);
    EXPECT_TRUE(read_file(site / "packs/ONE.ckd.kept-1") == before);
    EXPECT_TRUE(read_file(site / "packs/ONE.ckd.kept-2") == read_file(other));
    EXPECT_EQ(StagedPack(saved, folder / "new.ckd").install(), std::nullopt);
}

TEST_F(SavedPack, TheJournalGoesToTheKeptPackAndNotToTheRestoredOne) {
    crash_with_a_change();
    const auto kept = StagedPack(saved, pack).install();
    EXPECT_FALSE(PackStore(site).recovered());
    EXPECT_TRUE(read_file(pack) == read_file(other));
    EXPECT_EQ(stamp_in(*PackSnapshot::of_file(*kept), 5), 9);
}

TEST_F(SavedPack, APlainSourceIsBroughtUpToDateFirst) {
    crash_with_a_change();
    StagedPack(pack, other).install();
    EXPECT_EQ(stamp_in(*PackSnapshot::of_file(other), 5), 9);
}

TEST_F(SavedPack, MendsASiteWhoseJournalCannotBeReplayed) {
    crash_with_a_change();
    fs::resize_file(pack, 1000);
    EXPECT_THROW(PackStore{site}, InputError);
    StagedPack(saved, pack).install();
    EXPECT_FALSE(PackStore(site).recovered());
    EXPECT_TRUE(read_file(pack) == read_file(other));
    EXPECT_TRUE(fs::exists(site / "journal.kept-1"));
}

TEST_F(SavedPack, NothingInUseIsReplaced) {
    PackStore store(site);
    EXPECT_THAT(cause_of([this] { StagedPack(saved, pack).install(); }), HasSubstr("the site is in use"));
    expect_untouched();
    store.open(other);
    EXPECT_THAT(cause_of([this] { StagedPack(saved, other).install(); }), HasSubstr("in use"));
    const StagedPack first(saved, pack);
    EXPECT_THAT(cause_of([this] { StagedPack(saved, pack).install(); }), HasSubstr("another save or restore"));
}

TEST_F(SavedPack, ASaveReplacesNoPackNorAnyFileOfASite) {
    fs::create_symlink(pack, folder / "link.ckd.zst");
    const auto snapshot = PackSnapshot::of_file(other);
    for (const fs::path& target : {other, pack, folder / "link.ckd.zst", site / "site.toml", site / "journal",
                                   site / "packs/NEW.ckd", site, folder / "no/such.ckd.zst"}) {
        EXPECT_THAT(cause_of([&] { save_pack(*snapshot, target); }), HasSubstr(target.string()));
    }
    EXPECT_THAT(cause_of([this] { StagedPack(other, saved).install(); }), HasSubstr("name the saved copy first"));
    expect_untouched();
}

TEST_F(SavedPack, CancellingLeavesNothingBehind) {
    const std::string earlier = read_file(saved);
    double share = 0;
    const Progress halfway{[&](double done) { share = done; }, [&] { return share > 0.5; }};
    EXPECT_THROW(save_pack(*PackSnapshot::of_file(pack), saved, halfway), Cancelled);
    EXPECT_LT(std::exchange(share, 0), 1);
    EXPECT_THROW(StagedPack(other, pack, halfway), Cancelled);
    EXPECT_EQ(read_file(saved), earlier);
    EXPECT_FALSE(fs::exists(saved.string() + ".partial"));
    expect_untouched();
}

TEST_F(SavedPack, DamageIsRefusedWithItsCause) {
    const std::string packed = read_file(saved);
    for (std::size_t length = 0; length < packed.size(); length += length + 20 < packed.size() ? 13 : 1) {
        EXPECT_THAT(refusal(packed.substr(0, length)), HasSubstr("truncated")) << length;
    }
    EXPECT_THAT(refusal(packed.substr(0, packed.size() - 4) + "0000"), HasSubstr("checksum"));
    EXPECT_THAT(refusal(packed + "rubbish"), HasSubstr("corrupt"));
    EXPECT_THAT(refusal(before.substr(0, 50'000)), HasSubstr("ends within cylinder 1"));
    EXPECT_THAT(refusal(std::string(before).replace(512 + 12 * 4096, 64, 64, '\0')), HasSubstr("cylinder 1 head 2"));
    EXPECT_THAT(refusal(std::string(before).replace(512 + 4096 + 4, 1, "\7")), HasSubstr("home address"));
}

TEST_F(SavedPack, AnOddHomeAddressSurvivesButADamagedPackIsNotSaved) {
    write_file(pack, std::string(before).replace(512 + 4096 + 4, 1, "\7"));
    save_pack(*PackSnapshot::of_file(pack), saved);
    write_file(other, std::string(before).replace(512 + 4096, 600, 600, '\0'));
    EXPECT_THAT(cause_of([this] { save_pack(*PackSnapshot::of_file(other), saved); }), HasSubstr("cylinder 0 head 1"));
    StagedPack(saved, other).install();
    EXPECT_TRUE(read_file(other) == read_file(pack));
}

TEST_F(SavedPack, ForeignFilesAreNamed) {
    shell("dasdinit a 3330 V 1 && dasdinit -z b 3350 V 1 && zstd -q a -o c && dasdinit d 3370 V 100 && "
          "dasdinit -z e 3370 V 100 && gzip <other.ckd >f && dasdinit -z g 2311 V && zstd -q g -o h");
    for (const auto& [name, cause] : std::map<std::string, std::string>{{"a", "a 3330"},
                                                                        {"b", "a 3350"},
                                                                        {"c", "a 3330"},
                                                                        {"d", "FBA"},
                                                                        {"e", "FBA"},
                                                                        {"f", "gzip"},
                                                                        {"h", "CCKD"}}) {
        EXPECT_THAT(refusal(read_file(folder / name)), HasSubstr(cause)) << name;
    }
    EXPECT_THAT(refusal(read_file(folder / "g").replace(4, 1, "S")), HasSubstr("shadow"));
    EXPECT_THAT(refusal("PK\3\4 and more"), HasSubstr("zip"));
    EXPECT_THAT(refusal("a letter"), HasSubstr("not a disk pack"));
}

TEST_F(SavedPack, UnpackingStopsAtTheSizeOfAPack) {
    shell("(cat other.ckd; for n in $(seq 70); do tail -c +513 other.ckd; done) | zstd -q >long");
    EXPECT_THAT(refusal(read_file(folder / "long")), HasSubstr("203 cylinders"));
}

/// Hercules' own programs make the images, and expand them for comparison.
class HerculesImage : public SavedPack, public testing::WithParamInterface<const char*> {
protected:
    void load(const std::string& options, const std::string& device) const {
        write_file(folder / "cards", std::string(40'000, '\xC1'));
        write_file(folder / "plan",
                   "HERC01 " + device + " *\nSYSVTOC VTOC TRK 3\nTHEIR.CARDS SEQ cards TRK 30 0 0 PS FB 80 1600 0\n");
        shell("dasdload " + options + " plan theirs 0");
    }
};

TEST_P(HerculesImage, IsExpandedAsHerculesExpandsItInEitherByteOrder) {
    const std::string options = GetParam();
    load(options, options == "-z" ? "2314" : "2311");
    shell("cckd2ckd -q theirs plain");
    for (int order = 0; order < 2; ++order) {
        StagedPack staged(folder / "theirs", other);
        EXPECT_EQ(staged.facts().serial, "HERC01");
        EXPECT_EQ(staged.facts().cylinders, options.starts_with("-a") ? 203 : 200);
        staged.install();
        shell("cmp plain other.ckd && cckdswap theirs");
    }
}

INSTANTIATE_TEST_SUITE_P(Compressed, HerculesImage, testing::Values("-z", "-a -z", "-bz2", "-a -bz2", "-0"));

TEST_F(HerculesImage, CutBetweenCylindersIsTruncated) {
    load("", "2311");
    EXPECT_THAT(refusal(read_file(folder / "theirs").substr(0, 512 + 100 * 40'960)),
                AllOf(HasSubstr("truncated"), HasSubstr("100 cylinders")));
}

TEST_F(HerculesImage, RandomDamageIsRefusedOrGivesSoundTracks) {
    load("-z", "2311");
    const std::string whole = read_file(folder / "theirs");
    EXPECT_THAT(refusal(whole.substr(0, whole.size() - 1)), HasSubstr("truncated"));
    std::minstd_rand dice(1);
    int refused = 0;
    for (int round = 0; round < 40; ++round) {
        std::string bad = whole;
        for (int each = 0; each < 20; ++each) {
            bad[dice() % bad.size()] = static_cast<char>(dice());
        }
        write_file(folder / "bad", bad);
        refused += cause_of([this] { examine_image(folder / "bad"); }) == "accepted" ? 0 : 1;
    }
    EXPECT_GT(refused, 35);
}

} // namespace
} // namespace glasshouse::media
