#include "app/host/plugs/traces.hpp"

#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"

#include <cerrno>
#include <fmt/core.h>

namespace glasshouse::app {

namespace {
constexpr std::size_t most_shown_at_once = 2000;
} // namespace

line::Monitor::Reader& Traces::reader(const std::string& jack) {
    return jack_reader(jack);
}

void Traces::JackReader::note(bool from_terminal, std::optional<Byte> byte, std::string meaning) {
    const Time now = traces_.clock_.now();
    if (file.is_open()) {
        file << fmt::format("{:11.3f} {} {:8} {} {}\n", std::chrono::duration<double>(now.time_since_epoch()).count(),
                            jack_, from_terminal ? "terminal" : "computer", byte ? fmt::format("{:02X}", *byte) : "--",
                            meaning);
        traces_.unflushed_ = true;
    }
    if (view::LineTraffic& traffic = traces_.traffic_; traffic.jack == jack_) {
        if (traffic.entries.size() == most_shown_at_once) {
            traffic.skipped += std::exchange(traffic.entries, {}).size();
        }
        traffic.entries.push_back({now, from_terminal, byte, std::move(meaning)});
    }
}

void Traces::watch(const std::string& jack) {
    traffic_ = {jack};
}

view::LineTraffic Traces::take_traffic() {
    return std::exchange(traffic_, {traffic_.jack});
}

void Traces::record(const std::string& jack, const std::string& file) {
    std::ofstream stream;
    if (!file.empty()) {
        require_replaceable(file);
        stream.open(file, std::ios::binary | std::ios::app);
        if (!stream) {
            throw InputError(fmt::format("{}: it cannot be written: {}", file, std::generic_category().message(errno)));
        }
    }
    jack_reader(jack).file = std::move(stream);
    jack_reader(jack).file_name = file;
}

std::vector<std::string> Traces::recorded_jacks() const {
    std::vector<std::string> jacks;
    for (const auto& [jack, each] : readers_) {
        if (each.file.is_open()) {
            jacks.push_back(jack);
        }
    }
    return jacks;
}

void Traces::flush() {
    if (!std::exchange(unflushed_, false)) {
        return;
    }
    for (auto& [jack, each] : readers_) {
        if (each.file.is_open() && !each.file.flush()) {
            each.file.close();
            complain_(
                fmt::format("{}: it can no longer be written, so {} is not being recorded.", each.file_name, jack));
        }
    }
}

} // namespace glasshouse::app
