#pragma once

#include "engine/os/lines/typewriter_control.hpp"

namespace glasshouse::os {

/// A 1050, or a 2740 with checking: text goes in blocks, and each is answered. The 1050 is polled and addressed;
/// the 2740 contends, and has its way in a collision.
///
/// A good block is not answered until the next request, so that a keyboard unlocks only when its line is safe.
class BlockControl final : public TypewriterControl {
public:
    BlockControl(LineIo& io, const line::TerminalKind& kind) : TypewriterControl(io, kind) {}

    void write(std::string_view text) override;
    void read(std::string_view prompt, Reading reading) override;
    void cut_short() override;

private:
    enum class Mode { new_call, unknown, control, printing, answer_owed };
    using Answered = std::function<void(std::optional<Byte> answer)>;

    bool polled() const { return kind_.type == line::TerminalType::ibm1050; }
    Bytes reset_codes();
    void retry(unsigned& counter, const std::function<void()>& again);
    void await_answer(const Answered& then, bool first = true);
    void retry_block(std::optional<Byte> answer);

    void begin_write(std::string_view text, std::function<void()> then);
    void select_printer();
    void printer_answered(std::optional<Byte> answer);
    void send_block(Bytes before);
    void block_answered(std::optional<Byte> answer);

    void invite();
    void poll();
    void poll_ended(const LineIo::Result& result);
    void poll_failed(unsigned& counter);
    void collect(Byte command);
    void answer_and_collect(Byte answer);
    void block_ended();
    void transmission_ended();
    void deliver();

    Mode mode_ = Mode::new_call;
    Reading reading_ = Reading::reply;
    unsigned failures_ = 0;
    Bytes block_;
    std::function<void()> written_;            ///< what follows the block that is being written, if one is
    std::optional<LineCompletion> early_line_; ///< that came in a collision
    bool continuing_ = false;                  ///< the terminal has kept the line after a block
    bool not_ready_ = false;
};

} // namespace glasshouse::os
