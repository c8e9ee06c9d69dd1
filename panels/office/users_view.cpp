#include "panels/office/users_view.hpp"

#include "panels/office/forms.hpp"
#include "panels/room/room_window.hpp"

#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QTreeWidget>

namespace glasshouse::panels {

UsersView::UsersView()
    : table_(flat_table("USERS", {tr("Userid"), tr("Library on"), tr("Logged on at")})), userid_(new QLineEdit),
      password_(new QLineEdit), submit_(named_button("SAVE USER", {})),
      remove_(named_button("REMOVE USER", tr("Remove…"))),
      outcome_(plain_label("USER OUTCOME", tr("Type a new userid to add a user, or choose one to change the password. "
                                              "Each is 1 to 8 letters and digits, the first a letter."))) {
    setWindowTitle(tr("Users"));
    setFocusProxy(userid_);
    userid_->setObjectName("USERID");
    password_->setObjectName("PASSWORD");
    password_->setEchoMode(QLineEdit::Password);
    outcome_->setAlignment(Qt::AlignTop);

    auto* buttons = new QHBoxLayout;
    buttons->addWidget(submit_);
    buttons->addWidget(remove_);
    auto* form = new QFormLayout;
    form->addRow(tr("&Userid:"), userid_);
    form->addRow(tr("&Password:"), password_);
    form->addRow(buttons);
    form->addRow(outcome_);
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(table_, 3);
    layout->addLayout(form, 2);

    connect(table_, &QTreeWidget::currentItemChanged, this,
            [this](const QTreeWidgetItem* item) { userid_->setText(item == nullptr ? QString() : item->text(0)); });
    connect(table_, &QTreeWidget::itemClicked, this,
            [this](const QTreeWidgetItem* item) { userid_->setText(item->text(0)); });
    for (const QLineEdit* field : {userid_, password_}) {
        connect(field, &QLineEdit::textChanged, this, &UsersView::update_buttons);
    }
    connect(userid_, &QLineEdit::returnPressed, password_, qOverload<>(&QWidget::setFocus));
    connect(password_, &QLineEdit::returnPressed, submit_, &QPushButton::click);
    connect(submit_, &QPushButton::clicked, this, &UsersView::submit);
    connect(remove_, &QPushButton::clicked, this, &UsersView::remove);
    connect(&refresh_, &QTimer::timeout, this, &UsersView::ask);
    update_buttons();
}

void UsersView::showEvent(QShowEvent* event) {
    Piece::showEvent(event);
    emit command(view::ReadUsers{});
    refresh_.start(std::chrono::seconds(1));
}

void UsersView::ask() {
    if (!isVisible()) {
        refresh_.stop();
    } else if (RoomWindow::in_sight(*this)) {
        emit command(view::ReadUsers{});
    }
}

void UsersView::show_event(const view::Event& event) {
    if (const auto* list = std::get_if<view::UserList>(&event); list != nullptr && *list != shown_) {
        show_list(*list);
    } else if (const auto* outcome = std::get_if<view::UserOutcome>(&event)) {
        outcome_->setText(QString::fromStdString(outcome->text));
        if (!outcome->refused) {
            userid_->clear();
            password_->clear();
        }
    }
}

void UsersView::show_list(const view::UserList& list) {
    shown_ = list;
    QList<QStringList> rows;
    for (const view::UserEntry& user : list.users) {
        rows.append({QString::fromStdString(user.userid),
                     user.library_pack.empty() ? tr("no mounted pack") : QString::fromStdString(user.library_pack),
                     user.logged_on_at ? QString::fromStdString(user.logged_on_at->text()) : QString()});
    }
    fill_table(*table_, rows);
    if (!list.fault.empty()) {
        outcome_->setText(QString::fromStdString(list.fault));
    }
    update_buttons();
}

bool UsersView::userid_exists() const {
    return std::ranges::count(shown_.users, userid_->text().trimmed().toUpper().toStdString(),
                              &view::UserEntry::userid) > 0;
}

void UsersView::update_buttons() {
    submit_->setText(userid_exists() ? tr("Set Password") : tr("Add User"));
    submit_->setEnabled(!userid_->text().isEmpty() && !password_->text().isEmpty());
    remove_->setEnabled(userid_exists());
}

void UsersView::submit() {
    const std::string userid = userid_->text().trimmed().toUpper().toStdString();
    const std::string password = password_->text().toStdString();
    emit command(userid_exists() ? view::UserCommand(view::SetPassword{userid, password})
                                 : view::AddUser{userid, password});
}

void UsersView::remove() {
    const QString userid = userid_->text().trimmed().toUpper();
    auto* question =
        new QMessageBox(QMessageBox::Question, tr("Remove User"),
                        tr("Remove %1? The library is kept, and comes back if you add the userid again.").arg(userid),
                        QMessageBox::Cancel, this);
    question->setTextFormat(Qt::PlainText);
    question->setAttribute(Qt::WA_DeleteOnClose);
    QPushButton* yes = question->addButton(tr("Remove"), QMessageBox::AcceptRole);
    yes->setObjectName("CONFIRM");
    connect(yes, &QPushButton::clicked, this, [this, userid] { emit command(view::RemoveUser{userid.toStdString()}); });
    question->open();
}

} // namespace glasshouse::panels
