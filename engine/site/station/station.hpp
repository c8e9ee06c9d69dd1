#pragma once

#include "engine/site/station/station_cards.hpp"
#include "engine/site/station/station_drive.hpp"
#include "engine/station/status.hpp"

namespace glasshouse::site {

/// The 1130 in its room.
class Station {
public:
    /// Throws InputError if an attached deck or cartridge cannot be used.
    explicit Station(Floor& floor);

    ibm1130::Machine& machine() { return machine_; }
    station::Status software_status() const;
    /// The other end of the adapter's own line.
    line::End& far_end() { return line_.central(); }
    /// Moves the adapter to the remote end of another line, which must outlive the station.
    void plug_into(line::Line& other) { machine_.adapter().plug(&other.remote()); }
    void plug_into_own_line() { plug_into(line_); }

    void create_output_files() { cards_.create_output_files(); }
    /// A refusal is reported as an event.
    void apply(const view::Ibm1130Command& command);
    void power_on_and_load();
    view::Ibm1130State take_state();
    /// The processor waits, the devices have finished, and only the operator or the line could wake it.
    bool waiting_for_good();
    /// Throws Error if the cartridge cannot be flushed.
    void close();

private:
    void press(view::Ibm1130Button button);
    void press(view::Ibm1130Key key);
    void program_load();
    void set(const view::Ibm1130Switches& switches);
    void type(std::string_view utf8);
    void show_typed(std::string_view text, bool red);

    Floor& floor_;
    line::Line line_;
    std::unique_ptr<ibm1130::Hook> hook_;
    ibm1130::Machine machine_;
    StationCards cards_;
    StationDrive drive_;
    view::Ibm1130Switches switches_;
};

} // namespace glasshouse::site
