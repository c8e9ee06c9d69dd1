#include "panels/patching/jack_field.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"
#include "panels/patching/target.hpp"

#include <QAbstractButton>
#include <QPainter>

#include <algorithm>

namespace glasshouse::panels {
namespace {

constexpr qreal field_width = 380;
constexpr qreal strip_margin = 8;
constexpr qreal jacks_width = 352;
constexpr qreal name_plate_height = 34;
constexpr qreal strip_heading = 18;
constexpr std::size_t most_full_size_jacks = 32;

QColor cord_colour(const QString& scheme) {
    static const std::map<QString, QRgb> colours{
        {"serial", 0xC8372A}, {"telnet", 0x2F9A5A}, {"tcp", 0x3A82CC}, {"dial", 0xE0A92C}};
    return colours.contains(scheme) ? colours.at(scheme) : 0xB9B2A0;
}

QString socket_legend(const view::PlugEntry& plug) {
    const PlugTarget target = PlugTarget::parse(plug.target);
    const QString place = target.listens() && target.host().isEmpty() ? "port " + target.place : target.place;
    return QString("%1  %2|%3")
        .arg(target.scheme.toUpper(), QString::fromStdString(plug.jack).toUpper(),
             place.section('/', -1).right(30).replace('|', ' '));
}

/// Whether it has a plug to itself, or shares one, that leads out of the room.
bool leads_outside(const Jack& jack) {
    return jack.plug && !jack.plug->target.starts_with("screen:");
}

/// Clear, so that the cords can hang in front of the jacks.
class CordLayer : public QWidget {
public:
    CordLayer(JackField* field, const QTransform& to_pixels) : QWidget(field), field_(field), to_pixels_(to_pixels) {
        setAttribute(Qt::WA_TransparentForMouseEvents);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        // A cord is faint where it crosses a card, so that every card can be read.
        for (const bool over_cards : {false, true}) {
            painter.resetTransform();
            painter.setClipRegion(over_cards ? field_->cards() : QRegion(rect()) - field_->cards());
            painter.setOpacity(over_cards ? 0.1 : 1);
            painter.setTransform(to_pixels_);
            for (const Cord& cord : field_->cords()) {
                paint_cord(painter, cord);
            }
        }
    }

private:
    const JackField* field_;
    const QTransform& to_pixels_;
};

} // namespace

/// An upright cell has its lamp and card above the jack; a wide one has them beside it.
class JackButton : public QAbstractButton {
public:
    explicit JackButton(QWidget* parent) : QAbstractButton(parent) {
        setCursor(Qt::PointingHandCursor);
        setAttribute(Qt::WA_Hover);
    }

    bool upright() const { return cell.height() > cell.width(); }
    qreal size_of_jack() const { return upright() ? std::min(1.0, cell.width() / 29) : 1; }
    QPointF hole() const {
        return upright() ? QPointF(cell.center().x(), cell.bottom() - 15 * size_of_jack())
                         : QPointF(cell.left() + 15, cell.center().y());
    }
    QRectF card() const {
        if (upright()) {
            return {cell.left(), cell.top() + 19 * size_of_jack(), cell.width(), 13 * size_of_jack()};
        }
        const qreal half = light ? 7 : 12;
        return {cell.left() + 29, cell.center().y() - half, cell.width() - (light ? 48 : 34), 2 * half};
    }

    QRectF cell;
    QTransform to_pixels;
    QString legend;
    std::optional<Jack::Light> light;
    QColor range; ///< of the bar that joins the jacks of a range
    bool wanted = true;

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setTransform(to_pixels * QTransform::fromTranslate(-x(), -y()));
        const qreal size = size_of_jack();
        if (range.isValid()) {
            painter.fillRect(QRectF(cell.left() - 1, hole().y() - 2.5, cell.width() + 2, 5), range);
        }
        const QPointF lamp = upright() ? QPointF(cell.center().x(), cell.top() + 10 * size)
                                       : QPointF(cell.right() - 10, cell.center().y());
        paint_designation(painter, card(), legend, light ? 8 * size : 6.5);
        const auto paint_at = [&](QPointF centre, const auto& paint) {
            painter.save();
            painter.translate(centre);
            painter.scale(size, size);
            paint();
            painter.restore();
        };
        paint_at(hole(), [&] { paint_jack(painter, {}); });
        if (light) {
            paint_at(lamp, [&] { paint_jack_lamp(painter, {}, light.value_or(Jack::Light::dark)); });
        }
        if (isChecked() || hasFocus() || underMouse()) {
            painter.setBrush(shine(20));
            painter.setPen(isChecked() ? QPen(QColor(0xFFB53D), hasFocus() ? 2.4 : 1.6) : QPen(shine(110), 1));
            painter.drawRoundedRect(cell.adjusted(1.4, 1.4, -1.4, -1.4), 3, 3);
        }
    }
};

