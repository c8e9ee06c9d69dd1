#pragma once

#include "engine/line/terminal_kind.hpp"
#include "engine/os/lines/line_control.hpp"

namespace glasshouse::os {

/// What the procedures for IBM typewriters share: the code, and where the carrier is. IHKLAB.
class TypewriterControl : public LineControl {
public:
    void cut_short() override;
    void set_tab_stops(const std::vector<std::size_t>& stops) override { stops_ = stops; }

protected:
    /// A message or a block as it comes in.
    struct Input {
        bool started = false; ///< its circle-D has come, or none is due
        Bytes stored{};
        std::optional<Byte> last{};
        bool garbled = false;
        bool headless = false; ///< something came before circle-D, and was dropped

        void add(const LineIo::Result& result);
    };

    TypewriterControl(LineIo& io, const line::TerminalKind& kind) : io_(io), kind_(kind) {}

    /// Storage bytes, with idles wherever the carrier needs time to travel.
    Bytes encode(std::string_view text);
    /// The line that `input_` holds.
    LineCompletion decode();

    LineIo& io_;
    line::TerminalKind kind_;
    Input input_;

private:
    /// Returns the idles that the movement needs.
    std::size_t move_carrier(char character);

    std::vector<std::size_t> stops_;
    std::size_t column_ = 0;
    std::size_t furthest_column_ = 0; ///< since the last text began
    std::size_t idles_owed_ = 0;      ///< to the user's own RETURN
};

} // namespace glasshouse::os
