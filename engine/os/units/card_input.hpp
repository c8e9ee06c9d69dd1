#pragma once

#include "engine/os/jobs/input_reader.hpp"
#include "engine/os/supervisor/installation.hpp"
#include "engine/os/units/operator_console.hpp"

namespace glasshouse::os {

/// The system's reader task: puts the jobs in the 2540's hopper on the queue.
class CardInput {
public:
    CardInput(Dispatcher& dispatcher, UnitIo& unit, JobQueue& jobs, OperatorConsole& console,
              const Installation& installation);

    bool idle() const { return !unit_.busy(); }
    bool started() const { return started_; }
    /// A reader that is stopped takes no more cards, and keeps the job that it has begun.
    void set_started(bool started);

private:
    void step();
    void complain(const std::string& message);
    void obey(std::string_view card);
    void stray(std::string_view card);

    UnitIo& unit_;
    OperatorConsole& console_;
    std::function<void(const std::string&)> refused_;
    InputReader reader_;
    Task task_;
    bool started_ = true;
    bool has_cards_ = true;
    bool flushing_ = false;
};

} // namespace glasshouse::os
