#include "engine/ibm1130/codes.hpp"
#include "engine/ibm1130/cold_start.hpp"
#include "tests/ibm1130/bench.hpp"

#include <numeric>

namespace glasshouse::ibm1130::test {
namespace {

constexpr Word stop_word = short_instruction(Operation::wait, 0, 0);
constexpr Word loop_here = short_instruction(Operation::modify_index, 0, 0xFF);

int lit_place(const Bench& bench, LampRow row) {
    return std::countl_zero(bench.machine.indications()[row]);
}

TEST(Panel, LoadAndDisplayStepThroughStorage) {
    Bench bench;
    bench.set_mode(Mode::load, 0x0040);
    bench.machine.load_iar();
    bench.set_mode(Mode::load, 0xBEEF);
    bench.machine.program_start();
    EXPECT_EQ(bench.machine.storage()[0x40], 0xBEEF);
    bench.set_mode(Mode::display, 0x003F);
    bench.machine.load_iar();
    bench.machine.program_start();
    bench.machine.program_start();
    EXPECT_EQ(bench.machine.indications()[LampRow::storage_buffer], 0xBEEF);
    EXPECT_EQ(bench.machine.indications()[LampRow::instruction_address], 0x41);
}

TEST(Panel, SingleCycleShowsEachCycleAndItsAddress) {
    Bench bench;
    bench.store(1, {0x10});
    bench.store(0x210, {0x300});
    bench.store(0x300, {5, 6});
    bench.set_mode(Mode::single_cycle);
    bench.start({long_instruction(Operation::load_double, 1, 0x80), 0x200});
    int cycle = 0;
    for (const int address : {0x100, 0x101, 1, 0x210, 0x301, 0x300}) {
        EXPECT_EQ(lit_place(bench, LampRow::cycle), cycle++);
        EXPECT_EQ(bench.machine.indications()[LampRow::storage_address], address);
        bench.machine.program_start();
    }
    EXPECT_EQ(bench.machine.registers().accumulator, 5);
}

TEST(Panel, SingleStepRepeatsT7ForEachPlaceShifted) {
    Bench bench;
    bench.machine.registers().accumulator = 1;
    bench.set_mode(Mode::single_step);
    bench.start({0x1003, stop_word});
    for (const int step : {0, 1, 2, 3, 4, 5, 6, 7, 7}) {
        EXPECT_EQ(lit_place(bench, LampRow::clock), step);
        bench.machine.program_start();
    }
    EXPECT_EQ(bench.machine.registers().accumulator, 4);
    EXPECT_EQ(bench.machine.indications()[LampRow::cycle_count] >> 10U, 1);
    bench.set_mode(Mode::run);
    bench.machine.program_start();
    bench.run_to_wait();
    EXPECT_EQ(bench.machine.registers().accumulator, 8);
}

/// Level 5 counts its interrupts in word 0x60.
void install_counter(Bench& bench) {
    bench.store(first_interrupt_vector + 5, {0x50});
    bench.store(0x50, {0, long_instruction(Operation::modify_index, 0, 1), 0x60, 0x1000,
                       long_instruction(Operation::branch, 0, 0xC0), 0x50});
}

TEST(Panel, InterruptRunInterruptsAfterEachMainlineInstruction) {
    Bench bench;
    install_counter(bench);
    bench.set_mode(Mode::interrupt_run);
    bench.start({0x1000, 0x1000, 0x1000, loop_here});
    bench.clock.set_speed(Speed::real);
    for (int steps = 0; steps < 100 && bench.machine.storage()[0x60] < 2; ++steps) {
        bench.clock.run_for(1us);
    }
    EXPECT_EQ(bench.machine.storage()[0x60], 2);
    EXPECT_EQ(bench.machine.storage()[0x50], Bench::origin + 2);
}

TEST(Panel, ProgramStopComesBackUntilStart) {
    Bench bench;
    install_counter(bench);
    bench.clock.set_speed(Speed::real);
    bench.start({loop_here});
    bench.machine.program_stop();
    bench.clock.run_for(1ms);
    EXPECT_GT(bench.machine.storage()[0x60], 10);
    bench.machine.program_start();
    bench.clock.run_for(1ms);
    const Word count = bench.machine.storage()[0x60];
    bench.clock.run_for(1ms);
    EXPECT_EQ(bench.machine.storage()[0x60], count);
    bench.machine.immediate_stop();
    bench.machine.program_stop();
    EXPECT_FALSE(bench.machine.running());
}

TEST(Panel, LampsShowTheShareOfTheFrame) {
    Bench bench;
    bench.clock.set_speed(Speed::real);
    bench.start({loop_here});
    bench.machine.take_lamps();
    bench.clock.run_for(20ms);
    bench.machine.immediate_stop();
    bench.clock.run_for(20ms);
    const Lamps lamps = bench.machine.take_lamps();
    const auto& steps = lamps[LampRow::clock];
    EXPECT_NEAR(lamps[LampRow::keyboard_plate][3], 0.5, 0.01);
    EXPECT_NEAR(std::accumulate(steps.begin(), steps.end(), 0.0), 1, 0.01);
    EXPECT_NEAR(steps[2], 0.5 / 8, 0.03);
    EXPECT_NEAR(lamps[LampRow::instruction_address][7], 1, 0.001);
    bench.machine.power_off();
    EXPECT_EQ(bench.machine.indications().rows, Indications{}.rows);
}

TEST(Console, PrintsInTwoColours) {
    Bench bench;
    std::string paper;
    bench.machine.console().on_type(
        [&](std::string_view text, bool red) { paper += (red ? "~" : "") + std::string(text); });
    for (const Byte code : {Byte{0x3C}, Byte{0x1A}, console::space, console::shift_to_red, Byte{0xFC},
                            console::shift_to_black, console::carrier_return}) {
        bench.store(Bench::data, {word(unsigned{code} << 8U)});
        bench.xio(DeviceCode::console, Function::write);
        EXPECT_EQ(bench.sense(DeviceCode::console), console::printer_busy);
        EXPECT_EQ(bench.await(DeviceCode::console, console::printer_response), console::printer_response);
    }
    EXPECT_EQ(paper, "AB ~1\n");
}

TEST(Console, KeysWaitUntilTheKeyboardIsSelected) {
    Bench bench;
    bench.machine.console().type("a\n");
    EXPECT_EQ(bench.await(DeviceCode::console, console::keyboard_response), 0);
    for (const Word key : {Word{0x9000}, console::end_of_field_key}) {
        bench.xio(DeviceCode::console, Function::control);
        EXPECT_EQ(bench.await(DeviceCode::console, console::keyboard_response), console::keyboard_response);
        bench.xio(DeviceCode::console, Function::read);
        EXPECT_EQ(bench.machine.storage()[Bench::data], key);
    }
}

TEST(Codes, EachCharacterHasItsOwn) {
    for (const char character : wheel_characters) {
        EXPECT_EQ(character_1403(code_1403(character)), character);
        EXPECT_EQ(console_character(console_code(character).value_or(1)), character);
    }
}

TEST(ColdStart, EntersSectorZeroAndRetriesAfterAnError) {
    Bench bench;
    auto cartridge = std::make_unique<media::Cartridge>(1);
    media::Cartridge::Sector sector{};
    sector.at(cold_start_entry - cold_start_origin) = short_instruction(Operation::load_index, 1, 42);
    cartridge->write(0, sector);
    bench.machine.disk().mount(std::move(cartridge));
    bench.xio(DeviceCode::disk, Function::control, 0, 150);
    bench.set_mode(Mode::run);
    bench.machine.disk().inject_errors(1);
    EXPECT_FALSE(bench.machine.program_load());
    bench.machine.reader().add_cards({cold_start_card()});
    ASSERT_TRUE(bench.machine.program_load());
    bench.run_to_wait();
    EXPECT_LT(bench.machine.registers().instruction_address, 80);
    bench.machine.program_start();
    bench.run_to_wait();
    EXPECT_EQ(bench.machine.storage()[1], 42);
    EXPECT_EQ(bench.machine.storage()[3], 0x2000);
    EXPECT_EQ(bench.machine.indications()[LampRow::interrupt_levels], 0);
    EXPECT_FALSE(cold_start_card().valid_ebcdic());
}

} // namespace
} // namespace glasshouse::ibm1130::test
