#include "panels/patching/jacks.hpp"

#include "panels/patching/target.hpp"

#include <QObject>

#include <algorithm>

namespace glasshouse::panels {
namespace {

using Light = Jack::Light;
using PlugState = view::PlugEntry::State;

constexpr UnitAddress console_jack{0x01F};
constexpr UnitAddress first_dial_jack{0x040};

Light light_of(PlugState state) {
    constexpr std::array lights{Light::dark, Light::on_line, Light::testing, Light::fault};
    return lights.at(static_cast<std::size_t>(state));
}

Jack line_jack(const view::LineEntry& line, Jack::Kind kind, const std::vector<view::PlugEntry>& plugs) {
    Jack jack{.name = QString::fromStdString(line.unit.text()),
              .kind = kind,
              .type = QString::fromStdString(line.setup.type),
              .userid = QString::fromStdString(line.userid),
              .multileaving = line.multileaving};
    for (const view::PlugEntry& plug : plugs) {
        if (std::ranges::count(plug.units, line.unit) > 0 && (!jack.plug || plug.units.size() == 1)) {
            jack.plug = plug;
        }
    }
    if (jack.plug && (jack.plug->units.size() == 1 || jack.plug->state == PlugState::fault)) {
        jack.light = light_of(jack.plug->state);
    } else if (jack.plug && jack.plug->state == PlugState::connected &&
               line.service >= view::LineEntry::Service::calling) {
        // A range has one state for all its lines, so only a session tells which of them has the call.
        jack.light = Light::on_line;
    }
    return jack;
}

Jack terminal_jack(const std::string& name, const std::vector<view::PlugEntry>& plugs) {
    Jack jack{.name = QString::fromStdString(name), .kind = Jack::Kind::terminal};
    jack.type = name == "teletype" ? "ascii" : jack.name;
    for (const view::PlugEntry& plug : plugs) {
        const PlugTarget target = PlugTarget::parse(plug.target);
        if (plug.jack == name || (target.scheme == "screen" && target.place == jack.name)) {
            jack.plug = plug;
            jack.light = light_of(plug.state);
        }
    }
    return jack;
}

/// Its own plug, or that of the line that it is cabled to.
Jack station_jack(bool system34, const std::vector<view::PlugEntry>& plugs) {
    Jack jack{
        .name = system34 ? "line34" : "line", .kind = Jack::Kind::terminal, .type = "bsc", .multileaving = system34};
    for (const view::PlugEntry& plug : plugs) {
        if (plug.jack == jack.name.toStdString() || plug.target == "screen:" + jack.terminal().toStdString()) {
            jack.plug = plug;
            jack.light = light_of(plug.state);
        }
    }
    return jack;
}

} // namespace

std::vector<Jack> jacks_of(const view::LineList& lines, const std::vector<view::PlugEntry>& plugs,
                           const std::vector<view::TypewriterState>& typewriters) {
    std::vector<Jack> jacks{line_jack({console_jack}, Jack::Kind::console, plugs)};
    for (const view::LineEntry& line : lines.lines) {
        jacks.push_back(line_jack(line, line.unit < first_dial_jack ? Jack::Kind::line : Jack::Kind::dial_line, plugs));
    }
    for (const auto& [name, model] : view::terminal_names) {
        Jack terminal = terminal_jack(std::string(name), plugs);
        const auto state = std::ranges::find(typewriters, model, &view::TypewriterState::typewriter);
        if (state != typewriters.end() && state->unit) {
            terminal.line = QString::fromStdString(state->unit.value_or(UnitAddress()).text());
            const auto line = std::ranges::find(jacks, terminal.line, &Jack::name);
            if (state->connected && line != jacks.end()) {
                terminal.light = line->light = Light::on_line;
            }
        }
        jacks.push_back(terminal);
    }
    if (std::ranges::any_of(jacks, &Jack::synchronous)) {
        jacks.push_back(station_jack(false, plugs));
    }
    if (std::ranges::any_of(jacks, &Jack::multileaving)) {
        jacks.push_back(station_jack(true, plugs));
    }
    return jacks;
}

const Jack* jack_named(const std::vector<Jack>& jacks, const QString& name) {
    const auto found = std::ranges::find(jacks, name, &Jack::name);
    return found == jacks.end() ? nullptr : &*found;
}

QString Jack::terminal() const {
    if (synchronous()) {
        return multileaving ? "34" : "1130";
    }
    return typewriter() ? type : "teletype";
}

QString Jack::legend() const {
    if (kind != Kind::terminal) {
        return name;
    }
    return name == "teletype" ? "TTY" : terminal();
}

QString Jack::title() const {
    if (synchronous() && is_line()) {
        return (multileaving ? QObject::tr("Line %1, MULTI-LEAVING") : QObject::tr("Line %1, binary synchronous"))
            .arg(name);
    }
    if (synchronous()) {
        return multileaving ? QObject::tr("The System/34's adapter") : QObject::tr("The 1130's adapter");
    }
    if (kind == Kind::console) {
        return QObject::tr("Console %1").arg(name);
    }
    if (kind == Kind::terminal) {
        return QObject::tr("On-screen %1").arg(typewriter() ? name : QObject::tr("Teletype"));
    }
    return QObject::tr("Line %1, for %2").arg(name, typewriter() ? QObject::tr("a %1").arg(type) : "ASCII");
}

QString Jack::state() const {
    QString text = QObject::tr("Nothing is plugged in.");
    if (plug) {
        text = QString("%1 → %2. %3").arg(plug->jack.c_str(), plug->target.c_str(), plug->status.c_str()).trimmed();
    } else if (!line.isEmpty()) {
        text = QObject::tr("It has dialled line %1.").arg(line);
    } else if (name == "teletype") {
        text = QObject::tr("With no plug, its ORIG key dials a free line.");
    } else if (light == Light::on_line) {
        text = QObject::tr("The on-screen Teletype has dialled it.");
    }
    return userid.isEmpty() ? text : QObject::tr("%1 %2 is logged on.").arg(text, userid);
}

} // namespace glasshouse::panels
