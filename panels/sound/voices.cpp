#include "panels/sound/voices.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>

namespace glasshouse::panels {
namespace {

/// Times are in seconds, and pitches in hertz.
class Recording {
public:
    explicit Recording(double length) : samples_(index(length)) {}

    /// A part that rings, and dies away to a third in `decay`.
    Recording& ring(double start, double pitch, double decay, double level) {
        return add(start, 8 * decay,
                   [=](double time) { return level * std::exp(-time / decay) * std::sin(turn * pitch * time); });
    }

    /// A blow: noise with little above `brightness`.
    Recording& knock(double start, double brightness, double decay, double level) {
        return add(start, 8 * decay,
                   [=, this](double time) { return level * std::exp(-time / decay) * noise(brightness); });
    }

    /// Something that slides, swelling and fading, and passes `teeth` a second.
    Recording& slide(double start, double length, double brightness, double teeth, double level) {
        return add(start, length, [=, this](double time) {
            const double swell = std::sin(std::numbers::pi * time / length);
            return level * swell * (0.7 + 0.3 * std::sin(turn * teeth * time)) * noise(brightness);
        });
    }

    std::vector<float> finish() {
        const std::size_t fade = index(0.005);
        for (std::size_t left = 0; left < fade; ++left) {
            samples_[samples_.size() - 1 - left] *= static_cast<float>(left) / static_cast<float>(fade);
        }
        return std::move(samples_);
    }

private:
    static constexpr double turn = 2 * std::numbers::pi;

    static std::size_t index(double time) { return static_cast<std::size_t>(time * samples_a_second); }

    double noise(double brightness) {
        const double share = 1 - std::exp(-turn * brightness / samples_a_second);
        const double white = static_cast<double>(dice_()) / std::minstd_rand::max() * 2 - 1;
        filtered_ += share * (white - filtered_);
        return filtered_ / std::sqrt(share);
    }

    template <class Wave>
    Recording& add(double start, double length, Wave wave) {
        const std::size_t first = index(start);
        for (std::size_t at = first; at < std::min(index(start + length), samples_.size()); ++at) {
            samples_[at] += static_cast<float>(wave(static_cast<double>(at - first) / samples_a_second));
        }
        return *this;
    }

    std::vector<float> samples_;
    std::minstd_rand dice_;
    double filtered_ = 0;
};

/// The selector's code bars, which move whether or not anything is printed.
Recording teletype_cycle() {
    Recording cycle(0.12);
    for (int bar = 0; bar < 5; ++bar) {
        cycle.knock(0.009 * bar, 2500, 0.002, 0.08);
    }
    cycle.ring(0, 120, 0.04, 0.1).knock(0.075, 900, 0.007, 0.2).ring(0.075, 210, 0.01, 0.12);
    return cycle;
}

/// Hammers fire as their characters come by on the chain; then the paper jumps.
Recording chain_cycle() {
    Recording cycle(0.075);
    for (int scan = 0; scan < 20; ++scan) {
        cycle.knock(0.00167 * scan, 5000, 0.0007, 0.3).ring(0.00167 * scan, 1800, 0.001, 0.1);
    }
    cycle.knock(0.036, 500, 0.006, 0.3).ring(0.036, 140, 0.01, 0.2);
    return cycle;
}

Recording record(Voice voice) {
    switch (voice) {
    case Voice::key:
        return Recording(0.04).knock(0, 3000, 0.002, 0.16).ring(0.004, 420, 0.006, 0.1);
    case Voice::selectric_strike:
        return Recording(0.09)
            .knock(0, 1500, 0.003, 0.12)
            .knock(0.018, 6000, 0.004, 0.45)
            .ring(0.018, 1900, 0.005, 0.18)
            .ring(0.018, 260, 0.012, 0.2)
            .knock(0.045, 1800, 0.003, 0.1);
    case Voice::selectric_space:
        return Recording(0.06).knock(0, 1200, 0.004, 0.16).ring(0.01, 190, 0.01, 0.12);
    case Voice::teletype_strike:
        return teletype_cycle().knock(0.045, 2200, 0.007, 0.45).ring(0.045, 640, 0.011, 0.22);
    case Voice::teletype_space:
        return teletype_cycle();
    case Voice::carrier_return:
        return Recording(0.34).slide(0, 0.22, 1400, 70, 0.16).knock(0.2, 700, 0.014, 0.45).ring(0.2, 105, 0.03, 0.3);
    case Voice::bell:
        return Recording(1.1)
            .knock(0, 6000, 0.001, 0.15)
            .ring(0, 1760, 0.22, 0.3)
            .ring(0, 4750, 0.08, 0.12)
            .ring(0, 8900, 0.03, 0.05);
    case Voice::chain_line:
        return chain_cycle();
    case Voice::paper_skip:
        break;
    }
    return Recording(0.3).slide(0, 0.24, 3500, 150, 0.25).ring(0.22, 130, 0.014, 0.25);
}

} // namespace

const std::vector<float>& samples_of(Voice voice) {
    static std::map<Voice, std::vector<float>> made;
    std::vector<float>& samples = made[voice];
    if (samples.empty()) {
        samples = record(voice).finish();
    }
    return samples;
}

} // namespace glasshouse::panels
