#pragma once

#include "engine/core/clock.hpp"
#include "engine/line/bridge/monitor.hpp"
#include "engine/view/patching.hpp"

#include <fstream>

namespace glasshouse::app {

/// Takes the monitors' readings to the files that record them, and to the front end that watches.
class Traces {
public:
    /// `complain` is told of a file that can no longer be written.
    Traces(const Clock& clock, std::function<void(std::string)> complain)
        : clock_(clock), complain_(std::move(complain)) {}

    /// It lasts as long as this object.
    line::Monitor::Reader& reader(const std::string& jack);

    void watch(const std::string& jack);
    const std::string& watched() const { return traffic_.jack; }
    view::LineTraffic take_traffic();

    /// Adds to the file, or with none ends the recording. Throws InputError if it cannot be written.
    void record(const std::string& jack, const std::string& file);
    std::vector<std::string> recorded_jacks() const;
    void flush();

private:
    class JackReader : public line::Monitor::Reader {
    public:
        JackReader(Traces& traces, std::string jack) : traces_(traces), jack_(std::move(jack)) {}

        bool wanted() const override { return file.is_open() || traces_.watched() == jack_; }
        void note(bool from_terminal, std::optional<Byte> byte, std::string meaning) override;

        std::ofstream file;
        std::string file_name;

    private:
        Traces& traces_;
        std::string jack_;
    };

    JackReader& jack_reader(const std::string& jack) { return readers_.try_emplace(jack, *this, jack).first->second; }

    const Clock& clock_;
    std::function<void(std::string)> complain_;
    std::map<std::string, JackReader> readers_;
    view::LineTraffic traffic_;
    bool unflushed_ = false;
};

} // namespace glasshouse::app
