#include "engine/site/station/station.hpp"

#include "engine/core/overloaded.hpp"
#include "engine/core/text.hpp"
#include "engine/site/station/own_software.hpp"
#include "engine/station/software.hpp"

#include <algorithm>

namespace glasshouse::site {

namespace {

ibm1130::Configuration configuration_of(const Settings& settings) {
    ibm1130::Configuration configuration = settings.ibm1130;
    configuration.carriage_tape = settings.carriage_tape;
    return configuration;
}

/// Deals a row of the machine's lamps out to the view's, from the left.
template <class... Parts>
void deal(const std::array<float, 16>& row, Parts&... parts) {
    std::size_t place = 0;
    const auto take = Overloaded{[&](view::LampShare& lamp) { lamp = row.at(place++); },
                                 [&](auto& lamps) { std::ranges::generate(lamps, [&] { return row.at(place++); }); }};
    (take(parts), ...);
}

view::Ibm1130Lamps view_of(const ibm1130::Lamps& lamps) {
    using enum ibm1130::LampRow;
    view::Ibm1130Lamps shown{lamps[instruction_address], lamps[storage_address], lamps[storage_buffer],
                             lamps[arithmetic_factor],   lamps[accumulator],     lamps[extension]};
    deal(lamps[clock], shown.clock);
    deal(lamps[cycle], shown.cycle, shown.x7, shown.wait, shown.parity);
    deal(lamps[control], shown.control);
    deal(lamps[adapter], shown.adapter);
    deal(lamps[operation], shown.operation, shown.tags);
    deal(lamps[index], shown.index);
    deal(lamps[interrupt_levels], shown.interrupt_levels);
    deal(lamps[cycle_count], shown.cycle_count, shown.carry, shown.overflow);
    deal(lamps[keyboard_plate], shown.power, shown.disk_unlock, shown.file_ready, shown.run, shown.keyboard_select,
         shown.lamp_test);
    shown.parity_check = shown.lamp_test;
    shown.forms_check = shown.lamp_test;
    return shown;
}

} // namespace

Station::Station(Floor& floor)
    : floor_(floor), line_(floor.clock.devices()), hook_(make_station_hook(floor)),
      machine_(floor.clock, configuration_of(floor.settings)), cards_(floor, machine_), drive_(floor, machine_.disk()) {
    machine_.set_hook(hook_.get());
    plug_into_own_line();
    machine_.console().on_type([this](std::string_view text, bool red) { show_typed(text, red); });
    const bool punch_apart = floor.settings.ibm1130.reader == ibm1130::ReaderModel::ibm2501;
    if (!floor.options.on_screen && (punch_apart || drive_.has_own_cartridge())) {
        machine_.punch().supply_blanks(view::most_cards);
    }
}

void Station::apply(const view::Ibm1130Command& command) {
    std::visit(Overloaded{[this](view::Ibm1130Button button) { press(button); },
                          [this](view::Ibm1130Key key) { press(key); },
                          [this](const view::Ibm1130Switches& switches) { set(switches); },
                          [this](const view::Ibm1130Typing& typing) { type(typing.text); },
                          [this](const view::MountCartridge& mount) { drive_.apply(mount); },
                          [this](view::UnloadCartridge /*unload*/) { drive_.unload(); },
                          [this](const auto& order) { cards_.apply(order); }},
               command.order);
}

void Station::press(view::Ibm1130Button button) {
    using enum view::Ibm1130Button;
    switch (button) {
    case power_on:
        machine_.power_on();
        break;
    case power_off:
    case emergency_pull:
        machine_.power_off();
        break;
    case program_start:
        machine_.program_start();
        break;
    case program_stop:
        machine_.program_stop();
        break;
    case immediate_stop:
        machine_.immediate_stop();
        break;
    case reset:
        machine_.reset();
        break;
    case load_iar:
        machine_.load_iar();
        break;
    case view::Ibm1130Button::program_load:
        Station::program_load();
        break;
    case alarm_off:
        machine_.adapter().silence_alarm();
        break;
    }
}

void Station::program_load() {
    if (!machine_.powered()) {
        floor_.notice("The 1130 has no power: turn POWER on first.");
        return;
    }
    // The reset comes first, since it may put a card that was being read out of the way.
    machine_.reset();
    if (const auto& hopper = machine_.reader().hopper(); hopper.empty() || hopper.front().valid_ebcdic()) {
        cards_.put_cold_start_card_in_front();
    }
    if (!machine_.program_load()) {
        floor_.notice("The 1130's reader is not ready: press its START, and then PROGRAM LOAD again.");
    } else if (machine_.disk().cartridge() == nullptr) {
        floor_.notice("There is no cartridge in the 1130's drive.");
    }
}

station::Status Station::software_status() const {
    const auto* ours = dynamic_cast<const station::Software*>(hook_.get());
    return ours == nullptr ? station::Status{} : ours->status();
}

void Station::power_on_and_load() {
    machine_.power_on();
    program_load();
}

void Station::press(view::Ibm1130Key key) {
    ibm1130::Console& console = machine_.console();
    if (!machine_.powered()) {
        return;
    }
    switch (key) {
    case view::Ibm1130Key::interrupt_request:
        console.press_interrupt_request();
        break;
    case view::Ibm1130Key::end_of_field:
        console.strike(ibm1130::console::end_of_field_key);
        break;
    case view::Ibm1130Key::erase_field:
        console.strike(ibm1130::console::erase_field_key);
        break;
    case view::Ibm1130Key::backspace:
        console.strike(ibm1130::console::backspace_key);
        break;
    case view::Ibm1130Key::restore_keyboard:
        console.restore_keyboard();
        break;
    }
}

void Station::type(std::string_view utf8) {
    std::string keys;
    for (const char32_t character : Utf8Decoder().decode(utf8)) {
        if (const auto key = room_character(character)) {
            keys += *key;
        }
    }
    if (machine_.powered()) {
        machine_.console().type(keys);
    }
}

void Station::set(const view::Ibm1130Switches& switches) {
    switches_ = switches;
    machine_.set_switches(
        {static_cast<ibm1130::Mode>(switches.mode), switches.entry, switches.console, switches.lamp_test});
}

void Station::show_typed(std::string_view text, bool red) {
    auto* last = floor_.events.empty() ? nullptr : std::get_if<view::Ibm1130Event>(&floor_.events.back());
    auto* typed = last == nullptr ? nullptr : std::get_if<view::Ibm1130Typed>(&last->news);
    if (typed != nullptr && typed->red == red) {
        typed->text += to_utf8(text);
    } else {
        floor_.events.emplace_back(view::Ibm1130Event{view::Ibm1130Typed{to_utf8(text), red}});
    }
}

view::Ibm1130State Station::take_state() {
    const ibm1130::Configuration& configuration = floor_.settings.ibm1130;
    constexpr std::array<const char*, 3> readers{"1442-6", "1442-7", "2501"};
    view::Ibm1130State state{.lamps = view_of(machine_.take_lamps()),
                             .switches = switches_,
                             .storage_words = configuration.storage_words,
                             .reader = readers.at(static_cast<std::size_t>(configuration.reader)),
                             .printer = configuration.printer == ibm1130::PrinterModel::ibm1403 ? "1403" : "1132",
                             .alarm = machine_.adapter().alarm()};
    cards_.report(state);
    drive_.report(state, machine_.powered());
    return state;
}

bool Station::waiting_for_good() {
    return !machine_.running() && !floor_.clock.devices().next_event() && !machine_.adapter().timing();
}

void Station::close() {
    machine_.power_off();
    drive_.close();
}

} // namespace glasshouse::site
