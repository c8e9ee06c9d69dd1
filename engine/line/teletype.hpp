#pragma once

#include "engine/line/terminal.hpp"

namespace glasshouse::line {

/// A Teletype Model 33, in half duplex: capitals only, ten characters a second. Keys wait until the far end is
/// reading, so that pasted text falls in behind its prompts on the paper.
class Teletype : public Terminal {
public:
    Teletype(End& end, Listener& listener);

    void type(std::string_view keys) override;
    /// BREAK also throws away the keys that are waiting.
    void attention() override;
    bool unlocked() const override { return connected() && end_.far_end_listening(); }

private:
    void receive(Byte byte, std::string& text) override;
    void send_keys() override;
};

} // namespace glasshouse::line
