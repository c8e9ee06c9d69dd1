#pragma once

#include "engine/site/system34/pack_disk.hpp"
#include "engine/site/unit_record/output_file.hpp"
#include "engine/station/system34/system.hpp"

namespace glasshouse::site {

/// The System/34 in its room.
class System34 {
public:
    /// Throws InputError if an attached deck cannot be used.
    explicit System34(Floor& floor);

    station::system34::System& system() { return system_; }
    PackDisk& disk() { return disk_; }
    /// The other end of the adapter's own line.
    line::End& far_end() { return line_.central(); }
    /// Moves the adapter to the remote end of another line, which must outlive the station.
    void plug_into(line::Line& other) { system_.adapter().plug(&other.remote()); }
    void plug_into_own_line() { plug_into(line_); }

    void create_output_files();
    /// A refusal is reported as an event.
    void apply(const view::System34Command& command);
    void add_deck(const std::string& name, const media::Deck& deck);
    view::System34State state();
    /// The journal has been flushed.
    void flushed();

private:
    /// Null unless it is the only work station in the room.
    const Attachment* attached(UnitAddress unit) const;
    station::system34::Surroundings surroundings();
    void report_on(const std::function<std::string()>& work);
    std::string load(const view::LoadDecks& decks);
    std::string import(const view::System34Import& order);
    void enter(const view::System34Fields& fields);
    void press(view::System34Key key);

    Floor& floor_;
    line::Line line_;
    PackDisk disk_;
    OutputFile paper_;
    std::optional<OutputFile> punch_;
    station::system34::System system_;
};

} // namespace glasshouse::site
