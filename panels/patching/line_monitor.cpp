#include "panels/patching/line_monitor.hpp"

#include "panels/patching/traffic_log.hpp"
#include "panels/patching/wire_settings.hpp"

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QSaveFile>
#include <QToolBar>

namespace glasshouse::panels {

LineMonitor::LineMonitor()
    : MachinePiece(tr("Line monitor"), "panels/line-monitor.json", nullptr),
      jacks_(form_choice("MONITORED JACK", tr("Jack to watch"))), log_(new TrafficLog),
      caption_(make_caption("MODEM CAPTION")), sight_(*this, [this](bool in_sight) { follow_sight(in_sight); }) {
    setObjectName("LINE MONITOR");
    setFocusProxy(jacks_);
    make_actions();
    jacks_->setMinimumContentsLength(16);
    auto* tools = new QToolBar;
    tools->setAccessibleName(tr("Monitor commands"));
    tools->addWidget(jacks_);
    for (QAction* action : actions()) {
        tools->addAction(action);
        QWidget* button = tools->widgetForAction(action);
        button->setObjectName(action->objectName() + " BUTTON");
        button->setFocusPolicy(Qt::TabFocus);
    }
    add_widget(tools, 0);
    add_widget(log_, 1);
    add_widget(caption_, 0);
    caption_->hide();

    connect(jacks_, &QComboBox::activated, this, [this] { choose(jacks_->currentData().toString()); });
    transmit_glow_.setSingleShot(true);
    receive_glow_.setSingleShot(true);
    connect(&transmit_glow_, &QTimer::timeout, this, [this] { light("TRANSMIT LAMP", false); });
    connect(&receive_glow_, &QTimer::timeout, this, [this] { light("RECEIVE LAMP", false); });
}

void LineMonitor::make_actions() {
    pause_ = add_action("PAUSE TRAFFIC", tr("&Pause"), [this] {
        if (const std::size_t missed = std::exchange(missed_in_pause_, 0); missed > 0) {
            log_->remark(tr("%1 passed during the pause.").arg(missed));
        }
    });
    pause_->setCheckable(true);
    add_action("CLEAR TRAFFIC", tr("C&lear"), [this] { log_->wipe(); });
    add_action("COPY TRAFFIC", tr("&Copy"), [this] {
        log_->textCursor().hasSelection() ? log_->copy() : QApplication::clipboard()->setText(log_->toPlainText());
    })->setToolTip(tr("Copies what is selected, or else all."));
    add_action("SAVE TRAFFIC", tr("&Save…"), [this] {
        ask_to_save(tr("Save the Traffic"), {}, "traffic.txt", [this](const QString& file) { save_to(file); });
    });
    record_ = add_action("RECORD TRAFFIC", tr("&Record…"), [this] {
        const bool wanted = record_->isChecked();
        show_recording();
        if (wanted) {
            ask_to_save(tr("Add the Traffic to a File"), {}, QString("line-%1.txt").arg(source().c_str()),
                        [this](const QString& file) { record_to(file); })
                ->setOption(QFileDialog::DontConfirmOverwrite);
        } else {
            record_to({});
        }
    });
    record_->setCheckable(true);
    record_->setToolTip(tr("Adds every byte to a file, even while the monitor is paused or closed."));
}

void LineMonitor::save_to(const QString& file) {
    QSaveFile saved(file);
    const bool done =
        saved.open(QIODevice::WriteOnly) && saved.write((log_->toPlainText() + '\n').toUtf8()) >= 0 && saved.commit();
    report(done ? tr("The traffic is saved in %1.").arg(file)
                : tr("%1: it cannot be written: %2").arg(file, saved.errorString()),
           !done);
}

void LineMonitor::record_to(const QString& file) {
    awaited_ = source();
    emit command(view::PatchCommand(view::RecordJack{source(), host_name(file)}));
}

void LineMonitor::choose(const QString& jack) {
    chosen_ = jack;
    jacks_->setCurrentIndex(jacks_->findData(jack));
    show_recording();
    sight_.look();
}

std::string LineMonitor::source() const {
    for (const view::TypewriterState& each : typewriters_) {
        if (each.unit && view::terminal_named(chosen_.toStdString()) == each.typewriter) {
            return each.unit->text();
        }
    }
    return chosen_.toStdString();
}

void LineMonitor::follow_sight(bool in_sight) {
    if (!std::exchange(in_sight_, in_sight) && in_sight) {
        emit command(view::ReadLines{});
        emit command(view::PatchCommand(view::ReadPlugs{}));
    }
    watch(in_sight ? source() : std::string());
}

void LineMonitor::watch(const std::string& jack) {
    if (std::exchange(watched_, jack) == jack) {
        return;
    }
    show_lamps({});
    caption_->hide();
    show_recording();
    if (!jack.empty() && !log_->document()->isEmpty()) {
        log_->remark(tr("Watching %1 from here.").arg(jack.c_str()));
    }
    emit command(view::PatchCommand(view::WatchJack{jack}));
}

void LineMonitor::room_reopened() {
    watched_.clear();
    recorded_.clear();
    in_sight_ = false;
    show_recording();
    sight_.look();
}

void LineMonitor::show_snapshot(const view::Snapshot& snapshot) {
    if (!std::ranges::equal(snapshot.typewriters, typewriters_, {}, &view::TypewriterState::unit,
                            &view::TypewriterState::unit)) {
        typewriters_ = snapshot.typewriters;
        sight_.look();
    }
}

void LineMonitor::show_event(const view::Event& event) {
    const auto* outcome = patch_event<view::PatchOutcome>(event);
    if (const auto* traffic = patch_event<view::LineTraffic>(event); traffic != nullptr && traffic->jack == watched_) {
        show_traffic(*traffic);
    } else if (const auto* lines = std::get_if<view::LineList>(&event)) {
        const auto setup = [](const view::LineEntry& each) { return std::pair(each.unit, each.setup.type); };
        if (!std::ranges::equal(lines->lines, lines_.lines, {}, setup, setup)) {
            lines_ = *lines;
            list_jacks();
        }
    } else if (const auto* plugs = patch_event<view::PlugList>(event)) {
        recorded_ = plugs->recorded_jacks;
        show_recording();
    } else if (outcome != nullptr && outcome->jack == awaited_) {
        awaited_.clear();
        report(QString::fromStdString(outcome->text), outcome->refused);
    } else if (std::holds_alternative<view::Notice>(event) && !recorded_.empty()) {
        // It may be to say that a recording has failed.
        emit command(view::PatchCommand(view::ReadPlugs{}));
    }
}

void LineMonitor::list_jacks() {
    jacks_->clear();
    for (const Jack& jack : jacks_of(lines_, {}, {})) {
        jacks_->addItem(jack.title(), jack.name);
    }
    choose(jacks_->findData(chosen_) < 0 ? jacks_->itemData(1).toString() : chosen_);
}

void LineMonitor::show_traffic(const view::LineTraffic& traffic) {
    show_lamps(traffic.lamps);
    caption_->setText(tr("No modem signals here: DTR shows that the computer is ready, and DCD a call."));
    caption_->setVisible(!traffic.lamps.wired);
    const bool we_are_the_terminal = view::terminal_named(watched_).has_value();
    for (const bool ours : {true, false}) {
        if (std::ranges::any_of(traffic.entries, [&](const view::TrafficEntry& entry) {
                return (entry.from_terminal == we_are_the_terminal) == ours && !entry.meaning.starts_with("DTR");
            })) {
            light(ours ? "TRANSMIT LAMP" : "RECEIVE LAMP", true);
            (ours ? transmit_glow_ : receive_glow_).start(std::chrono::milliseconds(120));
        }
    }
    if (pause_->isChecked()) {
        missed_in_pause_ += traffic.skipped + traffic.entries.size();
        return;
    }
    if (traffic.skipped > 0) {
        log_->remark(tr("%1 passed too fast to show.").arg(traffic.skipped));
    }
    if (!traffic.entries.empty()) {
        log_->add(traffic.entries);
    }
}

void LineMonitor::show_lamps(const view::ModemLamps& lamps) {
    light("DTR LAMP", lamps.dtr);
    light("RTS LAMP", lamps.rts);
    light("DSR LAMP", lamps.dsr);
    light("DCD LAMP", lamps.dcd);
    light("CTS LAMP", lamps.cts);
    light("RI LAMP", lamps.ring);
}

void LineMonitor::show_recording() {
    const bool recording = std::ranges::count(recorded_, source()) > 0;
    record_->setChecked(recording);
    record_->setText(recording ? tr("Stop &Recording") : tr("&Record…"));
}

} // namespace glasshouse::panels
