#include "engine/core/error.hpp"
#include "engine/media/pack.hpp"
#include "engine/s360/devices/disk/disk_commands.hpp"
#include "engine/s360/devices/disk/disk_drive.hpp"
#include "tests/s360/machine.hpp"

namespace glasshouse::s360::test {
namespace {

namespace dc = disk_command;

class DiskTest : public testing::Test, public Machine {
protected:
    static constexpr UnitAddress unit{0x230};
    static constexpr Address seek_address{0x800};
    static constexpr Address argument{0x810};
    static constexpr Address mask{0x820};
    static constexpr Ccw seek{dc::seek, seek_address, chained, 6};
    static constexpr Ccw find_id{dc::search_identifier | dc::equal, argument, chained, 5};
    static constexpr Ccw again{Ccw::transfer_in_channel, ccws + 8};
    static constexpr Ccw set_mask{dc::set_file_mask, mask, chained, 1};

    DiskTest() {
        add({2, 0}, "C1", "1111");
        add({2, 0}, "C3", "2222");
        add({2, 1}, "C5", "3333");
        add({2, 1}, "", "");
        drive.mount(pack, [this] { ++commits; });
        EXPECT_EQ(await_interruption().unit, unit_status::device_end);
        put(seek_address, "0000 0002 0000");
    }

    void add(media::TrackAddress address, std::string_view key, std::string_view data) {
        media::Track track = *pack.read(address);
        track.append({address, static_cast<unsigned>(track.record_count())}, hex(key), hex(data));
        pack.write(address, track);
    }
    Bytes data_of(std::size_t record) {
        const ByteView data = pack.read({2, 0})->record(record).data;
        return {data.begin(), data.end()};
    }
    void expect_check(const Csw& end, std::string_view sense_bytes) {
        EXPECT_NE(end.unit & unit_status::unit_check, 0);
        EXPECT_EQ(sense(unit, 2), hex(sense_bytes));
    }