JackField::JackField() : cord_layer_(new CordLayer(this, to_pixels_)) {
    setObjectName("JACK FIELD");
    setAccessibleName(tr("Jack field"));
    setAttribute(Qt::WA_OpaquePaintEvent);
}

JackButton& JackField::button(const QString& name, const QString& jack) {
    JackButton*& found = buttons_[name];
    if (found == nullptr) {
        found = new JackButton(this);
        found->setObjectName(name);
        found->setCheckable(name.startsWith("JACK"));
        found->setAutoExclusive(found->isCheckable());
        connect(found, &QAbstractButton::clicked, this, [this, jack] { emit chosen(jack); });
        found->show();
        cord_layer_->raise();
    }
    found->wanted = true;
    return *found;
}

QWidget* JackField::mark(const QString& jack) {
    const auto found = buttons_.find("JACK " + jack);
    if (found == buttons_.end()) {
        return nullptr;
    }
    found->second->setChecked(true);
    return found->second;
}

void JackField::show_jacks(const std::vector<Jack>& jacks) {
    jacks_ = jacks;
    arrange();
}

void JackField::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void JackField::arrange() {
    const qreal scale = std::min(width() / field_width, 1.6);
    to_pixels_ = QTransform(scale, 0, 0, scale, (width() - field_width * scale) / 2, 0);
    for (const auto& [name, each] : buttons_) {
        each->wanted = false;
    }
    std::map<Jack::Kind, std::vector<JackButton*>> rows;
    std::vector<JackButton*> synchronous;
    std::vector<JackButton*> sockets;
    for (const Jack& jack : jacks_) {
        JackButton& each = button("JACK " + jack.name, jack.name);
        each.legend = jack.legend();
        each.light = jack.light;
        const bool in_range = jack.plug && jack.plug->units.size() > 1;
        each.range = in_range ? cord_colour(PlugTarget::parse(jack.plug->target).scheme) : QColor();
        each.setAccessibleName(jack.title());
        each.setAccessibleDescription(jack.state());
        each.setToolTip("<p><b>" + jack.title().toHtmlEscaped() + "</b><br>" + jack.state().toHtmlEscaped());
        (jack.synchronous() ? synchronous : rows[jack.kind == Jack::Kind::console ? Jack::Kind::line : jack.kind])
            .push_back(&each);
        if (jack.plug && leads_outside(jack)) {
            const QString name = QString::fromStdString(jack.plug->jack);
            JackButton& socket = button("SOCKET " + name, name.section('-', 0, 0));
            socket.legend = socket_legend(*jack.plug);
            socket.setAccessibleName(QString::fromStdString(jack.plug->target));
            if (std::ranges::count(sockets, &socket) == 0) {
                sockets.push_back(&socket);
            }
        }
    }
    std::erase_if(buttons_, [](const auto& each) {
        const bool gone = !each.second->wanted;
        if (gone) {
            delete each.second;
        }
        return gone;
    });

    strips_.clear();
    cards_ = {};
    add_strip(tr("CONSOLE AND LEASED LINES"), rows[Jack::Kind::line], 8, 62);
    add_strip(tr("ON-SCREEN TERMINALS"), rows[Jack::Kind::terminal], 4, 32);
    if (!synchronous.empty()) {
        add_strip(tr("SYNCHRONOUS LINES AND WORK STATIONS"), synchronous, 6, 32);
    }
    // A great many dial lines come last, so that the sockets stay in sight.
    const std::vector<JackButton*>& dial_lines = rows[Jack::Kind::dial_line];
    const bool many = dial_lines.size() > most_full_size_jacks;
    if (!many && !dial_lines.empty()) {
        add_strip(tr("DIAL LINES"), dial_lines, 8, 62);
    }
    add_strip(tr("PORTS AND NETWORK"), sockets, 2, 36);
    if (many) {
        add_strip(tr("DIAL LINES"), dial_lines, 16, 48);
    }
    hang_cords();
    setMinimumHeight(qRound((strips_.back().box.bottom() + 28) * scale));
    cord_layer_->setGeometry(rect());
    update();
}

