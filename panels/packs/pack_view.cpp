#include "panels/packs/pack_view.hpp"

#include "panels/ibm1130/cartridge_view.hpp"
#include "panels/packs/drives/drive_bank.hpp"
#include "panels/packs/drives/drive_close_up.hpp"
#include "panels/packs/pack_browser.hpp"
#include "panels/packs/pack_pages.hpp"
#include "panels/parts/shading.hpp"

#include <QAction>
#include <QLabel>
#include <QPainter>
#include <QTabWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace glasshouse::panels {
namespace {

constexpr qreal bank_shape = DriveBank::units.width() / DriveBank::units.height();
constexpr qreal close_up_shape = DriveCloseUp::units.width() / DriveCloseUp::units.height();

/// The wall that the drives stand against.
class DriveBay : public QWidget {
public:
    DriveBay(DriveBank* bank, DriveCloseUp* close_up) : bank_(bank), close_up_(close_up) {
        bank_->setParent(this);
        close_up_->setParent(this);
        setMinimumSize(130, 110);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter(this).fillRect(rect(),
                                linear({}, QPointF(0, height()), {{0, QColor(0x4A515B)}, {1, QColor(0x272B32)}}));
    }

    void resizeEvent(QResizeEvent* /*event*/) override {
        if (width() > height() * 3 / 2) {
            const QTransform to_pixels = fitted({bank_shape + close_up_shape, 1}, rect());
            bank_->setGeometry(to_pixels.mapRect(QRectF(0, 0, bank_shape, 1)).toRect());
            close_up_->setGeometry(to_pixels.mapRect(QRectF(bank_shape, 0, close_up_shape, 1)).toRect());
            return;
        }
        const qreal upper = DriveBank::units.height();
        const qreal lower = DriveCloseUp::units.height();
        const QTransform to_pixels = fitted({DriveBank::units.width(), upper + lower + 6}, rect());
        bank_->setGeometry(to_pixels.mapRect(QRectF({}, DriveBank::units)).toRect());
        close_up_->setGeometry(to_pixels.mapRect(QRectF({0, upper + 2}, DriveCloseUp::units)).toRect());
    }

private:
    DriveBank* bank_;
    DriveCloseUp* close_up_;
};

/// Has the drives at the left while it is wide, and across the top while it is not.
class PackSides : public QSplitter {
protected:
    void resizeEvent(QResizeEvent* event) override {
        const bool upright = height() > 360 && width() < height() * 8 / 5;
        const Qt::Orientation wanted = upright ? Qt::Vertical : Qt::Horizontal;
        const bool turned = orientation() != wanted;
        setOrientation(wanted);
        QSplitter::resizeEvent(event);
        if (upright) {
            const int bay = std::min(height() * 2 / 5, qRound(width() / (bank_shape + close_up_shape)));
            setSizes({bay, height() - bay});
        } else if (turned) {
            setSizes({3200, 6800});
        }
    }
};

} // namespace

