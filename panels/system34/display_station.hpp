#pragma once

#include "panels/paper/machine_piece.hpp"

namespace glasshouse::panels {

class DisplayScreen;

/// The System/34's console, a 5251 display station. Decks that are dropped on it go to MRJE.
class DisplayStation : public MachinePiece {
    Q_OBJECT

public:
    explicit DisplayStation(QWidget* parent = nullptr);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    DisplayScreen& tube() const { return *screen_; }

protected:
    void files_dropped(const QStringList& files, QPoint place) override;

private:
    void order(const view::System34Command& sent) { emit command(sent); }
    void add_actions();
    void paste();
    void choose_decks();
    void choose_import(bool member);

    DisplayScreen* screen_;
    view::System34State state_;
};

} // namespace glasshouse::panels
