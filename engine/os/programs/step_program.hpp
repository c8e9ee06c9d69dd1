#pragma once

#include "engine/dataset/library.hpp"
#include "engine/os/programs/completion.hpp"

#include <memory>

namespace glasshouse::os {

namespace jcl {
struct StepDescription;
}
struct DdAllocation;
struct JobContext;

/// A DD statement, with those concatenated to it, open for reading.
class InputFile {
public:
    virtual ~InputFile() = default;
    virtual const dataset::Attributes& attributes() const = 0;
    /// A record with no descriptor word; the view is good until the next call.
    virtual std::optional<ByteView> get() = 0;
};

class OutputFile {
public:
    virtual ~OutputFile() = default;
    virtual const dataset::Attributes& attributes() const = 0;
    /// The record is cut, or filled with blanks, as its format needs.
    virtual void put(ByteView record) = 0;
    /// A member enters its directory here. The end of the step closes what is still open.
    virtual void close() = 0;
    /// Closes it, but a member stays out of its directory, and any that it would have replaced is kept.
    virtual void discard() = 0;
};

/// The options of OPEN. `output` and `out_in` start the data set afresh, or at its end with DISP=MOD.
enum class OpenMode { input, output, in_out, out_in, update };

struct Block {
    dataset::Ttr place;
    ByteView key;
    ByteView data; ///< with any descriptor words
};

/// A DD statement open block by block, as for BSAM and BPAM. A SYSOUT data set is only written and in-stream data only
/// read; a dummy is always at its end.
class BlockStream {
public:
    virtual ~BlockStream() = default;
    virtual const dataset::Attributes& attributes() const = 0;
    /// A terminal's answers: while one is false the caller must wait, and ask again when its task has been posted.
    virtual bool can_read() { return true; }
    virtual bool can_write() const { return true; }
    /// Nothing at the end of the data, where it stays. The views are good until the next call.
    virtual std::optional<Block> read() = 0;
    /// The data then ends with this block.
    virtual dataset::Ttr write(ByteView data, ByteView key) = 0;
    /// Puts as many bytes in place of those of a block that is there. The position stays.
    virtual void rewrite(dataset::Ttr place, ByteView data) = 0;
    /// The next block read or written is the one at `place`, or else the first after it.
    virtual void point(dataset::Ttr place) = 0;
    /// Goes back one block. False at the start.
    virtual bool backspace() = 0;
    virtual void rewind() = 0;
    /// The data ends here.
    virtual void truncate() = 0;
    /// The end of the step closes what is still open.
    virtual void close() = 0;
};

/// What a program may ask of the system. Files belong to the step and last as long as it does.
/// These calls, and those on files, throw Abend when OS/360 would end the step.
class StepServices {
public:
    virtual ~StepServices() = default;

    virtual const std::string& parm() const = 0;
    /// Adds a line to the job's messages, or types it at the terminal of a session.
    virtual void write_to_programmer(std::string_view text) = 0;
    virtual bool has_dd(std::string_view dd_name) const = 0;
    /// Whether the DD statement leads to a partitioned data set.
    virtual bool is_library(std::string_view dd_name) const = 0;
    virtual InputFile& open_input(std::string_view dd_name) = 0;
    /// Attributes come from the DD statement, then the label, then `defaults`. `member` overrides the statement's.
    virtual OutputFile& open_output(std::string_view dd_name, const dataset::Attributes& defaults,
                                    std::string_view member) = 0;
    /// Attributes come from `given`, then the DD statement, then the label, then `defaults`.
    virtual BlockStream& open_blocks(std::string_view dd_name, OpenMode mode, const dataset::Attributes& given,
                                     const dataset::Attributes& defaults) = 0;
    /// The partitioned data sets that a DD statement concatenates, to be read. None, if there is no such statement.
    virtual std::vector<dataset::Library> libraries(std::string_view dd_name) = 0;

    // For the system's own programs, which must keep to JobContext::permission themselves.

    /// A DD statement and those concatenated to it; empty if there is none.
    virtual std::span<const DdAllocation> allocation(std::string_view dd_name) const = 0;
    virtual JobContext& job() = 0;
    virtual const jcl::StepDescription& description() const = 0;
};

/// A program written in C++, for one execution.
class StepProgram {
public:
    virtual ~StepProgram() = default;
    /// Does a bounded piece of work. It is called until it is done.
    virtual WorkState run(StepServices& step) = 0;
    virtual ConditionCode condition_code() const = 0;
    /// The step is being ended from outside: a last chance to put away what the program holds.
    virtual void abandon(const Abend& /*cause*/, bool /*dump*/) {}
};

/// One of the system's own programs; null if there is none of that name.
std::unique_ptr<StepProgram> make_system_program(std::string_view name);

} // namespace glasshouse::os
