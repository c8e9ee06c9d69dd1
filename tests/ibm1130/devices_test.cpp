#include "engine/core/ebcdic.hpp"
#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/ibm1130/codes.hpp"
#include "engine/line/bsc/frame.hpp"
#include "tests/ibm1130/bench.hpp"
#include "tests/support/scratch_folder.hpp"

namespace glasshouse::ibm1130::test {
namespace {

using media::Card;

/// The card's text, and the status at its end.
std::pair<std::string, int> read_on_1442(Bench& bench) {
    using namespace read_punch;
    bench.xio(DeviceCode::read_punch, Function::control, start_read);
    Card card;
    for (media::Punches& column : card.columns) {
        bench.await(DeviceCode::read_punch, read_response, reset_column_response);
        bench.xio(DeviceCode::read_punch, Function::read);
        column = column_punches(bench.machine.storage()[Bench::data]);
    }
    return {std::string(trim_right(card.text())),
            bench.await(DeviceCode::read_punch, operation_complete, reset_operation_complete)};
}

TEST(ReadPunch, ReadsAgainAfterACheckAndTellsOfTheLastCard) {
    using namespace read_punch;
    using testing::Pair;
    Bench bench;
    EXPECT_EQ(bench.sense(DeviceCode::read_punch), not_ready);
    bench.machine.reader().add_cards({Card::from_text("ONE"), Card::from_text("TWO")});
    bench.machine.reader().inject_read_check();
    EXPECT_EQ(read_on_1442(bench).second, operation_complete | error_check | not_ready);
    bench.machine.reader().set_stopped(false);
    EXPECT_THAT(read_on_1442(bench), Pair("ONE", operation_complete));
    EXPECT_THAT(read_on_1442(bench), Pair("TWO", operation_complete | last_card | not_ready));
    bench.xio(DeviceCode::read_punch, Function::control, feed);
    EXPECT_EQ(bench.await(DeviceCode::read_punch, operation_complete), operation_complete | not_ready);
    EXPECT_THAT(bench.machine.punch().cards_in_stackers(), testing::ElementsAre(2, 0));
}

TEST(ReadPunch, Model5PunchesAndSelects) {
    using namespace read_punch;
    Bench bench({.reader = ReaderModel::ibm2501});
    std::vector<std::pair<Card, std::size_t>> stacked;
    bench.machine.punch().on_stacked(
        [&](const Card& card, std::size_t stacker) { stacked.emplace_back(card, stacker); });
    bench.machine.punch().supply_blanks(5);
    bench.xio(DeviceCode::read_punch, Function::control, start_read);
    EXPECT_EQ(bench.sense(DeviceCode::read_punch), 0);
    bench.xio(DeviceCode::read_punch, Function::control, start_punch);
    for (const Word column : {card_code(0xC8), word(card_code(0xC9) | last_column)}) {
        bench.await(DeviceCode::read_punch, punch_response, reset_column_response);
        bench.store(Bench::data, {column});
        bench.xio(DeviceCode::read_punch, Function::write);
    }
    bench.await(DeviceCode::read_punch, operation_complete, reset_operation_complete);
    bench.xio(DeviceCode::read_punch, Function::control, select_stacker | feed);
    EXPECT_THAT(stacked, testing::ElementsAre(testing::Pair(Card::from_text("HI"), 1)));
}

TEST(Reader2501, StoresAsManyColumnsAsAsked) {
    using namespace reader2501;
    Bench bench({.reader = ReaderModel::ibm2501});
    bench.machine.reader().add_cards({Card::from_text("ABC")});
    bench.store(Bench::data, {2});
    bench.xio(DeviceCode::reader2501, Function::initiate_read);
    EXPECT_EQ(bench.await(DeviceCode::reader2501, operation_complete), operation_complete | last_card | not_ready);
    EXPECT_EQ(bench.machine.storage()[Bench::data + 2], 0x8800);
    EXPECT_EQ(bench.machine.storage()[Bench::data + 3], 0);
}

TEST(Printer1132, PrintsWhatTheScanFieldMarks) {
    using namespace printer1132;
    constexpr DeviceCode device = DeviceCode::printer1132;
    Bench bench;
    std::string paper;
    bench.machine.printer().on_print([&](std::string_view text) { paper += text; });
    const std::string wanted = "AZ 9=A";
    bench.xio(device, Function::control, start_printer);
    for (std::size_t turn = 0; turn <= wheel_characters.size(); ++turn) {
        EXPECT_EQ(bench.await(device, emitter_response) & scan_check, 0);
        bench.xio(device, Function::read);
        const char coming = ebcdic::decode(static_cast<Byte>(bench.machine.storage()[Bench::data] >> 8U));
        Word marks = 0;
        for (unsigned place = 0; place < wanted.size(); ++place) {
            marks |= bits_if(wanted[place] == coming, 0x8000U >> place);
        }
        bench.store(scan_field, {marks, 0, 0, 0, 0, 0, 0, 1});
    }
    bench.store(scan_field, std::vector<Word>(scan_words));
    EXPECT_NE(bench.await(device, emitter_response) & scan_check, 0);
    bench.xio(device, Function::control, stop_printer | space);
    bench.await(device, space_response);
    bench.xio(device, Function::control, start_carriage);
    EXPECT_EQ(bench.await(device, skip_response), skip_response | carriage_busy | channel(2));
    bench.await(device, channel(1));
    bench.xio(device, Function::control, stop_carriage);
    EXPECT_EQ(paper, wanted + "\n\f");
    bench.machine.printer().set_out_of_paper(true);
    EXPECT_EQ(bench.sense(device), not_ready | channel(1));
}

TEST(Printer1403, OverprintsAndSkips) {
    using namespace printer1403;
    constexpr DeviceCode device = DeviceCode::printer1403;
    Bench bench({.printer = PrinterModel::ibm1403});
    std::string paper;
    bench.machine.printer().on_print([&](std::string_view text) { paper += text; });
    bench.store(Bench::data, std::vector<Word>(line_words, 0x7F7F));
    for (const Word pair : {Word{0x6425}, Word{0x7F4C}}) {
        bench.store(Bench::data, {pair});
        bench.xio(device, Function::initiate_write);
        EXPECT_EQ(bench.await(device, print_complete), transfer_complete | print_complete);
    }
    bench.store(Bench::data, {skip_to(12)});
    bench.xio(device, Function::write);
    EXPECT_EQ(bench.await(device, carriage_complete), carriage_complete | channel_12);
    EXPECT_EQ(paper, "AB\r /" + std::string(60, '\n'));
}

TEST(Disk, WritesReachTheFileAndAreFlushedWithinASecond) {
    const glasshouse::test::ScratchFolder folder;
    media::Cartridge(0x1234).save_as(folder / "one.dsk");
    Bench bench;
    bench.machine.disk().mount(std::make_unique<media::Cartridge>(folder / "one.dsk"));
    EXPECT_EQ(bench.machine.disk().cartridge()->identifier(), 0x1234);
    bench.xio(DeviceCode::disk, Function::control, 0, 3);
    EXPECT_EQ(bench.await(DeviceCode::disk, disk::operation_complete) & ~disk::next_sector, disk::operation_complete);
    EXPECT_EQ(bench.clock.devices().now().time_since_epoch(), 52500us);
    bench.store(Bench::data, {2, 29, 0x4142});
    bench.xio(DeviceCode::disk, Function::initiate_write, 5);
    bench.await(DeviceCode::disk, disk::operation_complete);
    EXPECT_EQ(glasshouse::test::read_file(folder / "one.dsk").substr(std::size_t{29} * 642 + 2, 2), "BA");
    EXPECT_TRUE(bench.machine.disk().cartridge()->needs_flush());
    bench.clock.run_for(1s);
    EXPECT_FALSE(bench.machine.disk().cartridge()->needs_flush());

    bench.store(Bench::data, {2, 0, 0});
    bench.machine.disk().inject_errors(1);
    for (const Word error : {disk::data_error, Word{0}}) {
        bench.xio(DeviceCode::disk, Function::initiate_read, 5);
        EXPECT_EQ(bench.await(DeviceCode::disk, disk::operation_complete) & disk::data_error, error);
    }
    EXPECT_EQ(bench.machine.storage()[Bench::data + 2], 0x4142);
}

TEST(Disk, RefusesOtherFilesWithTheCause) {
    const glasshouse::test::ScratchFolder folder;
    const auto refusal = [&](const char* name) -> std::string {
        try {
            return media::Cartridge(folder / name).file().string();
        } catch (const InputError& fault) {
            return fault.what();
        }
    };
    glasshouse::test::write_file(folder / "short", std::string(1000, '\0'));
    glasshouse::test::write_file(folder / "pack", "CKD_P370");
    media::Cartridge(1).save_as(folder / "held");
    const media::Cartridge held(folder / "held");
    EXPECT_THAT(refusal("short"), testing::HasSubstr("cut short"));
    EXPECT_THAT(refusal("pack"), testing::HasSubstr("System/360 pack"));
    EXPECT_THAT(refusal("held"), testing::HasSubstr("in use"));
}

struct AdapterTest : testing::Test, Bench {
    AdapterTest() {
        line.central().set_ready(true);
        store(data, {0x3200});
        xio(DeviceCode::adapter, Function::write, adapter::set_sync_character);
    }

