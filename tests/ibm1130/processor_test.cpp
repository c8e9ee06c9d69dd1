#include "engine/ibm1130/interpreter.hpp"
#include "tests/ibm1130/bench.hpp"

#include <algorithm>

namespace glasshouse::ibm1130::test {
namespace {

using enum Operation;

constexpr Word wait_word = short_instruction(Operation::wait, 0, 0);

struct Example {
    const char* name;
    Word instruction;
    std::vector<Word> operand;
    Registers before;
    Registers after;
};

TEST(Processor, GivesTheManualsResults) {
    const auto on_operand = [](Operation operation) { return short_instruction(operation, 0, 1); };
    const std::vector<Example> examples{
        {"A overflows", on_operand(add), {1}, {0, 0x7FFF}, {0, 0x8000, 0, false, true}},
        {"A carries", on_operand(add), {1}, {0, 0xFFFF}, {0, 0, 0, true, false}},
        {"S borrows", on_operand(subtract), {2}, {0, 1}, {0, 0xFFFF, 0, true, false}},
        {"AD", on_operand(add_double), {1, 1}, {0, 0, 0xFFFF}, {0, 2, 0}},
        {"SD", on_operand(subtract_double), {0, 1}, {0, 0x8000, 0}, {0, 0x7FFF, 0xFFFF, false, true}},
        {"M", on_operand(multiply), {0xFEBF}, {0, 12345}, {0, 0xFFC3, 0x8887}},
        {"D", on_operand(divide), {7}, {0, 0xFFFF, 0xCFC7}, {0, 0xF91D, 0xFFFC}},
        {"D by zero", on_operand(divide), {0}, {0, 1, 2}, {0, 1, 2, false, true}},
        {"LDD", on_operand(load_double), {5, 6}, {}, {0, 5, 6}},
        {"EOR", on_operand(exclusive_or), {0x0FF0}, {0, 0xFF00}, {0, 0xF0F0}},
        {"SLA 1", 0x1001, {}, {0, 0x8001, 0x8000}, {0, 2, 0x8000, true}},
        {"SLT 4", 0x1084, {}, {0, 0x0123, 0x4567}, {0, 0x1234, 0x5670}},
        {"SRA 4", 0x1804, {}, {0, 0x8000}, {0, 0x0800}},
        {"SRT 4", 0x1884, {}, {0, 0x8001}, {0, 0xF800, 0x1000}},
        {"RTE 16", 0x18D0, {}, {0, 1, 2}, {0, 2, 1}},
        {"LDS 3", 0x2003, {}, {}, {0, 0, 0, true, true}},
    };
    for (Example example : examples) {
        Bench bench;
        bench.store(Bench::origin + 2, example.operand);
        bench.machine.registers() = example.before;
        bench.start({example.instruction, wait_word});
        bench.run_to_wait();
        example.after.instruction_address = Bench::origin + 2;
        EXPECT_EQ(bench.machine.registers(), example.after) << example.name;
    }
}

TEST(Processor, LoopsCallsAndCounts) {
    Bench bench;
    bench.store(0x180, {0, long_instruction(add), 1, long_instruction(branch, 0, 0x80), 0x180});
    // Adds 10 down to 1, and then normalises the sum.
    bench.start({short_instruction(load_index, 1, 10), long_instruction(branch_and_store), 0x180,
                 short_instruction(modify_index, 1, 0xFF), short_instruction(modify_index, 0, 0xFC),
                 short_instruction(load_index, 2, 16), short_instruction(shift_left, 2, 0x40), wait_word});
    bench.run_to_wait();
    EXPECT_EQ(bench.machine.registers().accumulator, 55U << 10U);
    EXPECT_EQ(bench.machine.storage()[2], 6);
    EXPECT_TRUE(bench.machine.registers().carry);
}

TEST(Processor, AddressesWrapAtTheEndOfStorage) {
    Bench bench({.storage_words = 8192});
    bench.machine.registers().accumulator = 77;
    bench.start({long_instruction(store), 0x2050, wait_word});
    bench.run_to_wait();
    EXPECT_EQ(bench.machine.storage()[0x50], 77);
}

/// A bare processor, which notes its commands.
struct Bare {
    explicit Bare(unsigned seed) {
        std::mt19937 dice(seed);
        constexpr std::array<Word, 6> edges{0, 1, 0x7FFF, 0x8000, 0x8001, 0xFFFF};
        std::ranges::generate(std::span(bus.storage.data(), bus.storage.size()), [&] {
            return dice() % 8 == 0 ? edges.at(dice() % edges.size()) : static_cast<Word>(dice());
        });
    }

    std::vector<Word> words() { return {bus.storage.data(), bus.storage.data() + bus.storage.size()}; }

