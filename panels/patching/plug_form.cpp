#include "panels/patching/plug_form.hpp"

#include "panels/office/forms.hpp"
#include "panels/patching/wire_settings.hpp"

#include <QAbstractItemView>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>

namespace glasshouse::panels {
namespace {

constexpr int usual_port = 2741;

bool is_the_adapter(const view::SerialPortEntry& port, const PlugTarget& target) {
    const PlugTarget offered = PlugTarget::parse(port.target);
    return target.options.contains("adapter") ? offered.options.value("adapter") == target.options["adapter"]
                                              : offered.place == target.place;
}

} // namespace

PlugForm::PlugForm()
    : form_(tight_form(this)), way_(form_choice("PLUG INTO", tr("Plug into"))),
      warning_(warning_label("ADAPTER WARNING")), device_(new QLineEdit), host_(new QLineEdit), port_(new QSpinBox),
      first_(form_choice("FIRST LINE", tr("Line"))), last_(form_choice("LAST LINE", tr("Last line of the range"))),
      preset_(form_choice("PRESET", tr("Preset"))), settings_(new WireSettings) {
    device_->setObjectName("DEVICE");
    device_->setPlaceholderText("/dev/ttyUSB0");
    host_->setObjectName("HOST");
    host_->setPlaceholderText(tr("this computer only"));
    host_->setToolTip(tr("The computer to dial, or the address to listen on: 0.0.0.0 lets other computers call."));
    port_->setObjectName("PORT");
    port_->setRange(1, 65535);
    form_->addRow(tr("Plug &into:"), way_);
    form_->addRow(warning_);
    form_->addRow(tr("Device:"), device_);
    form_->addRow(tr("Host:"), host_);
    form_->addRow(tr("Port:"), port_);
    form_->addRow(tr("Line:"), first_);
    form_->addRow(tr("Through:"), last_);
    form_->addRow(tr("P&reset:"), preset_);
    form_->addRow(settings_);

    connect(way_, &QComboBox::activated, this, [this] {
        list_presets(preset_picked_ ? preset_->currentData().toString() : usual_preset());
        emit edited();
    });
    connect(preset_, &QComboBox::activated, this, [this] {
        preset_picked_ = true;
        settings_->set_changes({});
        emit edited();
    });
    for (const QComboBox* box : {first_, last_}) {
        connect(box, &QComboBox::activated, this, &PlugForm::edited);
    }
    for (const QLineEdit* field : {device_, host_}) {
        connect(field, &QLineEdit::textEdited, this, &PlugForm::edited);
    }
    connect(port_, &QSpinBox::textChanged, this, &PlugForm::edited);
    connect(settings_, &WireSettings::edited, this, &PlugForm::edited);
    connect(this, &PlugForm::edited, this, &PlugForm::show_rows);
    show_rows();
}

void PlugForm::load(const Jack& jack, const std::vector<Jack>& all) {
    const QSignalBlocker quiet(this);
    jack_ = jack;
    loaded_ = jack.plug ? PlugTarget::parse(jack.plug->target) : PlugTarget{};
    const bool serial = loaded_.scheme == "serial";
    const bool network = loaded_.listens() || loaded_.scheme == "dial";
    const auto port = std::ranges::find_if(ports_, [&](const auto& each) { return is_the_adapter(each, loaded_); });
    way_->clear();
    list_ways(serial && port != ports_.end() ? QString::fromStdString(port->target) : loaded_.scheme);
    device_->setText(serial ? loaded_.place : QString());
    host_->setText(network ? loaded_.host() : QString());
    port_->setValue(network ? loaded_.port().toInt() : usual_port);
    list_lines(all);

    const QString code = loaded_.options.value("code");
    preset_picked_ = !code.isEmpty() || loaded_.options.contains("terminal");
    list_presets(preset_picked_ ? loaded_.options.value("terminal", code == "line" ? code : QString())
                                : usual_preset());
    settings_->set_changes(loaded_.options);
    show_rows();
}

void PlugForm::show_ports(const std::vector<view::SerialPortEntry>& ports) {
    if (ports != ports_ && !way_->view()->isVisible()) {
        ports_ = ports;
        list_ways(way());
        show_rows();
    }
}

void PlugForm::list_ways(const QString& chosen) {
    const QString chosen_text = way_->currentText();
    way_->clear();
    way_->addItem(tr("Nothing"), "");
    if (jack_.kind == Jack::Kind::terminal) {
        way_->addItem(tr("A line of this computer"), "screen");
    } else if (jack_.is_line()) {
        way_->addItem(tr("On-screen %1")
                          .arg(jack_.type == "ascii" ? tr("Teletype") : jack_.terminal().replace("34", "System/34")),
                      "screen");
    }
    for (const view::SerialPortEntry& port : ports_) {
        way_->addItem(QString("%1, %2").arg(port.name.c_str(), port.device.c_str()), port.target.c_str());
    }
    if (chosen.contains(':') && way_->findData(chosen) < 0) {
        way_->addItem(chosen_text, chosen);
    }
    way_->addItem(tr("Serial port, by its path"), "serial");
    if (!jack_.synchronous()) {
        way_->addItem(tr("Telnet callers"), "telnet");
    }
    way_->addItem(tr("Plain TCP callers"), "tcp");
    way_->addItem(tr("Dial out by TCP"), "dial");
    way_->setCurrentIndex(std::max(0, way_->findData(chosen)));
    way_->view()->setMinimumWidth(way_->view()->sizeHintForColumn(0) + 24);
}

void PlugForm::list_lines(const std::vector<Jack>& all) {
    QStringList lines;
    for (const Jack& each : all) {
        if (each.is_line() && each.synchronous() == jack_.synchronous() &&
            (jack_.is_line() ? each.kind == jack_.kind : each.type == jack_.type)) {
            lines << each.name;
        }
    }
    const QStringList ends = (jack_.plug ? QString::fromStdString(jack_.plug->jack) : jack_.name).split('-');
    for (QComboBox* box : {first_, last_}) {
        box->clear();
        box->addItems(lines);
        box->setCurrentText(box == first_ ? ends.front() : ends.back());
    }
}

QString PlugForm::way() const {
    return way_->currentData().toString();
}

QString PlugForm::usual_preset() const {
    if (jack_.synchronous()) {
        return {};
    }
    if (jack_.kind == Jack::Kind::terminal) {
        return jack_.typewriter() ? "line" : "tty33";
    }
    return jack_.typewriter() && scheme() == "serial" ? "line" : "";
}

void PlugForm::list_presets(const QString& chosen) {
    preset_->clear();
    if (jack_.synchronous()) {
        return;
    }
    if (jack_.typewriter()) {
        preset_->addItem(tr("IBM %1, in its own code").arg(jack_.type), "line");
    }
    if (jack_.kind != Jack::Kind::terminal) {
        preset_->addItem(tr("Any ASCII terminal"), "");
    }
    if (jack_.kind != Jack::Kind::terminal || !jack_.typewriter()) {
        preset_->addItem(tr("Teletype 33"), "tty33");
        preset_->addItem(tr("DECwriter LA36"), "la36");
        preset_->addItem(tr("DEC VT100"), "vt100");
    }
    preset_->setCurrentIndex(std::max(0, preset_->findData(chosen)));
}

bool PlugForm::takes_range() const {
    return jack_.is_line() && !jack_.synchronous() && (scheme() == "tcp" || scheme() == "telnet");
}

const view::SerialPortEntry* PlugForm::adapter() const {
    const auto found = std::ranges::find_if(ports_, [this](const view::SerialPortEntry& port) {
        return way() == "serial" ? port.device == device_->text().trimmed().toStdString()
                                 : port.target == way().toStdString();
    });
    return found == ports_.end() ? nullptr : &*found;
}

void PlugForm::show_rows() {
    const bool listens = scheme() == "tcp" || scheme() == "telnet";
    const bool wired = !way().isEmpty() && way() != "screen";
    settings_->set_use({scheme(), preset_->currentData().toString(), jack_.kind == Jack::Kind::terminal, jack_.type});
    QString warning;
    if (const view::SerialPortEntry* port = adapter()) {
        if (const unsigned baud = settings_->value("baud").toUInt(); baud > 0 && baud < port->slowest_baud) {
            warning = tr("This adapter cannot do %1 baud. ").arg(baud);
        }
        warning += QString::fromStdString(port->warning);
    } else if (way().contains(':')) {
        warning = tr("This adapter is no longer plugged in.");
    }
    warning_->setText(warning);
    form_->setRowVisible(warning_, !warning.isEmpty());
    form_->setRowVisible(device_, way() == "serial");
    form_->setRowVisible(host_, listens || way() == "dial");
    form_->setRowVisible(port_, listens || way() == "dial");
    form_->setRowVisible(first_, jack_.is_line() ? takes_range() : way() == "screen");
    form_->setRowVisible(last_, takes_range());
    form_->setRowVisible(preset_, wired && !jack_.synchronous());
    form_->setRowVisible(settings_, wired);
}

PlugTarget PlugForm::target() const {
    PlugTarget wanted = PlugTarget::parse(way().toStdString());
    if (way() == "serial") {
        wanted.place = device_->text().trimmed();
        if (wanted.place == loaded_.place && loaded_.options.contains("adapter")) {
            wanted.options["adapter"] = loaded_.options["adapter"];
        }
    } else if (wanted.scheme != "serial") {
        const QString host = host_->text().trimmed();
        const QString dialled = way() == "dial" ? "127.0.0.1:" : "";
        wanted.place = (host.isEmpty() ? dialled : host + ':') + QString::number(port_->value());
    }
    wanted.options.insert(settings_->changes());
    if (const QString preset = preset_->currentData().toString(); preset != usual_preset()) {
        const bool code = preset.isEmpty() || preset == "line";
        wanted.options[code ? "code" : "terminal"] = preset.isEmpty() ? "ascii" : preset;
    }
    return wanted;
}

std::optional<view::PlugIn> PlugForm::order() const {
    if (way().isEmpty()) {
        return std::nullopt;
    }
    if (way() == "screen") {
        return view::PlugIn{(jack_.is_line() ? jack_.name : first_->currentText()).toStdString(),
                            "screen:" + jack_.terminal().toStdString()};
    }
    const PlugTarget wanted = target();
    QString jack = jack_.name;
    if (takes_range()) {
        const QString first = std::min(first_->currentText(), last_->currentText());
        const QString last = std::max(first_->currentText(), last_->currentText());
        jack = first == last ? first : first + '-' + last;
    }
    return view::PlugIn{jack.toStdString(), wanted.text()};
}

} // namespace glasshouse::panels
