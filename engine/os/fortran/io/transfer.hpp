#pragma once

// A READ or WRITE statement that is under way. Whatever returns false has done only a bounded part, and is to be
// called again in the same way. Any of them may throw IoFailure.

#include "engine/os/fortran/monitor.hpp"

namespace glasshouse::os::fortran {

/// A variable, or an array's elements.
struct ListData {
    s360::Address at;
    DataType type = DataType::integer4;
    std::size_t count = 1;
};

class Transfer {
public:
    virtual ~Transfer() = default;
    virtual bool move(Monitor& /*monitor*/, const ListData& /*data*/) { return true; }
    /// The list has ended.
    virtual bool finish(Monitor& monitor) = 0;
};

std::unique_ptr<Transfer> formatted_transfer(Monitor& monitor, RecordFile& file, bool writing, s360::Address format);
std::unique_ptr<Transfer> unformatted_transfer(RecordFile& file, bool writing);

struct NamelistVariable {
    std::string name;
    ListData data;
    std::vector<std::size_t> bounds;
};

struct Namelist {
    std::string name;
    std::vector<NamelistVariable> variables;
};

/// From the table that the compiler makes.
Namelist fetch_namelist(const ProgramStorage& storage, s360::Address table);
/// These have no list, and do all their work in `finish`.
std::unique_ptr<Transfer> namelist_input(RecordFile& file, Namelist list);
std::unique_ptr<Transfer> namelist_output(RecordFile& file, Namelist list);

/// Reports what went wrong, if anything did, in reading a field of this record.
void report_conversion(Monitor& monitor, const Conversion& outcome, const Field& field, DataType type, ByteView record);

} // namespace glasshouse::os::fortran
