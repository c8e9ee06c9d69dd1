#pragma once

// The data sets behind FORTRAN's unit numbers (IHCFIOSH and IHCDIOSE).

#include "engine/os/access/blocks.hpp"
#include "engine/os/execution/service_call.hpp"
#include "engine/os/fortran/values.hpp"

#include <map>

namespace glasshouse::os::fortran {

/// Thrown to give up an input or output statement, with its IHC message.
struct IoFailure {
    static constexpr unsigned end_of_data = 217;
    static constexpr unsigned bad_record = 218;

    unsigned number = 0;
    std::string text;
};

/// Thrown, with nothing changed, by a read whose line has yet to be typed.
struct AwaitingLine {};

class RecordFile {
public:
    explicit RecordFile(unsigned unit) : unit_(unit) {}
    virtual ~RecordFile() = default;

    unsigned unit() const { return unit_; }
    /// Throws AwaitingLine if `read` would.
    virtual void await_record() {}
    /// Throws IoFailure if there is no record.
    virtual void read(Bytes& record) = 0;
    virtual void write(ByteView record) = 0;
    virtual std::size_t longest_record(bool formatted) const = 0;
    /// Whether an unformatted list that is longer than a record goes on in the next.
    virtual bool runs_on() const { return false; }

private:
    unsigned unit_;
};

/// What the first statement to use a data set does with it.
struct FileUse {
    bool writing = false;
    bool formatted = true;
};

class SequentialFile : public RecordFile {
public:
    SequentialFile(StepServices& step, unsigned unit, const std::string& dd_name, FileUse use);

    void await_record() override;
    void read(Bytes& record) override;
    void write(ByteView record) override;
    std::size_t longest_record(bool formatted) const override;
    void backspace();
    void rewind();
    void end_file();
    void flush() { builder_.end_block(); }
    /// Whether an END FILE or the end of the data has just been passed.
    bool past_end() const { return past_end_; }

private:
    bool load_block();
    void unload_block();
    void drop_what_follows();

    BlockStream& stream_;
    dataset::Attributes attributes_;
    bool printed_;
    BlockBuilder builder_;
    /// The block that the stream has just passed, while it is being read.
    Bytes block_;
    std::vector<RecordPlace> places_;
    std::size_t next_ = 0;
    bool past_end_ = false;
};

/// A unit of a DEFINE FILE statement.
class DirectFile : public RecordFile {
public:
    struct Definition {
        std::size_t records = 0;
        std::size_t record_size = 0; ///< in bytes
        s360::Address associated_variable;
        DataType variable_type = DataType::integer4;
    };

    DirectFile(unsigned unit, const Definition& definition) : RecordFile(unit), definition_(definition) {}

    /// Finds the records, and writes blank ones where there are too few. False if there is more to do.
    bool prepare(StepServices& step);
    void seek(std::int32_t record);
    void read(Bytes& record) override;
    void write(ByteView record) override;
    std::size_t longest_record(bool /*formatted*/) const override { return definition_.record_size; }
    bool runs_on() const override { return true; }
    /// Gives the associated variable the number of the next record.
    void report_position(ProgramStorage& storage) const;

private:
    dataset::Ttr next_place();

    Definition definition_;
    BlockStream* stream_ = nullptr;
    std::vector<dataset::Ttr> places_;
    bool extending_ = false;
    std::int64_t next_ = 1;
};

class Units {
public:
    /// The unit's current data set: FTnnF001, and the next after each end of file.
    SequentialFile& sequential(StepServices& step, std::int32_t unit, FileUse use);
    DirectFile& direct(std::int32_t unit);
    /// The first definition of a unit stands.
    void define(unsigned unit, const DirectFile::Definition& definition);
    void backspace(std::int32_t unit);
    void rewind(std::int32_t unit);
    void flush();

private:
    struct Sequence {
        std::vector<std::unique_ptr<SequentialFile>> files;
        std::size_t current = 0;
    };

    Sequence& sequence(std::int32_t unit);

    std::map<unsigned, Sequence> sequences_;
    std::map<unsigned, DirectFile> direct_;
};

/// Throws IoFailure, and tells the programmer, if the step has no such DD statement.
std::string required_dd(StepServices& step, unsigned unit, std::size_t sequence);

} // namespace glasshouse::os::fortran
