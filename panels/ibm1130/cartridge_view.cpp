#include "panels/ibm1130/cartridge_view.hpp"

#include "panels/ibm1130/cartridge_art.hpp"
#include "panels/office/forms.hpp"
#include "panels/packs/pack_map.hpp"
#include "panels/paper/machine_piece.hpp"

#include <QAction>
#include <QFileDialog>
#include <QFontDatabase>
#include <QGridLayout>
#include <QLabel>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QSpinBox>
#include <QToolBar>

namespace glasshouse::panels {
namespace {

constexpr unsigned sectors_in_track = 4;
constexpr std::size_t words_in_row = 8;

QString sector_text(const Bytes& bytes) {
    QString text;
    for (std::size_t word = 0; word < bytes.size() / 2; ++word) {
        if (word % words_in_row == 0) {
            text += QString("\n%1 ").arg(word, 3);
        }
        text += QString(" %1").arg(bytes[2 * word] * 256 + bytes[2 * word + 1], 4, 16, QChar('0')).toUpper();
    }
    return text.mid(1);
}

} // namespace

CartridgeView::CartridgeView()
    : tools_(new QToolBar), picture_(new CartridgePicture(flashes_)), map_(new PackMap(flashes_)),
      sector_(new QSpinBox), place_(plain_label("cartridge_place")), words_(new QPlainTextEdit),
      message_(plain_label("cartridge_message")) {
    setObjectName("cartridge_view");
    tools_->setAccessibleName(tr("Cartridge commands"));
    map_->setObjectName("cartridge_map");
    sector_->setObjectName("cartridge_sector");
    sector_->setAccessibleName(tr("Sector"));
    sector_->setPrefix(tr("Sector "));
    words_->setObjectName("cartridge_words");
    words_->setAccessibleName(tr("The sector's words, in hexadecimal"));
    words_->setReadOnly(true);
    words_->setLineWrapMode(QPlainTextEdit::NoWrap);
    words_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    words_->setMinimumHeight(40);
    for (QLabel* label : {place_, message_}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }
    place_->setWordWrap(false);
    message_->hide();
    make_actions();

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setSpacing(4);
    grid->addWidget(tools_, 0, 0, 1, 3);
    grid->addWidget(map_, 1, 0, 1, 3);
    grid->addWidget(picture_, 2, 0, 2, 1);
    grid->addWidget(sector_, 2, 1);
    grid->addWidget(place_, 2, 2);
    grid->addWidget(words_, 3, 1, 1, 2);
    grid->addWidget(message_, 4, 0, 1, 3);
    grid->setRowStretch(1, 1);
    grid->setRowStretch(3, 3);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(2, 1);

    refresh_.setSingleShot(true);
    refresh_.setInterval(250);
    connect(&refresh_, &QTimer::timeout, this, &CartridgeView::ask);
    connect(map_, &PackMap::track_chosen, this,
            [this](unsigned chosen) { sector_->setValue(static_cast<int>(chosen * sectors_in_track)); });
    connect(sector_, &QSpinBox::valueChanged, this, &CartridgeView::ask);
}

void CartridgeView::make_actions() {
    const auto offer = [this](const QString& name, const QString& text, const QString& tip, const auto& act) {
        QAction* action = tools_->addAction(text, this, act);
        action->setObjectName(name);
        action->setToolTip(tip);
        tools_->widgetForAction(action)->setObjectName(name + "_button");
        tools_->widgetForAction(action)->setFocusPolicy(Qt::TabFocus);
        return action;
    };
    offer("blank_cartridge", tr("Blank Cartridge..."), tr("Make an empty cartridge, and put it in the drive"),
          [this] { ask_for_cartridge(true); });
    offer("mount_cartridge", tr("Mount..."), tr("Put a .dsk file in the drive. The 1130 may write on it"),
          [this] { ask_for_cartridge(false); });
    offer("own_cartridge", tr("Site's Own"), tr("Put in the site's cartridge, which has the RJE program"),
          [this] { mount_file({}, false); });
    unload_ = offer("unload_cartridge", tr("Unload"), tr("Take the cartridge out; its file is kept"),
                    [this] { emit command(view::Ibm1130Command{view::UnloadCartridge{}}); });
    tools_->addSeparator();
    save_ = offer("save_cartridge", tr("Save..."), tr("Save a copy of the cartridge"), [this] { emit save_wanted(); });
    offer("restore_cartridge", tr("Restore..."), tr("Put a saved copy in the cartridge's place"),
          [this] { emit restore_wanted(); });
}

void CartridgeView::ask_for_cartridge(bool blank) {
    auto* dialog = new QFileDialog(this, blank ? tr("Blank Cartridge") : tr("Mount a Cartridge"), {},
                                   tr("Cartridges (*.dsk);;All files (*)"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(blank ? QFileDialog::AnyFile : QFileDialog::ExistingFile);
    dialog->setAcceptMode(blank ? QFileDialog::AcceptSave : QFileDialog::AcceptOpen);
    dialog->setOption(QFileDialog::DontConfirmOverwrite); // the drive refuses a name that is taken
    dialog->setDefaultSuffix(blank ? "dsk" : "");
    connect(dialog, &QFileDialog::fileSelected, this, [this, blank](const QString& path) { mount_file(path, blank); });
    dialog->open();
}

void CartridgeView::mount_file(const QString& path, bool blank) {
    emit command(view::Ibm1130Command{view::MountCartridge{host_name(path), blank}});
}

unsigned CartridgeView::track() const {
    return static_cast<unsigned>(sector_->value()) / sectors_in_track;
}

void CartridgeView::show_snapshot(const view::Snapshot& snapshot) {
    static const view::Ibm1130State absent;
    const view::Ibm1130State& state = snapshot.ibm1130 ? *snapshot.ibm1130 : absent;
    if (state.disk == drive_ && state.disk.visits.empty() && state.cartridge_file == file_) {
        return;
    }
    const bool stale = state.disk.changes != drive_.changes || state.cartridge_file != file_;
    drive_ = state.disk;
    file_ = state.cartridge_file;
    if (isVisible()) {
        show_drive();
        flashes_.add(drive_.visits);
        if (stale && !refresh_.isActive()) {
            refresh_.start();
        }
    }
}

void CartridgeView::show_drive() {
    unload_->setEnabled(drive_.mounted);
    save_->setEnabled(drive_.mounted);
    picture_->show_drive(drive_);
    if (const auto sectors = static_cast<int>(drive_.cylinders * drive_.heads * sectors_in_track); sectors > 0) {
        map_->show_drive(drive_);
        sector_->setMaximum(sectors - 1);
    }
}

void CartridgeView::ask() {
    emit command(view::DiskCommand(view::ReadPack{view::ibm1130_drive}));
    emit command(view::DiskCommand(view::ReadTrack{view::ibm1130_drive, track()}));
}

void CartridgeView::show_event(const view::Event& event) {
    const auto* answer = std::get_if<view::DiskEvent>(&event);
    if (const auto* outcome = ibm1130_event<view::DiskOutcome>(event)) {
        message_->setText(QString::fromStdString(outcome->text));
        message_->show();
        set_alarm(*message_, outcome->refused);
        emit notice(message_->text());
    } else if (const auto* pack = std::get_if<view::PackContents>(answer);
               pack != nullptr && pack->unit == view::ibm1130_drive) {
        map_->show_areas(pack->areas, colours_);
    } else if (const auto* read = std::get_if<view::TrackContents>(answer);
               read != nullptr && read->unit == view::ibm1130_drive && read->track == track()) {
        track_ = *read;
        show_sector();
    }
}

void CartridgeView::show_sector() {
    const unsigned sector = static_cast<unsigned>(sector_->value()) % sectors_in_track;
    const unsigned heads = std::max(drive_.heads, 1U);
    const QString text = sector < track_.records.size() ? sector_text(track_.records[sector].data)
                                                        : QString::fromStdString(track_.fault);
    if (text != words_->toPlainText()) {
        const int scrolled = words_->verticalScrollBar()->value();
        words_->setPlainText(text);
        words_->verticalScrollBar()->setValue(scrolled);
    }
    place_->setText(tr("Cylinder %1, head %2. %3")
                        .arg(track() / heads)
                        .arg(track() % heads)
                        .arg(QFileInfo(shown_name(file_)).fileName()));
    map_->show_selection({{track(), 1}}, track());
}

void CartridgeView::showEvent(QShowEvent* /*event*/) {
    show_drive();
    ask();
}

void CartridgeView::hideEvent(QHideEvent* /*event*/) {
    flashes_.clear();
}

} // namespace glasshouse::panels
