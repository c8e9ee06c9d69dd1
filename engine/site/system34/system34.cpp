#include "engine/site/system34/system34.hpp"

#include "engine/core/overloaded.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/site/station/station_units.hpp"
#include "engine/site/unit_record/card_files.hpp"

#include <algorithm>

namespace glasshouse::site {

namespace s34 = station::system34;

namespace {

constexpr std::size_t most_waiting_decks = 100;

std::vector<std::string> records_of(const media::Deck& deck) {
    std::vector<std::string> records;
    for (const media::Card& card : deck) {
        records.emplace_back(trim_right(card.text()));
    }
    return records;
}

std::string typed_text(std::string_view utf8) {
    const std::optional<std::string> text = from_utf8(utf8);
    if (!text) {
        throw InputError("Nothing was entered: the text has a character with no EBCDIC code.");
    }
    return *text;
}

} // namespace

System34::System34(Floor& floor)
    : floor_(floor), line_(floor.clock.devices()), disk_(floor), paper_(floor.site / "system34-printer.txt"),
      system_(floor.settings.system34, floor.clock, disk_, surroundings()) {
    plug_into_own_line();
    if (const Attachment* deck = attached(station_reader); deck != nullptr && !floor.options.reopened) {
        add_deck(deck->file.string(), media::read_deck(deck->file, deck->format));
    }
}

const Attachment* System34::attached(UnitAddress unit) const {
    return floor_.options.machines == Machines::system34 ? floor_.options.attached(unit) : nullptr;
}

s34::Surroundings System34::surroundings() {
    const auto shown = [this](const std::string& text) {
        floor_.events.emplace_back(view::System34Event{view::System34Shown{to_utf8(text)}});
    };
    const auto listing = [this](std::string_view text) {
        floor_.options.station_printer ? floor_.options.station_printer(to_utf8(text)) : paper_.write(to_utf8(text));
    };
    const auto paper = [this](std::string_view text) {
        if (floor_.options.on_screen) {
            floor_.events.emplace_back(view::System34Event{view::LinesPrinted{to_utf8(text)}});
        }
    };
    const auto punched = [this](std::span<const std::string> cards) {
        if (punch_) {
            const auto format = attached(station_punch)->format.value_or(media::DeckFormat::text);
            for (const std::string& card : cards) {
                punch_->write(media::format_card(media::Card::from_text(card), format));
            }
        }
    };
    return {shown, listing, paper, punched};
}

void System34::create_output_files() {
    if (const Attachment* listing = attached(station_printer)) {
        paper_.create(listing->file, floor_.options.reopened);
    }
    if (const Attachment* cards = attached(station_punch)) {
        punch_.emplace(cards->file).create(cards->file, floor_.options.reopened);
    }
}

void System34::add_deck(const std::string& name, const media::Deck& deck) {
    const std::string stem = from_utf8(std::filesystem::path(name).stem().string()).value_or("DECK");
    system_.add_deck({printable(to_upper(stem)).substr(0, 12), records_of(deck)});
}

void System34::report_on(const std::function<std::string()>& work) {
    view::UnitRecordReport report{view::UnitRecordMachine::reader, {}};
    try {
        report.text = work();
    } catch (const Error& fault) {
        report.text = fault.what();
        report.refused = true;
    }
    if (!report.text.empty()) {
        floor_.events.emplace_back(view::System34Event{std::move(report)});
    }
}

std::string System34::load(const view::LoadDecks& decks) {
    if (system_.decks().size() + decks.files.size() > most_waiting_decks) {
        throw InputError(fmt::format("Only {} decks can wait to be sent.", most_waiting_decks));
    }
    std::vector<media::Deck> all;
    std::ranges::transform(decks.files, std::back_inserter(all), read_hopper_deck);
    for (std::size_t index = 0; index < all.size(); ++index) {
        add_deck(decks.files[index], all[index]);
    }
    return all.size() == 1 ? "The deck waits for MRJE to send it." : "The decks wait for MRJE to send them.";
}

std::string System34::import(const view::System34Import& order) {
    const std::string label = to_upper(order.label);
    if (!is_name(label)) {
        throw InputError(fmt::format("{}: a label has 1 to 8 letters and digits, the first a letter", order.label));
    }
    if (disk_.has({label, order.member})) {
        throw InputError(fmt::format("{} is on the System/34's disk already; DELETE it first.", label));
    }
    const media::Deck deck = read_hopper_deck(order.file);
    disk_.write({label, order.member}, records_of(deck));
    return fmt::format("{} is on the System/34's disk, with {} records.", label, deck.size());
}

void System34::enter(const view::System34Fields& fields) {
    const s34::Form* const form = system_.program() == nullptr ? nullptr : system_.program()->form();
    std::vector<std::string> values;
    std::ranges::transform(fields.values, std::back_inserter(values), typed_text);
    for (std::size_t index = 0; form != nullptr && index < std::min(values.size(), form->fields.size()); ++index) {
        if (form->fields[index].secret && values[index].empty()) {
            values[index] = form->fields[index].value;
        }
    }
    system_.enter_form(values);
}

void System34::press(view::System34Key key) {
    key == view::System34Key::cancel_program ? system_.cancel_program()
                                             : system_.set_power(key == view::System34Key::power_on);
}

void System34::apply(const view::System34Command& command) {
    report_on([&] {
        std::string outcome;
        std::visit(
            Overloaded{[&](view::System34Key key) { press(key); },
                       [&](const view::System34Line& line) { system_.enter(typed_text(line.text), line.command_key); },
                       [&](const view::System34Fields& fields) { enter(fields); },
                       [&](const view::System34Import& order) { outcome = import(order); },
                       [&](const view::LoadDecks& decks) { outcome = load(decks); },
                       [&](const view::LoadSample& sample) {
                           add_deck(sample.resource, media::parse_deck(resource(sample.resource), sample.resource));
                       },
                       [&](view::PrinterKey key) {
                           if (key == view::PrinterKey::start || key == view::PrinterKey::stop) {
                               system_.printer().set_stopped(key == view::PrinterKey::stop);
                               system_.stir();
                           }
                       }},
            command.order);
        return outcome;
    });
}

void System34::flushed() {
    if (system_.program() != nullptr) {
        system_.stir();
    }
}

view::System34State System34::state() {
    const s34::Adapter& adapter = system_.adapter();
    view::System34State state{.powered = system_.powered(),
                              .program = system_.program_name(),
                              .prompt = "A COMMAND",
                              .halt = to_utf8(system_.console().current_halt()),
                              .alarms = system_.console().alarms(),
                              .decks_waiting = system_.decks().size(),
                              .printer_ready = system_.powered() && !system_.printer().stopped(),
                              .printer_file = paper_.path().string(),
                              .terminal_ready = adapter.enabled(),
                              .carrier = adapter.carrier(),
                              .sending = adapter.sending(),
                              .receiving = adapter.receiving()};
    const s34::Program* const program = system_.program();
    if (program == nullptr) {
        return state;
    }
    state.prompt = to_utf8(program->prompt());
    std::ranges::transform(program->status(), std::back_inserter(state.status), to_utf8);
    if (const s34::Form* const form = program->form()) {
        state.form_title = form->title;
        state.form_error = to_utf8(form->error);
        for (const s34::Field& field : form->fields) {
            state.fields.push_back({field.caption, field.hint, field.width, field.secret ? "" : to_utf8(field.value),
                                    field.secret, field.wrong});
        }
    }
    return state;
}

} // namespace glasshouse::site
