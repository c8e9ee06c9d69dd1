#pragma once

#include "engine/core/clock.hpp"
#include "engine/media/track.hpp"
#include "engine/s360/channel/device.hpp"
#include "engine/s360/devices/disk/access_mechanism.hpp"

namespace glasshouse::media {
class Pack;
}

namespace glasshouse::s360 {

/// A piece of a drive's work, which may still lie ahead. Its times are on Clock::devices().
struct DiskVisit {
    enum class Kind { seek, read, write };

    Kind kind;
    media::TrackAddress track;
    Time leaves; ///< for the track
    Time arrives;
    Time ends;
};

/// A 2311 on a 2841, or one module of a 2314, with file scan, record overflow, and a two-channel switch whose other
/// side is never used.
class DiskDrive final : public Device {
public:
    /// `geometry` is media::ibm2311 or media::ibm2314.
    DiskDrive(Clock& clock, const media::Geometry& geometry);

    /// The drive becomes ready, and gives device end. `commit` is called after each write by a channel program, and
    /// is to close a journal unit. Throws InputError if the pack is of the other kind.
    void mount(media::Pack& pack, std::function<void()> commit = {});
    void unmount();
    media::Pack* pack() const { return pack_; }
    const media::Geometry& geometry() const { return geometry_; }

    /// For software that reads the pack directly: moves the arm, after earlier bookings, and returns the time on
    /// Clock::devices() at which seek, rotation and transfer would end.
    Time book(media::TrackAddress track, std::size_t bytes, DiskVisit::Kind kind = DiskVisit::Kind::read);
    /// The track that was last sought or booked.
    media::TrackAddress position() const { return arm_.position(); }
    /// Tells of each seek, read and write, whether booked or a channel program's.
    void watch(std::function<void(const DiskVisit&)> watcher) { watcher_ = std::move(watcher); }
    /// Whether a channel program has used the drive since the last reset.
    bool addressed() const { return addressed_; }

    Byte start(Byte command, bool chained) override;
    Byte test() override;
    void reset() override;

private:
    /// What last passed the head.
    enum class Field { unknown, index, home_address, count, key, data };
    /// What the last command entitles the next to write.
    enum class Found { nothing, home_address, identifier, key, record_read, record_written };
    /// The first two sense bytes.
    using Sense = std::uint16_t;
    static constexpr Sense command_reject = 0x8000;
    static constexpr Sense intervention_required = 0x4000;
    static constexpr Sense equipment_check = 0x1000;
    static constexpr Sense data_check = 0x0800;
    static constexpr Sense seek_check = 0x0100;
    static constexpr Sense count_check = 0x0080;
    static constexpr Sense track_overrun = 0x0040;
    static constexpr Sense end_of_cylinder = 0x0020;
    static constexpr Sense invalid_sequence = 0x0010;
    static constexpr Sense no_record_found = 0x0008;
    static constexpr Sense file_protected = 0x0004;
    static constexpr Sense overflow_incomplete = 0x0001;

    // Each command returns the status that it adds to channel end and device end.
    Sense objection(Byte command) const;
    Sense write_objection(Byte command) const;
    Byte perform(Byte command);
    Byte check(Sense sense);
    void send_sense();
    Byte seek(Byte command);
    Byte set_file_mask();
    void move_arm(media::TrackAddress track);
    void present_status();
    void tell(DiskVisit::Kind kind, media::TrackAddress track, Time ends) const;

    Byte transfer(Byte command);
    Byte search(Byte command);
    Byte compare(Byte command, ByteView field, Found found);
    Byte read_from(Field first);
    Byte space_count();
    Byte write_home_address();
    Byte write_record(std::size_t index, Byte command);
    Byte update(bool with_key);
    void save(media::Track track);

    bool select_track();
    bool pass_index();
    bool reach_next_segment(Byte command);
    bool reach_home_address();
    bool reach_record_zero();
    bool reach_next_count(bool record_zero_too);
    bool reach(Field field);
    void turn_to(Field field);

    Timeline& devices_;
    const media::Geometry& geometry_;
    media::Pack* pack_ = nullptr;
    std::function<void()> commit_;
    std::function<void(const DiskVisit&)> watcher_;
    bool addressed_ = false;
    AccessMechanism arm_;
    Timer ending_;
    Time ends_at_;
    Byte ending_status_ = 0;
    bool seeking_ = false;
    Sense sense_ = 0;
    /// The last sense byte: the command that would go on with an incomplete overflow record.
    Byte restart_command_ = 0;

    // The state of a chain of commands.
    std::optional<Byte> file_mask_;
    /// Where channel programs have put the arm; a booking does not lead them astray.
    media::TrackAddress chain_track_;
    media::TrackRef track_;
    Field field_ = Field::unknown;
    std::size_t record_ = 0;
    std::size_t bytes_from_index_ = 0;
    bool index_passed_ = false;
    bool multitrack_ = false;
    Found found_ = Found::nothing;
    Found found_before_ = Found::nothing;
};

} // namespace glasshouse::s360
