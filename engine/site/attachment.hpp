#pragma once

#include "engine/core/unit_address.hpp"
#include "engine/line/bridge/wiring.hpp"
#include "engine/media/cards/deck.hpp"
#include "engine/media/tapes/tape.hpp"
#include "engine/view/typewriters.hpp"

#include <filesystem>
#include <vector>

namespace glasshouse::site {

enum class WorkStation { ibm1130, system34 };

/// What --attach UNIT=TARGET asks for, or one plug of the patch panel.
struct Attachment {
    enum class Kind { file, tcp, telnet, dial, serial, screen, none };

    std::string origin{}; ///< begins every complaint about it
    /// None, when the jack is that of an on-screen terminal.
    std::vector<UnitAddress> units{};
    Kind kind = Kind::file;
    std::filesystem::path file{};
    std::optional<media::DeckFormat> format{};
    std::optional<media::Ring> ring{};

    std::string jack{};   ///< the left side, in its usual spelling
    std::string target{}; ///< the right side, as it was given
    std::string host = "127.0.0.1";
    std::uint16_t port = 0;
    std::string device{};
    std::string adapter{};
    std::string monitor{};
    /// The on-screen terminal, on whichever side it stands.
    std::optional<view::TypewriterModel> terminal{};
    /// The same for a work station, as `line=` or `line34=`, or as `screen:1130` or `screen:34`.
    std::optional<WorkStation> station{};
    /// Its code and address, when no line of ours decides them.
    line::TerminalKind terminal_kind{};
    line::Wiring::Options wiring{};

    /// These throw InputError, as `reject` does.
    static Attachment parse(std::string_view specification);
    /// Also refuses a unit that is named twice.
    static std::vector<Attachment> parse_all(const std::vector<std::string>& specifications,
                                             WorkStation line_of = WorkStation::ibm1130);
    /// One that can be kept in site.toml, and so names no file.
    static Attachment parse_plug(std::string_view jack, std::string_view target, std::string origin);
    [[noreturn]] void reject(std::string_view cause) const;
};

} // namespace glasshouse::site
