#pragma once

#include "engine/line/line.hpp"
#include "engine/os/supervisor/supervisor.hpp"
#include "engine/site/room_options.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/view/room.hpp"

namespace glasshouse::site {

/// What all the equipment of a room stands on and shares.
struct Floor {
    Floor(std::filesystem::path site_folder, RoomOptions given)
        : site(std::move(site_folder)), options(std::move(given)), settings(read_settings(site)),
          clock(options.start, options.speed), store(site) {}

    void notice(std::string text) { events.emplace_back(view::Notice{std::move(text)}); }

    std::filesystem::path site;
    RoomOptions options;
    Settings settings;
    Clock clock;
    media::PackStore store;
    std::vector<view::Event> events;
    std::map<UnitAddress, line::Line> lines;
    s360::Model50 machine{clock};
    /// Null until the equipment is installed.
    os::Supervisor* supervisor = nullptr;
};

} // namespace glasshouse::site
