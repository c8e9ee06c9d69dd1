// No guest may crash or hang the host.

#include "engine/media/pack.hpp"
#include "engine/s360/devices/card_punch.hpp"
#include "engine/s360/devices/card_reader.hpp"
#include "engine/s360/devices/console.hpp"
#include "engine/s360/devices/disk/disk_drive.hpp"
#include "engine/s360/devices/line_port.hpp"
#include "engine/s360/devices/printer.hpp"
#include "engine/s360/devices/tape_drive.hpp"
#include "tests/s360/machine.hpp"
#include "tests/support/scratch_folder.hpp"

namespace glasshouse::s360::test {
namespace {

class RandomGuest : public testing::TestWithParam<unsigned>, public Machine {
protected:
    static constexpr std::array<unsigned, 13> units{0x00C, 0x00D, 0x00E, 0x01F, 0x020, 0x040, 0x180,
                                                    0x181, 0x182, 0x190, 0x191, 0x1A0, 0x230};

    RandomGuest() : Machine(GetParam() % 2 == 0 ? Speed::real : Speed::max) {
        model.attach(UnitAddress(0x00C), std::make_unique<CardReader>(clock)).add_cards(std::vector<media::Card>(500));
        model.attach(UnitAddress(0x00D), std::make_unique<CardPunch>(clock));
        model.attach(UnitAddress(0x00E), std::make_unique<Printer>(clock));
        model.attach(UnitAddress(0x020),
                     std::make_unique<LinePort>(clock, line.central(), LineKind::checking_typewriter, 1ms));
        model.attach(UnitAddress(0x190), std::make_unique<DiskDrive>(clock, media::ibm2311)).mount(pack);
        model.attach(UnitAddress(0x191), std::make_unique<DiskDrive>(clock, media::ibm2311)).mount(pack);
        model.attach(UnitAddress(0x230), std::make_unique<DiskDrive>(clock, media::ibm2314)).mount(large_pack);
        model.attach(UnitAddress(0x040),
                     std::make_unique<LinePort>(clock, dial_line.central(), LineKind::telegraph, 1ms));
        const auto control = std::make_shared<TapeControl>();
        for (unsigned place = 0; place < tape_drives.size(); ++place) {
            tape_drives[place] = &model.attach(UnitAddress(0x180 + place), std::make_unique<TapeDrive>(clock, control));
        }
    }

    /// Each is sound, or has some bytes changed, or is cut short too.
    void mount_tapes() {
        for (std::size_t place = 0; place < tapes.size(); ++place) {
            const std::filesystem::path file = folder / (std::to_string(place) + (below(2) == 0 ? ".tap" : ".aws"));
            media::TapePlace end;
            Bytes image;
            for (int block = 0; block < 20; ++block) {
                append(image, media::frame_tape_block(Bytes(below(12), static_cast<Byte>(dice())),
                                                      media::Tape::required_format(file), end));
            }
            for (unsigned faults = below(2) * below(100); faults > 0; --faults) {
                image[below(image.size())] = below(2) == 0 ? 0xFF : static_cast<Byte>(dice());
            }
            image.resize(below(4) == 0 ? below(image.size()) : image.size());
            tapes[place].reset();
            glasshouse::test::write_file(file, std::string(image.begin(), image.end()));
            tape_drives[place]->mount(tapes[place].emplace(file, below(4) == 0 ? media::Ring::out : media::Ring::in),
                                      1);
        }
    }

    /// Starts one of the random programs, lets a little time pass, and returns the number of interruptions.
    unsigned run_round(UnitAddress unit) {
        storage.set_word(location::caw, below(2) * below(2) << 28U | (ccws.value() + 8 * below(64)));
        channels.start_io(unit);
        disturb();
        clock.run_for(clock.speed() == Speed::real ? Duration(20ms) : Duration(200ns));
        unsigned interruptions = 0;
        for (; channels.requests() != 0; ++interruptions) {
            channels.take_interruption(0xFF);
        }
        return interruptions;
    }

    unsigned below(std::size_t limit) { return static_cast<unsigned>(dice() % limit); }
    UnitAddress any_unit() { return UnitAddress(units[below(units.size())]); }

    /// Mostly these commands, on data that is mostly zeros, so that searches succeed.
    void make_channel_programs(std::string_view likely_commands) {
        const Bytes commands = hex(likely_commands);
        static const Bytes flags = hex("60 60 60 60 60 60 60 60 20 40 80 68 70 00");
        for (std::size_t at = 0; at < 512; at += 8) {
            const Byte command = below(20) == 0 ? static_cast<Byte>(dice()) : commands[below(commands.size())];
            const Address data = command == Ccw::transfer_in_channel ? ccws + std::size_t{8} * below(64)
                                                                     : buffer + below(below(20) == 0 ? 1U << 24U : 256);
            const auto count = static_cast<std::uint16_t>(below(below(20) == 0 ? 65536 : 20));
            storage.set_doubleword(ccws + at, Ccw{command, data, flags[below(flags.size())], count}.doubleword());
        }
        for (Byte& byte : storage.span(buffer, 300)) {
            byte = below(12) == 0 ? hex("01 02 C0")[below(3)] : Byte{0};
        }
    }