    Bytes sent() {
        Bytes bytes;
        while (const auto byte = line.central().receive()) {
            bytes.push_back(*byte);
        }
        return bytes;
    }
};

TEST_F(AdapterTest, SendsEveryByteAndDropsStaleInput) {
    const Bytes bid = line::bsc::encode({.kind = line::bsc::Frame::Kind::enq}, line::bsc::Framing::full);
    line.central().send(bid);
    xio(DeviceCode::adapter, Function::control, adapter::synchronize);
    for (const Byte byte : bid) {
        EXPECT_EQ(await(DeviceCode::adapter, adapter::write_response),
                  adapter::write_response | adapter::busy | adapter::ready);
        store(data, {word(unsigned{byte} << 8U)});
        xio(DeviceCode::adapter, Function::write);
    }
    xio(DeviceCode::adapter, Function::initiate_read);
    EXPECT_EQ(sent(), bid);
    EXPECT_EQ(await(DeviceCode::adapter, adapter::read_response), 0);
}

TEST_F(AdapterTest, InputWaitsOnTheLineAndIsNeverOverrun) {
    line.central().send(Bytes{0xFF, 0x32, 0x00, 0x32, 0x32, 0x32, 0x02, 0x32, 0xC1});
    clock.run_for(1s);
    xio(DeviceCode::adapter, Function::initiate_read);
    for (const int wanted : {0x0200, 0x3200, 0xC100}) {
        clock.run_for(100ms);
        EXPECT_EQ(await(DeviceCode::adapter, adapter::read_response) & adapter::check, 0);
        xio(DeviceCode::adapter, Function::read);
        EXPECT_EQ(machine.storage()[data], wanted);
    }
}

TEST_F(AdapterTest, TimesOutByTheClockAndFollowsCarrier) {
    xio(DeviceCode::adapter, Function::initiate_read);
    clock.run_for(2900ms);
    EXPECT_EQ(sense(DeviceCode::adapter, adapter::restart_timers) & adapter::time_out, 0);
    clock.run_for(2900ms);
    EXPECT_EQ(sense(DeviceCode::adapter) & adapter::time_out, 0);
    clock.run_for(200ms);
    line.central().set_ready(false);
    EXPECT_EQ(sense(DeviceCode::adapter), adapter::time_out | adapter::busy | adapter::receive_run);
}

TEST_F(AdapterTest, FillsAGapWithSyncAndChecks) {
    xio(DeviceCode::adapter, Function::initiate_write);
    EXPECT_NE(await(DeviceCode::adapter, adapter::check), 0);
    EXPECT_EQ(sent(), Bytes{0x32});
}

} // namespace
} // namespace glasshouse::ibm1130::test
