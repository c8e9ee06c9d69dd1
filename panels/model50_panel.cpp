#include "panels/model50_panel.hpp"

#include "panels/face/part_maker.hpp"
#include "panels/parts/lamps/lamp.hpp"
#include "panels/parts/lever.hpp"
#include "panels/parts/meters.hpp"
#include "panels/parts/push_button.hpp"
#include "panels/parts/roller.hpp"

#include <array>
#include <map>

namespace glasshouse::panels {
namespace {

using view::Model50Button;
using view::Model50Lamps;

constexpr int lamps_in_a_row = 36;
constexpr std::array load_unit_dials{"LOAD UNIT 1", "LOAD UNIT 2", "LOAD UNIT 3"};
constexpr std::array roller_knobs{"ROLLER 1 KNOB", "ROLLER 2 KNOB", "ROLLER 3 KNOB", "ROLLER 4 KNOB"};

} // namespace

Model50Panel::Model50Panel(QWidget* parent)
    : Panel(Description::load("panels/model50/panel.json"), parent), power_(part<PushButton>("POWER ON")),
      customer_meter_(part<HourMeter>("CUSTOMER HOUR METER")), service_meter_(part<HourMeter>("SERVICE HOUR METER")),
      storage_data_(*this, "SDR", 0), instruction_address_(*this, "IAR", 8), data_keys_(*this, "DATA", 0),
      address_keys_(*this, "ADDRESS", 8) {
    setAccessibleName(tr("System/360 Model 50 control panel"));
    setFocusProxy(&power_);
    unsigned shift = 12;
    for (const char* dial : load_unit_dials) {
        shift -= 4;
        part<Selector>(dial).rest_at(static_cast<int>(reported_.load_unit.value() >> shift & 0xFU));
    }
    wire_lamps();
    wire_rollers();
    wire_buttons();
    for (const Selector* selector : findChildren<Selector*>()) {
        connect(selector, &Selector::valueChanged, this, &Model50Panel::switches_moved);
    }
    show_lamps({});
    show_meters();
}

void Model50Panel::wire_lamps() {
    const std::map<QString, view::LampShare Model50Lamps::*> sources{
        {"SYSTEM LAMP", &Model50Lamps::system}, {"MANUAL LAMP", &Model50Lamps::manual},
        {"WAIT LAMP", &Model50Lamps::wait},     {"TEST LAMP", &Model50Lamps::test},
        {"LOAD LAMP", &Model50Lamps::load},     {"MASTER CHK LAMP", &Model50Lamps::master_check}};
    for (const auto& [name, source] : sources) {
        single_lamps_.emplace_back(&part<Lamp>(name), source);
    }
    for (Part* lamp : row("power lamps")) {
        single_lamps_.emplace_back(&dynamic_cast<Lamp&>(lamp->widget()), &Model50Lamps::lamp_test);
    }
    for (Part* lamp : row("status")) {
        status_lamps_.push_back(&dynamic_cast<Lamp&>(lamp->widget()));
    }
}

void Model50Panel::wire_rollers() {
    for (std::size_t roller = 0; roller < roller_knobs.size(); ++roller) {
        auto& knob = part<Selector>(roller_knobs.at(roller));
        knob.rest_at(static_cast<int>(reported_.rollers.at(roller)) - 1);
        rollers_.emplace_back(*this, part<RollerWindow>(QString("ROLLER %1").arg(roller + 1)), lamps_in_a_row);
        connect(&knob, &Selector::valueChanged, this, [this, roller] { rollers_[roller].read_legends(); });
    }
}

void Model50Panel::wire_buttons() {
    const std::initializer_list<std::pair<const char*, Model50Button>> buttons{
        {"POWER ON", Model50Button::power_on},
        {"POWER OFF", Model50Button::power_off},
        {"EMERGENCY PULL", Model50Button::emergency_pull},
        {"LOAD", Model50Button::load},
        {"INTERRUPT", Model50Button::interrupt},
        {"SYSTEM RESET", Model50Button::system_reset},
        {"PSW RESTART", Model50Button::psw_restart},
        {"CHECK RESET", Model50Button::check_reset},
        {"SET IC", Model50Button::set_ic},
        {"STORE", Model50Button::store},
        {"DISPLAY", Model50Button::display},
        {"START", Model50Button::start},
        {"STOP", Model50Button::stop}};
    for (const auto& [name, button] : buttons) {
        connect(&part<QAbstractButton>(name), &QAbstractButton::clicked, this,
                [this, press = view::PressButton{button}] { emit command(press); });
    }
}

view::Model50Switches Model50Panel::switches() const {
    unsigned unit = 0;
    for (const char* dial : load_unit_dials) {
        unit = unit << 4U | static_cast<unsigned>(part<Selector>(dial).value());
    }
    using enum view::StorageSelect;
    constexpr std::array clockwise{local, main, protect, multiplex};
    view::Model50Switches set;
    set.load_unit = UnitAddress(unit);
    set.rate = part<Selector>("RATE").position_name() == "PROCESS" ? view::Rate::process : view::Rate::instruction_step;
    set.storage_select = clockwise.at(static_cast<std::size_t>(part<Selector>("STORAGE SELECT").value()));
    set.data_keys = data_keys_.value();
    set.address_keys = address_keys_.value();
    set.stop_on_instruction_address = part<Lever>("IAR ADDRESS COMPARE").is_down();
    set.disable_interval_timer = part<Lever>("DISABLE INTERVAL TIMER").is_down();
    set.lamp_test = part<Lever>("LAMP TEST").is_down();
    set.sync_on_instruction_address = part<Lever>("IAR ADDRESS COMPARE").value() == Lever::up;
    set.stop_on_storage_address = part<Lever>("SAR COMPARE").is_down();
    set.repeat_instruction = part<Lever>("IAR REPEAT INSN").is_down();
    set.reverse_data_parity = part<Lever>("REV DATA PTY").is_down();
    set.service_meter = part<Selector>("METER KEY").position_name() == "SERVICE";
    // CHAN STOP adds the channels' own faults to STOP, and these channels have none.
    constexpr std::array checks{view::CheckControl::stop, view::CheckControl::process, view::CheckControl::disable,
                                view::CheckControl::stop};
    set.check_control = checks.at(static_cast<std::size_t>(part<Selector>("CHECK CONTROL").value()));
    set.selector_channel = static_cast<unsigned>(part<Selector>("SELECTOR CHANNEL DISPLAY").value()) + 1;
    for (std::size_t roller = 0; roller < roller_knobs.size(); ++roller) {
        set.rollers.at(roller) = static_cast<unsigned>(part<Selector>(roller_knobs.at(roller)).value()) + 1;
    }
    return set;
}

void Model50Panel::switches_moved() {
    const view::Model50Switches now = switches();
    if (now != reported_) {
        reported_ = now;
        emit command(view::SetSwitches{now});
    }
}

void Model50Panel::show_lamps(const Model50Lamps& lamps) {
    power_.set_share(lamps.power);
    for (const auto& [lamp, share] : single_lamps_) {
        lamp->set_share(lamps.*share);
    }
    for (std::size_t place = 0; place < status_lamps_.size(); ++place) {
        status_lamps_[place]->set_share(lamps.status.at(place));
    }
    const bool lamp_test = lamps.lamp_test > 0;
    storage_data_.show(lamps.storage_data, lamp_test);
    instruction_address_.show(lamps.instruction_address, lamp_test);
    for (std::size_t roller = 0; roller < rollers_.size(); ++roller) {
        rollers_[roller].show(lamps.rollers.at(roller), lamp_test);
    }
    if (std::exchange(this_run_, lamps.meters) != lamps.meters) {
        show_meters();
    }
}

void Model50Panel::set_earlier_readings(view::MeterReadings earlier) {
    earlier_ = earlier;
    show_meters();
}

view::MeterReadings Model50Panel::meter_readings() const {
    return {earlier_.customer + this_run_.customer, earlier_.service + this_run_.service};
}

void Model50Panel::show_meters() {
    const auto [customer, service] = meter_readings();
    customer_meter_.set_reading(customer);
    service_meter_.set_reading(service);
    for (HourMeter* meter : {&customer_meter_, &service_meter_}) {
        show_reading(*meter, meter->figures() + tr(" hours"));
    }
}

} // namespace glasshouse::panels
