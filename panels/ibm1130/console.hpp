#pragma once

#include "panels/paper/paper_piece.hpp"

namespace glasshouse::panels {

class KeyboardPaper;
class Lamp;

/// The 1130's console: display, switches, printer and keyboard. Its switches start as view::Ibm1130Switches{}.
class Ibm1130Console : public PaperPiece {
    Q_OBJECT

public:
    explicit Ibm1130Console(QWidget* parent = nullptr);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    view::Ibm1130Switches switches() const;
    bool emergency_pulled() const;

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    QAbstractButton& control(const QString& name) const;
    void wire_controls();
    void wire_switches();
    void wire_keyboard();
    void list_lamps();
    void order(const view::Ibm1130Command& sent) { emit command(sent); }

    KeyboardPaper* paper_;
    view::Ibm1130Lamps shares_;
    /// Each lamp, and the member of `shares_` that lights it.
    std::vector<std::pair<Lamp*, const view::LampShare*>> lamps_;
    bool alarm_ = false;
};

} // namespace glasshouse::panels
