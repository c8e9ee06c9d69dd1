#pragma once

#include "engine/core/clock.hpp"
#include "engine/line/bsc/frame.hpp"
#include "engine/line/line.hpp"
#include "engine/s360/devices/basic_device.hpp"

#include <deque>

namespace glasshouse::s360 {

/// One binary synchronous line of a 2703. It adds SYN, check bytes, pads and doubled DLEs on output, and takes them
/// off on input. Transparent text is written from its DLE STX, and is ended by a second Write that starts DLE ETB,
/// DLE ETX or DLE ITB.
///
/// Prepare ends when a transmission begins. Read stores one transmission, and adds unit exception for EOT; or unit
/// check for a wrong check, for a count that is too short, or after three seconds of silence. Once a call has ended and
/// its input has been read, every command but Enable and Disable gives intervention required.
class BscPort final : public BasicDevice {
public:
    static constexpr Byte write = 0x01;
    static constexpr Byte read = 0x02;
    static constexpr Byte prepare = 0x06;
    static constexpr Byte set_mode = 0x23;
    static constexpr Byte enable = 0x27;
    static constexpr Byte disable = 0x2F;

    static constexpr Byte sense_time_out = 0x01;
    static constexpr Byte sense_lost_data = 0x02;

    /// `end` is the line's central end, which must outlive the port.
    BscPort(Clock& clock, line::End& end, unsigned bits_a_second);
    ~BscPort() override;

    void halt() override;
    void reset() override;

private:
    Byte begin(Byte command) override;
    void take_written();
    void pass_on(Byte byte);
    void advance();
    void advance_write();
    void advance_read();
    void store(const line::bsc::Frame& frame);
    bool synchronized();
    std::size_t batch() const;
    void conclude(Byte status);

    Clock& clock_;
    line::End& end_;
    Duration character_time_;
    Timer pace_;
    Timer silence_;
    line::bsc::Decoder written_{line::bsc::Framing::hercules};
    line::bsc::Decoder received_{line::bsc::Framing::full};
    std::deque<Byte> unsent_;
    std::optional<Byte> command_;
    std::optional<Byte> outcome_;
    bool syn_taken_ = false; ///< by Prepare, for the Read that follows
    bool transparent_ = false;
    bool hung_up_ = false;
};

} // namespace glasshouse::s360
