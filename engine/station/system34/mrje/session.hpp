#pragma once

#include "engine/station/system34/mrje/output.hpp"
#include "engine/station/system34/mrje/reader.hpp"

namespace glasshouse::station::system34 {

/// MRJE from initialization to termination: the line (#MRBP, #MRBE), the console (#MRCP, #MRHD), and the readers,
/// printer and punch that it dispatches.
class Session {
public:
    /// Throws Refusal if its first command file cannot be read.
    Session(Facilities& system, Configuration configuration, bool automatic);

    void work();
    /// A line by command key 1 is for the console, even while a reader has the keyboard.
    void enter(const std::string& line, bool by_command_key);
    void terminate();

    bool ended() const { return stage_ == Stage::ended; }
    bool at_rest() const;
    std::string prompt() const;
    std::vector<std::string> status() const;

private:
    using Rcb = line::multileaving::Rcb;
    using Record = line::multileaving::Record;
    enum class Stage { dialling, calling, signed_on, signing_off, halted, resting, ended };

    void dial();
    void take(const line::multileaving::Event& event);
    void take_delivered(const Record& record);
    void take_message(const std::string& text);
    void mount_forms(Output& output, const std::string& device, const std::string& forms);
    void attend_streams();
    void watch_for_end();
    void line_error(const std::string& cause);
    void drop_line();
    void send_command(const std::string& text);
    Output& output(Rcb stream) { return stream == Rcb::printer ? printer_ : punch_; }
    bool streams_active() const;

    // Utility control statements (#MRCO) are in control_statements.cpp. `from` is null for the console.
    void obey(const std::string& text, Reader* from);
    void obey_from_file(Reader& reader, const std::string& text);
    void read_file(const Statement& statement, Reader* from);
    void modify(const Statement& statement);
    void cancel(const Statement& statement);
    Reader& reader_named(const Statement& statement, const std::string& name);
    Reader* keyboard_reader();

    Facilities& system_;
    Configuration configuration_;
    bool automatic_;
    line::multileaving::Link link_;
    std::deque<Reader> readers_;
    Output printer_;
    Output punch_;
    Stage stage_ = Stage::dialling;
    /// Those that the host has not acknowledged, and how many of them the line has.
    std::deque<std::string> commands_;
    std::size_t commands_put_ = 0;
    /// The reader whose wrong statement the next line replaces.
    Reader* correcting_ = nullptr;
    std::optional<Duration> end_delay_;
    std::optional<Time> end_at_;
    Time redial_at_{};
    Timer alarm_;
};

} // namespace glasshouse::station::system34
