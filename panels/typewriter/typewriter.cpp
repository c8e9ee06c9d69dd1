#include "panels/typewriter/typewriter.hpp"

#include "panels/face/panel.hpp"
#include "panels/sound/sounds.hpp"
#include "panels/typewriter/keyboard_paper.hpp"
#include "panels/typewriter/models.hpp"
#include "panels/typewriter/typed_text.hpp"

#include <QAbstractButton>
#include <QApplication>
#include <QKeyEvent>

namespace glasshouse::panels {

Typewriter::Typewriter(view::TypewriterModel model, QWidget* parent)
    : PaperPiece(design_of(model).title, design_of(model).panel, parent), design_(design_of(model)),
      keyboard_(new KeyboardPaper(design_.style, this)) {
    setObjectName("TYPEWRITER " + design_.number);
    setAcceptDrops(true);
    load_paper(keyboard_, design_.number);
    keyboard_->setAccessibleName(tr("Paper and keyboard of the %1").arg(windowTitle()));
    connect(keyboard_, &KeyboardPaper::typed, this, [this, model](const QString& struck) {
        Sounds::key_struck();
        report({}, false);
        emit command(view::TypeText{model, struck.toStdString()});
    });

    for (const TypewriterDesign::Key& key : design_.keys) {
        keys().part<QAbstractButton>(key.name).setFocusPolicy(Qt::TabFocus);
        wire_key(key.name, [this, model, &key] {
            keyboard_->setFocus();
            Sounds::key_struck();
            emit command(key.key ? view::Command(view::PressKey{model, *key.key}) : view::TypeText{model, "\n"});
        });
    }

    const auto paste = [this] { keyboard_->type(keys_or_refusal(keys_for_clipboard)); };
    move_after_copy(add_action("PASTE", tr("&Paste"), paste, QKeySequence::Paste));
    move_after_copy(add_action("TYPE FILE", tr("Type In a &File…"), [this] {
        ask_to_open(tr("Type In a File"), {}, [this](const QStringList& files) { type_files(files); });
    }));
}

view::TypewriterModel Typewriter::model() const {
    return design_.model;
}

void Typewriter::show_snapshot(const view::Snapshot& snapshot) {
    const auto state = std::ranges::find(snapshot.typewriters, model(), &view::TypewriterState::typewriter);
    show_state(state == snapshot.typewriters.end() ? view::TypewriterState{} : *state);
}

void Typewriter::show_event(const view::Event& event) {
    if (const auto* printed = std::get_if<view::Printed>(&event);
        printed != nullptr && printed->typewriter == model()) {
        print(*printed);
    }
}

void Typewriter::print(const view::Printed& printed) {
    const Mechanism mechanism = design_.style.mechanism;
    QString text = QString::fromStdString(printed.text);
    if (mechanism == Mechanism::teletype) {
        std::ranges::transform(text, text.begin(),
                               [](QChar key) { return key.unicode() < 0x80 ? key.toUpper() : key; });
    }
    Sounds::printed(this, mechanism, text);
    keyboard_->print(text, printed.keyed);
}

void Typewriter::show_state(const view::TypewriterState& state) {
    if (std::exchange(state_, state) != state) {
        for (const TypewriterDesign::Light& each : design_.lights) {
            light(each.name, state.*each.source);
        }
        const QString place = model() == view::TypewriterModel::console ? tr("%1 at %2") : tr("%1 on line %2");
        setWindowTitle(state.unit ? place.arg(design_.title, state.unit->text().c_str()) : design_.title);
    }
}

void Typewriter::type_files(const QStringList& files) {
    keyboard_->type(keys_or_refusal([&files] {
        QString struck;
        for (const QString& file : files) {
            struck += keys_for_file(file);
        }
        return struck;
    }));
}

void Typewriter::files_dropped(const QStringList& files, QPoint /*place*/) {
    type_files(files);
}

void Typewriter::keyPressEvent(QKeyEvent* event) {
    const auto key = std::ranges::find(design_.keys, event->keyCombination(), &TypewriterDesign::Key::shortcut);
    if (key != design_.keys.end() && event->key() != Qt::Key_unknown) {
        keys().part<QAbstractButton>(key->name).click();
    } else {
        PaperPiece::keyPressEvent(event);
    }
}

} // namespace glasshouse::panels
