#pragma once

#include "engine/view/typewriters.hpp"

#include <vector>

namespace glasshouse::view {

/// How far the person at one of the room's own terminals has come with CRJE.
struct TerminalProgress {
    enum class Stage { no_call, line_switched_off, awaiting_return, awaiting_logon, logged_on };

    TypewriterModel typewriter{};
    Stage stage = Stage::no_call;
    std::string userid{};
    bool editing = false;
    /// Whatever is typed next would be taken as the end of a line, or as the answer to a question.
    bool in_mid_sentence = false;
    std::string job{}; ///< the user's latest that has not been collected
    bool job_ended = false;

    bool operator==(const TerminalProgress&) const = default;
};

/// How far our own software on the 1130 has come.
struct StationProgress {
    enum class Stage { not_loaded, monitor, awaiting_rjstart, signed_on };

    Stage stage = Stage::not_loaded;
    std::string question{}; ///< the message whose reply is awaited at its keyboard
    bool input_sent = false;
    bool output_done = true;
    unsigned data_sets = 0; ///< received since PROGRAM LOAD

    bool operator==(const StationProgress&) const = default;
};

/// How far the room has been started.
struct Progress {
    enum class Stage { emergency_off, power_off, nothing_loaded, loading, other_software, system_loaded, crje_active };

    Stage stage = Stage::power_off;
    std::string failure{}; ///< why the last load failed, or our system stopped
    bool stopped = false;
    bool machine_check = false;
    bool console_line_begun = false;
    bool sample_account = false; ///< GUEST is there with its sample password; known only while CRJE is active
    std::vector<TerminalProgress> terminals{};
    bool rje_active = false;
    StationProgress station{};

    bool operator==(const Progress&) const = default;
};

} // namespace glasshouse::view
