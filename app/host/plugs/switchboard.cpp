#include "app/host/plugs/switchboard.hpp"

#include "app/host/plugs/dial_in_group.hpp"
#include "app/host/plugs/dial_out.hpp"
#include "app/host/plugs/screen_plug.hpp"
#include "app/host/plugs/serial_plug.hpp"
#include "engine/core/error.hpp"
#include "engine/core/overloaded.hpp"
#include "engine/site/room.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/site/settings/settings_text.hpp"
#include "engine/site/station/station_units.hpp"

#include <fmt/core.h>

namespace glasshouse::app {

using site::Attachment;
using Kind = Attachment::Kind;

namespace {

constexpr std::array usual_terminals{"020=screen:2741", "022=screen:2740", "023=screen:1050", "030=screen:1130",
                                     "032=screen:34"};

/// One line may be plugged apart from a range that holds it; otherwise a jack, and a terminal, take one plug.
bool clash(const Attachment& one, const Attachment& other) {
    const bool overlap = std::ranges::find_first_of(one.units, other.units) != one.units.end();
    return (overlap && (one.units.size() > 1) == (other.units.size() > 1)) ||
           (one.terminal && one.terminal == other.terminal) || (one.station && one.station == other.station);
}

line::Wiring::Medium medium_of(Kind kind) {
    using enum line::Wiring::Medium;
    if (kind == Kind::serial) {
        return serial;
    }
    return kind == Kind::telnet ? telnet : tcp;
}

bool suits(site::Room& room, const Attachment& on_screen) {
    const UnitAddress line = on_screen.units.front();
    return on_screen.terminal ? room.lines().suits(*on_screen.terminal, line)
                              : room.has(*on_screen.station) && room.socket(line).synchronous;
}

const line::End* end_of_jack(site::Room& room, const std::string& jack) {
    if (jack == site::station_line_name && room.station() != nullptr) {
        return room.socket(site::station_line).end;
    }
    if (jack == site::system34_line_name && room.system34() != nullptr) {
        return room.socket(site::system34_line).end;
    }
    return room.lines().end_named(jack);
}

line::Wiring wiring_for(const Attachment& attachment, const site::LineSocket& socket) {
    if (attachment.kind == Kind::screen || attachment.kind == Kind::none) {
        return {};
    }
    const auto medium = medium_of(attachment.kind);
    return socket.synchronous ? line::Wiring::of_synchronous(attachment.wiring, medium)
                              : line::Wiring::of(attachment.wiring, medium, socket.kind, attachment.units.empty());
}

} // namespace

/// The monitor of a line for as long as an on-screen terminal is on it; a bridge has its own, nearer the wire.
struct Switchboard::TerminalTap : line::Monitor::Reader {
    TerminalTap(site::Room& room, const site::LineSocket& the_socket, Traces& traces, std::function<bool()> when)
        : occupied(std::move(when)), socket(the_socket), reader(traces.reader(socket.unit.text())),
          monitor({.kind = socket.kind,
                   .line_code = socket.kind.typewriter(),
                   .synchronous = socket.synchronous ? std::optional(line::bsc::Framing::full) : std::nullopt},
                  false, room.clock().timers(), *this) {
        socket.end->tap([this](bool from_this_end, std::optional<Byte> byte) {
            monitor.follow(from_this_end,
                           {byte.value_or(0), byte ? line::Arrival::Kind::data : line::Arrival::Kind::line_break});
        });
    }
    ~TerminalTap() override { socket.end->tap({}); }

    bool wanted() const override { return reader.wanted() && occupied(); }
    void note(bool from_terminal, std::optional<Byte> byte, std::string meaning) override {
        reader.note(from_terminal, byte, std::move(meaning));
    }