    media::Pack pack{media::ibm2314, 5};
    DiskDrive& drive = model.attach(unit, std::make_unique<DiskDrive>(clock, media::ibm2314));
    int commits = 0;
};

TEST_F(DiskTest, FindsARecordByItsIdentifier) {
    put(argument, "0002 0000 02");
    EXPECT_EQ(perform(unit, {seek, find_id, again, {dc::read_key_and_data, buffer, 0, 3}}).unit, done);
    EXPECT_EQ(bytes(buffer, 3), hex("C3 2222"));
    put(argument, "0002 0000 03");
    expect_check(perform(unit, {seek, find_id, again}), "0008");
}

TEST_F(DiskTest, SearchesKeysAcrossTracks) {
    const Ccw find_key{dc::search_key | dc::equal | dc::high | dc::multitrack, argument, chained, 1};
    put(argument, "C4");
    EXPECT_EQ(perform(unit, {seek, find_key, again, {dc::read_data, buffer, 0, 2}}).unit, done);
    EXPECT_EQ(bytes(buffer, 2), hex("3333"));
    put(argument, "C6");
    const Ccw find_any{find_key.command, argument, chained | any_length, 1};
    expect_check(perform(unit, {seek, find_any, again}), "0020");
}

TEST_F(DiskTest, ScansKeyAndDataUnderAMask) {
    put(argument, "FF 22FF");
    const Ccw scan{dc::search_key_and_data | dc::equal, argument, chained, 3};
    EXPECT_EQ(perform(unit, {seek, scan, again, {dc::read_count | dc::multitrack, buffer, 0, 8}}).unit, done);
    EXPECT_EQ(bytes(buffer, 8), hex("0002 0001 01 01 0002"));
}

TEST_F(DiskTest, ReadsATrackInOrderUpToEndOfFile) {
    put(seek_address, "0000 0002 0001");
    const Csw end = perform(unit, {seek,
                                   {dc::read_home_address, buffer, chained, 5},
                                   {dc::read_record_zero, buffer + 5, chained, 16},
                                   {dc::read_count_key_and_data, buffer + 21, chained, 11},
                                   {dc::read_data, buffer + 32, chained | any_length, 1}});
    EXPECT_EQ(end.unit, excepted);
    EXPECT_TRUE(std::ranges::equal(bytes(buffer, 32), pack.read({2, 1})->slot().first(32)));
}

TEST_F(DiskTest, UpdatesInPlaceAsOneUnit) {
    put(argument, "0002 0000 01");
    put(buffer, "AB");
    EXPECT_EQ(perform(unit, {seek, find_id, again, {dc::write_data, buffer, any_length, 1}}).unit, done);
    EXPECT_EQ(data_of(1), hex("AB00"));
    EXPECT_EQ(data_of(2), hex("2222"));
    EXPECT_EQ(commits, 1);
}

TEST_F(DiskTest, AFormattingWriteErasesTheRestAndKeepsToTheCapacity) {
    put(argument, "0002 0000 00");
    put(buffer, "0002 0000 01 00 0003 ABCDEF");
    const Ccw write{dc::write_count_key_and_data, buffer, any_length, 11};
    EXPECT_EQ(perform(unit, {seek, find_id, again, write}).unit, done);
    EXPECT_EQ(pack.read({2, 0})->record_count(), 2);
    EXPECT_EQ(data_of(1), hex("ABCDEF"));
    put(buffer + 6, "1C7F");
    expect_check(perform(unit, {seek, find_id, again, write}), "0040");
}

TEST_F(DiskTest, InitializesATrackOnlyUnderTheRightMask) {
    put(buffer, "01 0002 0000  0002 0000 00 00 0001 77");
    const Ccw home{dc::write_home_address, buffer, chained, 5};
    expect_check(perform(unit, {seek, home}), "8004");
    put(mask, "C0");
    EXPECT_EQ(perform(unit, {seek, set_mask, home, {dc::write_record_zero, buffer + 5, 0, 9}}).unit, done);
    EXPECT_EQ(pack.read({2, 0})->home_address()[0], 1);
    EXPECT_EQ(data_of(0), hex("77"));
}

TEST_F(DiskTest, RefusesWhatIsOutOfOrderOrForbidden) {
    expect_check(perform(unit, {seek, {dc::write_data, buffer, 0, 2}}), "8010");
    expect_check(perform(unit, {set_mask, set_mask}), "8010");
    expect_check(perform(unit, {{0xFF, buffer, 0, 1}}), "8000");
    put(mask, "18");
    expect_check(perform(unit, {set_mask, seek}), "0004");
    put(seek_address, "0000 0005 0000");
    expect_check(perform(unit, {seek}), "8100");
    drive.unmount();
    expect_check(perform(unit, {seek}), "4000");
    EXPECT_EQ(commits, 0);
    media::Pack other(media::ibm2311, 1);
    EXPECT_THROW(drive.mount(other), InputError);
}

TEST_F(DiskTest, ASeekFreesTheChannelWhileTheArmMoves) {
    EXPECT_EQ(perform(unit, {{dc::seek, seek_address, 0, 6}}).unit, unit_status::channel_end);
    EXPECT_EQ(channels.test_channel(unit), 0);
    EXPECT_EQ(await_interruption().unit, unit_status::device_end);
    EXPECT_EQ(clock.devices().now(), Time(26500us));
    EXPECT_EQ(drive.position().cylinder, 2);
}

TEST_F(DiskTest, BookingsQueueAndMoveTheArm) {
    EXPECT_EQ(drive.book({1, 3}, 0), Time(37500us));
    EXPECT_EQ(drive.book({1, 4}, 1000), Time(53205us));
    EXPECT_EQ(drive.position(), (media::TrackAddress{1, 4}));
    EXPECT_EQ(clock.idle_for(), std::nullopt);
}

TEST_F(DiskTest, LoadsFromTheFirstTrack) {
    add({0, 0}, "C9D7D3F1", "00000000 00000400 06000400 20000090 00000000 00000000");
    add({0, 0}, "C9D7D3F2", "0A2A");
    drive.book({4, 4}, 0);
    model.load(unit);
    ASSERT_TRUE(run_to_wait());
    EXPECT_EQ(psw_at(location::svc_old_psw).interruption_code, 0x2A);
    EXPECT_EQ(bytes(Address(2), 2), hex("0230"));
    EXPECT_EQ(channels.requests(), 0);
}

TEST_F(DiskTest, AnOverflowRecordGoesOnOverTheNextTrack) {
    put(argument, "0002 0000 02");
    put(buffer, "0002 0000 03 00 0002 AAAA");
    EXPECT_EQ(perform(unit, {seek, find_id, again, {dc::write_special_count_key_and_data, buffer, 0, 10}}).unit, done);
    put(argument, "0002 0000 03");
    put(buffer, "01020304");
    EXPECT_EQ(perform(unit, {seek, find_id, again, {dc::write_data, buffer, 0, 4}}).channel, 0);
    EXPECT_EQ(pack.read({2, 1})->record(1).data[1], 4);
    put(argument, "0002 0000 02");
    EXPECT_EQ(perform(unit, {seek, find_id, again, {dc::read_count_key_and_data, buffer, 0, 12}}).channel, 0);
    EXPECT_EQ(bytes(buffer, 12), hex("0002 0000 03 00 0002 01020304"));

    put(mask, "18");
    perform(unit, {seek, set_mask, find_id, {again.command, ccws + 16}, {dc::read_count_key_and_data, buffer, 0, 12}});
    EXPECT_EQ(sense(unit, 6), hex("00 05 00 40 00 06"));
}

TEST_F(DiskTest, ReserveAndReleaseGiveSenseAndTestIoFindsAnEmptyDrive) {
    EXPECT_EQ(perform(unit, {{dc::reserve, buffer, chained, 6}, {dc::release, buffer, 0, 6}}).unit, done);
    expect_check(perform(unit, {set_mask, {dc::release, buffer, 0, 6}}), "8010");
    EXPECT_EQ(channels.test_io(unit), 0);
    drive.unmount();
    EXPECT_EQ(channels.test_io(unit), 1);
    expect_check(csw(), "4000");
}

} // namespace
} // namespace glasshouse::s360::test
