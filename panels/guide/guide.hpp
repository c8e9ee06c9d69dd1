#pragma once

#include "panels/guide/pointer.hpp"
#include "panels/guide/steps.hpp"
#include "panels/piece.hpp"

#include <QPointer>
#include <QTimer>

class QLabel;
class QPushButton;

namespace glasshouse::panels {

class RoomWindow;
class StepTrail;

/// The start-up guide: says what to do next and why, points at the control, and can work it for the user.
class Guide : public Piece {
    Q_OBJECT

public:
    explicit Guide(RoomWindow& room);

    void show_snapshot(const view::Snapshot& snapshot) override;
    const GuideStep& step() const { return step_; }
    /// Null if nothing is being pointed at.
    const QWidget* pointed_at() const;
    /// Takes every step up to and including LOGON, or the 1130's sample deck.
    void do_it_all();
    /// Leads to a job from the 1130, or to one from a terminal.
    void choose_course(bool from_station);

signals:
    void close_wanted();

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void follow();
    void look_at_station();
    bool past_automatic_steps() const;
    void show_step();
    void reveal();
    void take_step();
    void take_automatic_step();
    void set_automatic(bool on);
    Piece* piece() const;
    QWidget* control() const;

    RoomWindow& room_;
    GuideSituation situation_;
    GuideStep step_;
    StepTrail* trail_;
    QLabel* title_;
    QLabel* reason_;
    QPushButton* one_step_;
    QPushButton* all_steps_;
    QPushButton* course_;
    QPointer<GuidePointer> pointer_; ///< it belongs to a window, which may go first
    /// Docks move and panels scroll without telling anyone.
    QTimer watch_;
    QTimer pause_;
    bool automatic_ = false;
    bool station_in_sight_ = false;
    std::vector<GuideStep> taken_;
};

} // namespace glasshouse::panels
