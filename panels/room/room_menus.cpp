#include "panels/guide/guide.hpp"
#include "panels/manual/manual_window.hpp"
#include "panels/room/processor_piece.hpp"
#include "panels/room/room_window.hpp"
#include "panels/sound/sounds.hpp"

#include <QActionGroup>
#include <QApplication>
#include <QDockWidget>
#include <QKeyEvent>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>
#include <QStatusBar>
#include <QToolBar>
#include <QToolButton>

namespace glasshouse::panels {
namespace {

/// Does what a standard key would do where the keyboard's focus is.
void press_standard_key(QKeySequence::StandardKey key) {
    QWidget* focus = QApplication::focusWidget();
    for (const QWidget* owner = focus; owner != nullptr; owner = owner->parentWidget()) {
        for (QAction* action : owner->actions()) {
            if (action->shortcuts().contains(QKeySequence(key))) {
                action->trigger();
                return;
            }
        }
    }
    if (focus != nullptr) {
        const QKeyCombination keys = QKeySequence(key)[0];
        QKeyEvent press(QEvent::KeyPress, keys.key(), keys.keyboardModifiers());
        QApplication::sendEvent(focus, &press);
    }
}

} // namespace

void RoomWindow::add_menus() {
    file_menu_ = menuBar()->addMenu(tr("&File"));
    file_menu_->addSeparator();
    file_menu_->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close)->setMenuRole(QAction::QuitRole);
    add_edit_menu();
    add_view_menu();
    add_machine_menu();
    add_speed_switch();
    add_help_menu();
}

void RoomWindow::add_file_actions(const QList<QAction*>& actions) {
    const QList<QAction*> present = file_menu_->actions();
    file_menu_->insertActions(present.at(present.size() - 2), actions);
}

void RoomWindow::add_edit_menu() {
    QMenu* menu = menuBar()->addMenu(tr("&Edit"));
    // The keys are only shown here: each piece has them itself, so that they work when it is pulled out too.
    const auto offer = [&](const QString& text, QKeySequence::StandardKey key) {
        menu->addAction(text + '\t' + QKeySequence(key).toString(QKeySequence::NativeText), this,
                        [key] { press_standard_key(key); });
    };
    offer(tr("&Copy"), QKeySequence::Copy);
    offer(tr("&Paste"), QKeySequence::Paste);
    offer(tr("Select &All"), QKeySequence::SelectAll);
}

void RoomWindow::add_view_menu() {
    QMenu* menu = menuBar()->addMenu(tr("&View"));
    int number = 1;
    for (Piece* piece : pieces_) {
        QAction* action = menu->addAction(piece->windowTitle(), this, [piece] {
            piece->window()->setAttribute(Qt::WA_KeyboardFocusChange);
            go_to(*piece);
        });
        if (number <= 9) {
            action->setShortcut(QKeySequence(QString("Ctrl+%1").arg(number++)));
            action->setShortcutContext(Qt::ApplicationShortcut);
        }
    }
    menu->addSeparator();
    menu->addActions(static_cast<QWidget*>(processor_)->actions());
    menu->addSeparator();
    menu->addAction(floor_band_->toggleViewAction());
    menu->addAction(guide_band_->toggleViewAction());
    guide_band_->toggleViewAction()->setShortcut(Qt::Key_F1);
    menu->addAction(tr("Reset &Layout"), this, &RoomWindow::reset_layout);
    QAction* full_screen = menu->addAction(tr("&Full Screen"), Qt::Key_F11, this,
                                           [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
    full_screen->setCheckable(true);
    connect(menu, &QMenu::aboutToShow, this, [this, full_screen] { full_screen->setChecked(isFullScreen()); });
}

void RoomWindow::add_machine_menu() {
    QMenu* menu = menuBar()->addMenu(tr("&Machine"));
    menu->addAction(tr("Start &Everything"), Qt::Key_F5, guide_, &Guide::do_it_all);
    menu->addAction(tr("A &Job from the 1130"), this, [this] {
        guide_band_->show();
        guide_->choose_course(true);
    });
    menu->addSeparator();
    auto* speeds = new QActionGroup(this);
    const auto add_speed = [&](const QString& text, Qt::Key key, Speed speed) {
        QAction* action = menu->addAction(text, key, this, [this, speed] { emit command(view::SetSpeed{speed}); });
        action->setCheckable(true);
        action->setShortcutContext(Qt::ApplicationShortcut);
        return speeds->addAction(action);
    };
    real_speed_ = add_speed(tr("&Real Speed"), Qt::Key_F7, Speed::real);
    max_speed_ = add_speed(tr("&Maximum Speed"), Qt::Key_F8, Speed::max);
    set_speed(Speed::real);

    sound_ = menu->addAction(tr("&Sound"));
    sound_->setCheckable(true);
    sound_->setEnabled(Sounds::available());
    connect(sound_, &QAction::toggled, this, [this](bool on) {
        if (Sounds::set_enabled(on) != on) {
            sound_->setChecked(false);
            show_notice(tr("There is no sound, because this computer has no audio output that can be used."));
        }
    });
    menu->addSeparator();
    for (const Piece* piece : pieces_) {
        if (piece != processor_ && !piece->actions().isEmpty()) {
            menu->addMenu(piece->windowTitle())->addActions(piece->actions());
        }
    }
}

void RoomWindow::add_speed_switch() {
    real_speed_->setIconText(tr("Real"));
    real_speed_->setToolTip(tr("Everything takes as long as it did in 1970. F7"));
    max_speed_->setIconText(tr("Max"));
    max_speed_->setToolTip(tr("Everything goes as fast as this computer can. F8"));
    statusBar()->addPermanentWidget(new QLabel(tr("Speed")));
    for (QAction* speed : {real_speed_, max_speed_}) {
        auto* button = new QToolButton;
        button->setDefaultAction(speed);
        button->setObjectName(speed == real_speed_ ? "REAL SPEED" : "MAX SPEED");
        button->setAutoRaise(true);
        button->setMaximumHeight(fontMetrics().height() + 6);
        statusBar()->addPermanentWidget(button);
    }
}

void RoomWindow::set_speed(Speed speed) {
    (speed == Speed::real ? real_speed_ : max_speed_)->setChecked(true);
}

void RoomWindow::add_help_menu() {
    QMenu* menu = menuBar()->addMenu(tr("&Help"));
    menu->addAction(tr("&Manual"), Qt::SHIFT | Qt::Key_F1, this, [this] {
        auto* manual = findChild<QWidget*>("MANUAL");
        if (manual == nullptr) {
            manual = new ManualWindow(this);
        }
        manual->show();
        manual->raise();
        manual->activateWindow();
    });
    menu->addAction(guide_band_->toggleViewAction());
    menu->addAction(tr("&About Glasshouse"), this,
                    [this] {
                        QMessageBox::about(
                            this, tr("About Glasshouse"),
                            tr("<h3>Glasshouse %1</h3><p>A computer room of 1970: a System/360 Model 50 running "
                               "Conversational Remote Job Entry.</p><p>Free software under the MIT licence. "
                               "It contains no IBM software, and is not connected with IBM.</p>")
                                .arg(GLASSHOUSE_VERSION));
                    })
        ->setMenuRole(QAction::AboutRole);
}

} // namespace glasshouse::panels
