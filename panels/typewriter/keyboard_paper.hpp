#pragma once

#include "panels/paper/paper_view.hpp"

namespace glasshouse::panels {

/// Paper with a keyboard. Keys are reported and never printed here: the machine decides that.
class KeyboardPaper : public PaperView {
    Q_OBJECT

public:
    KeyboardPaper(PaperStyle style, QWidget* parent);

    void type(const QString& keys);

signals:
    /// Printable characters, '\n', '\b' and '\t'.
    void typed(const QString& keys);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void inputMethodEvent(QInputMethodEvent* event) override;
};

} // namespace glasshouse::panels
