#include "engine/site/station/station_cards.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/ibm1130/cold_start.hpp"
#include "engine/site/station/station_units.hpp"
#include "engine/site/unit_record/card_files.hpp"

#include <algorithm>

namespace glasshouse::site {

namespace {

/// The 1130's event of this kind that has not yet been taken, made if there is none.
template <class Kind>
Kind& waiting_news(std::vector<view::Event>& events) {
    for (view::Event& event : events) {
        if (auto* own = std::get_if<view::Ibm1130Event>(&event);
            own != nullptr && std::holds_alternative<Kind>(own->news)) {
            return std::get<Kind>(own->news);
        }
    }
    auto& added = std::get<view::Ibm1130Event>(events.emplace_back(std::in_place_type<view::Ibm1130Event>));
    return added.news.template emplace<Kind>();
}

std::string cards_are(std::size_t cards) {
    return cards == 1 ? "1 card is" : fmt::format("{} cards are", cards);
}

void require_hopper_room(const ibm1130::CardFeed& feed, std::size_t cards) {
    if (cards > view::most_cards || feed.hopper().size() + cards > view::most_cards) {
        throw InputError(fmt::format("The hopper holds only {} cards.", view::most_cards));
    }
}

} // namespace

StationCards::StationCards(Floor& floor, ibm1130::Machine& machine)
    : floor_(floor), machine_(machine), paper_(floor.site / "1130-printer.txt"),
      stacker_(floor.site / "1130-punch.txt") {
    if (const Attachment* deck = floor.options.attached(station_reader); deck != nullptr && !floor.options.reopened) {
        const media::Deck cards = media::read_deck(deck->file, deck->format);
        machine.reader().add_cards(cards);
        show_loaded(cards, false);
    }
    if (const Attachment* cards = floor.options.attached(station_punch)) {
        punch_format_ = cards->format.value_or(punch_format_);
    }
    machine.punch().on_punched([this](const media::Card& card) { punched(card); });
    machine.printer().on_print([this](std::string_view text) { printed(text); });
}

void StationCards::create_output_files() {
    if (const Attachment* listing = floor_.options.attached(station_printer)) {
        paper_.create(listing->file, floor_.options.reopened);
    }
    if (const Attachment* cards = floor_.options.attached(station_punch)) {
        stacker_.create(cards->file, floor_.options.reopened);
    }
}

void StationCards::report_on(Unit machine, const std::function<std::string()>& work) {
    view::UnitRecordReport report{machine, {}};
    try {
        report.text = work();
    } catch (const Error& fault) {
        report.text = fault.what();
        report.refused = true;
    }
    floor_.events.emplace_back(view::Ibm1130Event{std::move(report)});
}

std::string StationCards::obey(const view::LoadDecks& load) {
    media::Deck all;
    for (const std::string& file : load.files) {
        std::ranges::copy(read_hopper_deck(file), std::back_inserter(all));
        require_hopper_room(machine_.reader(), all.size());
    }
    return put_in_hopper(all);
}

std::string StationCards::obey(const view::LoadSample& load) {
    return put_in_hopper(media::parse_deck(resource(load.resource), load.resource));
}

std::string StationCards::obey(const view::CarryCards& carry) {
    return put_in_hopper(deck_of(carry.cards), true);
}

std::string StationCards::obey(const view::SaveCards& save) const {
    for (const OutputFile* growing : {&paper_, &stacker_}) {
        if (std::error_code fault; std::filesystem::equivalent(growing->path(), save.file, fault)) {
            throw InputError(fmt::format("{}: the room is writing to that file; choose another name", save.file));
        }
    }
    save_deck(deck_of(save.cards), save.file, save.format);
    return fmt::format("{} saved in {}.", cards_are(save.cards.size()), save.file);
}

std::string StationCards::obey(view::LoadBlankCards blanks) {
    ibm1130::CardFeed& punch = machine_.punch();
    require_hopper_room(punch, blanks.count);
    if (&punch == &machine_.reader()) {
        return put_in_hopper(media::Deck(blanks.count));
    }
    punch.add_cards(media::Deck(blanks.count));
    return fmt::format("{} in the punch.", cards_are(blanks.count));
}

std::string StationCards::obey(view::LoadColdStartCard /*load*/) {
    put_cold_start_card_in_front();
    return "The cold start card is at the front of the hopper.";
}

void StationCards::put_cold_start_card_in_front() {
    ibm1130::CardFeed& reader = machine_.reader();
    reader.add_card_in_front(ibm1130::cold_start_card());
    if (floor_.options.on_screen) {
        // Front ends add only behind, so they are given the hopper afresh.
        fed_before_ = reader.cards_fed();
        floor_.events.emplace_back(view::Ibm1130Event{view::CardsTakenOut{}});
        show_loaded({reader.hopper().begin(), reader.hopper().end()}, false);
    }
}

std::string StationCards::obey(view::ReaderKey key) {
    if (key == view::ReaderKey::take_cards_out) {
        machine_.reader().take_cards_out();
        fed_before_ = 0;
        floor_.events.emplace_back(view::Ibm1130Event{view::CardsTakenOut{}});
    } else if (key != view::ReaderKey::end_of_file) {
        machine_.reader().set_stopped(key == view::ReaderKey::stop);
    }
    return {};
}

std::string StationCards::obey(view::PrinterKey key) {
    ibm1130::Printer& printer = machine_.printer();
    if (!machine_.powered()) {
        throw InputError("The printer has no power: turn the 1130 on.");
    }
    if (key == view::PrinterKey::start || key == view::PrinterKey::stop) {
        printer.set_stopped(key == view::PrinterKey::stop);
    } else if (!printer.stopped()) {
        throw InputError("The carriage keys work only while the printer is stopped: press its STOP first.");
    } else if (key == view::PrinterKey::carriage_space) {
        printer.space_by_hand();
    } else {
        printer.restore_by_hand();
    }
    return {};
}

std::string StationCards::obey(view::SetPaper paper) {
    machine_.printer().set_out_of_paper(!paper.loaded);
    return {};
}

std::string StationCards::put_in_hopper(const media::Deck& deck, bool from_punch) {
    require_hopper_room(machine_.reader(), deck.size());
    machine_.reader().add_cards(deck);
    show_loaded(deck, from_punch);
    return fmt::format("{} in the reader.", cards_are(deck.size()));
}

void StationCards::show_loaded(const media::Deck& deck, bool from_punch) {
    if (floor_.options.on_screen) {
        view::CardsLoaded loaded{{}, from_punch};
        std::ranges::transform(std::span(deck).last(std::min(deck.size(), view::most_cards)),
                               std::back_inserter(loaded.cards), image_of);
        floor_.events.emplace_back(view::Ibm1130Event{std::move(loaded)});
    }
}

void StationCards::punched(const media::Card& card) {
    stacker_.write(media::format_card(card, punch_format_));
    if (floor_.options.on_screen) {
        waiting_news<view::CardsPunched>(floor_.events).cards.push_back(image_of(card));
    }
}

void StationCards::printed(std::string_view text) {
    std::string utf8 = to_utf8(text);
    floor_.options.station_printer ? floor_.options.station_printer(utf8) : paper_.write(utf8);
    if (!floor_.options.on_screen) {
        return;
    }
    const std::size_t form = floor_.settings.carriage_tape.size();
    const std::size_t before = std::exchange(line_shown_, machine_.printer().line());
    if (utf8 == "\f" && line_shown_ != 0) {
        // Channel 1 is not at the fold.
        utf8.assign((line_shown_ + form - before - 1) % form + 1, '\n');
    }
    auto& shown = waiting_news<view::LinesPrinted>(floor_.events);
    shown.form_lines = static_cast<int>(form);
    shown.text += utf8;
}

void StationCards::report(view::Ibm1130State& state) const {
    const bool powered = machine_.powered();
    const ibm1130::CardFeed& reader = machine_.reader();
    const ibm1130::CardFeed& punch = machine_.punch();
    state.unit_record = {.cards_in_hopper = reader.hopper().size(),
                         .powered = powered,
                         .cards_read = reader.cards_fed() - std::min(fed_before_, reader.cards_fed()),
                         .reader_ready = powered && reader.ready(),
                         .validity_check = powered && reader.read_check(),
                         .printer_ready = powered && machine_.printer().ready(),
                         .printer_file = paper_.path().string(),
                         .punch_file = stacker_.path().string()};
    state.cards_in_punch_hopper = &punch == &reader ? 0 : punch.hopper().size();
    state.cards_in_stackers = punch.cards_in_stackers();
    state.out_of_paper = machine_.printer().out_of_paper();
}

} // namespace glasshouse::site
