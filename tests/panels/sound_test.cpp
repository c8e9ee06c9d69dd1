#include "panels/sound/mixer.hpp"
#include "panels/sound/sounds.hpp"
#include "panels/typewriter/typewriter.hpp"

#include <QTest>
#include <gtest/gtest.h>

#include <complex>
#include <numbers>

namespace glasshouse::panels {
namespace {

double strength_at(const std::vector<float>& samples, double hertz) {
    std::complex<double> sum;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        sum += std::polar(1.0, 2 * std::numbers::pi * hertz * static_cast<double>(at) / samples_a_second) *
               static_cast<double>(samples[at]);
    }
    return std::abs(sum);
}

std::vector<std::int16_t> play_out(Mixer& mixer) {
    std::vector<std::int16_t> heard;
    while (!mixer.silent()) {
        std::ranges::copy(mixer.take(100), std::back_inserter(heard));
    }
    return heard;
}

class Listener : public Speaker {
public:
    explicit Listener(int& loudest) : loudest_(loudest) {}

    std::ptrdiff_t room() override { return loudest_ < 0 ? -1 : 2000; }
    void write(std::span<const std::int16_t> samples) override {
        loudest_ = std::max<int>(loudest_, std::ranges::max(samples));
    }

private:
    int& loudest_;
};

TEST(Voices, EachIsAudibleUnclippedAndEndsWithoutAClick) {
    for (int voice = 0; voice <= static_cast<int>(Voice::paper_skip); ++voice) {
        const std::vector<float>& samples = samples_of(static_cast<Voice>(voice));
        const auto [lowest, highest] = std::ranges::minmax(samples);
        EXPECT_GT(highest, 0.05) << voice;
        EXPECT_LT(std::max(highest, -lowest), 1) << voice;
        EXPECT_EQ(samples.back(), 0) << voice;
    }
}

TEST(Voices, TheBellHasAPitchAndAStrikeHasNone) {
    EXPECT_GT(strength_at(samples_of(Voice::bell), 1760), 30 * strength_at(samples_of(Voice::bell), 1500));
    EXPECT_GT(strength_at(samples_of(Voice::bell), 1760), 30 * strength_at(samples_of(Voice::teletype_strike), 1760));
}

TEST(Mixer, ATeletypeSoundsTenCharactersASecond) {
    Mixer mixer;
    mixer.printed(&mixer, Mechanism::teletype, u"AAA");
    const std::vector<std::int16_t> heard = play_out(mixer);
    constexpr std::size_t tenth = samples_a_second / 10;
    EXPECT_TRUE(std::ranges::equal(std::span(heard).subspan(tenth, tenth), std::span(heard).subspan(2 * tenth, tenth)));
    EXPECT_GT(std::ranges::max(std::span(heard).subspan(2 * tenth)), 3000);
}

TEST(Mixer, AFloodOfPrintIsOverInAMoment) {
    Mixer mixer;
    for (int burst = 0; burst < 100; ++burst) {
        mixer.printed(&mixer, Mechanism::chain, QString("LINE\n").repeated(100));
    }
    const std::size_t length = play_out(mixer).size();
    EXPECT_GT(length, 0U);
    EXPECT_LT(length, samples_a_second / 2U);
}

TEST(Sounds, PrintIsHeardWhileTheyAreOnAndAFailedDeviceTurnsThemOff) {
    EXPECT_FALSE(Sounds::enabled());
    int loudest = 0;
    Typewriter teletype(view::TypewriterModel::teletype);
    Sounds::use(std::make_unique<Listener>(loudest));
    teletype.print({teletype.model(), "\a"});
    EXPECT_TRUE(QTest::qWaitFor([&loudest] { return loudest > 3000; }, 60'000));
    loudest = -1;
    Sounds::key_struck();
    EXPECT_TRUE(QTest::qWaitFor([] { return !Sounds::enabled(); }, 60'000));
}

TEST(Sounds, SwitchingOnTellsTheTruthWithOrWithoutADevice) {
    const bool on = Sounds::set_enabled(true);
    EXPECT_EQ(Sounds::enabled(), on);
    EXPECT_TRUE(Sounds::available() || !on);
    EXPECT_FALSE(Sounds::set_enabled(false));
}

} // namespace
} // namespace glasshouse::panels
