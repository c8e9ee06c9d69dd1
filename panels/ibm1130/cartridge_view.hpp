#pragma once

#include "panels/packs/flashes.hpp"
#include "panels/packs/owner_colours.hpp"
#include "panels/piece.hpp"

class QLabel;
class QPlainTextEdit;
class QSpinBox;
class QToolBar;

namespace glasshouse::panels {

class CartridgePicture;
class PackMap;

/// The 1130's drive, a map of its cartridge, and the words of one sector. It is a page of the pack view.
class CartridgeView : public Piece {
    Q_OBJECT

public:
    CartridgeView();

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;

    /// What the file dialogs do with their answers.
    void mount_file(const QString& path, bool blank);

signals:
    void save_wanted();
    void restore_wanted();

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void make_actions();
    void ask_for_cartridge(bool blank);
    void show_drive();
    void ask();
    void show_sector();
    unsigned track() const;

    Flashes flashes_;
    OwnerColours colours_;
    QToolBar* tools_;
    CartridgePicture* picture_;
    PackMap* map_;
    QSpinBox* sector_;
    QLabel* place_;
    QPlainTextEdit* words_;
    QLabel* message_;
    QAction* unload_ = nullptr;
    QAction* save_ = nullptr;
    /// A cartridge that is being written is read again only a few times a second.
    QTimer refresh_;
    view::DriveState drive_;
    std::string file_;
    view::TrackContents track_;
};

} // namespace glasshouse::panels
