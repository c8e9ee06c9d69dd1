#include "engine/dataset/mounted_volumes.hpp"
#include "engine/dataset/records/block_file.hpp"
#include "engine/dataset/vtoc/label.hpp"
#include "tests/dataset/test_volume.hpp"

#include <random>

namespace glasshouse::dataset {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

void patch_dscb(TestVolume& disk, std::size_t record, std::size_t at, const Bytes& bytes) {
    media::Track track = *disk.pack.read({0, 1});
    Bytes data(track.record(record).data.begin(), track.record(record).data.end());
    std::ranges::copy(bytes, &data[at]);
    track.update_data(record, data);
    disk.pack.write({0, 1}, track);
}

TEST(Volume, StartsEmptyAndSound) {
    TestVolume disk(media::ibm2311, 203);
    EXPECT_EQ(disk.volume.serial(), "TEST01");
    EXPECT_THAT(disk.volume.free_extents(), ElementsAre(Extent{5, 1995}));
    EXPECT_EQ(disk.volume.free_dscbs(), 62U);
    EXPECT_THAT(disk.faults(), IsEmpty());
    EXPECT_THROW(Volume::initialize(disk.tracks, "TOOLONG", 1), InputError);
}

TEST(Volume, KeepsIplRecordsBesideTheLabel) {
    TestVolume disk;
    const IplRecords records{Bytes(24, 1), Bytes(144, 2), Bytes(2000, 3)};
    write_ipl_records(disk.tracks, records);
    EXPECT_THROW(write_ipl_records(disk.tracks, {{}, {}, Bytes(3500)}), Error);
    EXPECT_EQ(read_ipl_records(disk.tracks), records);
    EXPECT_THAT(disk.faults(), IsEmpty());
}

TEST(Volume, ARefusedRequestChangesNothing) {
    TestVolume disk(media::ibm2311, 10, 1);
    disk.allocate("A", {1});
    const Bytes before = disk.image();
    EXPECT_EQ(disk.volume.allocate("A", {}, {1}, test_day), AllocateResult::duplicate_name);
    EXPECT_EQ(disk.volume.allocate("B", {}, {98}, test_day), AllocateResult::no_space);
    EXPECT_EQ(disk.volume.allocate("B", {}, {90}, test_day, 10), AllocateResult::no_space);
    EXPECT_EQ(disk.volume.allocate("B", {}, {1, 0, 11}, test_day), AllocateResult::directory_too_large);
    EXPECT_EQ(disk.volume.grow("A", 2), GrowResult::no_secondary);
    EXPECT_THROW(disk.volume.allocate("A..B", {}, {1}, test_day), InputError);
    EXPECT_EQ(disk.image(), before);
    for (int more = 0; more < 12; ++more) {
        disk.allocate("D" + std::to_string(more), {1});
    }
    EXPECT_EQ(disk.volume.allocate("B", {}, {1}, test_day), AllocateResult::vtoc_full);
}

TEST(Volume, GrowsToSixteenExtentsAndGivesThemBack) {
    TestVolume disk;
    disk.allocate("A", {2, 3});
    const std::size_t dscbs = disk.volume.free_dscbs();
    EXPECT_EQ(disk.volume.grow("A", 48), GrowResult::too_many_extents);
    EXPECT_EQ(disk.volume.grow("A", 47), GrowResult::grown);
    EXPECT_EQ(Volume(disk.tracks).get("A").extents.size(), 16U);
    EXPECT_EQ(disk.volume.free_dscbs(), dscbs - 1);
    disk.volume.release_unused("A");
    EXPECT_EQ(disk.volume.free_tracks(), 94U);
    EXPECT_EQ(disk.volume.free_dscbs(), dscbs);
    EXPECT_TRUE(disk.volume.rename("A", "B.C"));
    EXPECT_EQ(Volume(disk.tracks).get("B.C").created, test_day);
    EXPECT_THAT(disk.faults(), IsEmpty());
}

TEST(Volume, CylindersStartOnTheirBoundaries) {
    TestVolume disk;
    disk.allocate("A", {20, 10, 0, false, true});
    EXPECT_THAT(disk.volume.get("A").extents, ElementsAre(Extent{10, 20}));
    EXPECT_EQ(Volume(disk.tracks).get("A").secondary_tracks, 10U);
}

TEST(Volume, FragmentedFreeSpaceIsListedInAChain) {
    TestVolume disk(media::ibm2314, 10, 9);
    for (int number = 0; number < 190; ++number) {
        disk.allocate("D" + std::to_string(number), {1});
    }
    for (int number = 0; number < 190; number += 2) {
        disk.volume.scratch("D" + std::to_string(number));
    }
    EXPECT_EQ(disk.volume.free_extents().size(), 95U);
    EXPECT_EQ(disk.volume.free_dscbs(), 225U - 1 - 4 - 95);
    EXPECT_EQ(disk.volume.allocate("WHOLE", {}, {2, 0, 0, true}, test_day), AllocateResult::no_space);
    EXPECT_EQ(disk.volume.allocate("SIX", {}, {6}, test_day), AllocateResult::no_space);
    disk.allocate("FIVE", {5});
    EXPECT_THAT(disk.faults(), IsEmpty());
}

TEST(Volume, StaysSoundThroughRandomUse) {
    TestVolume disk(media::ibm2311, 20, 3);
    std::mt19937 dice(3);
    const auto roll = [&dice](unsigned sides) { return static_cast<unsigned>(dice() % sides); };
    for (int turn = 0; turn < 400; ++turn) {
        const std::string name = "D" + std::to_string(roll(60));
        if (disk.volume.find(name) == nullptr) {
            disk.volume.allocate(name, card_blocks, {1 + roll(9), roll(3), roll(2)}, test_day);
        } else if (roll(3) == 0) {
            disk.volume.grow(name, roll(20));
        } else if (roll(3) == 0) {
            disk.volume.release_unused(name);
        } else {
            disk.volume.scratch(name);
        }
        if (turn % 10 == 0) {
            ASSERT_THAT(disk.faults(), IsEmpty()) << turn;
            ASSERT_EQ(Volume(disk.tracks).free_extents(), disk.volume.free_extents());
        }
    }
}

TEST(CheckVolume, FindsOverlapsAndWrongFreeSpace) {
    TestVolume disk;
    disk.allocate("A", {2});
    disk.allocate("B", {2});
    patch_dscb(disk, 4, 63, {0, 0, 0, 6, 0, 0, 0, 7});
    EXPECT_THAT(disk.faults(), ElementsAre(HasSubstr("A and B overlap"), HasSubstr("free space")));
    patch_dscb(disk, 4, 67, {0, 99});
    EXPECT_THAT(disk.faults(), Contains(HasSubstr("B: the extent")));
    patch_dscb(disk, 1, 0, {0});
    EXPECT_THAT(disk.faults(), Contains(HasSubstr("no VTOC")));
}

TEST(CheckVolume, FindsThatWholeCylindersAreMissing) {
    TestVolume disk;
    patch_dscb(disk, 1, 18, {0, 200});
    EXPECT_THAT(disk.faults(), ElementsAre("the pack is truncated: it has 10 of its 200 cylinders"));
}

TEST(CheckVolume, FindsBadTracksAndDirectories) {
    TestVolume disk;
    disk.allocate("LIB", {2, 0, 2});
    media::Track directory = *disk.pack.read({0, 5});
    directory.update_data(1, Bytes{0, 9});
    disk.pack.write({0, 5}, directory);

    media::Track roomy(media::ibm2314, media::TrackAddress{3, 0});
    for (unsigned record = 1; record <= 4; ++record) {
        roomy.append({{3, 0}, record}, {}, Bytes(880));
    }
    disk.pack.write({3, 0}, {media::ibm2311, Bytes(roomy.slot().begin(), roomy.slot().end())});
    disk.pack.write({4, 0}, {media::ibm2311, Bytes(10)});
    disk.pack.write({5, 0}, {media::ibm2311, media::TrackAddress{5, 1}});
    EXPECT_THAT(disk.faults(), ElementsAre(HasSubstr("more than a real track"), HasSubstr("cylinder 4 head 0"),
                                           HasSubstr("home address"), HasSubstr("LIB: the directory is damaged")));
}

TEST(BlockFile, UpdatesBlocksInPlace) {
    TestVolume disk;
    ASSERT_EQ(BlockFile::create(disk.volume, "AREA", 880, 4, test_day), AllocateResult::allocated);
    BlockFile file(disk.volume, "AREA");
    EXPECT_EQ(file.block_count(), 12U);
    file.write(BlockNumber{11}, Bytes(880, 7));
    file.write(BlockNumber{10}, Bytes{1});
    Bytes short_one(880);
    short_one[0] = 1;
    EXPECT_THAT(file.read_track(3), ElementsAre(Bytes(880), short_one, Bytes(880, 7)));
    EXPECT_EQ(BlockFile(disk.volume, "AREA").read(BlockNumber{11}), Bytes(880, 7));
    EXPECT_THROW(file.read(BlockNumber{12}), DataError);
    EXPECT_THROW(file.write({}, Bytes(881)), Error);
    EXPECT_THAT(disk.faults(), IsEmpty());
}

TEST(MountedVolumes, KnowsUnitsAndRefusesTwins) {
    TestVolume disk;
    TestVolume twin;
    disk.allocate("A", {1});
    media::Pack blank(media::ibm2311, 1);
    PackTracks unlabelled(blank);
    MountedVolumes volumes;
    const Volume& mounted = volumes.mount(UnitAddress(0x190), disk.tracks);
    EXPECT_THROW(volumes.mount(UnitAddress(0x191), twin.tracks), InputError);
    EXPECT_THROW(volumes.mount(UnitAddress(0x191), unlabelled), DataError);
    EXPECT_EQ(volumes.holding("A"), &mounted);
    EXPECT_EQ(volumes.unit_of(mounted), UnitAddress(0x190));
    volumes.unmount(UnitAddress(0x190));
    EXPECT_EQ(volumes.find("TEST01"), nullptr);
}

} // namespace
} // namespace glasshouse::dataset
