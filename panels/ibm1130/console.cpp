#include "panels/ibm1130/console.hpp"

#include "panels/face/panel.hpp"
#include "panels/face/panel_view.hpp"
#include "panels/parts/lamps/lamp.hpp"
#include "panels/parts/selector.hpp"
#include "panels/sound/sounds.hpp"
#include "panels/typewriter/keyboard_paper.hpp"
#include "panels/typewriter/typed_text.hpp"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QKeyEvent>
#include <QVBoxLayout>

#include <span>

namespace glasshouse::panels {
namespace {

/// The paper's second ink is the red half of the ribbon.
constexpr PaperStyle console_paper_style{Mechanism::selectric, 120, 0xF8F5EA, 0x17161A, 0xB5201A};

} // namespace

Ibm1130Console::Ibm1130Console(QWidget* parent)
    : PaperPiece(tr("IBM 1130"), "panels/ibm1130/panel.json", parent, Computer::ibm1130),
      paper_(new KeyboardPaper(console_paper_style, this)) {
    setObjectName("CONSOLE 1130");
    load_paper(paper_, "1130");
    paper_->setAccessibleName(tr("Paper and keyboard of the 1130"));
    paper_->setMinimumSize(1, 1);
    auto* opening = new QVBoxLayout(&keys().part<QWidget>("1130 CONSOLE PRINTER"));
    opening->setContentsMargins({});
    opening->setSizeConstraint(QLayout::SetNoConstraint);
    layout()->removeWidget(paper_);
    opening->addWidget(paper_);

    PanelView& view = make_keys_the_face();
    const auto paste = [this] { paper_->type(keys_or_refusal(keys_for_clipboard)); };
    move_after_copy(add_action("PASTE", tr("&Paste"), paste, QKeySequence::Paste));
    add_separator();
    add_action("ZOOM IN", tr("Zoom &In"), [&view] { view.zoom_in(); });
    add_action("ZOOM OUT", tr("Zoom &Out"), [&view] { view.zoom_out(); });
    add_action("WHOLE PANEL", tr("&Whole Panel"), [&view] { view.show_whole(); });
    wire_controls();
    wire_switches();
    wire_keyboard();
    list_lamps();
}

QAbstractButton& Ibm1130Console::control(const QString& name) const {
    return keys().part<QAbstractButton>(own_name(name));
}

bool Ibm1130Console::emergency_pulled() const {
    return control("EMERGENCY PULL").isChecked();
}

void Ibm1130Console::wire_controls() {
    using enum view::Ibm1130Button;
    for (const auto& [name, button] :
         {std::pair("PROGRAM START", program_start), std::pair("PROGRAM STOP", program_stop),
          std::pair("IMM STOP", immediate_stop), std::pair("RESET", reset), std::pair("LOAD IAR", load_iar),
          std::pair("PROGRAM LOAD", program_load), std::pair("ALARM OFF", alarm_off)}) {
        wire_key(name, [this, pressed = button] {
            emit notice({});
            order({pressed});
        });
    }
    wire_key("POWER", [this] {
        if (emergency_pulled()) {
            control("POWER").setChecked(false);
            emit notice(tr("The 1130's EMERGENCY PULL is out: push it back in first."));
        } else {
            order({control("POWER").isChecked() ? power_on : power_off});
        }
    });
    wire_key("EMERGENCY PULL", [this] {
        if (emergency_pulled()) {
            control("POWER").setChecked(false);
            order({emergency_pull});
        }
    });
}

void Ibm1130Console::wire_switches() {
    const auto changed = [this] { order({switches()}); };
    connect(&keys().part<Selector>("1130 MODE"), &Selector::valueChanged, this, changed);
    connect(&control("CONSOLE/KEYBOARD"), &QAbstractButton::toggled, this, changed);
    connect(&control("LAMP TEST"), &QAbstractButton::pressed, this, changed);
    connect(&control("LAMP TEST"), &QAbstractButton::released, this, changed);
    for (const Part* entry : keys().row("entry")) {
        connect(qobject_cast<QAbstractButton*>(&entry->widget()), &QAbstractButton::toggled, this, changed);
    }
}

view::Ibm1130Switches Ibm1130Console::switches() const {
    unsigned entry = 0;
    for (const Part* each : keys().row("entry")) {
        entry = entry << 1U | (qobject_cast<QAbstractButton*>(&each->widget())->isChecked() ? 1U : 0U);
    }
    return {static_cast<view::Ibm1130Mode>(keys().part<Selector>("1130 MODE").value()),
            static_cast<std::uint16_t>(entry), control("CONSOLE/KEYBOARD").isChecked(), control("LAMP TEST").isDown()};
}

void Ibm1130Console::wire_keyboard() {
    connect(paper_, &KeyboardPaper::typed, this, [this](const QString& struck) {
        Sounds::key_struck();
        order({view::Ibm1130Typing{struck.toStdString()}});
    });
    using enum view::Ibm1130Key;
    for (const auto& [name, key] : {std::pair("INT REQ", interrupt_request), std::pair("EOF", end_of_field),
                                    std::pair("ERASE FIELD", erase_field), std::pair("BACKSPACE", backspace),
                                    std::pair("REST KB", restore_keyboard)}) {
        control(name).setFocusPolicy(Qt::TabFocus);
        wire_key(name, [this, struck = key] {
            paper_->setFocus();
            Sounds::key_struck();
            order({struck});
        });
    }
    control("NUMERIC").setCheckable(true);
    control("NUMERIC").setFocusPolicy(Qt::NoFocus);
    wire_key("NUMERIC", [this] { light("NUMERIC", control("NUMERIC").isChecked()); });
    for (const Part* part : keys().row("keys")) {
        auto* key = qobject_cast<QAbstractButton*>(&part->widget());
        key->setFocusPolicy(Qt::NoFocus);
        connect(key, &QAbstractButton::clicked, this, [this, key] {
            const QString plain = key == &control("KEY SPACE") ? " " : key->objectName().right(1);
            const QString shifted = key->property("shifted").toString();
            paper_->setFocus();
            paper_->type(control("NUMERIC").isChecked() && !shifted.isEmpty() ? shifted : plain);
        });
    }
}

void Ibm1130Console::list_lamps() {
    // A row with fewer lamps than bits lacks those at its left.
    const auto row = [this](const char* name, std::span<const view::LampShare> shares) {
        const std::vector<Part*> parts = keys().row(name);
        for (std::size_t place = 0; place < parts.size(); ++place) {
            lamps_.emplace_back(qobject_cast<Lamp*>(&parts[place]->widget()), &shares.last(parts.size())[place]);
        }
    };
    const auto one = [this](const QString& name, const view::LampShare& share) {
        lamps_.emplace_back(&keys().part<Lamp>(own_name(name) + " LAMP"), &share);
    };
    row("IAR", shares_.instruction_address);
    row("SAR", shares_.storage_address);
    row("SBR", shares_.storage_buffer);
    row("AFR", shares_.arithmetic_factor);
    row("ACC", shares_.accumulator);
    row("EXT", shares_.extension);
    row("clock", shares_.clock);
    row("cycle", shares_.cycle);
    row("parity", shares_.parity);
    row("control", shares_.control);
    row("adapter", shares_.adapter);
    row("OP", shares_.operation);
    row("TAG", shares_.tags);
    row("INDEX", shares_.index);
    row("LEVEL", shares_.interrupt_levels);
    row("COUNT", shares_.cycle_count);
    one("CYCLE X7", shares_.x7);
    one("STATE W", shares_.wait);
    one("CONDITION C", shares_.carry);
    one("CONDITION O", shares_.overflow);
    one("POWER ON", shares_.power);
    one("DISK UNLOCK", shares_.disk_unlock);
    one("FILE READY", shares_.file_ready);
    one("RUN", shares_.run);
    one("PARITY CHECK", shares_.parity_check);
    one("K B SELECT", shares_.keyboard_select);
    one("FORMS CHECK", shares_.forms_check);
    one("SPARE", shares_.lamp_test);
    for (int spare = 1; spare <= 8; ++spare) {
        one(QString("ENGINEER %1").arg(spare), shares_.lamp_test);
    }
}

void Ibm1130Console::show_snapshot(const view::Snapshot& snapshot) {
    static const view::Ibm1130State absent;
    const view::Ibm1130State& state = snapshot.ibm1130 ? *snapshot.ibm1130 : absent;
    if (std::exchange(alarm_, state.alarm) != state.alarm) {
        light("ALARM OFF", alarm_);
    }
    if (state.lamps == shares_) {
        return;
    }
    if ((state.lamps.power > 0) != (shares_.power > 0)) {
        control("POWER").setChecked(state.lamps.power > 0);
    }
    shares_ = state.lamps;
    for (const auto& [lamp, share] : lamps_) {
        lamp->set_share(*share);
    }
}

void Ibm1130Console::show_event(const view::Event& event) {
    if (const auto* typed = ibm1130_event<view::Ibm1130Typed>(event)) {
        const QString text = QString::fromStdString(typed->text);
        Sounds::printed(this, Mechanism::selectric, text);
        paper_->print(text, typed->red);
    }
}

void Ibm1130Console::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        control("INT REQ").click();
    } else if (event->key() == Qt::Key_Delete) {
        control("ERASE FIELD").click();
    } else if (const QString text = typeable(event->text());
               !text.isEmpty() && (event->modifiers() & (Qt::ControlModifier | Qt::AltModifier)) == 0) {
        // After a click on a control, the next key still types.
        paper_->setFocus();
        paper_->type(text);
    } else {
        PaperPiece::keyPressEvent(event);
    }
}

} // namespace glasshouse::panels
