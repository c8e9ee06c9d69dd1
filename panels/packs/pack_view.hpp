#pragma once

#include "panels/packs/flashes.hpp"
#include "panels/piece.hpp"

#include <optional>

class QLabel;
class QTabWidget;
class QToolBar;

namespace glasshouse::panels {

class CartridgeView;
class DriveBank;
class DriveCloseUp;
class PackBrowser;

/// The disk drives, and what is on the pack of the one that is selected.
class PackView : public Piece {
    Q_OBJECT

public:
    PackView();

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void room_reopened() override;
    QSize sizeHint() const override { return {960, 540}; }

    /// view::ibm1130_drive turns to the cartridge's page.
    void select(UnitAddress unit);
    CartridgeView& cartridge() const { return *cartridge_; }
    UnitAddress selected() const { return unit_; }

    // What the file dialogs do with their answers.

    void mount_file(const QString& path);
    /// Into the library that is chosen, or else as a data set. It asks for a name if the file's own will not do.
    void import_file(const QString& path);
    /// The member or data set that is chosen.
    void export_to(const QString& path);

signals:
    void save_wanted(glasshouse::UnitAddress unit);
    void restore_wanted(glasshouse::UnitAddress unit);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dragMoveEvent(QDragMoveEvent* event) override;
    void dragLeaveEvent(QDragLeaveEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    struct Export {
        view::ReadText query;
        QString path;
    };

    QAction* add_action(const QString& name, const QString& text, const QString& tip, const std::function<void()>& act);
    void make_actions();
    void enable_actions();
    void show_drives();
    const view::DriveState* drive() const;
    void send(const view::DiskCommand& order);
    void tell(const QString& text, bool refusal);
    void show_message(const QString& text, bool refusal);

    // In pack_view_dialogs.cpp.
    void ask_for_text(const QString& title, const QString& question, const QString& suggestion,
                      const std::function<void(const QString&)>& then);
    void ask_for_file(const QString& title, const QString& filter, const QString& to_save,
                      const std::function<void(const QString&)>& then);
    void ask_for_new_pack();
    void offer_shelf(const view::Shelf& shelf);
    void ask_to_replace(const view::ImportText& import);
    void import_into(const view::PackArea* target, const QString& path);
    void finish_exports(const view::TextContents& text);

    Flashes flashes_;
    QToolBar* tools_;
    DriveBank* bank_;
    DriveCloseUp* close_up_;
    PackBrowser* browser_;
    QLabel* message_;
    CartridgeView* cartridge_;
    QTabWidget* computers_;
    QAction* new_ = nullptr;
    QAction* mount_ = nullptr;
    QAction* unmount_ = nullptr;
    QAction* protect_ = nullptr;
    QAction* save_ = nullptr;
    QAction* restore_ = nullptr;
    QAction* import_ = nullptr;
    QAction* export_ = nullptr;
    QAction* condense_ = nullptr;

    std::vector<view::DriveState> drives_;
    UnitAddress unit_;
    std::vector<Export> exports_;
    bool showing_refusal_ = false;
};

} // namespace glasshouse::panels
