#include "panels/guide/guide.hpp"

#include "panels/guide/pointer.hpp"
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

/// A ring of eight arcs that fills as the steps are done, round the number of the present one.
class StepTrail : public QWidget {
public:
    StepTrail() { setFixedSize(40, 40); }

    void reach(Goal goal) {
        reached_ = static_cast<int>(goal);
        setToolTip(goal == Goal::done ? Guide::tr("Done") : Guide::tr("Step %1 of %2").arg(reached_ + 1).arg(steps));
        setAccessibleName(toolTip());
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        constexpr int arc = 360 * 16 / steps;
        for (int step = 0; step < steps; ++step) {
            const QColor ahead = step == reached_ ? QColor(GuidePointer::colour) : QColor(128, 128, 128, 90);
            painter.setPen(QPen(step < reached_ ? QColor(0x2F9E5B) : ahead, 4, Qt::SolidLine, Qt::FlatCap));
            painter.drawArc(QRectF(3, 3, 34, 34), 90 * 16 - step * arc - 48, -arc + 96);
        }
        QFont bold = font();
        bold.setBold(true);
        bold.setPixelSize(16);
        painter.setFont(bold);
        painter.setPen(palette().color(QPalette::WindowText));
        painter.drawText(rect(), Qt::AlignCenter, reached_ == steps ? QString("✓") : QString::number(reached_ + 1));
    }

private:
    static constexpr int steps = static_cast<int>(Goal::done);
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
      all_steps_(guide_button("DO IT ALL", tr("Switches on, loads, starts CRJE and logs on."))),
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
    row->addWidget(one_step_);
    row->addWidget(all_steps_);
    row->addWidget(close);

    connect(one_step_, &QPushButton::clicked, this, [this] {
        reveal();
        take_step();
    });
    connect(all_steps_, &QPushButton::clicked, this, [this] { set_automatic(!automatic_); });
    connect(close, &QToolButton::clicked, this, &Guide::close_wanted);
    connect(&watch_, &QTimer::timeout, this, &Guide::follow);
    connect(&pause_, &QTimer::timeout, this, &Guide::take_automatic_step);
    step_ = next_step(situation_);
    show_step();
}

void Guide::show_snapshot(const view::Snapshot& snapshot) {
    if (snapshot.progress == situation_.progress) {
        return;
    }
    situation_.progress = snapshot.progress;
    situation_.job_seen =
        situation_.job_seen || std::ranges::any_of(snapshot.progress.terminals, &view::TerminalProgress::job_ended);
    follow();
}

void Guide::follow() {
    situation_.switches = room_.panel().switches();
    for (const view::TerminalProgress& each : situation_.progress.terminals) {
        const Typewriter* shown = room_.typewriter(situation_.terminal_in_view);
        if (!RoomWindow::in_sight(*shown) && RoomWindow::in_sight(*room_.typewriter(each.typewriter))) {
            situation_.terminal_in_view = each.typewriter;
        }
    }
    if (const GuideStep next = next_step(situation_); next != step_) {
        const bool advanced = next.goal > std::exchange(step_, next).goal;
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
    all_steps_->setVisible(step_.goal <= Goal::log_on);
}

Piece* Guide::piece() const {
    return step_.typewriter ? static_cast<Piece*>(room_.typewriter(*step_.typewriter)) : &room_.processor();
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
    QWidget* target = control();
    if (target == nullptr) {
        return;
    }
    RoomWindow::reveal(*piece());
    if (!step_.typewriter) {
        piece()->findChild<QScrollArea*>()->ensureWidgetVisible(target, 20, 20);
    } else if (QApplication::activeWindow() == piece()->window()) {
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
            emit command(view::PressKey{model, view::TypewriterKey::attention});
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
    if (step_.goal > Goal::log_on || users_own || came_round_again || load_failed) {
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
