#pragma once

#include "engine/os/programs/step_program.hpp"
#include "engine/os/utilities/printing/print_plan.hpp"

namespace glasshouse::os {

/// IEBPTPCH's SYSUT2: pages with titles, or numbered cards.
class PrintOutput {
public:
    PrintOutput(StepServices& step, const PrintPlan& plan);

    /// Starts a page, or punches a card, with the member's name.
    void begin_member(std::string_view name);
    void put_preformatted(ByteView record);
    void put_edited(ByteView text);
    /// In groups of eight characters, and then `mark`; or on as many cards as it takes.
    void put_standard(ByteView record, std::string_view mark);

private:
    void print_line(std::string_view text);
    void start_page();
    void punch_card(ByteView text);

    const PrintPlan& plan_;
    OutputFile& file_;
    unsigned page_;
    unsigned lines_used_ = 0;
    bool page_begun_ = false;
    std::uint64_t card_number_;
};

} // namespace glasshouse::os