PackView::PackView()
    : tools_(new QToolBar), bank_(new DriveBank), close_up_(new DriveCloseUp(flashes_)),
      browser_(new PackBrowser(flashes_)), message_(make_caption("pack_message")), cartridge_(new CartridgeView),
      computers_(new QTabWidget(this)) {
    setObjectName("pack_view");
    setWindowTitle(tr("Disk packs"));
    setAcceptDrops(true);
    setFocusProxy(browser_);
    tools_->setObjectName("pack_tools");
    tools_->setAccessibleName(tr("Pack commands"));
    make_actions();

    auto* sides = new PackSides;
    sides->setObjectName("pack_sides");
    // The browser is added first, so that the focus does not start on the switch that unmounts the pack.
    sides->addWidget(browser_);
    sides->insertWidget(0, new DriveBay(bank_, close_up_));
    sides->setSizes({3200, 6800});
    auto* page = new QWidget;
    auto* rows = new QVBoxLayout(page);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(0);
    rows->addWidget(sides, 1);
    rows->insertWidget(0, tools_);
    rows->addWidget(message_);
    message_->hide();
    computers_->setObjectName("pack_computers");
    computers_->setDocumentMode(true);
    computers_->setTabPosition(QTabWidget::West);
    computers_->addTab(page, tr("System/360"));
    computers_->addTab(cartridge_, tr("1130"));
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->addWidget(computers_);
    browser_->setFocus();
    connect(cartridge_, &Piece::command, this, &Piece::command);
    connect(cartridge_, &Piece::notice, this, &Piece::notice);
    // Text files are dropped only on the System/360's packs.
    connect(computers_, &QTabWidget::currentChanged, this, [this](int shown) { setAcceptDrops(shown == 0); });

    connect(bank_, &DriveBank::chosen, this, &PackView::select);
    connect(close_up_, &DriveCloseUp::start_stop_pressed, this,
            [this] { (unmount_->isEnabled() ? unmount_ : mount_)->trigger(); });
    connect(close_up_, &DriveCloseUp::read_only_pressed, protect_, &QAction::trigger);
    connect(browser_, &PackBrowser::query, this, [this](const view::DiskCommand& query) { emit command(query); });
    connect(browser_, &PackBrowser::place_changed, this, &PackView::enable_actions);
    connect(browser_, &PackBrowser::warning, this, [this](const QString& text) { tell(text, true); });
    enable_actions();
}

QAction* PackView::add_action(const QString& name, const QString& text, const QString& tip,
                              const std::function<void()>& act) {
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setToolTip(tip);
    action->setStatusTip(tip);
    connect(action, &QAction::triggered, this, act);
    addAction(action);
    tools_->addAction(action);
    QWidget* button = tools_->widgetForAction(action);
    button->setObjectName(name + "_button");
    button->setAccessibleName(action->iconText());
    button->setFocusPolicy(Qt::TabFocus);
    return action;
}

void PackView::make_actions() {
    new_ = add_action("new_pack", tr("&New Pack..."), tr("Label an empty pack, and mount it on this drive"),
                      [this] { ask_for_new_pack(); });
    mount_ = add_action("mount_pack", tr("&Mount..."), tr("Put a pack on this drive"),
                        [this] { send(view::ReadShelf{unit_}); });
    unmount_ = add_action("unmount_pack", tr("&Unmount"), tr("Take the pack off this drive; its file is kept"),
                          [this] { send(view::UnmountPack{unit_}); });
    protect_ = add_action("protect_pack", tr("Write &Protect"), tr("Keep the pack from being written"), [this] {
        const bool wanted = protect_->isChecked();
        enable_actions(); // the tick follows the drive, which may refuse
        send(view::ProtectPack{unit_, wanted});
    });
    protect_->setCheckable(true);
    tools_->addSeparator();
    save_ = add_action("save_pack", tr("&Save..."), tr("Save a copy of the pack"), [this] { emit save_wanted(unit_); });
    restore_ = add_action("restore_pack", tr("&Restore..."), tr("Restore a saved pack on this drive"),
                          [this] { emit restore_wanted(unit_); });
    tools_->addSeparator();
    import_ = add_action(
        "import_text", tr("&Import..."), tr("Make a text file into a member of the chosen library, or a data set"),
        [this] { ask_for_file(tr("Import Text"), {}, {}, [this](const QString& path) { import_file(path); }); });
    export_ =
        add_action("export_text", tr("&Export..."), tr("Write the chosen member or data set to a text file"), [this] {
            ask_for_file(tr("Export Text"), {}, file_name_for(browser_->place()),
                         [this](const QString& path) { export_to(path); });
        });
    condense_ =
        add_action("condense_library", tr("&Condense"), tr("Close up the dead space in the chosen library"), [this] {
            send(view::CondenseLibrary{unit_, browser_->place().area});
        });
}

