#pragma once

#include "engine/station/director.hpp"

namespace glasshouse::station {

/// The small monitor: it serves interrupts, reads control cards, and runs RJE00 and RJE.
class Monitor final : public Stub::Program {
public:
    /// `exit` is looked at whenever RJE starts.
    Monitor(const Clock& clock, const line::bsc::Rules& rules, UserExit* const& exit);

    Stub& stub() { return stub_; }
    Status status() const;

    void interrupt(unsigned level, Word level_status) override;
    void advance() override;
    void started_by_hand() override;

private:
    void serve_level_4(Word level_status);
    void program_stop();
    void run_program();
    void read_control_card();
    void take_card(const CardRead& read);
    void read_system_sectors(const std::function<void(const SectorData& dcom, const Rjcon& rjcon)>& then);
    void take_devices(const SectorData& dcom);
    void start_rje(const std::optional<CardRead>& first);
    void generate(const std::string& card);
    void disk_error();
    void dump();

    Stub stub_{*this};
    Drivers drivers_;
    line::bsc::Rules rules_;
    UserExit* const& exit_;
    std::unique_ptr<Director> director_;
    unsigned data_sets_ = 0;
    bool first_deck_ = true;
    bool generating_ = false; ///< the next card is RJE00's
    bool reader_stalled_ = false;
    bool told_printer_ = false;
    bool halted_ = false; ///< until PROGRAM START
    bool on_level_5_ = false;
};

} // namespace glasshouse::station
