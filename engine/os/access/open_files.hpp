#pragma once

#include "engine/os/access/open_file.hpp"
#include "engine/os/jobs/allocation/step_files.hpp"
#include "engine/os/supervisor/resident_stub.hpp"

#include <deque>

namespace glasshouse::os {

class Execution;

/// A program's open DCBs. The calls take their operands from its registers, as the macros leave them.
class OpenFiles {
public:
    explicit OpenFiles(Execution& execution) : execution_(execution) {}

    /// Null unless the DCB is open.
    OpenFile* find(s360::Address dcb);
    /// Throws Abend unless it is.
    OpenFile& file(s360::Address dcb);

    // open_close.cpp
    void open(bool with_job_file_block);
    void close();
    void close_temporarily();
    // These three are for the DCBs that the current task has opened.
    /// At the task's end.
    void close_all();
    /// After an abend: writes what the buffers hold, as far as that can be done.
    void salvage();
    /// Once their data sets are closed.
    void forget();

    // access_calls.cpp
    void perform(stub::Routine routine);
    void backspace();
    void force_end_of_volume();
    /// SYNADAF and SYNADRLS.
    void analyse_error();

private:
    /// A DCB on its way through OPEN.
    struct Opening {
        DcbListEntry entry;
        bool with_job_file_block = false;
        dataset::Attributes own{};
        std::string member{};
    };
    struct Entry {
        std::unique_ptr<OpenFile> file;
        /// What OPEN took from the region: the status block, and then any buffer that no pool could give.
        Area storage;
        /// Those of the task that opened it.
        StepFiles* files = nullptr;
    };

    void open_rest(std::deque<Opening> waiting);
    /// False if the DCB is to be left as it is.
    bool merge(Opening& opening);
    void take_job_file_block(const Dcb& dcb, Opening& opening, dataset::Attributes& known);
    void finish_opening(const Opening& opening);
    std::optional<s360::Address> build_pool(const Dcb& dcb, bool queued, std::size_t length);
    void close(s360::Address dcb);
    /// Closes the data set, and leaves the DCB as it is.
    void release(s360::Address dcb);

    bool awaits_terminal(stub::Routine routine);
    void get_or_put(OpenFile& open);
    void check(s360::Address decb);
    void end_of_data(const OpenFile& open);
    void transfer_error(OpenFile& open, s360::Address decb);

    Execution& execution_;
    std::map<s360::Address, Entry> files_;
    std::function<void()> returns_from_error_;
};

} // namespace glasshouse::os
