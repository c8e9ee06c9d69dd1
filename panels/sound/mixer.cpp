#include "panels/sound/mixer.hpp"

#include <cmath>
#include <optional>

namespace glasshouse::panels {
namespace {

constexpr std::size_t latest_start = samples_a_second / 4;

struct Beat {
    Voice voice;
    std::size_t milliseconds;
};

std::optional<Beat> beat_of(Mechanism mechanism, QChar character) {
    const bool ends_line = character == '\n' || character == '\r';
    if (mechanism == Mechanism::chain) {
        if (character == '\f') {
            return Beat{Voice::paper_skip, 240};
        }
        return ends_line ? std::optional(Beat{Voice::chain_line, 55}) : std::nullopt;
    }
    if (ends_line) {
        return Beat{Voice::carrier_return, 200};
    }
    const bool inks = character > ' ';
    if (mechanism == Mechanism::selectric) {
        return Beat{inks ? Voice::selectric_strike : Voice::selectric_space, 65};
    }
    if (character == '\a') {
        return Beat{Voice::bell, 100};
    }
    return Beat{inks ? Voice::teletype_strike : Voice::teletype_space, 100};
}

} // namespace

void Mixer::play(Voice voice, std::size_t delay) {
    const std::vector<float>& samples = samples_of(voice);
    ahead_.resize(std::max(ahead_.size(), delay + samples.size()));
    auto mixed = ahead_.begin() + static_cast<std::ptrdiff_t>(delay);
    for (const float sample : samples) {
        *mixed++ += sample;
    }
}

void Mixer::printed(const void* machine, Mechanism mechanism, QStringView text) {
    std::size_t& busy = busy_for_[machine];
    for (const QChar character : text) {
        if (busy > latest_start) {
            return;
        }
        if (const auto beat = beat_of(mechanism, character)) {
            play(beat->voice, busy);
            busy += beat->milliseconds * samples_a_second / 1000;
        }
    }
}

std::vector<std::int16_t> Mixer::take(std::size_t count) {
    std::vector<std::int16_t> samples(count);
    for (std::size_t at = 0; at < count && !ahead_.empty(); ++at) {
        // Many machines at once are squeezed, not clipped.
        samples[at] = static_cast<std::int16_t>(std::tanh(ahead_.front()) * 24'000);
        ahead_.pop_front();
    }
    for (auto& [machine, busy] : busy_for_) {
        busy = ahead_.empty() ? 0 : busy - std::min(busy, count);
    }
    return samples;
}

} // namespace glasshouse::panels
