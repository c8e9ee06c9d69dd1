#include "panels/packs/pack_browser.hpp"

#include "engine/core/error.hpp"
#include "panels/packs/library_strip.hpp"
#include "panels/packs/pack_map.hpp"
#include "panels/packs/pack_pages.hpp"

#include <QLabel>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QTabWidget>
#include <QVBoxLayout>

namespace glasshouse::panels {
namespace {

using AreaKind = view::PackArea::Kind;

constexpr std::size_t most_bytes_listed = 200'000;
/// A data set longer than this is read again only when its entry in the VTOC changes.
constexpr unsigned most_tracks_reread = 100;

} // namespace

PackBrowser::PackBrowser(const Flashes& flashes, QWidget* parent)
    : QSplitter(Qt::Vertical, parent), map_(new PackMap(flashes)), tree_(new PackTree([this] { return drag_data(); })),
      pages_(new QTabWidget), summary_(make_caption("pack_summary")), strip_(new LibraryStrip(flashes)),
      listing_(make_listing("pack_text", tr("Text of the data set or member"))), vtoc_(new VtocPage),
      track_(new TrackPage) {
    setObjectName("pack_browser");
    setFocusProxy(tree_);
    auto* contents = new QWidget;
    auto* rows = new QVBoxLayout(contents);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(1);
    summary_->setAlignment(Qt::AlignTop);
    rows->addWidget(summary_);
    rows->addWidget(strip_, 1);
    rows->addWidget(listing_, 2);
    pages_->setObjectName("pack_pages");
    pages_->setAccessibleName(tr("Details"));
    pages_->setDocumentMode(true);
    pages_->addTab(contents, tr("Contents"));
    pages_->addTab(vtoc_, tr("VTOC"));
    pages_->addTab(track_, tr("Track"));
    pages_->setMinimumSize(120, 90);
    tree_->setMinimumSize(80, 40);
    auto* lower = new QSplitter;
    lower->addWidget(tree_);
    lower->addWidget(pages_);
    lower->setSizes({3600, 6400});
    addWidget(map_);
    addWidget(lower);
    setSizes({3400, 6600});

    refresh_timer_.setSingleShot(true);
    connect(&refresh_timer_, &QTimer::timeout, this, &PackBrowser::refresh);
    connect(map_, &PackMap::track_chosen, this, &PackBrowser::choose_track);
    connect(tree_, &PackTree::place_chosen, this, &PackBrowser::choose);
    connect(tree_, &QTreeWidget::itemExpanded, this, [this](const QTreeWidgetItem* item) {
        emit query(view::ReadLibrary{contents_.unit, PackTree::place_of(item).area});
    });
    connect(strip_, &LibraryStrip::member_chosen, this, [this](const QString& name) {
        choose({place_.area, name.toStdString()});
    });
    connect(vtoc_, &VtocPage::record_chosen, this, [this](unsigned track, unsigned record) {
        choose_track(track);
        track_->choose_record(record);
    });
    connect(pages_, &QTabWidget::currentChanged, this, &PackBrowser::ask_for_page);
    show_place();
}

void PackBrowser::forget() {
    drive_.reset();
    libraries_.clear();
    colours_ = {};
    cursor_ = 0;
    refresh_timer_.stop();
    set_place({});
    take(view::PackContents{});
    vtoc_->show_vtoc({});
    track_->show_track({}, 1);
}

void PackBrowser::show_drive(const view::DriveState& drive) {
    const bool another =
        !drive_ || drive.unit != drive_->unit || drive.mounted != drive_->mounted || drive.serial != drive_->serial;
    if (another) {
        forget();
    } else if (drive.changes != drive_->changes && !refresh_timer_.isActive()) {
        // With no VTOC, the answer costs a look at every track.
        refresh_timer_.start(contents_.fault.empty() ? 120 : 1500);
    }
    drive_ = drive;
    map_->show_drive(drive);
    if (another) {
        refresh();
    }
}

void PackBrowser::refresh() {
    if (!drive_ || !drive_->mounted) {
        return;
    }
    const UnitAddress unit = drive_->unit;
    emit query(view::ReadPack{unit});
    const view::PackArea* chosen = area(place_.area);
    std::vector<std::string> wanted = tree_->open_libraries();
    if (chosen != nullptr && chosen->kind == AreaKind::library && std::ranges::count(wanted, place_.area) == 0) {
        wanted.push_back(place_.area);
    }
    if (has_text() && chosen != nullptr && (!place_.member.empty() || chosen->tracks_used <= most_tracks_reread)) {
        emit query(view::ReadText{unit, place_.qualified()});
    }
    for (const std::string& name : wanted) {
        emit query(view::ReadLibrary{unit, name});
    }
    ask_for_page();
}

void PackBrowser::ask_for_page() {
    if (drive_ && drive_->mounted && pages_->currentIndex() == vtoc_page) {
        emit query(view::ReadVtoc{drive_->unit});
    } else if (drive_ && drive_->mounted && pages_->currentIndex() == track_page) {
        emit query(view::ReadTrack{drive_->unit, cursor_});
    }
}

const view::PackArea* PackBrowser::area(const std::string& name) const {
    const auto found = std::ranges::find(contents_.areas, name, &view::PackArea::name);
    return found == contents_.areas.end() ? nullptr : &*found;
}

const view::PackArea* PackBrowser::area_at(QPoint point) const {
    const QWidget* under = childAt(point);
    if (under == map_) {
        const auto track = map_->track_at(map_->mapFrom(this, point));
        return track ? map_->owner(*track) : nullptr;
    }
    if (under == tree_->viewport()) {
        return area(PackTree::place_of(tree_->itemAt(under->mapFrom(this, point))).area);
    }
    return pages_->widget(contents_page)->isAncestorOf(under) ? area(place_.area) : nullptr;
}

const view::MemberPlace* PackBrowser::member() const {
    const auto library = libraries_.find(place_.area);
    if (library == libraries_.end()) {
        return nullptr;
    }
    const auto found = std::ranges::find(library->second.members, place_.member, &view::MemberPlace::name);
    return found == library->second.members.end() ? nullptr : &*found;
}

bool PackBrowser::has_text() const {
    const view::PackArea* chosen = area(place_.area);
    return chosen != nullptr && (chosen->kind == AreaKind::sequential || !place_.member.empty());
}

void PackBrowser::set_place(const PackPlace& place) {
    if (place == place_) {
        return;
    }
    place_ = place;
    text_.reset();
    listing_->clear();
    reveal_wanted_ = true;
    tree_->show_current(place_);
    const view::PackArea* chosen = area(place_.area);
    if (chosen != nullptr && chosen->kind == AreaKind::library && place_.member.empty()) {
        emit query(view::ReadLibrary{contents_.unit, place_.area});
    }
    if (has_text()) {
        emit query(view::ReadText{contents_.unit, place_.qualified()});
    }
}

void PackBrowser::choose(const PackPlace& place) {
    const view::PackArea* before = area(place_.area);
    const bool on_its_own_page =
        before != nullptr && (before->kind == AreaKind::vtoc || before->kind == AreaKind::label);
    set_place(place);
    const view::PackArea* chosen = area(place_.area);
    if (chosen != nullptr && !chosen->extents.empty()) {
        cursor_ = member() != nullptr ? member()->track : chosen->extents.front().first;
        track_->choose_record(member() != nullptr ? member()->record : 1);
        const QSignalBlocker quietly(pages_);
        if (chosen->kind == AreaKind::vtoc) {
            pages_->setCurrentIndex(vtoc_page);
        } else if (chosen->kind == AreaKind::label || !has_vtoc()) {
            pages_->setCurrentIndex(track_page);
        } else if (on_its_own_page) {
            pages_->setCurrentIndex(contents_page);
        }
    }
    show_place();
    ask_for_page();
}

void PackBrowser::choose_track(unsigned track) {
    cursor_ = track;
    const view::PackArea* owner = map_->owner(track);
    if (owner == nullptr || owner->name != place_.area) {
        set_place(owner == nullptr ? PackPlace{} : PackPlace{owner->name});
    }
    track_->choose_record(1);
    const QSignalBlocker quietly(pages_);
    pages_->setCurrentIndex(track_page);
    show_place();
    ask_for_page();
}

QString PackBrowser::summary() const {
    const view::PackArea* chosen = area(place_.area);
    if (!contents_.fault.empty()) {
        return tr("No data sets can be shown: %1. The tracks can still be read.")
            .arg(QString::fromStdString(contents_.fault));
    }
    if (chosen == nullptr) {
        return contents_.areas.empty()
                   ? QString()
                   : tr("%1 tracks are free. Choose a data set, or a track on the map. Drop a text file here to make a "
                        "data set, or on a library to make a member.\n\n%2")
                         .arg(contents_.free_tracks)
                         .arg(QString::fromStdString(contents_.file));
    }
    const auto library = libraries_.find(place_.area);
    std::string fault = library != libraries_.end() ? library->second.fault : "";
    if (text_) {
        fault = text_->fault;
    }
    if (!fault.empty()) {
        return QString::fromStdString(fault);
    }
    if (const view::MemberPlace* place = member()) {
        return tr("%1, %2").arg(QString::fromStdString(place_.qualified()),
                                place->blocks == 1 ? tr("1 block") : tr("%1 blocks").arg(place->blocks));
    }
    return tr("%1 of %2 tracks used. %3")
        .arg(chosen->tracks_used)
        .arg(chosen->tracks)
        .arg(QString::fromStdString(chosen->description));
}

void PackBrowser::show_place() {
    const view::PackArea* chosen = area(place_.area);
    const bool library = chosen != nullptr && chosen->kind == AreaKind::library;
    map_->show_selection(chosen != nullptr ? chosen->extents : std::vector<view::TrackRun>{}, cursor_);
    summary_->setText(summary());
    if (library) {
        const auto known = libraries_.find(place_.area);
        strip_->show_library(*chosen, known != libraries_.end() ? known->second : view::LibraryContents{});
        strip_->select_member(place_.member);
    }
    strip_->setVisible(library && (place_.member.empty() || height() > 420));
    listing_->setVisible(has_text());
    emit place_changed();
}

void PackBrowser::resizeEvent(QResizeEvent* event) {
    QSplitter::resizeEvent(event);
    tree_->setColumnHidden(1, width() < 600);
    show_place();
}

void PackBrowser::show_answer(const view::DiskEvent& answer) {
    std::visit(
        [this](const auto& each) {
            if constexpr (requires { each.fault; }) {
                if (drive_ && drive_->mounted && each.unit == drive_->unit) {
                    take(each);
                }
            }
        },
        answer);
}

void PackBrowser::take(const view::PackContents& contents) {
    if (contents == contents_) {
        return;
    }
    const view::PackArea before = area(place_.area) != nullptr ? *area(place_.area) : view::PackArea{};
    contents_ = contents;
    std::vector<PackTree::Row> rows;
    rows.reserve(contents_.areas.size());
    for (const view::PackArea& each : contents_.areas) {
        rows.push_back({each.name, colours_.of(each), tr("%1 trk").arg(each.tracks), each.kind == AreaKind::library});
    }
    tree_->show_areas(rows);
    map_->show_areas(contents_.areas, colours_);
    std::erase_if(libraries_, [this](const auto& each) { return area(each.first) == nullptr; });
    if (const view::PackArea* chosen = area(place_.area); chosen == nullptr) {
        set_place({});
    } else if (chosen->kind == AreaKind::sequential && before.tracks_used > most_tracks_reread && *chosen != before) {
        emit query(view::ReadText{contents_.unit, place_.area});
    }
    show_place();
}

void PackBrowser::take(const view::LibraryContents& library) {
    libraries_[library.name] = library;
    std::vector<PackTree::Row> rows;
    rows.reserve(library.members.size());
    for (const view::MemberPlace& each : library.members) {
        rows.push_back({each.name, strip_->colour_of(each.name), tr("%1 blk").arg(each.blocks)});
    }
    tree_->show_members(library.name, rows);
    if (library.name == place_.area && !place_.member.empty() && member() == nullptr) {
        set_place({place_.area});
    }
    show_place();
}

void PackBrowser::take(const view::TextContents& text) {
    if (text.name != place_.qualified() || text == text_) {
        return;
    }
    text_ = text;
    const bool too_long = text.text.size() > most_bytes_listed;
    const int scrolled = listing_->verticalScrollBar()->value();
    listing_->setPlainText(too_long
                               ? QString::fromStdString(text.text.substr(0, text.text.rfind('\n', most_bytes_listed))) +
                                     tr("\n\nThere is more. Export it to have it all.")
                               : QString::fromStdString(text.text));
    listing_->verticalScrollBar()->setValue(scrolled);
    show_place();
}

void PackBrowser::take(const view::VtocContents& vtoc) {
    vtoc_->show_vtoc(vtoc);
    if (std::exchange(reveal_wanted_, false)) {
        vtoc_->reveal(place_.area);
    }
}

void PackBrowser::take(const view::TrackContents& track) {
    if (drive_ && track.track == cursor_) {
        track_->show_track(track, drive_->heads);
    }
}

QMimeData* PackBrowser::drag_data() {
    if (!text_ || !text_->fault.empty()) {
        return nullptr;
    }
    if (text_->unprintable > 0) {
        emit warning(tr("Bytes that are not text become blanks; there are %1.").arg(text_->unprintable));
    }
    try {
        return dragged_files_.carry(place_, text_->text);
    } catch (const Error& fault) {
        emit warning(fault.what());
        return nullptr;
    }
}

} // namespace glasshouse::panels
