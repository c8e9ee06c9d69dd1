#pragma once

#include "panels/piece.hpp"

#include <QTimer>

class QLabel;
class QLineEdit;
class QPushButton;
class QTreeWidget;

namespace glasshouse::panels {

/// Who may log on. It works whether the machine is running or not.
class UsersView : public Piece {
    Q_OBJECT

public:
    UsersView();

    void show_event(const view::Event& event) override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    void ask();
    void show_list(const view::UserList& list);
    void submit();
    void remove();
    void update_buttons();
    bool userid_exists() const;

    view::UserList shown_;
    QTreeWidget* table_;
    QLineEdit* userid_;
    QLineEdit* password_;
    QPushButton* submit_;
    QPushButton* remove_;
    QLabel* outcome_;
    QTimer refresh_;
};

} // namespace glasshouse::panels
