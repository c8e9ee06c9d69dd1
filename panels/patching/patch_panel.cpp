#include "panels/patching/patch_panel.hpp"

#include "panels/office/forms.hpp"
#include "panels/patching/jack_field.hpp"
#include "panels/patching/plug_form.hpp"

#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

namespace glasshouse::panels {
namespace {

QScrollArea* upright_scroller(QWidget* contents) {
    auto* scroller = new QScrollArea;
    scroller->setWidget(contents);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroller->setMinimumSize(150, 60);
    return scroller;
}

/// All of a jack that its form is filled in from.
auto form_source(const Jack* jack) {
    const view::PlugEntry plug = jack == nullptr ? view::PlugEntry{} : jack->plug.value_or(view::PlugEntry{});
    return std::tuple(jack == nullptr ? QString() : jack->type, plug.jack, plug.target);
}

} // namespace

PatchPanel::PatchPanel()
    : field_(new JackField), field_scroller_(upright_scroller(field_)), form_(new PlugForm),
      title_(plain_label("JACK TITLE")), state_(plain_label("PLUG STATE")), warning_(warning_label("PLUG WARNING")),
      outcome_(plain_label("PLUG OUTCOME")), plug_in_(named_button("PLUG IN", tr("&Plug In"))),
      unplug_(named_button("UNPLUG", tr("&Unplug"))), pattern_(named_button("TEST PATTERN", tr("Test Pattern"))),
      loopback_(named_button("LOOPBACK TEST", tr("Loopback Test"))), sight_(*this, [this](bool in_sight) {
          if (in_sight) {
              ask();
          }
      }) {
    setObjectName("PATCH PANEL");
    setWindowTitle(tr("Patch panel"));
    // The field's height follows its width, so a bar that came and went could do so for ever.
    field_scroller_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    auto* sides = new QHBoxLayout(this);
    sides->setContentsMargins({});
    sides->setSpacing(0);
    sides->addWidget(field_scroller_, 56);
    sides->addWidget(make_side(), 44);
    setFocusProxy(form_->findChild<QWidget*>("PLUG INTO"));

    connect(field_, &JackField::chosen, this, &PatchPanel::choose);
    connect(form_, &PlugForm::edited, this, [this] {
        edited_ = true;
        show_chosen();
    });
    connect(plug_in_, &QPushButton::clicked, this, &PatchPanel::plug_in);
    connect(unplug_, &QPushButton::clicked, this, &PatchPanel::unplug);
    connect(pattern_, &QPushButton::clicked, this, [this] { test(view::TestJack::Test::pattern); });
    connect(loopback_, &QPushButton::clicked, this, [this] { test(view::TestJack::Test::loopback); });
    show_outcome({}, false);
    show_chosen();
}

QWidget* PatchPanel::make_side() {
    QFont bold = title_->font();
    bold.setBold(true);
    title_->setFont(bold);
    for (QLabel* label : {state_, outcome_}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    pattern_->setToolTip(tr("Prints every character on the terminal at a serial port."));
    loopback_->setToolTip(tr("With pins 2 and 3 of the serial cable joined, checks that what is sent comes back."));
    QPushButton* lines = named_button("GO TO LINES", tr("Line Set-up…"));
    lines->setToolTip(tr("Opens Lines, which sets the kind of terminal that a line is for."));
    connect(lines, &QPushButton::clicked, this, [this] { emit lines_wanted(chosen_); });
    QPushButton* monitor = named_button("GO TO MONITOR", tr("Monitor…"));
    monitor->setToolTip(tr("Shows what passes through this jack."));
    connect(monitor, &QPushButton::clicked, this, [this] { emit monitor_wanted(chosen_); });

    auto* page = new QWidget;
    auto* rows = new QVBoxLayout(page);
    rows->setContentsMargins(0, 0, 4, 0);
    for (QWidget* each : std::initializer_list<QWidget*>{state_, warning_, form_}) {
        rows->addWidget(each);
    }
    rows->addStretch();
    auto* side = new QWidget;
    auto* grid = new QGridLayout(side);
    grid->setContentsMargins(8, 6, 4, 4);
    grid->setSpacing(4);
    grid->addWidget(title_, 0, 0, 1, 2);
    grid->addWidget(upright_scroller(page), 1, 0, 1, 2);
    grid->setRowStretch(1, 1);
    grid->addWidget(outcome_, 2, 0, 1, 2);
    int place = 0;
    for (QPushButton* button : {plug_in_, unplug_, pattern_, loopback_, lines, monitor}) {
        grid->addWidget(button, 3 + place / 2, place % 2);
        ++place;
    }
    return side;
}

void PatchPanel::ask() {
    emit command(view::ReadLines{});
    emit command(view::PatchCommand(view::ReadPlugs{}));
}

void PatchPanel::room_reopened() {
    awaited_.clear();
    edited_ = false;
    jacks_.clear();
    show_outcome({}, false);
    sight_.look();
}

void PatchPanel::show_snapshot(const view::Snapshot& snapshot) {
    const auto call = [](const view::TypewriterState& each) { return std::pair(each.unit, each.connected); };
    if (!std::ranges::equal(snapshot.typewriters, typewriters_, {}, call, call)) {
        typewriters_ = snapshot.typewriters;
        sight_.look();
    }
}

void PatchPanel::show_event(const view::Event& event) {
    if (const auto* lines = std::get_if<view::LineList>(&event)) {
        lines_ = *lines;
    } else if (const auto* list = patch_event<view::PlugList>(event)) {
        plugs_ = list->plugs;
        form_->show_ports(list->ports);
        refresh();
    } else if (const auto* outcome = patch_event<view::PatchOutcome>(event);
               outcome != nullptr && awaited_.contains(outcome->jack)) {
        awaited_.erase(awaited_.find(outcome->jack));
        show_outcome(QString::fromStdString(outcome->text), outcome->refused);
        emit notice(outcome_->text());
    }
}

void PatchPanel::refresh() {
    const std::vector<Jack> before = std::exchange(jacks_, jacks_of(lines_, plugs_, typewriters_));
    if (jacks_ == before) {
        return;
    }
    field_->show_jacks(jacks_);
    const Jack* jack = jack_named(jacks_, chosen_);
    if (jack == nullptr && !lines_.lines.empty()) {
        choose(jacks_.at(1).name);
    } else if (jack != nullptr && !edited_ && form_source(jack) != form_source(jack_named(before, chosen_))) {
        form_->load(*jack, jacks_);
    }
    field_->mark(chosen_);
    show_chosen();
}

void PatchPanel::choose(const QString& jack) {
    if (std::exchange(chosen_, jack) == jack) {
        return;
    }
    edited_ = false;
    show_outcome({}, false);
    if (const Jack* found = jack_named(jacks_, jack)) {
        form_->load(*found, jacks_);
        field_scroller_->ensureWidgetVisible(field_->mark(jack), 0, 0);
    }
    show_chosen();
}

std::optional<view::PlugEntry> PatchPanel::chosen_plug() const {
    const Jack* jack = jack_named(jacks_, chosen_);
    return jack == nullptr ? std::nullopt : jack->plug;
}

void PatchPanel::show_chosen() {
    const Jack* jack = jack_named(jacks_, chosen_);
    const view::PlugEntry plug = chosen_plug().value_or(view::PlugEntry{});
    const bool fault = plug.state == view::PlugEntry::State::fault;
    title_->setText(jack == nullptr ? QString() : jack->title());
    state_->setText(jack == nullptr ? QString() : jack->state());
    set_alarm(*state_, fault);
    warning_->setText(QString::fromStdString(plug.warning));
    warning_->setVisible(!plug.warning.empty());
    plug_in_->setEnabled(jack != nullptr && (form_->order() || jack->plug));
    unplug_->setEnabled(!plug.jack.empty());
    unplug_->setText(plug.units.size() > 1 ? tr("&Unplug Range") : tr("&Unplug"));
    for (QPushButton* button : {pattern_, loopback_}) {
        button->setEnabled(plug.target.starts_with("serial:") && !fault &&
                           plug.state != view::PlugEntry::State::testing);
    }
}

void PatchPanel::plug_in() {
    if (const auto order = form_->order()) {
        edited_ = false;
        send(order->jack, *order);
    } else {
        unplug();
    }
}

void PatchPanel::unplug() {
    if (const auto plug = chosen_plug()) {
        // The form keeps its settings, for plugging in again.
        edited_ = true;
        send(plug->jack, view::Unplug{plug->jack});
    }
}

void PatchPanel::test(view::TestJack::Test test) {
    send(chosen_.toStdString(), view::TestJack{chosen_.toStdString(), test});
}

void PatchPanel::send(const std::string& jack, const view::PatchCommand& order) {
    show_outcome({}, false);
    awaited_.insert(jack);
    emit command(order);
}

void PatchPanel::show_outcome(const QString& text, bool refused) {
    outcome_->setText(text);
    outcome_->setVisible(!text.isEmpty());
    set_alarm(*outcome_, refused);
}

} // namespace glasshouse::panels