void JackField::add_strip(const QString& name, const std::vector<JackButton*>& buttons, int columns, qreal row_height) {
    const qreal top = strips_.empty() ? name_plate_height + strip_margin : strips_.back().box.bottom() + strip_margin;
    const QSizeF cell(jacks_width / columns, row_height);
    int place = 0;
    for (JackButton* each : buttons) {
        const auto [row, column] = std::div(place++, columns);
        each->cell = {{(field_width - jacks_width) / 2 + column * cell.width(), top + strip_heading + row * row_height},
                      cell};
        each->to_pixels = to_pixels_;
        cards_ += to_pixels_.mapRect(each->card()).toRect();
        const QRectF pixels = to_pixels_.mapRect(each->cell);
        each->setGeometry(QRect(pixels.topLeft().toPoint(), pixels.bottomRight().toPoint() - QPoint(1, 1)));
    }
    const int rows = std::max(1, (place + columns - 1) / columns);
    strips_.push_back(
        {name, {strip_margin, top, field_width - 2 * strip_margin, strip_heading + rows * row_height + 6}});
}

void JackField::hang_cords() {
    cords_.clear();
    const auto hang = [this](const QString& from, const QString& to, const QString& scheme) {
        if (buttons_.contains(from) && buttons_.contains(to)) {
            const JackButton& start = *buttons_.at(from);
            cords_.push_back({start.hole(), buttons_.at(to)->hole(), cord_colour(scheme), start.size_of_jack()});
        }
    };
    QStringList corded;
    for (const Jack& jack : jacks_) {
        const QString plug = jack.plug ? QString::fromStdString(jack.plug->jack) : jack.line;
        if (jack.plug && leads_outside(jack) && !corded.contains(plug)) {
            corded << plug;
            hang("JACK " + jack.name, "SOCKET " + plug, PlugTarget::parse(jack.plug->target).scheme);
        } else if (jack.kind == Jack::Kind::terminal) {
            hang("JACK " + plug, "JACK " + jack.name, "screen");
        }
    }
}

void JackField::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), linear({}, QPointF(width(), height()), {{0, QColor(0x3F79B0)}, {1, QColor(0x214C78)}}));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setTransform(to_pixels_);
    const QRectF plate(strip_margin, strip_margin, field_width - 2 * strip_margin, name_plate_height - strip_margin);
    paint_box_shadow(painter, plate.translated(1, 2), 2.5, 150);
    painter.fillRect(plate,
                     linear(plate.topLeft(), plate.bottomLeft(), {{0, QColor(0xEAE8E1)}, {1, QColor(0xB9B7AF)}}));
    paint_bevel(painter, plate, 0.9, 120);
    Lettering{.height = 12, .display = true}.print(painter, {plate.left() + 32, plate.center().y()}, "2703");
    qreal left = 168;
    for (const auto& [light, word] :
         {std::pair(Jack::Light::on_line, tr("ON LINE")), std::pair(Jack::Light::testing, tr("TEST")),
          std::pair(Jack::Light::fault, tr("FAULT"))}) {
        // Dots of paint, and not lamps: they are the key to the lamps' colours.
        paint_disc(painter, {left, plate.center().y()}, 3, colour_of(light).darker(125));
        Lettering{.height = 6, .align = Qt::AlignLeft | Qt::AlignVCenter}.print(painter, {left + 7, plate.center().y()},
                                                                                word);
        left += 70;
    }
    for (const Strip& strip : strips_) {
        paint_jack_strip(painter, strip.box, strip.name);
    }
}

} // namespace glasshouse::panels
