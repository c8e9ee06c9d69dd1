#include "panels/system34/display_station.hpp"

#include "engine/core/error.hpp"
#include "panels/sound/sounds.hpp"
#include "panels/system34/screen.hpp"
#include "panels/typewriter/typed_text.hpp"

#include <QApplication>
#include <QClipboard>
#include <QFileDialog>

namespace glasshouse::panels {

DisplayStation::DisplayStation(QWidget* parent)
    : MachinePiece(tr("IBM System/34"), "panels/system34/display.json", parent, Computer::system34),
      screen_(new DisplayScreen(this)) {
    setObjectName("DISPLAY 34");
    setAcceptDrops(true);
    setFocusProxy(screen_);
    add_widget(screen_, 1);
    connect(screen_, &DisplayScreen::entered, this, &DisplayStation::order);

    const auto key = [this](const QString& name, const std::function<void()>& work) {
        wire_key(name, [this, work] {
            work();
            screen_->setFocus();
        });
    };
    key("POWER ON", [this] { order({view::System34Key::power_on}); });
    key("POWER OFF", [this] { order({view::System34Key::power_off}); });
    key("CMD 1", [this] { screen_->enter(true); });
    key("CANCEL", [this] { order({view::System34Key::cancel_program}); });
    key("SAMPLE JOB", [this] { order({view::LoadSample{"samples/system34/REMOTE.txt"}}); });
    key("SEND DECK", [this] { choose_decks(); });
    add_actions();
}

void DisplayStation::add_actions() {
    add_action(
        "COPY", tr("&Copy the Messages"), [this] { QApplication::clipboard()->setText(screen_->messages()); },
        QKeySequence::Copy);
    add_action(
        "PASTE", tr("&Paste"), [this] { paste(); }, QKeySequence::Paste);
    add_separator();
    add_action("DECKS", tr("&Send Decks…"), [this] { choose_decks(); });
    add_action("IMPORT FILE", tr("Put a &File on the Disk…"), [this] { choose_import(false); });
    add_action("IMPORT MEMBER", tr("Put a &Member in the Library…"), [this] { choose_import(true); });
}

void DisplayStation::paste() {
    try {
        screen_->type(keys_for_clipboard());
    } catch (const InputError& fault) {
        report(QString::fromUtf8(fault.what()), true);
    }
}

void DisplayStation::choose_decks() {
    ask_to_open(tr("Send Decks"), {}, [this](const QStringList& files) {
        files_dropped(files, {});
    })->setFileMode(QFileDialog::ExistingFiles);
}

void DisplayStation::choose_import(bool member) {
    ask_to_open(tr("Copy to the System/34"), {}, [this, member](const QStringList& files) {
        order({view::System34Import{host_name(files.value(0)), QFileInfo(files.value(0)).baseName().toStdString(),
                                    member}});
    });
}

void DisplayStation::files_dropped(const QStringList& files, QPoint /*place*/) {
    view::LoadDecks decks;
    std::ranges::transform(files, std::back_inserter(decks.files), host_name);
    order({decks});
}

void DisplayStation::show_snapshot(const view::Snapshot& snapshot) {
    const view::System34State state = snapshot.system34.value_or(view::System34State{});
    if (state == state_) {
        return;
    }
    if (state.alarms > state_.alarms && Sounds::enabled()) {
        QApplication::beep();
    }
    state_ = state;
    screen_->show_state(state);
    light("POWER LAMP", state.powered);
    light("DTR LAMP", state.terminal_ready);
    light("DSR LAMP", state.carrier);
    light("SEND LAMP", state.sending);
    light("RECEIVE LAMP", state.receiving);
}

void DisplayStation::show_event(const view::Event& event) {
    if (const auto* line = system34_event<view::System34Shown>(event)) {
        screen_->roll(QString::fromStdString(line->text));
    } else if (const auto* told = system34_event<view::UnitRecordReport>(event)) {
        report(QString::fromStdString(told->text), told->refused);
    }
}

} // namespace glasshouse::panels