void PackView::enable_actions() {
    const view::DriveState* state = drive();
    const bool mounted = state != nullptr && state->mounted;
    const bool writable = mounted && !state->write_protected && browser_->has_vtoc();
    const view::PackArea* area = browser_->area(browser_->place().area);
    new_->setEnabled(state != nullptr && !mounted);
    mount_->setEnabled(state != nullptr && !mounted);
    unmount_->setEnabled(mounted);
    protect_->setEnabled(mounted);
    protect_->setChecked(mounted && state->write_protected);
    save_->setEnabled(mounted);
    restore_->setEnabled(state != nullptr);
    import_->setEnabled(writable);
    export_->setEnabled(mounted && browser_->has_text());
    condense_->setEnabled(writable && area != nullptr && area->kind == view::PackArea::Kind::library);
}

const view::DriveState* PackView::drive() const {
    const auto found = std::ranges::find(drives_, unit_, &view::DriveState::unit);
    return found == drives_.end() ? nullptr : &*found;
}

void PackView::select(UnitAddress unit) {
    computers_->setCurrentIndex(unit == view::ibm1130_drive ? 1 : 0);
    if (unit != view::ibm1130_drive && std::exchange(unit_, unit) != unit) {
        flashes_.clear();
        browser_->forget();
        show_message({}, false);
        show_drives();
    }
}

void PackView::show_snapshot(const view::Snapshot& snapshot) {
    cartridge_->show_snapshot(snapshot);
    if (snapshot.drives == drives_ && (drive() == nullptr || drive()->visits.empty())) {
        return;
    }
    drives_ = snapshot.drives;
    if (drive() == nullptr && !drives_.empty()) {
        // In a new site the last pack has the users' libraries.
        const auto last = std::find_if(drives_.rbegin(), drives_.rend(), [](const auto& each) { return each.mounted; });
        unit_ = last != drives_.rend() ? last->unit : drives_.front().unit;
    }
    show_drives();
    if (isVisible() && drive() != nullptr) {
        flashes_.add(drive()->visits);
    }
}

void PackView::show_drives() {
    enable_actions();
    if (const view::DriveState* state = drive(); state != nullptr && isVisible()) {
        bank_->show_drives(drives_, unit_);
        close_up_->show_drive(*state);
        browser_->show_drive(*state);
    }
}

void PackView::showEvent(QShowEvent* /*event*/) {
    show_drives();
}

void PackView::hideEvent(QHideEvent* /*event*/) {
    flashes_.clear();
}

void PackView::room_reopened() {
    drives_.clear();
    exports_.clear();
    flashes_.clear();
    browser_->forget();
    enable_actions();
}

void PackView::show_event(const view::Event& event) {
    cartridge_->show_event(event);
    const auto* answer = std::get_if<view::DiskEvent>(&event);
    if (answer == nullptr) {
        return;
    }
    if (const auto* outcome = std::get_if<view::DiskOutcome>(answer)) {
        tell(QString::fromStdString(outcome->text), outcome->refused);
    } else if (const auto* shelf = std::get_if<view::Shelf>(answer)) {
        offer_shelf(*shelf);
    } else if (const auto* question = std::get_if<view::ReplaceQuestion>(answer)) {
        ask_to_replace(question->import);
    } else if (const auto* text = std::get_if<view::TextContents>(answer)) {
        finish_exports(*text);
    }
    browser_->show_answer(*answer);
}

void PackView::send(const view::DiskCommand& order) {
    show_message({}, false);
    emit command(order);
}

void PackView::tell(const QString& text, bool refusal) {
    // Of several files that were dropped together, one that was refused must not be lost among the rest.
    if (showing_refusal_) {
        show_message(refusal ? message_->text().section('\n', -2) + '\n' + text : message_->text(), true);
    } else {
        show_message(text, refusal);
    }
    emit notice(text);
}

void PackView::show_message(const QString& text, bool refusal) {
    showing_refusal_ = refusal;
    QFont style = font();
    style.setBold(refusal);
    message_->setFont(style);
    message_->setText(text);
    message_->setVisible(!text.isEmpty());
}

} // namespace glasshouse::panels
