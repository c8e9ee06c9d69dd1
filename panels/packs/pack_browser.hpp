#pragma once

#include "panels/packs/flashes.hpp"
#include "panels/packs/owner_colours.hpp"
#include "panels/packs/text_files.hpp"

#include <QSplitter>

#include <optional>

class QLabel;
class QPlainTextEdit;
class QTabWidget;

namespace glasshouse::panels {

class LibraryStrip;
class PackMap;
class TrackPage;
class VtocPage;

/// What is on one pack, from its map down to its records. It asks again when the pack has changed.
class PackBrowser : public QSplitter {
    Q_OBJECT

public:
    explicit PackBrowser(const Flashes& flashes, QWidget* parent = nullptr);

    void show_drive(const view::DriveState& drive);
    void show_answer(const view::DiskEvent& answer);
    /// Drops all that it knows, so that the next `show_drive` starts afresh.
    void forget();

    const PackPlace& place() const { return place_; }
    void choose(const PackPlace& place);
    /// Null if there is none of that name.
    const view::PackArea* area(const std::string& name) const;
    /// The area that is shown at a point of this widget; null if none is.
    const view::PackArea* area_at(QPoint point) const;
    /// Whether the place is a member or a sequential data set.
    bool has_text() const;
    bool has_vtoc() const { return contents_.fault.empty() && !contents_.areas.empty(); }
    /// The text of the place, and a file that holds it; null unless it has been read. The caller owns it.
    QMimeData* drag_data();

signals:
    void query(const glasshouse::view::DiskCommand& query);
    /// The place, or what is known of it, has changed.
    void place_changed();
    void warning(const QString& text);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    enum Page { contents_page, vtoc_page, track_page };

    void refresh();
    void ask_for_page();
    void choose_track(unsigned track);
    void set_place(const PackPlace& place);
    void show_place();
    QString summary() const;
    const view::MemberPlace* member() const;
    void take(const view::PackContents& contents);
    void take(const view::LibraryContents& library);
    void take(const view::TextContents& text);
    void take(const view::VtocContents& vtoc);
    void take(const view::TrackContents& track);

    PackMap* map_;
    PackTree* tree_;
    QTabWidget* pages_;
    QLabel* summary_;
    LibraryStrip* strip_;
    QPlainTextEdit* listing_;
    VtocPage* vtoc_;
    TrackPage* track_;
    QTimer refresh_timer_;

    std::optional<view::DriveState> drive_;
    view::PackContents contents_;
    std::map<std::string, view::LibraryContents> libraries_;
    std::optional<view::TextContents> text_;
    OwnerColours colours_;
    PackPlace place_;
    unsigned cursor_ = 0;
    bool reveal_wanted_ = false;
    DraggedFiles dragged_files_;
};

} // namespace glasshouse::panels
