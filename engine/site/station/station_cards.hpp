#pragma once

#include "engine/ibm1130/machine.hpp"
#include "engine/site/floor.hpp"
#include "engine/site/unit_record/output_file.hpp"

namespace glasshouse::site {

/// The 1130's card machines and printer, with their files.
class StationCards {
public:
    /// Changes no file. Throws InputError if the attached deck cannot be used.
    StationCards(Floor& floor, ibm1130::Machine& machine);

    void create_output_files();
    template <class Order>
    void apply(const Order& order) {
        report_on(machine_for(order), [&] { return obey(order); });
    }
    void put_cold_start_card_in_front();
    void report(view::Ibm1130State& state) const;

private:
    using Unit = view::UnitRecordMachine;

    static Unit machine_for(const auto& /*order*/) { return Unit::reader; }
    static Unit machine_for(const view::CarryCards& /*carry*/) { return Unit::punch; }
    static Unit machine_for(const view::SaveCards& save) { return save.from; }
    static Unit machine_for(const view::PrinterKey& /*key*/) { return Unit::printer; }
    static Unit machine_for(const view::SetPaper& /*paper*/) { return Unit::printer; }
    void report_on(Unit machine, const std::function<std::string()>& work);

    // Each returns a sentence on what was done, if one is needed, or throws Error.
    std::string obey(const view::LoadDecks& load);
    std::string obey(const view::LoadSample& load);
    std::string obey(const view::CarryCards& carry);
    std::string obey(const view::SaveCards& save) const;
    std::string obey(view::LoadBlankCards blanks);
    std::string obey(view::LoadColdStartCard load);
    std::string obey(view::ReaderKey key);
    std::string obey(view::PrinterKey key);
    std::string obey(view::SetPaper paper);

    std::string put_in_hopper(const media::Deck& deck, bool from_punch = false);
    void show_loaded(const media::Deck& deck, bool from_punch);
    void punched(const media::Card& card);
    void printed(std::string_view text);

    Floor& floor_;
    ibm1130::Machine& machine_;
    OutputFile paper_;
    OutputFile stacker_;
    media::DeckFormat punch_format_ = media::DeckFormat::text;
    /// The reader's count when the front end was last told that it was empty.
    std::size_t fed_before_ = 0;
    std::size_t line_shown_ = 0;
};

} // namespace glasshouse::site
