#pragma once

#include "engine/core/clock.hpp"
#include "engine/media/tapes/tape.hpp"
#include "engine/s360/channel/device.hpp"

#include <memory>

namespace glasshouse::s360 {

namespace tape_command {
constexpr Byte write = 0x01;
constexpr Byte read = 0x02;
constexpr Byte read_backward = 0x0C;
constexpr Byte rewind = 0x07;
constexpr Byte rewind_and_unload = 0x0F;
constexpr Byte erase_gap = 0x17;
constexpr Byte write_mark = 0x1F;
constexpr Byte backspace_block = 0x27;
constexpr Byte backspace_file = 0x2F;
constexpr Byte forward_space_block = 0x37;
constexpr Byte forward_space_file = 0x3F;
constexpr Byte request_track_in_error = 0x1B;
} // namespace tape_command

/// A 2803, which stays with one of its drives for as long as that moves tape, rewinding apart.
struct TapeControl {
    const Device* serving = nullptr;
    /// It has answered busy, and so owes control unit end.
    bool interrogated = false;
};

/// A nine-track 2401 Model 3: 800 bytes an inch and 112.5 inches a second.
///
/// Motion commands give channel end at once and device end later. A block has no set length, so a Write needs the
/// suppress-length flag. Mode sets are accepted and change nothing.
class TapeDrive final : public Device {
public:
    /// A plain sentence that names the file.
    using Told = std::function<void(const std::string& text)>;

    static constexpr std::size_t longest_block = 131'070;

    TapeDrive(Clock& clock, std::shared_ptr<TapeControl> control);

    /// The drive becomes ready at the load point, and gives device end. `feet` is where the end-of-tape marker is.
    void mount(media::Tape& tape, unsigned feet = 2400);
    /// The operator's keys, for a drive that is not `busy`. It is not ready while it rewinds, and then gives device
    /// end.
    void rewind_by_hand();
    void unload();

    bool threaded() const { return tape_ != nullptr; }
    bool ready() const { return threaded() && !rewinding_by_hand_.pending(); }
    /// It is doing a program's command.
    bool busy() const { return moving_.pending() || ending_.pending(); }
    bool selected() const { return control_->serving == this; }
    bool backward() const;
    bool rewinding() const { return devices_.now() < rewound_at_; }
    bool past_end_marker() const { return threaded() && distance() > end_marker_; }
    /// How much tape is on the machine reel.
    double feet_wound() const;
    /// Told of damage, of a failure of the host, and of an unloading.
    void on_notice(Told told) { told_ = std::move(told); }

    Byte start(Byte command, bool chained) override;
    Byte test() override;
    void reset() override;

private:
    Byte objection(Byte command);
    Byte check(Byte sense_bits);
    void send_sense();
    void advance();
    void read();
    void write();
    void space();
    void rewind();
    media::TapeBlock pass_block();
    Byte status_of(const media::TapeBlock& block);
    /// Returns how long the reels will take.
    Duration begin_rewinding();
    /// From the load point, in bytes' widths.
    std::uint64_t distance() const;
    void end_after(Duration delay, Byte status);
    void present_status();
    void tell(const std::string& text);

    Timeline& devices_;
    std::shared_ptr<TapeControl> control_;
    media::Tape* tape_ = nullptr;
    std::uint64_t end_marker_ = 0;
    Timer moving_;
    Timer ending_;
    Timer rewinding_by_hand_;
    Time rewound_at_;
    Told told_;
    std::string last_told_;
    Byte command_ = 0;
    Byte ending_status_ = 0;
    Byte sense_ = 0;
    bool at_load_point_ = false;
    bool write_status_ = false;
    bool backward_status_ = false;
};

} // namespace glasshouse::s360
