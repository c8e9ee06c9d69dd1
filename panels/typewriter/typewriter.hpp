#pragma once

#include "panels/piece.hpp"

#include <vector>

namespace glasshouse::panels {

class Lamp;
class Panel;
class PaperView;

/// A typewriter's paper, keys and lamps. It prints only what it is given by print().
class Typewriter : public Piece {
    Q_OBJECT

public:
    explicit Typewriter(view::TypewriterModel model, QWidget* parent = nullptr);

    view::TypewriterModel model() const { return model_; }
    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void print(const view::Printed& printed);
    void show_state(const view::TypewriterState& state);

    /// The widget that takes keys; it is also this one's focus proxy.
    PaperView& paper_view() const { return *paper_; }
    /// All that is on the paper, as Paper::text() gives it.
    QString text() const;

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void wire_key(const QString& name, const view::Command& sent);
    void wire_lamp(const QString& name, bool view::TypewriterState::*source);

    view::TypewriterModel model_;
    PaperView* paper_;
    Panel* keys_;
    std::vector<std::pair<Lamp*, bool view::TypewriterState::*>> lamps_;
};

} // namespace glasshouse::panels
