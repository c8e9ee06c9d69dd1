#pragma once

// The plugs that lead nowhere outside the room.

#include "app/host/plugs/plug.hpp"
#include "engine/site/room.hpp"

namespace glasshouse::app {

/// An on-screen terminal or a work station on a line; or, with no terminal, a line that is to stay empty.
class ScreenPlug : public Plug {
public:
    ScreenPlug(const site::Attachment& attachment, site::Room& room) : Plug(attachment), lines_(room.lines()) {
        if (attachment.station && attachment.kind == site::Attachment::Kind::screen) {
            room.cable_station(*attachment.station, attachment.units.front());
        }
        if (attachment.terminal) {
            lines_.plug(*attachment.terminal, attachment.units.front());
        }
    }

    void report(view::PlugEntry& entry) const override {
        const bool up = lines_.socket(attachment().units.front()).end->carrier();
        entry.state = up ? view::PlugEntry::State::connected : view::PlugEntry::State::waiting;
        entry.status = up ? "The terminal is on the line." : "The terminal waits for the line to be in service.";
    }

private:
    site::Lines& lines_;
};

/// One that site.toml asks for and that cannot be had. It stays on the panel, to say why.
class FailedPlug : public Plug {
public:
    FailedPlug(const site::Attachment& attachment, std::string cause) : Plug(attachment), cause_(std::move(cause)) {}

    void report(view::PlugEntry& entry) const override {
        entry.state = view::PlugEntry::State::fault;
        entry.status = cause_;
    }

private:
    std::string cause_;
};

} // namespace glasshouse::app