    std::function<bool()> occupied;
    site::LineSocket socket;
    line::Monitor::Reader& reader;
    line::Monitor monitor;
};

Switchboard::Switchboard(site::Room& room, SerialPorts& serial_ports, std::function<void()> wake, QObject* parent)
    : QObject(parent), room_(room),
      traces_(room.clock(), [this](std::string text) { room_.tell(view::Notice{std::move(text)}); }),
      services_{room,
                serial_ports,
                traces_,
                std::move(wake),
                [this](view::Event event) {
                    room_.tell(std::move(event));
                    services_.wake();
                },
                [this](const std::string& jack) { return plug_in(jack) != nullptr; }} {
    room.cable_station(site::WorkStation::ibm1130, std::nullopt);
    room.cable_station(site::WorkStation::system34, std::nullopt);
    for (const Attachment& attachment : room.options().attachments) {
        if (attachment.kind != Kind::file) {
            if (!make_room_for(attachment).empty()) {
                attachment.reject("that terminal is attached twice");
            }
            add(attachment);
        }
    }
    plug_remembered();
    if (room.options().on_screen) {
        plug_terminals();
        listen_to_terminals();
    }
    connect(&traffic_timer_, &QTimer::timeout, this, &Switchboard::show_traffic);
}

Switchboard::~Switchboard() = default;

void Switchboard::plug_remembered() {
    const std::size_t commanded = plugs_.size();
    for (const Attachment& remembered : room_.settings().plugs) {
        const auto in_the_way = [&](const std::unique_ptr<Plug>& each) {
            const Attachment& given = each->attachment();
            const bool same_way_out =
                given.kind == remembered.kind && given.device == remembered.device && given.port == remembered.port;
            return clash(given, remembered) ||
                   (same_way_out && remembered.kind != Kind::screen && remembered.kind != Kind::none) ||
                   (remembered.units.size() == 1 && std::ranges::count(given.units, remembered.units.front()) > 0);
        };
        const bool shown_nowhere = (remembered.terminal && !room_.options().on_screen) ||
                                   (remembered.station && !room_.has(*remembered.station));
        if (shown_nowhere || std::ranges::any_of(std::span(plugs_).first(commanded), in_the_way)) {
            continue;
        }
        make_room_for(remembered);
        add_or_complain(remembered);
    }
}

void Switchboard::add_or_complain(const Attachment& attachment) {
    try {
        add(attachment);
    } catch (const InputError& fault) {
        plugs_.push_back(std::make_unique<FailedPlug>(attachment, fault.what()));
        plugs_.back()->setParent(this);
        room_.tell(view::Notice{fault.what()});
    }
}

void Switchboard::plug_terminals() {
    for (const char* usual : usual_terminals) {
        const Attachment attachment = Attachment::parse(usual);
        const auto in_the_way = [&](const std::unique_ptr<Plug>& each) {
            return clash(each->attachment(), attachment) ||
                   std::ranges::count(each->attachment().units, attachment.units.front()) > 0;
        };
        if (std::ranges::none_of(plugs_, in_the_way) && suits(room_, attachment)) {
            add(attachment);
        }
    }
}

void Switchboard::listen_to_terminals() {
    for (const crje::LineOptions& line : room_.settings().terminal_lines) {
        taps_.emplace_back(room_, room_.socket(line.unit), traces_,
                           [this, unit = line.unit] { return room_.lines().has_terminal_on(unit); });
    }
    for (const rje::LineOptions& line : room_.settings().rje.lines) {
        taps_.emplace_back(room_, room_.socket(line.unit), traces_, [this, jack = line.unit.text()] {
            const Plug* plug = plug_in(jack);
            return plug != nullptr && plug->attachment().kind == Kind::screen;
        });
    }
}

std::vector<Terminus> Switchboard::termini(const Attachment& attachment) {
    if (attachment.terminal && !room_.options().on_screen) {
        attachment.reject("there are no on-screen terminals without the desktop");
    }
    if (attachment.station && !room_.has(*attachment.station)) {
        attachment.reject("that is for a work station; add --machine 1130 or --machine 34");
    }
    if (const site::Machines machines = room_.options().machines;
        !attachment.station && (machines == site::Machines::ibm1130 || machines == site::Machines::system34)) {
        attachment.reject("a work station's one line is called line");
    }
    std::vector<Terminus> all;
    try {
        const auto wire = [&](const std::string& jack, const site::LineSocket& socket) {
            all.push_back({jack, socket.end, wiring_for(attachment, socket)});
        };
        for (const UnitAddress unit : attachment.units) {
            wire(attachment.units.size() == 1 ? attachment.jack : unit.text(), room_.socket(unit));
        }
        if (attachment.units.empty()) {
            wire(attachment.jack, room_.lines().far_socket(*attachment.terminal, attachment.terminal_kind));
        } else if (attachment.kind == Kind::screen && !suits(room_, attachment)) {
            throw InputError(fmt::format("line {} is not set up for that kind of terminal", attachment.jack));
        }
    } catch (const InputError& fault) {
        attachment.reject(fault.what());
    }
    return all;
}

void Switchboard::add(const Attachment& attachment) {
    std::vector<Terminus> lines = termini(attachment);
    for (const Terminus& line : lines) {
        if (!attachment.monitor.empty()) {
            traces_.record(line.jack, attachment.monitor);
        }
    }
    std::unique_ptr<Plug> plug;
    if (attachment.kind == Kind::serial) {
        plug = std::make_unique<SerialPlug>(attachment, lines.front(), services_);
    } else if (attachment.kind == Kind::dial) {
        plug = std::make_unique<DialOut>(attachment, lines.front(), services_);
    } else if (attachment.kind == Kind::screen || attachment.kind == Kind::none) {
        plug = std::make_unique<ScreenPlug>(attachment, room_);
    } else {
        plug = std::make_unique<DialInGroup>(attachment, std::move(lines), services_);
    }
    if (attachment.units.empty()) {
        room_.lines().plug_outward(*attachment.terminal, attachment.terminal_kind);
    }
    plug->setParent(this);
    plugs_.push_back(std::move(plug));
    room_.lines().set_reachable(true);
}

std::vector<Attachment> Switchboard::make_room_for(const Attachment& attachment) {
    std::vector<Attachment> removed;
    std::erase_if(plugs_, [&](const std::unique_ptr<Plug>& each) {
        const bool goes = clash(each->attachment(), attachment);
        if (goes) {
            removed.push_back(each->attachment());
        }
        return goes;
    });
    for (const Attachment& gone : removed) {
        if (gone.terminal) {
            room_.lines().unplug(*gone.terminal);
        }
        if (gone.station) {
            room_.cable_station(*gone.station, std::nullopt);
        }
    }
    if (attachment.units.size() == 1) {
        for (const std::unique_ptr<Plug>& each : plugs_) {
            each->give_up(attachment.jack);
        }
        room_.lines().free_line(attachment.units.front());
    }
    return removed;
}

Plug* Switchboard::plug_in(const std::string& jack) const {
    const auto found =
        std::ranges::find(plugs_, jack, [](const std::unique_ptr<Plug>& each) { return each->attachment().jack; });
    return found == plugs_.end() ? nullptr : found->get();
}

bool Switchboard::service() {
    bool worked = false;
    for (const std::unique_ptr<Plug>& plug : plugs_) {
        worked = plug->service() || worked;
    }
    traces_.flush();
    return worked;
}

void Switchboard::apply(const view::PatchCommand& command) {
    const auto answer = [this](const auto& order) {
        try {
            if (std::string text = carry_out(order); !text.empty()) {
                room_.tell(view::PatchOutcome{order.jack, std::move(text)});
            }
        } catch (const Error& fault) {
            room_.tell(view::PatchOutcome{order.jack, fault.what(), true});
        }
        service();
        room_.tell(list());
    };
    std::visit(Overloaded{[this](const view::ReadPlugs&) { room_.tell(list()); },
                          [this](const view::WatchJack& order) { watch(order.jack); }, answer},
               command);
}

view::PlugList Switchboard::list() {
    view::PlugList all{.recorded_jacks = traces_.recorded_jacks()};
    for (const std::unique_ptr<Plug>& plug : plugs_) {
        if (const Attachment& attachment = plug->attachment(); attachment.kind != Kind::none) {
            plug->report(all.plugs.emplace_back(view::PlugEntry{attachment.jack, attachment.units, attachment.target}));
        }
    }
    for (const SerialAdapter& adapter : services_.serial_ports.list()) {
        all.ports.push_back(describe(adapter));
    }
    return all;
}

std::string Switchboard::carry_out(const view::PlugIn& order) {
    const Attachment wanted = Attachment::parse_plug(order.jack, order.target, "");
    termini(wanted);
    const std::vector<Attachment> replaced = make_room_for(wanted);
    // Only a line that usually has a terminal must be told to have none.
    const bool forgotten =
        wanted.kind == Kind::none && std::ranges::none_of(usual_terminals, [&](std::string_view usual) {
            return usual.starts_with(wanted.jack + '=');
        });
    std::vector<std::string> changes;
    changes.reserve(replaced.size() + 1);
    for (const Attachment& each : replaced) {
        changes.push_back(fmt::format("plugs.{}=", each.jack));
    }
    changes.push_back(fmt::format("plugs.{}={}", wanted.jack, forgotten ? "" : wanted.target));
    try {
        if (!forgotten) {
            add(wanted);
        }
    } catch (const InputError&) {
        for (const Attachment& each : replaced) {
            add_or_complain(each);
        }
        throw;
    }
    std::string text = wanted.kind == Kind::none ? fmt::format("{} is unplugged.", wanted.jack)
                                                 : fmt::format("{} is plugged into {}.", wanted.jack, wanted.target);
    try {
        site::change_settings(room_.folder(), changes);
    } catch (const Error& fault) {
        text += fmt::format(" This will not be remembered: {}", fault.what());
    }
    return text;
}

std::string Switchboard::carry_out(const view::Unplug& order) {
    return carry_out(view::PlugIn{order.jack, "none"});
}

std::string Switchboard::carry_out(const view::RecordJack& order) {
    traces_.record(order.jack, order.file);
    return order.file.empty() ? fmt::format("{} is no longer being recorded.", order.jack)
                              : fmt::format("{} is being recorded in {}.", order.jack, order.file);
}

std::string Switchboard::carry_out(const view::TestJack& order) {
    auto* plug = dynamic_cast<SerialPlug*>(plug_in(order.jack));
    if (plug == nullptr) {
        throw InputError(fmt::format("The tests are for serial ports, and {} is not plugged into one.", order.jack));
    }
    for (const view::LineEntry& line : room_.lines().list().lines) {
        if (line.unit.text() == order.jack && !line.userid.empty()) {
            throw InputError(fmt::format("{} is logged on there, and a test would end the session.", line.userid));
        }
    }
    plug->begin(order.test);
    return {};
}

void Switchboard::watch(const std::string& jack) {
    traces_.watch(jack);
    shown_lamps_.reset();
    jack.empty() ? traffic_timer_.stop() : traffic_timer_.start(std::chrono::milliseconds(50));
}

void Switchboard::show_traffic() {
    view::LineTraffic traffic = traces_.take_traffic();
    Plug* plug = plug_in(traffic.jack);
    if (const auto pins = plug == nullptr ? std::nullopt : plug->modem_signals()) {
        traffic.lamps = {true, pins->dtr, pins->rts, pins->dsr, pins->dcd, pins->cts, pins->ring};
    } else if (const line::End* end = end_of_jack(room_, traffic.jack)) {
        traffic.lamps = {.dtr = end->far_end_ready(), .dcd = end->carrier()};
    }
    if (std::exchange(shown_lamps_, traffic.lamps) != traffic.lamps || !traffic.entries.empty()) {
        services_.tell(std::move(traffic));
    }
}

} // namespace glasshouse::app
