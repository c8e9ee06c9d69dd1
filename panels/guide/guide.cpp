#include "panels/guide/guide.hpp"

#include "panels/guide/pointer.hpp"
#include "panels/ibm1130/console.hpp"
#include "panels/model50_panel.hpp"
#include "panels/parts/selector.hpp"
#include "panels/room/processor_piece.hpp"
#include "panels/room/room_window.hpp"
#include "panels/typewriter/typewriter.hpp"

#include <QApplication>
#include <QHBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

#include <algorithm>

namespace glasshouse::panels {

using Goal = GuideStep::Goal;
using Action = GuideStep::Action;

/// A ring of arcs that fills as the steps are done, round the number of the present one.
class StepTrail : public QWidget {
public:
    StepTrail() { setFixedSize(40, 40); }

    void reach(Goal goal) {
        const int first = goal > Goal::done ? static_cast<int>(Goal::central_system) : 0;
        steps_ = static_cast<int>(goal > Goal::done ? Goal::station_done : Goal::done) - first;
        reached_ = static_cast<int>(goal) - first;
        setToolTip(reached_ == steps_ ? Guide::tr("Done") : Guide::tr("Step %1 of %2").arg(reached_ + 1).arg(steps_));
        setAccessibleName(toolTip());
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const int arc = 360 * 16 / steps_;
        for (int step = 0; step < steps_; ++step) {
            const QColor ahead = step == reached_ ? QColor(GuidePointer::colour) : QColor(128, 128, 128, 90);
            painter.setPen(QPen(step < reached_ ? QColor(0x2F9E5B) : ahead, 4, Qt::SolidLine, Qt::FlatCap));
            painter.drawArc(QRectF(3, 3, 34, 34), 90 * 16 - step * arc - 48, -arc + 96);
        }
        QFont bold = font();
        bold.setBold(true);
        bold.setPixelSize(16);
        painter.setFont(bold);
        painter.setPen(palette().color(QPalette::WindowText));
        painter.drawText(rect(), Qt::AlignCenter, reached_ == steps_ ? QString("✓") : QString::number(reached_ + 1));
    }

private:
    int steps_ = 1;
    int reached_ = 0;
};

namespace {

QLabel* guide_label(const QString& name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return label;
}

QPushButton* guide_button(const QString& name, const QString& tip) {
    auto* button = new QPushButton;
    button->setObjectName(name);
    button->setToolTip(tip);
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

} // namespace

Guide::Guide(RoomWindow& room)
    : room_(room), trail_(new StepTrail), title_(guide_label("GUIDE TITLE")), reason_(guide_label("GUIDE REASON")),
      one_step_(guide_button("DO THIS STEP", tr("Works the control for you."))),
      all_steps_(guide_button("DO IT ALL", tr("Takes the steps for you, up to LOGON or the 1130's sample deck."))),
      course_(guide_button("OTHER COURSE", tr("Shows the other way to run a job."))),
      pointer_(new GuidePointer(&room)) {
    setAccessibleName(tr("Start-up guide"));
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    QFont bold = title_->font();
    bold.setBold(true);
    bold.setPointSizeF(bold.pointSizeF() * 1.15);
    title_->setFont(bold);
    one_step_->setText(tr("&Do This Step"));
    auto* close = new QToolButton;
    close->setObjectName("CLOSE GUIDE");
    close->setText("✕");
    close->setAutoRaise(true);
    close->setToolTip(tr("Closes the guide. F1 brings it back."));
    close->setAccessibleName(tr("Close the guide"));

    auto* words = new QVBoxLayout;
    words->setSpacing(1);
    words->addWidget(title_);
    words->addWidget(reason_);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(6, 2, 2, 2);
    row->setSpacing(8);
    row->addWidget(trail_);
    row->addLayout(words, 1);
    row->addWidget(course_);
    row->addWidget(one_step_);
    row->addWidget(all_steps_);
    row->addWidget(close);

    connect(one_step_, &QPushButton::clicked, this, [this] {
        reveal();
        take_step();
    });
    connect(all_steps_, &QPushButton::clicked, this, [this] { set_automatic(!automatic_); });
    connect(course_, &QPushButton::clicked, this, [this] { choose_course(!situation_.from_station); });
    connect(close, &QToolButton::clicked, this, &Guide::close_wanted);
    connect(&watch_, &QTimer::timeout, this, &Guide::follow);
    connect(&pause_, &QTimer::timeout, this, &Guide::take_automatic_step);
    step_ = next_step(situation_);
    show_step();
}

void Guide::show_snapshot(const view::Snapshot& snapshot) {
    static const view::UnitRecordState absent;
    const view::UnitRecordState& cards = snapshot.ibm1130 ? snapshot.ibm1130->unit_record : absent;
    const std::tuple station(cards.powered, cards.cards_in_hopper > 0, cards.reader_ready);
    auto known = std::tie(situation_.station_powered, situation_.station_has_cards, situation_.station_reader_ready);
    if (snapshot.progress == situation_.progress && known == station) {
        return;
    }
    known = station;
    situation_.progress = snapshot.progress;
    situation_.job_seen =
        situation_.job_seen || std::ranges::any_of(snapshot.progress.terminals, &view::TerminalProgress::job_ended);
    follow();
}

void Guide::choose_course(bool from_station) {
    set_automatic(false);
    if (from_station) {
        room_.turn_to_station();
    }
    look_at_station();
    situation_.from_station = from_station;
    follow();
    reveal();
}

void Guide::look_at_station() {
    const Ibm1130Console& station = room_.station();
    // The course stays while its own steps bring other pieces to the front.
    if (const bool seen = RoomWindow::in_sight(station); std::exchange(station_in_sight_, seen) != seen && seen) {
        situation_.from_station = true;
    }
    situation_.station_emergency_pulled = station.emergency_pulled();
    situation_.station_mode = station.switches().mode;
}

void Guide::follow() {
    look_at_station();
    situation_.switches = room_.panel().switches();
    for (const view::TerminalProgress& each : situation_.progress.terminals) {
        const Typewriter* shown = room_.typewriter(situation_.terminal_in_view);
        if (!RoomWindow::in_sight(*shown) && RoomWindow::in_sight(*room_.typewriter(each.typewriter))) {
            situation_.terminal_in_view = each.typewriter;
        }
    }
    if (const GuideStep next = next_step(situation_); next != step_) {
        const Goal before = std::exchange(step_, next).goal;
        const bool advanced = next.goal > before && (next.goal > Goal::done) == (before > Goal::done);
        show_step();
        // Someone who is trying STOP or the switches is left where they are.
        if (advanced && isVisible()) {
            reveal();
        }
    }
    QWidget* target = isVisible() ? control() : nullptr;
    pointer_->point_at(target == nullptr || RoomWindow::in_sight(*target) ? target : room_.opener_of(*piece()));
}

void Guide::show_step() {
    trail_->reach(step_.goal);
    title_->setText(step_.title);
    reason_->setText(step_.reason);
    reason_->setToolTip("<p>" + step_.reason.toHtmlEscaped() + "</p>");
    one_step_->setEnabled(step_.action != Action::wait && !automatic_);
    all_steps_->setText(automatic_ ? tr("Stop") : tr("Do It &All"));
    all_steps_->setVisible(!past_automatic_steps());
    course_->setText(step_.goal > Goal::done ? tr("A Job from a Terminal") : tr("A Job from the 1130"));
    course_->setVisible(step_.goal >= Goal::done);
}

bool Guide::past_automatic_steps() const {
    return step_.goal > (step_.goal > Goal::done ? Goal::station_deck : Goal::log_on);
}

Piece* Guide::piece() const {
    const std::array<Piece*, 4> places{&room_.processor(), &room_.station(), &room_.station_reader(),
                                       &room_.station_printer()};
    return step_.typewriter ? room_.typewriter(*step_.typewriter) : places.at(static_cast<std::size_t>(step_.place));
}

QWidget* Guide::control() const {
    if (step_.control.isEmpty()) {
        return step_.typewriter ? piece()->focusProxy() : nullptr;
    }
    return piece()->findChild<QWidget*>(step_.control);
}

const QWidget* Guide::pointed_at() const {
    return pointer_->target();
}

void Guide::reveal() {
    if (step_.place != GuideStep::Place::model50) {
        RoomWindow::reveal(room_.station_printer());
    }
    QWidget* target = control();
    if (target == nullptr) {
        return;
    }
    RoomWindow::reveal(*piece());
    if (auto* scroller = piece()->findChild<QScrollArea*>()) {
        scroller->ensureWidgetVisible(target, 20, 20);
    } else if (step_.typewriter && QApplication::activeWindow() == piece()->window()) {
        piece()->setFocus();
    }
}

void Guide::take_step() {
    if (step_.action == Action::press) {
        qobject_cast<QAbstractButton*>(control())->click();
    } else if (step_.action == Action::turn) {
        qobject_cast<Selector*>(control())->setValue(step_.position);
    } else if (step_.action == Action::type) {
        const view::TypewriterModel model = step_.typewriter.value_or(view::TypewriterModel::console);
        const auto& terminals = situation_.progress.terminals;
        const auto terminal = std::ranges::find(terminals, model, &view::TerminalProgress::typewriter);
        if (terminal == terminals.end() && situation_.progress.console_line_begun) {
            emit command(view::PressKey{model, view::TypewriterKey::cancel});
        } else if (terminal != terminals.end() && terminal->in_mid_sentence) {
            const bool has_cancel = model == view::TypewriterModel::ibm1050;
            emit command(
                view::PressKey{model, has_cancel ? view::TypewriterKey::cancel : view::TypewriterKey::attention});
        }
        emit command(view::TypeText{model, step_.line + '\n'});
    }
    follow();
}

void Guide::do_it_all() {
    set_automatic(true);
}

void Guide::set_automatic(bool on) {
    automatic_ = on;
    taken_.clear();
    // Slow enough to see which control is worked.
    on ? pause_.start(std::chrono::milliseconds(350)) : pause_.stop();
    show_step();
}

void Guide::take_automatic_step() {
    follow();
    const bool users_own = step_.goal == Goal::log_on && step_.action == Action::wait;
    const bool under_way = !taken_.empty() && taken_.back() == step_;
    const bool came_round_again = !under_way && std::ranges::count(taken_, step_) > 0;
    const bool load_failed = !situation_.progress.failure.empty() && !taken_.empty() && taken_.back().control == "LOAD";
    if (past_automatic_steps() || users_own || came_round_again || load_failed) {
        set_automatic(false);
    } else if (!under_way && step_.action != Action::wait) {
        taken_.push_back(step_);
        reveal();
        take_step();
    }
}

void Guide::showEvent(QShowEvent* event) {
    Piece::showEvent(event);
    watch_.start(std::chrono::milliseconds(200));
}

void Guide::hideEvent(QHideEvent* event) {
    Piece::hideEvent(event);
    watch_.stop();
    if (pointer_ != nullptr) {
        pointer_->point_at(nullptr);
    }
}

} // namespace glasshouse::panels