    void disturb() {
        for (line::Line& each : lines) {
            each.remote().set_ready(below(10) != 0);
            each.remote().send(static_cast<Byte>(dice()));
            each.remote().receive();
        }
        console.type('a');
        if (below(4) == 0) {
            channels.halt_io(any_unit());
            channels.test_io(any_unit());
        }
    }

    void expect_reset_to_leave_it_idle() {
        model.system_reset();
        clock.run_for(1ms);
        EXPECT_EQ(clock.idle_for(), std::nullopt);
        EXPECT_EQ(channels.requests(), 0);
        EXPECT_EQ(channels.working(), 0);
    }

    std::mt19937 dice{GetParam()};
    media::Pack pack{media::ibm2311, 3};
    media::Pack large_pack{media::ibm2314, 3};
    glasshouse::test::ScratchFolder folder;
    std::array<std::optional<media::Tape>, 3> tapes;
    std::array<TapeDrive*, 3> tape_drives{};
    line::Line& line = add_line();
    line::Line& dial_line = add_line();
    Console& console = model.attach(UnitAddress(0x01F), std::make_unique<Console>(clock));
};

TEST_P(RandomGuest, RunsRandomStorage) {
    std::ranges::generate(storage.span(Address(0), Storage::size), [this] { return static_cast<Byte>(dice()); });
    mount_tapes();
    std::uint64_t instructions = 0;
    model.start();
    for (int round = 0; round < 20'000; ++round) {
        for (Word& value : cpu.registers()) {
            value = below(4) == 0 ? Storage::size - below(4200) : below(Storage::size) << below(2) * below(16);
        }
        cpu.psw() = {.key = static_cast<Byte>(below(2)), .address = Address(below(Storage::size) & ~1U)};
        instructions += model.run(20us).instructions;
    }
    EXPECT_GE(instructions, 20'000);
    expect_reset_to_leave_it_idle();
}

TEST_P(RandomGuest, RunsRandomChannelPrograms) {
    mount_tapes();
    unsigned interruptions = 0;
    for (int round = 0; round < 3000; ++round) {
        if (round % 50 == 0) {
            make_channel_programs("01 01 02 03 04 05 06 07 08 08 09 0A 0B 0C 0D 0E 0F 11 12 13 15 16 19 1A 1B 1D 1D 1E "
                                  "1F 23 27 29 2F 31 31 31 39 4D 73 86 92 9A B1 B4 C2 E9 EB F3 FB");
        }
        interruptions += run_round(any_unit());
    }
    EXPECT_GT(interruptions, 100);
    expect_reset_to_leave_it_idle();
    for (unsigned track = 0; track < 30; ++track) {
        const media::TrackRef written = pack.read(media::ibm2311.address(track));
        EXPECT_FALSE(written->damaged() || written->overfull());
    }
}

TEST_P(RandomGuest, MovesSoundAndDamagedTapesAtRandom) {
    unsigned notices = 0;
    for (TapeDrive* drive : tape_drives) {
        drive->on_notice([&](const std::string& /*text*/) { ++notices; });
    }
    for (int round = 0; round < 3000; ++round) {
        if (round % 60 == 0) {
            model.system_reset();
            mount_tapes();
            make_channel_programs("01 02 02 02 02 04 07 08 0C 0C 17 1B 1F 27 2F 37 37 37 3F 3F C3");
        }
        run_round(UnitAddress(0x180 + below(3)));
    }
    EXPECT_GT(notices, 20);
    expect_reset_to_leave_it_idle();
}

TEST_P(RandomGuest, WritesOverflowRecordsAtRandom) {
    bool overflowed = false;
    for (int round = 0; round < 3000; ++round) {
        if (round % 20 == 0) {
            model.system_reset();
            make_channel_programs("01 01 01 05 05 06 0D 0E 1B 1D 1E 31 31 31 31 31 31 B1");
        }
        run_round(UnitAddress(0x190 + below(2)));
        const media::TrackRef track = pack.read({});
        overflowed = overflowed || (track->record_count() > 1 && track->record(1).count[0] == 0x80);
    }
    EXPECT_TRUE(overflowed);
    expect_reset_to_leave_it_idle();
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomGuest, testing::Range(360U, 380U));

} // namespace
} // namespace glasshouse::s360::test
