#pragma once

#include "engine/line/bridge/ascii/ascii_printer.hpp"
#include "engine/line/bridge/ascii/returned_echo.hpp"
#include "engine/line/bridge/bridge.hpp"
#include "engine/line/stream_terminal.hpp"

namespace glasshouse::line {

/// For an ASCII terminal. On an IBM typewriter's line, it works an emulated typewriter.
class AsciiBridge : public Bridge {
public:
    AsciiBridge(End& end, Port& port, const Wiring& wiring, Timeline& timers);

    bool call_ended() const override { return terminal_.call_ended() && !terminal_.has_output() && printer_.empty(); }
    bool drained() const override { return terminal_.drained(); }

private:
    bool wants_input() const override { return terminal_.wants_input(); }
    void take_input(const std::vector<Arrival>& arrivals) override;
    bool attend_line() override;
    bool has_output() override;
    Bytes take_output(std::size_t most) override;
    void take_key(Byte key, std::string& keys);
    void attention(std::string& keys);
    bool echoing() const { return wiring_.echo == Wiring::Echo::host && !port_.refuses_echo(); }

    StreamTerminal terminal_;
    AsciiPrinter printer_;
    ReturnedEcho loop_{true};
    bool held_ = false; ///< by XOFF
};

} // namespace glasshouse::line
