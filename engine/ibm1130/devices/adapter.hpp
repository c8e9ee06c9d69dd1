#pragma once

#include "engine/ibm1130/bus.hpp"
#include "engine/line/line.hpp"

namespace glasshouse::ibm1130 {

/// The Synchronous Communications Adapter, in binary synchronous mode. Its line carries every byte that the program
/// makes. Bytes from the far end wait on the line until it is receiving and the last response has been reset.
class Adapter final : public Device {
public:
    Adapter(Bus& bus, unsigned bits_a_second);
    ~Adapter() override;

    /// The end must outlive the adapter, or be replaced first. It is ready while the machine has power. Null unplugs.
    void plug(line::End* end);
    void set_power(bool on);
    /// A time-out is yet to come.
    bool timing() const { return time_out_.pending() || program_timer_.pending(); }
    bool alarm() const { return alarm_; }
    void silence_alarm() { alarm_ = false; }
    /// RDY ABL REC TSM BFR CLK DI CP, from bit 0.
    Word lamps() const;

    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    enum class State { idle, transmitting, receiving };
    /// How far the hunt for two sync characters has come.
    enum class Phase { hunting, one_sync, synchronized, in_text };

    bool carrier() const { return end_ != nullptr && end_->carrier(); }
    void write(const Iocc& iocc);
    void control(const Iocc& iocc);
    void enter(State state);
    void start_time_out();
    void line_changed();
    void resume();
    void next_character();
    void transmit();
    void receive();

    Bus& bus_;
    Responses responses_;
    Duration character_time_;
    Timer shifting_;
    Timer time_out_;
    Timer program_timer_;
    line::End* end_ = nullptr;

    State state_ = State::idle;
    Phase phase_ = Phase::hunting;
    std::optional<Byte> to_send_;
    Byte received_ = 0;
    Byte sync_ = 0;
    Byte frame_mask_ = 0xFF;
    bool unread_ = false;
    bool asked_ = false; ///< a write response has been given in this transmission
    bool powered_ = false;
    bool had_carrier_ = false;
    bool auto_answer_ = false;
    bool alarm_ = false;
};

} // namespace glasshouse::ibm1130
