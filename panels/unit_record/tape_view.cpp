#include "panels/unit_record/tape_view.hpp"

#include "panels/unit_record/tape_drive_button.hpp"

#include <QEvent>
#include <QFileDialog>
#include <QHBoxLayout>

namespace glasshouse::panels {
namespace {

constexpr unsigned first_tape_unit = 0x180;
constexpr unsigned tape_units = 5;

QString tape_filter() {
    return TapeView::tr("Tapes (*.tap *.aws *.TAP *.AWS)");
}

} // namespace

TapeView::TapeView(QWidget* parent) : MachinePiece(tr("2400 tapes"), "panels/2400.json", parent) {
    setObjectName("TAPES 2400");
    setAcceptDrops(true);
    auto* row = new QWidget(this);
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (unsigned index = 0; index < tape_units; ++index) {
        layout->addWidget(drives_.emplace_back(new TapeDriveButton(UnitAddress(first_tape_unit + index), row)), 1);
        drives_.back()->installEventFilter(this);
    }
    drives_.front()->setChecked(true);
    setFocusProxy(drives_.front());
    add_widget(row, 1);

    offer("MOUNT TAPE", tr("&Mount a Tape, Ring Out…"), [this] { ask_to_mount(false); });
    add_action("MOUNT TAPE RING IN", tr("Mount a Tape, Ring &In…"), [this] { ask_to_mount(true); });
    offer("BLANK TAPE", tr("Mount a New &Blank Tape…"), [this] {
        ask_to_save(tr("Name the Blank Tape"), tape_filter(), "scratch.aws", [this](const QString& file) {
            mount_blank(file);
        })->setOption(QFileDialog::DontConfirmOverwrite);
    });
    add_separator();
    offer("TAPE RING", tr("Put In or Take Out the Rin&g"), [this] {
        if (require_tape()) {
            send(view::MountTape{chosen().unit, chosen().file, !chosen().ring});
        }
    });
    offer("LOAD REWIND", tr("&Rewind"), [this] { send(view::RewindTape{chosen().unit}); });
    offer("UNLOAD TAPE", tr("&Unload"), [this] { send(view::UnloadTape{chosen().unit}); });
    offer("COPY TAPE", tr("&Save a Copy…"), [this] {
        if (require_tape()) {
            ask_to_save(tr("Save a Copy of the Tape"), tape_filter(),
                        "copy-of-" + QFileInfo(shown_name(chosen().file)).fileName(),
                        [this](const QString& file) { save_copy(file); });
        }
    });
}

void TapeView::offer(const QString& key, const QString& text, const std::function<void()>& work) {
    add_action(key + " ACTION", text, work);
    wire_key(key, work);
}

const view::TapeState& TapeView::chosen() const {
    return (*std::ranges::find_if(drives_, &TapeDriveButton::isChecked))->state();
}

bool TapeView::require_tape() {
    if (!chosen().mounted) {
        report(tr("There is no tape on drive %1.").arg(QString::fromStdString(chosen().unit.text())), true);
    }
    return chosen().mounted;
}

void TapeView::ask_to_mount(bool ring) {
    ask_to_open(tr("Mount a Tape on %1").arg(QString::fromStdString(chosen().unit.text())), tape_filter(),
                [this, ring](const QStringList& files) { mount(files.value(0), ring); });
}

void TapeView::mount(const QString& file, bool ring) {
    send(view::MountTape{chosen().unit, host_name(file), ring});
}

void TapeView::mount_blank(const QString& file) {
    send(view::MountTape{chosen().unit, host_name(file), true, true});
}

void TapeView::save_copy(const QString& file) {
    send(view::CopyTape{chosen().unit, host_name(file)});
}

void TapeView::files_dropped(const QStringList& files, QPoint place) {
    if (files.size() > 1) {
        report(tr("A drive takes one tape at a time."), true);
        return;
    }
    if (auto* drive = qobject_cast<TapeDriveButton*>(childAt(place))) {
        drive->setChecked(true);
    }
    mount(files.front(), false);
}

/// A drive's context menu is for that drive.
bool TapeView::eventFilter(QObject* watched, QEvent* event) {
    if (auto* drive = qobject_cast<TapeDriveButton*>(watched);
        drive != nullptr && event->type() == QEvent::ContextMenu) {
        drive->setChecked(true);
    }
    return MachinePiece::eventFilter(watched, event);
}

void TapeView::show_snapshot(const view::Snapshot& snapshot) {
    const std::vector<view::TapeState>& tapes = snapshot.unit_record.tapes;
    for (TapeDriveButton* drive : drives_) {
        const UnitAddress unit = drive->state().unit;
        const auto found = std::ranges::find(tapes, unit, &view::TapeState::unit);
        drive->show_state(found == tapes.end() ? view::TapeState{unit} : *found, snapshot.unit_record.powered);
    }
}

void TapeView::show_event(const view::Event& event) {
    show_report(event, view::UnitRecordMachine::tapes);
}

} // namespace glasshouse::panels
