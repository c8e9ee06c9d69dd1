#include "panels/office/lines_view.hpp"

#include "panels/office/forms.hpp"
#include "panels/room/room_window.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QPushButton>
#include <QSpinBox>
#include <QTreeWidget>

namespace glasshouse::panels {
namespace {

using Service = view::LineEntry::Service;

constexpr UnitAddress first_dial_line{0x040};
constexpr int most_dial_lines = 176;

bool is_synchronous(const view::LineEntry& line) {
    return line.setup.type == "bsc";
}

QString service_text(const view::LineEntry& line) {
    if (is_synchronous(line)) {
        return line.service == Service::none ? LinesView::tr("RJE is not running") : "RJE";
    }
    switch (line.service) {
    case Service::none:
        return LinesView::tr("not in service");
    case Service::switched_off:
        return LinesView::tr("switched off");
    case Service::free:
        return LinesView::tr("free");
    case Service::calling:
        return LinesView::tr("logging on");
    case Service::in_use:
        break;
    }
    return QString::fromStdString(line.userid);
}

bool can_interrupt(const view::LineSetup& setup) {
    return setup.type == "2741" || setup.type == "ascii";
}

QString choice_text(const QComboBox& box, const std::string& word) {
    return box.itemText(box.findData(QString::fromStdString(word)));
}

} // namespace

LinesView::LinesView()
    : table_(flat_table("LINES", {tr("Line"), tr("Terminal"), tr("In use by")})), type_(new QComboBox),
      code_(new QComboBox), interrupt_(new QCheckBox(tr("ATTN can stop output"))),
      dial_(new QCheckBox(tr("LOGOFF ends the call"))), dial_lines_(new QSpinBox),
      service_(named_button("SWITCH LINE", {})), apply_(named_button("APPLY LINES", tr("Apply"))),
      revert_(named_button("REVERT LINES", tr("Revert"))) {
    setWindowTitle(tr("Lines"));
    setFocusProxy(table_);
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(table_, 1);
    layout->addLayout(make_form());

    connect(table_, &QTreeWidget::currentItemChanged, this, &LinesView::show_chosen);
    for (const QComboBox* box : {type_, code_}) {
        connect(box, &QComboBox::activated, this, &LinesView::take_form);
    }
    for (const QCheckBox* box : {interrupt_, dial_}) {
        connect(box, &QCheckBox::clicked, this, &LinesView::take_form);
    }
    connect(dial_lines_, &QSpinBox::valueChanged, this, &LinesView::show_chosen);
    connect(service_, &QPushButton::clicked, this, &LinesView::switch_service);
    connect(apply_, &QPushButton::clicked, this, [this] { emit settings_wanted(changes()); });
    connect(revert_, &QPushButton::clicked, this, &LinesView::revert);
    connect(&refresh_, &QTimer::timeout, this, &LinesView::ask);
    show_chosen();
}

QLayout* LinesView::make_form() {
    type_->setObjectName("LINE TYPE");
    code_->setObjectName("LINE CODE");
    dial_lines_->setObjectName("DIAL LINES");
    for (const char* model : {"2741", "2740", "1050"}) {
        type_->addItem(model, model);
    }
    type_->addItem(tr("ASCII"), "ascii");
    type_->setPlaceholderText(tr("BSC"));
    code_->addItem(tr("PTTC/EBCD"), "ebcd");
    code_->addItem(tr("PTTC/BCD"), "bcd");
    code_->addItem(tr("Correspondence"), "corres");
    dial_lines_->setRange(0, most_dial_lines);
    service_->setToolTip(tr("Types the MODIFY command on the console for you."));
    apply_->setToolTip(tr("The 2703 is rewired with the power off."));

    auto* buttons = new QHBoxLayout;
    buttons->addWidget(apply_);
    buttons->addWidget(revert_);
    auto* form = new QFormLayout;
    form->addRow(service_);
    form->addRow(tr("&Terminal:"), type_);
    form->addRow(tr("&Code:"), code_);
    form->addRow(interrupt_);
    form->addRow(dial_);
    form->addRow(tr("Dial &lines:"), dial_lines_);
    form->addRow(buttons);
    QPushButton* patch = named_button("GO TO PATCH PANEL", tr("Patch Panel…"));
    patch->setToolTip(tr("Plugs this line into a terminal, a serial port or the network."));
    connect(patch, &QPushButton::clicked, this, [this] {
        emit patch_panel_wanted(chosen() == nullptr ? QString() : QString::fromStdString(chosen()->unit.text()));
    });
    form->addRow(patch);
    return form;
}

void LinesView::showEvent(QShowEvent* event) {
    Piece::showEvent(event);
    emit command(view::ReadLines{});
    refresh_.start(std::chrono::milliseconds(500));
}

void LinesView::ask() {
    if (!isVisible()) {
        refresh_.stop();
    } else if (RoomWindow::in_sight(*this)) {
        emit command(view::ReadLines{});
    }
}

void LinesView::room_reopened() {
    shown_ = {};
    edited_.clear();
    emit command(view::ReadLines{});
}

void LinesView::show_event(const view::Event& event) {
    if (const auto* list = std::get_if<view::LineList>(&event); list != nullptr && *list != shown_) {
        const bool first = std::exchange(shown_, *list).lines.empty();
        first ? revert() : show_table();
    }
}

void LinesView::choose(const QString& line) {
    for (QTreeWidgetItem* row : table_->findItems(line, Qt::MatchExactly)) {
        table_->setCurrentItem(row);
    }
}

void LinesView::revert() {
    edited_.clear();
    dial_lines_->setValue(dial_lines_now());
    show_table();
}

int LinesView::dial_lines_now() const {
    return static_cast<int>(std::ranges::count_if(shown_.lines, [](const view::LineEntry& each) {
        return each.unit >= first_dial_line && !is_synchronous(each);
    }));
}

const view::LineEntry* LinesView::chosen() const {
    const auto row = static_cast<std::size_t>(table_->indexOfTopLevelItem(table_->currentItem()));
    return row < shown_.lines.size() ? &shown_.lines[row] : nullptr;
}

const view::LineSetup& LinesView::setup_of(const view::LineEntry& line) const {
    return edited_.contains(line.unit) ? edited_.at(line.unit) : line.setup;
}

void LinesView::show_table() {
    QList<QStringList> rows;
    for (const view::LineEntry& line : shown_.lines) {
        const view::LineSetup& setup = setup_of(line);
        QString terminal = choice_text(*type_, setup.type);
        terminal += setup.type == "ascii" ? QString() : ", " + choice_text(*code_, setup.code);
        terminal = is_synchronous(line) ? tr("Binary synchronous") : terminal;
        terminal += setup.dial ? tr(", switched") : QString();
        rows.append({QString::fromStdString(line.unit.text()),
                     setup == line.setup ? terminal : tr("%1 (to apply)").arg(terminal), service_text(line)});
    }
    fill_table(*table_, rows);
    show_chosen();
}

void LinesView::show_chosen() {
    const view::LineEntry line = chosen() == nullptr ? view::LineEntry{} : *chosen();
    const view::LineSetup& setup = setup_of(line);
    const bool editable = !is_synchronous(line);
    type_->setCurrentIndex(type_->findData(QString::fromStdString(setup.type)));
    type_->setEnabled(editable);
    dial_->setEnabled(editable);
    code_->setCurrentText(choice_text(*code_, setup.code));
    code_->setEnabled(editable && setup.type != "ascii");
    interrupt_->setChecked(setup.interrupt);
    interrupt_->setEnabled(can_interrupt(setup));
    dial_->setChecked(setup.dial);
    service_->setText(line.service == Service::switched_off ? tr("Switch Line On") : tr("Switch Line Off"));
    service_->setEnabled(editable && line.service != Service::none);
    apply_->setEnabled(!changes().empty());
    revert_->setEnabled(apply_->isEnabled());
}

void LinesView::take_form() {
    if (const view::LineEntry* line = chosen()) {
        view::LineSetup setup{type_->currentData().toString().toStdString(),
                              code_->currentData().toString().toStdString(), interrupt_->isChecked(),
                              dial_->isChecked()};
        setup.interrupt = setup.interrupt && can_interrupt(setup);
        edited_[line->unit] = setup;
        show_table();
    }
}

void LinesView::switch_service() {
    if (const view::LineEntry* line = chosen()) {
        const std::string verb = line->service == Service::switched_off ? "F CRJE,A=" : "F CRJE,D=";
        emit command(view::TypeText{view::TypewriterModel::console, verb + line->unit.text() + '\n'});
    }
}

std::vector<std::string> LinesView::changes() const {
    std::vector<std::string> assignments;
    const UnitAddress past_last(first_dial_line.value() + static_cast<unsigned>(dial_lines_->value()));
    for (const view::LineEntry& line : shown_.lines) {
        const view::LineSetup& setup = setup_of(line);
        const auto assign = [&](const char* key, const std::string& value) {
            assignments.push_back(
                QString("lines.%1%2=%3").arg(line.unit.text().c_str(), key, value.c_str()).toStdString());
        };
        if (line.unit >= past_last && !is_synchronous(line)) {
            assign("", "");
        } else if (setup != line.setup) {
            assign(".type", '"' + setup.type + '"');
            assign(".code", setup.code);
            assign(".interrupt", setup.interrupt ? "true" : "false");
            assign(".dial", setup.dial ? "true" : "false");
            if (setup.type != "1050") {
                assign(".request_key", "");
            }
        }
    }
    if (!shown_.lines.empty() && dial_lines_->value() != dial_lines_now()) {
        assignments.push_back(QString("central.dial_lines=%1").arg(dial_lines_->value()).toStdString());
    }
    return assignments;
}

} // namespace glasshouse::panels
