#pragma once

#include "engine/s360/devices/card_reader.hpp"
#include "engine/s360/devices/printer.hpp"
#include "engine/site/floor.hpp"
#include "engine/site/unit_record/output_file.hpp"
#include "engine/site/unit_record/tape_drives.hpp"

namespace glasshouse::site {

/// The card reader and punch, the printer and the tape drives.
class UnitRecord {
public:
    /// Changes no file. Throws InputError if a deck or a tape cannot be used.
    explicit UnitRecord(Floor& floor);

    void create_output_files();
    /// Call it just before the machine's power comes on.
    void powering_on() { tapes_.thread(); }
    /// A refusal is reported as an event.
    void apply(const view::UnitRecordCommand& command);
    view::UnitRecordState state() const;
    void close() { tapes_.sync(); }

private:
    struct DeckInReader {
        std::string name;
        std::size_t cards = 0;
    };

    // Each returns a sentence on what was done, if one is needed, or throws Error.
    std::string obey(const view::LoadDecks& load);
    std::string obey(const view::LoadSample& load);
    std::string obey(const view::CarryCards& carry);
    std::string obey(const view::SaveCards& save) const;
    std::string obey(view::ReaderKey key);
    std::string obey(view::PrinterKey key);
    template <class TapeCommand>
        requires requires(TapeDrives tapes, TapeCommand command) { tapes.apply(command); }
    std::string obey(const TapeCommand& command) {
        return tapes_.apply(command);
    }

    void require_room_for(std::size_t cards) const;
    void put_in_hopper(const std::string& name, const media::Deck& deck, bool from_punch = false);
    std::string finish_loading(std::size_t cards, bool end_of_file);
    void tell_of_misread(std::size_t card, std::size_t column);
    void show_punched(const media::Card& card);
    void show_printed(std::string text);

    Floor& floor_;
    OutputFile paper_;
    OutputFile stacker_;
    TapeDrives tapes_;
    s360::CardReader& reader_;
    s360::Printer& printer_;
    std::vector<DeckInReader> decks_;
    std::size_t misread_told_ = 0;
    std::size_t line_shown_ = 0;
};

} // namespace glasshouse::site
