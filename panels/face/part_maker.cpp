#include "panels/face/part_maker.hpp"

#include "engine/core/error.hpp"
#include "panels/face/description.hpp"
#include "panels/parts/knob.hpp"
#include "panels/parts/lamps/legend_lamp.hpp"
#include "panels/parts/lever.hpp"
#include "panels/parts/meters.hpp"
#include "panels/parts/push_button.hpp"
#include "panels/parts/roller.hpp"
#include "panels/parts/toggle.hpp"

#include <QToolTip>

#include <map>

namespace glasshouse::panels {
namespace {

Part* make_lamp(const Description& description, const Item& item, QWidget* panel) {
    const QString lens = item.text("colour", "clear lens");
    return new Lamp({description.colour(lens), description.colour(lens + " lit")}, panel);
}

Part* make_legend_lamp(const Description& description, const Item& item, QWidget* panel) {
    const QString lens = item.text("colour", "clear lens");
    return new LegendLamp(
        item.text("legend", "{}"), item.fields["tile"].toBool() ? LegendLamp::Face::tile : LegendLamp::Face::stencil,
        {description.colour(lens), description.colour(lens + " lit")}, item.size("cell", {14, 19}), panel);
}

Part* make_toggle(const Description& description, const Item& item, QWidget* panel) {
    return new Toggle(description.colour(item.text("colour", "white")), panel);
}

Part* make_opening(const Description& /*description*/, const Item& item, QWidget* panel) {
    return new Opening(item.size("window", {}), panel);
}

Part* make_button(const Description& description, const Item& item, QWidget* panel) {
    return new PushButton(item.text("legend", item.text("name", "{}")), description.colour(item.text("colour")),
                          item.size("cap", {36, 30}), panel);
}

Part* make_pull(const Description& description, const Item& item, QWidget* panel) {
    return new PullKnob(item.text("legend", item.text("name")), description.colour(item.text("colour")), panel);
}

Part* make_lever(const Description& description, const Item& item, QWidget* panel) {
    return new Lever(item.text("positions", item.text("legends", ",OFF,ON")).split(','),
                     description.colour(item.text("colour", "white")), item.fields["sprung"].toBool(), panel);
}

Part* make_knob(const Description& /*description*/, const Item& item, QWidget* panel) {
    QStringList names;
    QList<qreal> angles;
    for (const auto& entry : item.array("positions")) {
        const QJsonArray position = entry.toArray();
        names << position[0].toString().replace('|', ' ');
        angles << position[1].toDouble() * 30;
    }
    if (names.isEmpty()) {
        names << QString();
        angles << 0;
    }
    auto* knob = new Knob(names, angles, item.number("radius", 15), item.size("reach", {0, 0}), panel);
    knob->setMaximum(item.fields["last"].toInt(knob->maximum()));
    return knob;
}

Part* make_dial(const Description& description, const Item& item, QWidget* panel) {
    return new DigitDial(description.entries(item.text("digits")), panel);
}

/// `groups` are triples of first place, heading and list of cells.
RollerFace roller_face(const Description& description, const QJsonArray& groups, qreal centre) {
    RollerFace face;
    for (qsizetype group = 0; group + 2 < groups.size(); group += 3) {
        int place = groups[group].toInt();
        const QString heading = groups[group + 1].toString();
        const qreal left = description.place(place) - centre - description.pitch() / 2;
        for (const QString& entry : description.entries(groups[group + 2].toString())) {
            const QString legend = entry.section(':', 0, 0);
            const bool parity = legend == "P" || legend.startsWith("P|");
            const QString ground = parity ? "parity" : entry.section(':', 1);
            face.cells.push_back({static_cast<std::size_t>(place - 1), description.place(place) - centre, legend,
                                  ground.isEmpty() ? QColor() : description.colour(ground), parity});
            ++place;
        }
        if (!heading.isEmpty()) {
            face.headings.push_back({left, face.cells.back().x + description.pitch() / 2, heading});
        }
    }
    return face;
}

Part* make_roller(const Description& description, const Item& item, QWidget* panel) {
    std::vector<RollerFace> faces;
    for (const auto& groups : item.array("faces")) {
        faces.push_back(roller_face(description, groups.toArray(), item.at.x()));
    }
    // These entries begin with a position, a first place and a last place.
    const auto face_of = [&](const QJsonArray& entry) -> RollerFace& {
        const auto index = static_cast<std::size_t>(entry[0].toInt() - 1);
        if (index >= faces.size()) {
            throw Error(item.text("name").toStdString() + " has no position " + std::to_string(entry[0].toInt()));
        }
        return faces[index];
    };
    for (const auto& value : item.array("second lines")) {
        const QJsonArray line = value.toArray();
        const auto edge = [&](int column, qreal side) {
            return description.place(line[column].toInt()) - item.at.x() + side * description.pitch() / 2;
        };
        face_of(line).headings.push_back({edge(1, -1), edge(2, 1), line[3].toString(), 1,
                                          line.size() > 4 ? description.colour(line[4].toString()) : QColor()});
    }
    for (const auto& value : item.array("sources")) {
        const QJsonArray source = value.toArray();
        face_of(source).sources.push_back({static_cast<std::size_t>(source[1].toInt() - 1),
                                           static_cast<std::size_t>(source[2].toInt()), source[3].toString(),
                                           source.at(4).toString()});
    }
    return new RollerWindow(std::move(faces), item.size("window", {}), item.number("gap", 0), description.pitch(),
                            panel);
}

Part* make_roller_knob(const Description& description, const Item& item, QWidget* panel) {
    auto* window = panel->findChild<RollerWindow*>(item.text("turns"));
    if (window == nullptr) {
        throw Error("a knob turns \"" + item.text("turns").toStdString() + "\", which is not on the panel before it");
    }
    auto* knob = new RollerKnob(description.entries(item.text("positions")), panel);
    QObject::connect(knob, &Selector::valueChanged, window, &RollerWindow::show_face);
    return knob;
}

template <class Plain>
Part* make_plain(const Description& /*description*/, const Item& /*item*/, QWidget* panel) {
    return new Plain(panel);
}

void set_up_selector(Selector& selector, const Item& item) {
    selector.rest_at(item.fields["rest"].toInt(selector.value()));
    if (item.fields.contains("inert")) {
        selector.setRange(selector.value(), selector.value());
    }
    const auto explain = [&selector] { show_reading(selector, selector.position_name()); };
    QObject::connect(&selector, &Selector::valueChanged, &selector, explain);
    explain();
}

} // namespace

Part& make_part(const Description& description, const Item& item, QWidget& panel) {
    static const std::map<QString, Part* (*)(const Description&, const Item&, QWidget*)> makers{
        {"lamp", make_lamp},
        {"legend lamp", make_legend_lamp},
        {"toggle", make_toggle},
        {"opening", make_opening},
        {"button", make_button},
        {"pull", make_pull},
        {"lever", make_lever},
        {"knob", make_knob},
        {"dial", make_dial},
        {"roller", make_roller},
        {"roller knob", make_roller_knob},
        {"voltmeter", make_plain<Voltmeter>},
        {"hour meter", make_plain<HourMeter>},
        {"key lock", make_plain<KeyLock>}};
    const auto maker = makers.find(item.kind());
    if (maker == makers.end()) {
        throw Error("a panel has no kind of item called \"" + item.kind().toStdString() + '"');
    }
    Part& part = *maker->second(description, item, &panel);
    QWidget& widget = part.widget();
    const bool lamp = item.kind().endsWith("lamp");
    if (item.fields.contains("shifted")) {
        widget.setProperty("shifted", item.text("shifted"));
    }
    widget.setObjectName(item.text("name", "{}").replace('|', ' ') + (lamp ? " LAMP" : ""));
    widget.setAccessibleName(widget.objectName());
    if (item.fields.contains("inert")) {
        widget.setAccessibleDescription(
            item.text("inert") + (lamp ? " Not modelled, so it stays dark." : " Not modelled, so it does nothing."));
        widget.unsetCursor();
    } else {
        widget.setAccessibleDescription(item.text("tip"));
    }
    show_reading(widget, {});
    if (auto* selector = qobject_cast<Selector*>(&widget)) {
        set_up_selector(*selector, item);
    }
    return part;
}

void show_reading(QWidget& part, const QString& reading) {
    // The table keeps Qt from folding a tip into a narrow column.
    part.setToolTip("<table width='340'><tr><td><b>" + part.accessibleName().toHtmlEscaped() +
                    (reading.isEmpty() ? "" : "<br>" + reading.toHtmlEscaped()) + "</b><br>" +
                    part.accessibleDescription().toHtmlEscaped() + "</td></tr></table>");
    if (part.underMouse() && QToolTip::isVisible()) {
        QToolTip::showText(QCursor::pos(), part.toolTip(), &part);
    }
}

} // namespace glasshouse::panels
