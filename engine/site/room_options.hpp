#pragma once

#include "engine/core/clock.hpp"
#include "engine/os/supervisor/installation.hpp"
#include "engine/site/attachment.hpp"

#include <algorithm>

namespace glasshouse::site {

/// The machines that are in use. With a work station alone, the site is still held, but its lines' plugs are left out.
enum class Machines { central, ibm1130, system34, all };

struct RoomOptions {
    DateTime start{};
    Speed speed = Speed::max;
    Machines machines = Machines::central;
    /// After a load, the system starts RJE, TSO and CRJE by itself.
    bool start_subsystems = false;
    /// Someone is looking: the room has its on-screen terminals, and tells of listings, cards and disk accesses.
    bool on_screen = false;
    /// The same program has had this room open before: attached listings are added to, and decks are not read again.
    bool reopened = false;
    /// Decks, tapes, packs and output files. The other kinds are for whoever runs the room to plug in.
    std::vector<Attachment> attachments{};
    /// These take the place of the printers' files.
    std::function<void(std::string_view utf8)> printer{};
    std::function<void(std::string_view utf8)> station_printer{};
    /// Changes what the operating system is told, just before it is built.
    std::function<void(os::Installation&)> adjust{};

    /// Null if nothing is attached there.
    const Attachment* attached(UnitAddress unit) const {
        const auto found = std::ranges::find_if(attachments, [&](const Attachment& each) {
            return each.kind == Attachment::Kind::file && each.units.front() == unit;
        });
        return found == attachments.end() ? nullptr : &*found;
    }
};

} // namespace glasshouse::site
