#include "engine/site/unit_record/unit_record.hpp"

#include "engine/core/overloaded.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/s360/devices/card_punch.hpp"
#include "engine/site/attached_files.hpp"
#include "engine/site/unit_record/card_files.hpp"

#include <numeric>

namespace glasshouse::site {

namespace {

using Machine = view::UnitRecordMachine;

/// Of a listing that no front end has taken.
constexpr std::size_t most_waiting_print = 4U << 20U;

/// The event of this kind that has not yet been taken, made if there is none.
template <class Kind>
Kind& waiting_event(std::vector<view::Event>& events) {
    for (view::Event& event : events) {
        if (auto* found = std::get_if<Kind>(std::get_if<view::UnitRecordEvent>(&event))) {
            return *found;
        }
    }
    return std::get<Kind>(std::get<view::UnitRecordEvent>(events.emplace_back(view::UnitRecordEvent(Kind{}))));
}

Machine machine_of(const view::UnitRecordCommand& command) {
    return std::visit(Overloaded{[](const view::LoadDecks& /*load*/) { return Machine::reader; },
                                 [](const view::LoadSample& /*load*/) { return Machine::reader; },
                                 [](view::ReaderKey /*key*/) { return Machine::reader; },
                                 [](const view::CarryCards& /*carry*/) { return Machine::punch; },
                                 [](const view::SaveCards& save) { return save.from; },
                                 [](view::PrinterKey /*key*/) { return Machine::printer; },
                                 [](const auto& /*tape_command*/) { return Machine::tapes; }},
                      command);
}

std::string so_many_cards(std::size_t cards) {
    return cards == 1 ? "1 card is" : fmt::format("{} cards are", cards);
}

} // namespace

UnitRecord::UnitRecord(Floor& floor)
    : floor_(floor), paper_(floor.site / "printer.txt"), stacker_(floor.site / "punch.txt"),
      tapes_(floor.clock, floor.machine, floor.options.attachments, floor.events),
      reader_(floor.machine.attach(os::reader_unit, std::make_unique<s360::CardReader>(floor.clock))),
      printer_(floor.machine.attach(os::printer_unit,
                                    std::make_unique<s360::Printer>(floor.clock, floor.settings.carriage_tape))) {
    reader_.on_data_check([this](std::size_t card, std::size_t column) { tell_of_misread(card, column); });
    if (const Attachment* deck = floor_.options.attached(os::reader_unit);
        deck != nullptr && !floor_.options.reopened) {
        put_in_hopper(deck->file.string(), media::read_deck(deck->file, deck->format));
        reader_.press_end_of_file();
    }
    const Attachment* cards = floor_.options.attached(os::punch_unit);
    const auto format = cards != nullptr ? cards->format.value_or(media::DeckFormat::text) : media::DeckFormat::text;
    floor_.machine.attach(os::punch_unit, std::make_unique<s360::CardPunch>(floor_.clock))
        .on_card([this, format](const media::Card& card) {
            stacker_.write(media::format_card(card, format));
            show_punched(card);
        });
    printer_.on_print([this](std::string_view text) {
        std::string utf8 = to_utf8(text);
        floor_.options.printer ? floor_.options.printer(utf8) : paper_.write(utf8);
        show_printed(std::move(utf8));
    });
}

void UnitRecord::create_output_files() {
    create_missing_files(floor_.options.attachments);
    tapes_.mount_new_tapes();
    if (const Attachment* listing = floor_.options.attached(os::printer_unit)) {
        paper_.create(listing->file, floor_.options.reopened);
    }
    if (const Attachment* cards = floor_.options.attached(os::punch_unit)) {
        stacker_.create(cards->file, floor_.options.reopened);
    }
}

void UnitRecord::apply(const view::UnitRecordCommand& command) {
    view::UnitRecordReport report{machine_of(command), {}};
    try {
        report.text = std::visit([this](const auto& each) { return obey(each); }, command);
    } catch (const Error& fault) {
        report.text = fault.what();
        report.refused = true;
    }
    floor_.events.emplace_back(view::UnitRecordEvent(std::move(report)));
}

std::string UnitRecord::obey(const view::LoadDecks& load) {
    std::vector<media::Deck> decks;
    std::size_t cards = 0;
    for (const std::string& file : load.files) {
        cards += decks.emplace_back(read_hopper_deck(file)).size();
        require_room_for(cards);
    }
    for (std::size_t index = 0; index < decks.size(); ++index) {
        put_in_hopper(load.files[index], decks[index]);
    }
    return finish_loading(cards, load.end_of_file);
}

std::string UnitRecord::obey(const view::LoadSample& load) {
    const media::Deck deck = media::parse_deck(resource(load.resource), load.resource);
    require_room_for(deck.size());
    put_in_hopper(load.resource, deck);
    return finish_loading(deck.size(), load.end_of_file);
}

std::string UnitRecord::obey(const view::CarryCards& carry) {
    require_room_for(carry.cards.size());
    put_in_hopper("The punched deck", deck_of(carry.cards), true);
    return finish_loading(carry.cards.size(), true);
}

std::string UnitRecord::obey(const view::SaveCards& save) const {
    for (const OutputFile* growing : {&paper_, &stacker_}) {
        if (std::error_code fault; std::filesystem::equivalent(growing->path(), save.file, fault)) {
            throw InputError(fmt::format("{}: the room is writing to that file; choose another name", save.file));
        }
    }
    save_deck(deck_of(save.cards), save.file, save.format);
    return fmt::format("{} saved in {}.", so_many_cards(save.cards.size()), save.file);
}

std::string UnitRecord::obey(view::ReaderKey key) {
    if (key == view::ReaderKey::end_of_file) {
        reader_.press_end_of_file();
    } else if (key == view::ReaderKey::take_cards_out) {
        reader_.empty_hopper();
        decks_.clear();
        misread_told_ = 0;
        floor_.events.emplace_back(view::UnitRecordEvent(view::CardsTakenOut{}));
    } else {
        reader_.set_stopped(key == view::ReaderKey::stop);
    }
    return {};
}

std::string UnitRecord::obey(view::PrinterKey key) {
    if (!floor_.machine.powered()) {
        throw InputError("The printer has no power: press POWER ON.");
    }
    if (key == view::PrinterKey::start || key == view::PrinterKey::stop) {
        printer_.set_stopped(key == view::PrinterKey::stop);
    } else if (!printer_.stopped()) {
        throw InputError("The carriage keys work only while the printer is stopped: press its STOP first.");
    } else if (key == view::PrinterKey::carriage_space) {
        printer_.space_by_hand();
    } else {
        printer_.restore_by_hand();
    }
    return {};
}

void UnitRecord::require_room_for(std::size_t cards) const {
    if (reader_.cards_in_hopper() + cards > view::most_cards) {
        throw InputError(fmt::format("The hopper holds only {} cards.", view::most_cards));
    }
}

void UnitRecord::put_in_hopper(const std::string& name, const media::Deck& deck, bool from_punch) {
    reader_.add_cards(deck);
    decks_.push_back({name, deck.size()});
    if (floor_.options.on_screen) {
        view::CardsLoaded loaded{{}, from_punch};
        std::ranges::transform(std::span(deck).last(std::min(deck.size(), view::most_cards)),
                               std::back_inserter(loaded.cards), image_of);
        floor_.events.emplace_back(view::UnitRecordEvent(std::move(loaded)));
    }
}

std::string UnitRecord::finish_loading(std::size_t cards, bool end_of_file) {
    if (end_of_file) {
        reader_.press_end_of_file();
    }
    std::string_view waiting;
    if (!floor_.machine.powered()) {
        waiting = ", waiting for POWER ON and LOAD";
    } else if (!reader_.ready()) {
        waiting = ", waiting for its START key";
    }
    return fmt::format("{} in the reader{}.", so_many_cards(cards), waiting);
}

void UnitRecord::tell_of_misread(std::size_t card, std::size_t column) {
    if (std::exchange(misread_told_, card) == card) {
        return;
    }
    for (const DeckInReader& deck : decks_) {
        if (card <= deck.cards) {
            floor_.notice(
                fmt::format("{}: card {}, column {}: the holes are not an EBCDIC code", deck.name, card, column));
            return;
        }
        card -= deck.cards;
    }
}

void UnitRecord::show_punched(const media::Card& card) {
    if (!floor_.options.on_screen) {
        return;
    }
    auto& cards = waiting_event<view::CardsPunched>(floor_.events).cards;
    if (cards.size() == view::most_cards) {
        cards.erase(cards.begin(), cards.begin() + view::most_cards / 2);
    }
    cards.push_back(image_of(card));
}

void UnitRecord::show_printed(std::string text) {
    if (!floor_.options.on_screen) {
        return;
    }
    const std::size_t form = floor_.settings.carriage_tape.size();
    const std::size_t before = std::exchange(line_shown_, printer_.line());
    if (text.ends_with('\f') && line_shown_ != 0) {
        // Channel 1 is not at the fold.
        text.pop_back();
        text.append((line_shown_ + form - before - 1) % form + 1, '\n');
    }
    auto& printed = waiting_event<view::LinesPrinted>(floor_.events);
    printed.form_lines = static_cast<int>(form);
    if (printed.text.size() > most_waiting_print) {
        printed.text.erase(0, printed.text.find_first_of("\n\f\r", most_waiting_print / 2));
    }
    printed.text += text;
}

view::UnitRecordState UnitRecord::state() const {
    const bool powered = floor_.machine.powered();
    return {.cards_in_hopper = reader_.cards_in_hopper(),
            .tapes = tapes_.states(),
            .powered = powered,
            .cards_read = std::accumulate(reader_.stacked().begin(), reader_.stacked().end(), std::size_t{0}),
            .reader_ready = powered && reader_.ready(),
            .end_of_file = powered && reader_.end_of_file_set(),
            .validity_check = powered && reader_.misread(),
            .printer_ready = powered && !printer_.stopped(),
            .printer_file = paper_.path().string(),
            .punch_file = stacker_.path().string()};
}

} // namespace glasshouse::site
