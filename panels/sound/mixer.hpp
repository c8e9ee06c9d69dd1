#pragma once

#include "panels/paper/paper_style.hpp"
#include "panels/sound/voices.hpp"

#include <QStringView>

#include <cstdint>
#include <deque>
#include <map>

namespace glasshouse::panels {

/// The sound that is still to be heard.
class Mixer {
public:
    void play(Voice voice, std::size_t delay = 0);
    /// Each `machine` sounds its characters one after another at its own pace. What would be heard more than a
    /// moment late is left out, so that the noise stops when the printing does.
    void printed(const void* machine, Mechanism mechanism, QStringView text);

    bool silent() const { return ahead_.empty(); }
    /// The next samples, with silence after the last.
    std::vector<std::int16_t> take(std::size_t count);

private:
    std::deque<float> ahead_;
    /// In samples from now.
    std::map<const void*, std::size_t> busy_for_;
};

} // namespace glasshouse::panels
