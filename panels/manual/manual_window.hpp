#pragma once

#include <QWidget>

class QLineEdit;
class QListWidget;
class QTextBrowser;

namespace glasshouse::panels {

/// The pages of docs/, which are compiled in, listed in the order in which the README names them.
class ManualWindow : public QWidget {
public:
    explicit ManualWindow(QWidget* parent = nullptr);

    /// Takes a link as the pages write them, such as "jobs.md#procedures". False if it leads to nothing.
    bool follow(const QString& link);
    /// Selects the next place that has the text, on this page or a later one. False if no page has it.
    bool find_next(const QString& text);

private:
    void list_pages();
    void show_page(int row);
    bool scroll_to_heading(const QString& anchor);

    QListWidget* pages_;
    QTextBrowser* text_;
    QLineEdit* search_;
};

} // namespace glasshouse::panels
