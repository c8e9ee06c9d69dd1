#include "panels/room/room_window.hpp"

#include "panels/guide/guide.hpp"
#include "panels/ibm1130/console.hpp"
#include "panels/office/lines_view.hpp"
#include "panels/office/users_view.hpp"
#include "panels/packs/pack_view.hpp"
#include "panels/patching/line_monitor.hpp"
#include "panels/patching/patch_panel.hpp"
#include "panels/room/floor_view.hpp"
#include "panels/room/processor_piece.hpp"
#include "panels/system34/display_station.hpp"
#include "panels/typewriter/typewriter.hpp"
#include "panels/unit_record/card_punch_view.hpp"
#include "panels/unit_record/card_reader_view.hpp"
#include "panels/unit_record/printer_view.hpp"
#include "panels/unit_record/tape_view.hpp"

#include <QAbstractButton>
#include <QDockWidget>
#include <QLabel>
#include <QLayout>
#include <QMouseEvent>
#include <QScreen>
#include <QStatusBar>
#include <QTabWidget>
#include <QToolBar>

namespace glasshouse::panels {
namespace {

constexpr int layout_version = 1;

/// Makes a signal open another piece, at the same jack.
template <class From, class To>
void lead_to(From* from, void (From::*wanted)(const QString&), To* to) {
    QObject::connect(from, wanted, to, [to](const QString& jack) {
        to->choose(jack);
        RoomWindow::go_to(*to);
    });
}

} // namespace

RoomWindow::RoomWindow(const QString& site_name, QWidget* parent)
    : QMainWindow(parent), floor_(new FloorView), notice_(new QLabel(this)) {
    set_site_name(site_name);
    setDockOptions(AllowNestedDocks | AllowTabbedDocks | AnimatedDocks);
    floor_band_ = add_band(floor_, "ROOM BAND", tr("The &Room"), Qt::TopToolBarArea);
    add_equipment();
    guide_ = new Guide(*this);
    listen_to(*guide_);
    guide_band_ = add_band(guide_, "GUIDE BAND", tr("Start-up &Guide"), Qt::BottomToolBarArea);
    connect(guide_, &Guide::close_wanted, guide_band_, &QWidget::hide);

    // A label, because the status bar's own message is wiped whenever a menu opens.
    notice_->setObjectName("NOTICE");
    notice_->setTextFormat(Qt::PlainText);
    notice_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    notice_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    statusBar()->addWidget(notice_, 1);
    add_menus();

    resize(QSize(1800, 1100).boundedTo(screen()->availableSize() - QSize(0, 32)));
    reset_layout();
    typewriter(view::TypewriterModel::console)->setFocus();
}

void RoomWindow::set_site_name(const QString& name) {
    // Qt takes a lone [*] in a title for the mark of a changed document.
    setWindowTitle(tr("%1 — Glasshouse").arg(QString(name).replace("[*]", "[*][*]")));
}

void RoomWindow::add_equipment() {
    using enum view::TypewriterModel;
    processor_ = add(new ProcessorPiece, "MODEL 50", Place::left, true);
    typewriters_[console] = add(new Typewriter(console), "1052", Place::upper_right, true);
    typewriters_[ibm2741] = add(new Typewriter(ibm2741), "2741", Place::lower_right, true);
    typewriters_[teletype] = add(new Typewriter(teletype), "TELETYPE", Place::lower_right);
    packs_ = add(new PackView, "PACKS", Place::left);
    auto* reader = add(new CardReaderView, "READER", Place::left);
    auto* punch = add(new CardPunchView, "PUNCH", Place::left);
    auto* printer = add(new PrinterView, "PRINTER", Place::left);
    auto* tapes = add(new TapeView, "TAPES", Place::left);
    lines_ = add(new LinesView, "LINES", Place::left);
    auto* users = add(new UsersView, "USERS", Place::left);
    auto* patch_panel = add(new PatchPanel, "PATCH PANEL", Place::left);
    auto* monitor = add(new LineMonitor, "LINE MONITOR", Place::upper_right);
    typewriters_[ibm2740] = add(new Typewriter(ibm2740), "2740", Place::lower_right);
    typewriters_[ibm1050] = add(new Typewriter(ibm1050), "1050", Place::lower_right);
    lead_to(patch_panel, &PatchPanel::lines_wanted, lines_);
    lead_to(patch_panel, &PatchPanel::monitor_wanted, monitor);
    lead_to(lines_, &LinesView::patch_panel_wanted, patch_panel);

    stand(tapes, art::tapes, tr("Tapes"), tr("2400 tape drives, 180 to 184"));
    connect(&stand(packs_, art::disks_2311, tr("2311 disks"), tr("2311 disk drives, 190 to 193")),
            &QAbstractButton::clicked, this, [this] { packs_->select(UnitAddress(0x190)); });
    connect(&stand(packs_, art::disks_2314, tr("2314 disks"),
                   tr("2314 disk drives, 230 to 237: the system, and users' libraries")),
            &QAbstractButton::clicked, this, [this] { packs_->select(UnitAddress(0x230)); });
    stand(processor_, art::processor, tr("Model 50"), tr("The processor, and its control panel"));
    stand(typewriter(console), art::console, tr("Console"), tr("The operator's 1052 typewriter, 01F"));
    stand(punch, art::punch, tr("Punch"), tr("2540 card punch, 00D"));
    stand(reader, art::reader, tr("Reader"), tr("2540 card reader, 00C"));
    stand(printer, art::printer, tr("Printer"), tr("1403 line printer, 00E"));
    stand(lines_, art::data_sets, tr("Lines"), tr("Who is on each line, and the kind of terminal that it is for"));
    stand(patch_panel, art::line_control, tr("Patch panel"),
          tr("2703 transmission control: plugs lines into terminals, serial ports and the network"));
    stand(monitor, art::line_monitor, tr("Monitor"), tr("Shows what passes on a line"));
    stand(users, art::card_index, tr("Users"), tr("Who may log on"));
    floor_->add_glass_wall();
    stand(typewriter(ibm2741), art::terminal_2741, tr("2741"), tr("A user's 2741 terminal"));
    stand(typewriter(ibm2740), art::terminal_2740, tr("2740"), tr("A user's 2740 terminal, which bids for its line"));
    stand(typewriter(ibm1050), art::terminal_1050, tr("1050"), tr("A user's 1050 terminal, which is polled"));
    stand(typewriter(teletype), art::teletype, tr("Teletype"), tr("A user's Teletype Model 33, which dials in"));
    add_station();
    add_system34();
}

void RoomWindow::add_station() {
    station_ = add(new Ibm1130Console, "1130", Place::left);
    station_reader_ = add(new CardReaderView(nullptr, Computer::ibm1130), "1130 READER", Place::upper_right);
    station_punch_ = add(new CardPunchView(nullptr, Computer::ibm1130), "1130 PUNCH", Place::upper_right);
    station_printer_ = add(new PrinterView(nullptr, Computer::ibm1130), "1130 PRINTER", Place::lower_right);
    QAbstractButton& machine = floor_->add(
        art::ibm1130, tr("1130"), tr("An IBM 1130 with its card machines and printer, which sends jobs on line 030"),
        *station_reader_);
    connect(&machine, &QAbstractButton::clicked, this, &RoomWindow::turn_to_station);
    for (const Piece* piece :
         std::initializer_list<Piece*>{station_, station_reader_, station_punch_, station_printer_}) {
        seats_.at(piece).opener = &machine;
    }
}

void RoomWindow::add_system34() {
    auto* display = add(new DisplayStation, "SYSTEM 34", Place::left);
    auto* printer = add(new PrinterView(nullptr, Computer::system34), "34 PRINTER", Place::lower_right);
    QAbstractButton& machine = stand(display, art::system34, tr("S/34"),
                                     tr("An IBM System/34 with its printer, which sends jobs on line 032"));
    connect(&machine, &QAbstractButton::clicked, printer, [printer] { reveal(*printer); });
    seats_.at(printer).opener = &machine;
}

void RoomWindow::turn_to_station() {
    for (const Piece* piece : {station_punch_, station_reader_, station_printer_}) {
        reveal(*piece);
    }
    go_to(*station_);
}

template <class Kind>
Kind* RoomWindow::add(Kind* piece, const QString& name, Place place, bool open_at_first) {
    auto* dock = new QDockWidget(piece->windowTitle(), this);
    dock->setObjectName("DOCK " + name);
    dock->setWidget(piece);
    dock->setFocusProxy(piece);
    connect(piece, &QWidget::windowTitleChanged, dock, &QWidget::setWindowTitle);
    listen_to(*piece);
    pieces_.push_back(piece);
    seats_[piece] = {dock, nullptr, place, open_at_first};
    return piece;
}

void RoomWindow::listen_to(Piece& piece) const {
    connect(&piece, &Piece::command, this, &RoomWindow::command);
    connect(&piece, &Piece::notice, this, &RoomWindow::show_notice);
}

QAbstractButton& RoomWindow::stand(Piece* piece, const MachineArt& art, const QString& caption, const QString& tip) {
    QAbstractButton& machine = floor_->add(art, caption, tip, *piece);
    connect(&machine, &QAbstractButton::clicked, piece, [piece] { go_to(*piece); });
    seats_.at(piece).opener = &machine;
    return machine;
}

QToolBar* RoomWindow::add_band(QWidget* contents, const QString& name, const QString& title, Qt::ToolBarArea area) {
    auto* band = new QToolBar(title, this);
    band->setObjectName(name);
    band->setMovable(false);
    band->layout()->setContentsMargins({});
    band->addWidget(contents);
    addToolBar(area, band);
    return band;
}

Model50Panel& RoomWindow::panel() const {
    return processor_->panel();
}

QWidget* RoomWindow::opener_of(const Piece& piece) const {
    return seats_.at(&piece).opener;
}

void RoomWindow::reveal(const Piece& piece) {
    piece.parentWidget()->show();
    piece.parentWidget()->raise();
}

void RoomWindow::go_to(Piece& piece) {
    reveal(piece);
    piece.activateWindow();
    piece.setFocus(Qt::ShortcutFocusReason);
}

QRect RoomWindow::seen_part(const QWidget& widget) {
    // A dock behind another's tab counts as visible, but is put far outside the window.
    QRect seen = widget.isVisible() ? widget.rect() : QRect();
    for (const QWidget* each = &widget; !each->isWindow(); each = each->parentWidget()) {
        seen = seen.translated(each->pos()) & each->parentWidget()->rect();
    }
    return seen;
}

void RoomWindow::reset_layout() {
    std::map<Place, QDockWidget*> first;
    for (const Piece* piece : pieces_) {
        const Seat& seat = seats_.at(piece);
        seat.dock->setFloating(false);
        removeDockWidget(seat.dock);
        first.emplace(seat.place, seat.dock);
    }
    addDockWidget(Qt::LeftDockWidgetArea, first[Place::left]);
    splitDockWidget(first[Place::left], first[Place::upper_right], Qt::Horizontal);
    splitDockWidget(first[Place::upper_right], first[Place::lower_right], Qt::Vertical);
    for (const Piece* piece : pieces_) {
        const Seat& seat = seats_.at(piece);
        if (seat.dock != first[seat.place]) {
            tabifyDockWidget(first[seat.place], seat.dock);
        }
        seat.dock->setVisible(seat.open_at_first);
    }
    floor_band_->show();
    divided_by_hand_ = false;
    share_space();
}

void RoomWindow::share_space() {
    const auto dock_in_sight = [this](Place place) {
        const auto found = std::ranges::find_if(pieces_, [&](const Piece* each) {
            return seats_.at(each).place == place && !seats_.at(each).dock->isHidden();
        });
        return found == pieces_.end() ? nullptr : seats_.at(*found).dock;
    };
    QDockWidget* left = dock_in_sight(Place::left);
    QDockWidget* upper = dock_in_sight(Place::upper_right);
    QDockWidget* lower = dock_in_sight(Place::lower_right);
    if (divided_by_hand_ || left == nullptr || upper == nullptr || lower == nullptr) {
        return;
    }
    // The panel is upright, so the width that it cannot use goes to the paper.
    const int panel_width = std::min(std::max(qRound(height() * 0.73), 700), width() * 51 / 100);
    resizeDocks({left, upper}, {panel_width, width() - panel_width}, Qt::Horizontal);
    resizeDocks({upper, lower}, {height() * 43 / 100, height() * 57 / 100}, Qt::Vertical);
}

QByteArray RoomWindow::save_layout() const {
    QByteArray layout;
    QDataStream stream(&layout, QIODevice::WriteOnly);
    stream << saveGeometry() << saveState(layout_version) << divided_by_hand_;
    return layout;
}

void RoomWindow::restore_layout(const QByteArray& layout) {
    QByteArray geometry;
    QByteArray state;
    bool divided = false;
    QDataStream stream(layout);
    stream >> geometry >> state >> divided;
    if (stream.status() == QDataStream::Ok && restoreGeometry(geometry) && restoreState(state, layout_version)) {
        divided_by_hand_ = divided;
    }
}

bool RoomWindow::event(QEvent* event) {
    // Only the dividers between the pieces belong to no child.
    if (event->type() == QEvent::MouseButtonPress && childAt(static_cast<QMouseEvent*>(event)->pos()) == nullptr) {
        divided_by_hand_ = true;
    }
    return QMainWindow::event(event);
}

void RoomWindow::resizeEvent(QResizeEvent* event) {
    QMainWindow::resizeEvent(event);
    share_space();
}

void RoomWindow::room_reopened() {
    for (Piece* piece : pieces_) {
        piece->room_reopened();
    }
}

void RoomWindow::show_snapshot(const view::Snapshot& snapshot) {
    floor_->show_snapshot(snapshot);
    for (Piece* piece : pieces_) {
        piece->show_snapshot(snapshot);
    }
    guide_->show_snapshot(snapshot);
}

void RoomWindow::show_event(const view::Event& event) {
    if (const auto* notice = std::get_if<view::Notice>(&event)) {
        show_notice(QString::fromStdString(notice->text));
    }
    for (Piece* piece : pieces_) {
        piece->show_event(event);
    }
}

void RoomWindow::show_notice(const QString& text) {
    notice_->setText(text);
    notice_->setToolTip(text.isEmpty() ? text : "<p>" + text.toHtmlEscaped() + "</p>");
}

} // namespace glasshouse::panels
