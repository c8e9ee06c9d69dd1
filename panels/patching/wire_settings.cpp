#include "panels/patching/wire_settings.hpp"

#include "engine/core/resources.hpp"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QWheelEvent>

namespace glasshouse::panels {
namespace {

class SteadyChoice : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

QString cell_text(std::string_view cell) {
    return QString::fromUtf8(cell.data(), std::ssize(cell));
}

QString setting_label(const QString& option) {
    static const PlugOptions labels{{"baud", WireSettings::tr("Port baud")},
                                    {"bits", WireSettings::tr("Framing")},
                                    {"cps", WireSettings::tr("Characters/s")},
                                    {"eighth", WireSettings::tr("Eighth bit")},
                                    {"feed", WireSettings::tr("Line feed")},
                                    {"xoff", "XON/XOFF"},
                                    {"dtr", "DTR"},
                                    {"framing", WireSettings::tr("BSC framing")},
                                    {"set", WireSettings::tr("Code")}};
    return labels.value(option, option.front().toUpper() + option.mid(1));
}

} // namespace

QComboBox* form_choice(const QString& name, const QString& accessible_name) {
    auto* box = new SteadyChoice;
    box->setObjectName(name);
    box->setAccessibleName(accessible_name);
    box->setFocusPolicy(Qt::StrongFocus);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(4);
    return box;
}

QFormLayout* tight_form(QWidget* owner) {
    auto* form = new QFormLayout(owner);
    form->setContentsMargins({});
    form->setVerticalSpacing(4);
    form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return form;
}

WireSettings::WireSettings() : form_(tight_form(this)) {
    const auto table = resource_table("lines/presets.tsv");
    for (auto row = table.begin() + 1; row != table.end(); ++row) {
        PlugOptions columns;
        for (std::size_t place = 0; place < row->size(); ++place) {
            if (row->at(place) != "-") {
                columns[cell_text(table.front().at(place))] = cell_text(row->at(place));
            }
        }
        add(columns["option"], columns["choices"], columns["meaning"], columns);
    }
    add("set", "ebcd bcd corres", tr("The typewriter's code: PTTC/EBCD, PTTC/BCD or Correspondence."),
        {{"default", "ebcd"}});
    add("address", "letter", tr("The letter by which the distant computer polls this 1050."), {{"default", "A"}});
    add("framing", "full hercules",
        tr("full has every character of a real line; hercules has no SYN, check or pad characters."),
        {{"default", "hercules"}});
}

void WireSettings::add(const QString& option, const QString& choices, const QString& meaning,
                       const PlugOptions& columns) {
    static const PlugOptions suggestions{{"baud", "110 134 150 300 600 1200 2400 4800 9600 19200 115200"},
                                         {"bits", "8N1 8N2 7N1 7E1 7E2 7O1 7M1 6O1"},
                                         {"cps", "0 10 14.1 15 30 120"},
                                         {"fill", "0 2 6 30"},
                                         {"width", "0 72 80 132"},
                                         {"address", "A B C"}};
    QComboBox* box = form_choice("SETTING " + option, setting_label(option));
    const bool typed = !choices.contains(' ');
    box->setEditable(typed);
    box->addItems((typed ? suggestions.value(option) : choices).split(' '));
    box->setToolTip("<p><b>" + option + "</b>: " + meaning.toHtmlEscaped());
    box->setAccessibleDescription(meaning);
    if (typed) {
        box->setCompleter(nullptr);
        box->setInsertPolicy(QComboBox::NoInsert);
    }
    form_->addRow(setting_label(option) + ':', box);
    form_->labelForField(box)->setToolTip(box->toolTip());
    connect(box, &QComboBox::currentTextChanged, this, [this, place = settings_.size()] { take(settings_[place]); });
    settings_.push_back({option, box, columns});
}

bool WireSettings::applies(const QString& option) const {
    if (option == "carrier" || option == "dtr") {
        return use_.scheme == "serial";
    }
    if (use_.type == "bsc" || option == "framing") {
        const bool of_port = use_.scheme == "serial" && (option == "baud" || option == "bits");
        return use_.type == "bsc" && (option == "framing" || of_port);
    }
    if (option == "set" || option == "address") {
        return use_.toward_host && (option == "set" ? use_.type != "ascii" : use_.type == "1050");
    }
    return use_.preset != "line" || option == "baud" || option == "bits" || option == "cps";
}

QString WireSettings::usual(const Setting& setting) const {
    const QString general = setting.columns.value("default");
    return setting.columns.value(use_.preset, use_.toward_host ? general : setting.columns.value(use_.scheme, general));
}

void WireSettings::set_use(const Use& use) {
    if (std::exchange(use_, use) != use) {
        show_values();
    }
}

void WireSettings::set_changes(const PlugOptions& changes) {
    changes_ = changes;
    show_values();
}

PlugOptions WireSettings::changes() const {
    PlugOptions wanted;
    for (const Setting& setting : settings_) {
        if (applies(setting.option) && changes_.contains(setting.option)) {
            wanted[setting.option] = changes_[setting.option];
        }
    }
    return wanted;
}

QString WireSettings::value(const QString& option) const {
    return std::ranges::find(settings_, option, &Setting::option)->box->currentText();
}

void WireSettings::take(const Setting& setting) {
    const QString text = setting.box->currentText().trimmed();
    if (text.isEmpty() || text == usual(setting)) {
        changes_.remove(setting.option);
    } else {
        changes_[setting.option] = text;
    }
    show_whether_changed(setting);
    emit edited();
}

void WireSettings::show_values() {
    for (const Setting& setting : settings_) {
        const QSignalBlocker quiet(setting.box);
        setting.box->setCurrentText(changes_.value(setting.option, usual(setting)));
        form_->setRowVisible(setting.box, applies(setting.option));
        show_whether_changed(setting);
    }
}

void WireSettings::show_whether_changed(const Setting& setting) {
    QFont style = font();
    style.setBold(changes_.contains(setting.option));
    setting.box->setFont(style);
}

} // namespace glasshouse::panels
