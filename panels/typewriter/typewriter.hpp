#pragma once

#include "panels/paper/paper_piece.hpp"

namespace glasshouse::panels {

class KeyboardPaper;
struct TypewriterDesign;

/// A typewriter's paper, keys and lamps. It prints only what it is given by print().
class Typewriter : public PaperPiece {
    Q_OBJECT

public:
    explicit Typewriter(view::TypewriterModel model, QWidget* parent = nullptr);

    view::TypewriterModel model() const;
    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void print(const view::Printed& printed);
    void show_state(const view::TypewriterState& state);

    /// Types text files, one after another. If one is refused, none is typed.
    void type_files(const QStringList& files);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void files_dropped(const QStringList& files, QPoint place) override;

private:
    const TypewriterDesign& design_;
    KeyboardPaper* keyboard_;
    view::TypewriterState state_;
};

} // namespace glasshouse::panels
