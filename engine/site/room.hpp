#pragma once

#include "engine/media/pack_store.hpp"
#include "engine/site/lines/lines.hpp"
#include "engine/site/room_options.hpp"
#include "engine/view/room.hpp"

namespace glasshouse::site {

class DiskDrives;
class Station;
class System34;

/// A site's whole installation, with power off. Destroying it without `close` is a crash.
class Room {
public:
    /// Throws InputError, having changed nothing, if the site is held by another process, or if its settings, a
    /// pack or an attachment cannot be used.
    Room(const std::filesystem::path& site, RoomOptions options);
    ~Room();
    Room(const Room&) = delete;
    Room& operator=(const Room&) = delete;

    /// Creates the attached output files, and tapes that are missing. It is apart from the constructor so that it can
    /// come after all else that may fail.
    void create_output_files();

    Clock& clock();
    DiskDrives& disks();
    media::PackStore& store();
    /// Null if the room has no 1130.
    Station* station();
    /// Likewise.
    System34* system34();
    bool has(WorkStation which) const;
    /// Those on drives, and the System/34's if it is in use.
    std::vector<media::Pack*> open_packs();
    Lines& lines();
    /// Of a line, the console or a work station's adapter. Throws InputError if there is none.
    LineSocket socket(UnitAddress line);
    /// Joins a work station's adapter to one of the 2703's BSC lines, or with none to its own socket.
    void cable_station(WorkStation which, std::optional<UnitAddress> line);
    const std::filesystem::path& folder() const;
    const Settings& settings() const;
    const RoomOptions& options() const;
    /// Whether the sample account is there, with its sample password.
    bool has_sample_password();
    /// The same for RJE.
    bool has_sample_key();
    /// A MULTI-LEAVING station that has no password; empty if there is none.
    std::string open_remote();

    /// Leaves a PatchCommand to whoever has the ports.
    void apply(const view::Command& command);
    void power_on_and_load(UnitAddress unit);
    void tell(view::Event event);
    std::vector<view::Event> take_events();
    view::Snapshot take_snapshot();
    /// Why the last load failed, or why our system has stopped in a disabled wait.
    std::optional<std::string> take_failure();

    /// Work that makes the journal durable, for any thread; null if none is wanted. One is out at a time.
    std::shared_ptr<media::Flush> take_flush();
    /// Call it after the flush has run. Throws Error if it failed; the next one tries again.
    void finish_flush();
    /// Runs free of the wall clock, flushing on this thread, until `done` holds or `limit` has passed.
    bool run_until(const std::function<bool()>& done, Duration limit);

    /// Our system is loaded, and has no card, job, listing or message under way.
    bool system_idle() const;
    /// A job is running, or the central printer or punch is at work.
    bool has_job_under_way() const;
    bool waiting_for_good() const;

    /// For a closedown after which a library pack is exchanged: users' unsaved work is recovered at the next start.
    void keep_work_out_of_libraries();
    /// Asks our system, if it is running, to stop its subsystems.
    void begin_close_down();
    bool closed_down() const;
    /// Leaves the packs standing alone, and lets go of the site.
    void close();

private:
    struct Equipment;
    std::unique_ptr<Equipment> equipment_;
};

} // namespace glasshouse::site
