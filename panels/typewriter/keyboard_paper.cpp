#include "panels/typewriter/keyboard_paper.hpp"

#include "panels/typewriter/typed_text.hpp"

#include <QKeyEvent>

namespace glasshouse::panels {

KeyboardPaper::KeyboardPaper(PaperStyle style, QWidget* parent) : PaperView(style, parent) {
    setAttribute(Qt::WA_InputMethodEnabled);
    setInputMethodHints(Qt::ImhNoPredictiveText | Qt::ImhSensitiveData);
}

void KeyboardPaper::type(const QString& keys) {
    if (!keys.isEmpty()) {
        go_to_end();
        emit typed(keys);
    }
}

bool KeyboardPaper::event(QEvent* event) {
    // Tab is a typewriter key. With Ctrl or Shift it still moves the focus.
    if (event->type() == QEvent::KeyPress) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if (key->key() == Qt::Key_Tab && key->modifiers() == Qt::NoModifier) {
            type("\t");
            return true;
        }
        if (key->key() == Qt::Key_Tab && key->modifiers() == Qt::ControlModifier) {
            return focusNextChild();
        }
    }
    return PaperView::event(event);
}

void KeyboardPaper::keyPressEvent(QKeyEvent* event) {
    // AltGr arrives on some systems as Ctrl and Alt together.
    const bool shortcut =
        event->modifiers().testFlag(Qt::ControlModifier) != event->modifiers().testFlag(Qt::AltModifier);
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        type("\n");
    } else if (event->key() == Qt::Key_Backspace) {
        type("\b");
    } else if (const QString text = typeable(event->text()); !text.isEmpty() && !shortcut) {
        type(text);
    } else {
        PaperView::keyPressEvent(event);
    }
}

void KeyboardPaper::inputMethodEvent(QInputMethodEvent* event) {
    type(typeable(event->commitString()));
}

} // namespace glasshouse::panels
