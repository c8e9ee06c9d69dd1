#pragma once

#include "engine/station/output/revout.hpp"
#include "engine/station/status.hpp"

namespace glasshouse::station {

/// DIRECTOR: starts the work station, turns the line round, and deals with the operator.
class Director {
public:
    enum class Ending { exit, dump };

    Director(Drivers& drivers, const line::bsc::Rules& rules, UserExit* exit, const std::optional<CardRead>& first);
    Director(const Director&) = delete;
    Director& operator=(const Director&) = delete;

    void advance();
    /// PROGRAM STOP. The interrupt level is left when the operator has replied.
    void operator_request();
    void started_by_hand() { input_.look_for_rjstart(); }

    /// Once it has ended, and every device is at rest.
    std::optional<Ending> ending() const { return output_.idle() && drivers_.idle() ? ending_ : std::nullopt; }
    void report(Status& status) const;

private:
    using Event = line::bsc::Link::Event;

    /// What is forgotten when the line is closed.
    struct Call {
        std::optional<Time> listen_until{}; ///< after our EOT, the central system has its chance
        Time next_eot{};
        unsigned unanswered = 0;
        bool made = false; ///< the data set has been ready
        bool told_to_dial = false;
        bool heard = false;
        bool receiving = false;
        bool handed_over = false; ///< REVOUT has the block that awaits our answer
        bool closing_down = false;
    };

    void begin();
    void open_line();
    void work_line();
    void take(Event event);
    void start_turn();
    void send_next();
    void end_turn();
    void listen();
    void decide();
    void hand_over(const line::bsc::Frame& block);
    void refuse_output();
    void disk_question(Message message);
    void obey(char reply);
    void input_aborted();
    void line_error();
    void close_line();
    void finish(Ending ending);
    bool is(LineKind kind) const { return rjcon_.line() == kind; }

    Drivers& drivers_;
    line::bsc::Rules rules_;
    Rjcon rjcon_;
    Intran input_;
    Revout output_;
    Call call_;
    std::optional<Ending> ending_;
    unsigned data_sets_ = 0;
    bool begun_ = false;
    bool discontinue_ = false;
    bool aborted_ = false;
};

} // namespace glasshouse::station
