#pragma once

#include "engine/view/room.hpp"

#include <QMainWindow>

#include <map>

class QAbstractButton;
class QLabel;

namespace glasshouse::panels {

class FloorView;
class Guide;
class Ibm1130Console;
class LinesView;
struct MachineArt;
class Model50Panel;
class PackView;
class Piece;
class ProcessorPiece;
class Typewriter;

/// The main window: the room above, the start-up guide below, and between them a dock for each piece. It knows the
/// room only by snapshots and events, and works it only by commands. Its switches start as view::Model50Switches{}.
class RoomWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit RoomWindow(const QString& site_name, QWidget* parent = nullptr);

    void set_site_name(const QString& name);
    void show_snapshot(const view::Snapshot& snapshot);
    void show_event(const view::Event& event);
    void show_notice(const QString& text);
    void room_reopened();
    /// Sets the switch, and sends no command. It starts at real speed.
    void set_speed(Speed speed);

    /// The window's place, and that of every piece.
    QByteArray save_layout() const;
    /// A layout that cannot be used leaves the usual one.
    void restore_layout(const QByteArray& layout);
    void reset_layout();

    /// For what is done to the site's files, above Quit.
    void add_file_actions(const QList<QAction*>& actions);

    ProcessorPiece& processor() const { return *processor_; }
    Model50Panel& panel() const;
    Typewriter* typewriter(view::TypewriterModel model) const { return typewriters_.at(model); }
    Ibm1130Console& station() const { return *station_; }
    Piece& station_reader() const { return *station_reader_; }
    Piece& station_printer() const { return *station_printer_; }
    /// Shows the 1130's console, with its card machines and printer beside it.
    void turn_to_station();
    PackView& packs() const { return *packs_; }
    LinesView& lines() const { return *lines_; }
    QAction& sound() const { return *sound_; }
    Guide& guide() const { return *guide_; }
    const std::vector<Piece*>& pieces() const { return pieces_; }
    /// The machine in the room that opens a piece.
    QWidget* opener_of(const Piece& piece) const;

    /// Shows a piece's dock, in front of any others that share its place.
    static void reveal(const Piece& piece);
    /// The same, and gives it the keyboard.
    static void go_to(Piece& piece);
    /// In the coordinates of the widget's window.
    static QRect seen_part(const QWidget& widget);
    static bool in_sight(const QWidget& widget) { return !seen_part(widget).isEmpty(); }

signals:
    void command(const glasshouse::view::Command& command);

protected:
    bool event(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    /// Where a piece is until the user moves it.
    enum class Place { left, upper_right, lower_right };

    struct Seat {
        QDockWidget* dock;
        QAbstractButton* opener;
        Place place;
        bool open_at_first;
    };

    void add_equipment();
    void add_station();
    void add_system34();
    template <class Kind>
    Kind* add(Kind* piece, const QString& name, Place place, bool open_at_first = false);
    void listen_to(Piece& piece) const;
    QAbstractButton& stand(Piece* piece, const MachineArt& art, const QString& caption, const QString& tip);
    QToolBar* add_band(QWidget* contents, const QString& name, const QString& title, Qt::ToolBarArea area);
    void share_space();

    // In room_menus.cpp.
    void add_menus();
    void add_edit_menu();
    void add_view_menu();
    void add_machine_menu();
    void add_speed_switch();
    void add_help_menu();

    FloorView* floor_;
    QLabel* notice_;
    std::vector<Piece*> pieces_;
    std::map<const Piece*, Seat> seats_;
    ProcessorPiece* processor_ = nullptr;
    std::map<view::TypewriterModel, Typewriter*> typewriters_;
    Ibm1130Console* station_ = nullptr;
    Piece* station_punch_ = nullptr;
    Piece* station_reader_ = nullptr;
    Piece* station_printer_ = nullptr;
    PackView* packs_ = nullptr;
    LinesView* lines_ = nullptr;
    Guide* guide_ = nullptr;
    QToolBar* floor_band_ = nullptr;
    QToolBar* guide_band_ = nullptr;
    QMenu* file_menu_ = nullptr;
    QAction* real_speed_ = nullptr;
    QAction* max_speed_ = nullptr;
    QAction* sound_ = nullptr;
    bool divided_by_hand_ = false;
};

} // namespace glasshouse::panels
