#pragma once

#include "engine/line/multileaving/streams.hpp"
#include "engine/station/system34/program.hpp"

namespace glasshouse::station::system34 {

/// One of MRJE's reader tasks (#MRRO, #MRRP, #MRFR, #MRKP, #MRRC). It keeps each job's cards until the host has all of
/// them, so that a job that a line error cuts off goes again from its JOB statement.
class Reader {
public:
    using Rcb = line::multileaving::Rcb;
    /// Is given each utility control statement of a command file, without its two full stops.
    using Obey = std::function<void(Reader&, const std::string&)>;

    Reader(unsigned number, Console& console, Obey obey);

    Rcb stream() const { return stream_; }
    /// A file that waits its turn; or, if it is `within` the one being read, goes into that at this point.
    /// Throws Refusal if files are nested too deeply.
    void add_file(Deck file, bool commands, bool within);
    /// Cards come from `key_in` until `end_file`.
    void open_keyboard();
    bool on_keyboard() const { return on_keyboard_; }
    void key_in(const std::string& card);
    void end_file();
    /// Drops what has not been sent. False if there was nothing.
    bool cancel();
    /// While a halt about one of its statements is unanswered.
    void set_paused(bool paused) { paused_ = paused; }

    /// Returns whether it has more to do at once.
    bool feed(line::multileaving::Streams& streams);
    /// The next of its records has been acknowledged.
    void delivered();
    void line_lost();

    /// It has cards that the host has not acknowledged, or more to read.
    bool active() const { return !outgoing_.empty() || !reading_.empty() || !waiting_.empty() || on_keyboard_; }
    /// It has something to send that does not wait on the operator.
    bool busy() const;
    std::string status() const;

private:
    struct Source {
        Deck file;
        bool commands = false;
        std::size_t next = 0;
    };

    bool read_on();
    void add_record(const std::string& record);
    void forget_delivered(std::size_t kept);

    Rcb stream_;
    Console& console_;
    Obey obey_;
    std::deque<Source> waiting_;
    std::vector<Source> reading_; ///< the innermost last
    bool on_keyboard_ = false;
    bool paused_ = false;
    bool file_begun_ = false;
    /// From the start of the job that the host has not had whole; nothing stands for the end of a file.
    std::deque<std::optional<std::string>> outgoing_;
    std::size_t put_ = 0;       ///< of those, how many the line has
    std::size_t delivered_ = 0; ///< and how many the host has
    bool in_data_ = false;      ///< the last card delivered was within DD DATA
    std::size_t cards_sent_ = 0;
    std::size_t files_in_run_ = 0; ///< since it was last idle
};

} // namespace glasshouse::station::system34