    Duration interpret_one() {
        state.waiting = false;
        if (bus.interrupts.due()) {
            return interpret_interrupt(state, bus);
        }
        const auto progress = interpret(state, bus, Duration::zero());
        return progress.instructions != 0 ? progress.period_time : interpret_io(state, bus, note);
    }

    Clock clock{DateTime{}};
    Bus bus{clock, Storage(256)};
    ProcessorState state;
    std::vector<Word> commands;
    ExecuteIo note = [this](const Iocc& iocc) {
        commands.insert(commands.end(), {iocc.address, iocc.control_word()});
        return Duration::zero();
    };
};

void compare_on_random_program(unsigned seed) {
    Bare fast(seed);
    Bare slow(seed);
    Sequencer sequencer(slow.state, slow.bus, slow.note);
    for (unsigned step = 0; step < 150; ++step) {
        const unsigned first = fast.bus.storage[fast.state.registers.instruction_address];
        for (Bare* each : {&fast, &slow}) {
            each->bus.interrupts.request(seed % interrupt_levels, 1, step % 40 == 39);
        }
        const Duration time = fast.interpret_one();
        sequencer.finish_instruction();
        ASSERT_TRUE(fast.state.registers == slow.state.registers && fast.state.waiting == slow.state.waiting &&
                    time == sequencer.time() && fast.bus.interrupts == slow.bus.interrupts &&
                    fast.words() == slow.words() && fast.commands == slow.commands)
            << "seed " << seed << ", step " << step << ", instruction " << std::hex << first;
    }
}

TEST(Processor, SequencerAgreesWithInterpreterOnRandomPrograms) {
    for (unsigned seed = 0; seed < 1000 && !HasFailure(); ++seed) {
        compare_on_random_program(seed);
    }
}

TEST(Processor, HigherLevelsInterruptLowerOnes) {
    Interrupts interrupts;
    interrupts.request(4, console::ilsw, true);
    EXPECT_EQ(interrupts.enter(), 12);
    EXPECT_EQ(interrupts.status_word(), console::ilsw);
    interrupts.request(5, 1, true);
    EXPECT_FALSE(interrupts.due());
    interrupts.request(0, 1, true);
    ASSERT_TRUE(interrupts.due());
    EXPECT_EQ(interrupts.enter(), 8);
    interrupts.leave();
    EXPECT_EQ(interrupts.active(), 1U << 4U);
}

TEST(Processor, TwoShareOneClockAtTheirOwnRates) {
    Clock clock(DateTime{}, Speed::real);
    Machine one(clock);
    Machine other(clock);
    for (Machine* each : {&one, &other}) {
        each->power_on();
        each->storage()[0] = short_instruction(modify_index, 0, 15);
        each->storage()[16] = each == &one ? short_instruction(modify_index, 1, 1) : long_instruction(modify_index, 1);
        each->storage()[17] = each == &one ? short_instruction(modify_index, 0, 0xFE) : Word{1};
        each->storage()[18] = short_instruction(modify_index, 0, 0xFD);
        each->program_start();
    }
    clock.run_for(100ms);
    EXPECT_NEAR(one.storage()[1], 100'000 / (11.2 + 4.5), 2);
    EXPECT_NEAR(other.storage()[1], 100'000 / (18.5 + 4.5), 2);
}

struct CountingHook final : Hook {
    bool sign_on(Word version) override { return version == 1; }
    Duration call(const Iocc& /*iocc*/, Registers& registers, Storage& /*storage*/) override {
        registers.accumulator = ++calls;
        return {};
    }
    void reset() override { ++resets; }

    Word calls = 0;
    int resets = 0;
};

TEST(Hook, IsInertUntilTheStubSignsOn) {
    CountingHook hook;
    Bench bench;
    bench.machine.set_hook(&hook);
    bench.xio(DeviceCode::hook, Function::control);
    bench.xio(DeviceCode::hook, Function::initiate_write);
    bench.store(Bench::data, {hook_signature.begin(), hook_signature.end()});
    EXPECT_EQ(bench.xio(DeviceCode::hook, Function::initiate_write), 0);
    EXPECT_EQ(hook.calls, 0);
    bench.store(Bench::data + hook_signature.size(), {1});
    EXPECT_EQ(bench.xio(DeviceCode::hook, Function::initiate_write), 1);
    bench.xio(DeviceCode::hook, Function::control);
    bench.machine.reset();
    bench.xio(DeviceCode::hook, Function::control);
    EXPECT_EQ(hook.calls, 1);
    EXPECT_EQ(hook.resets, 1);
}

} // namespace
} // namespace glasshouse::ibm1130::test
