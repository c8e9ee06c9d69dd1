#pragma once

#include "engine/dataset/records/blocker.hpp"
#include "engine/dataset/volume.hpp"

namespace glasshouse::dataset {

class TrackFiller;

enum class WriteFrom { start, end };

/// Writes a sequential data set, taking secondary space as it goes. The destructor writes nothing: call `flush`.
class RecordWriter {
public:
    /// Uses the label's attributes, and throws DataError if they do not suit the volume or each other.
    RecordWriter(Volume& volume, std::string_view name, WriteFrom from = WriteFrom::start, unsigned keep_free = 0);
    ~RecordWriter();
    RecordWriter(const RecordWriter&) = delete;
    RecordWriter& operator=(const RecordWriter&) = delete;

    /// Anything but `grown` says why there is no room; the record is then left out, and those before it are safe.
    GrowResult put(ByteView record);
    /// Makes all that was put readable, with an end-of-file record after it. Writing may go on afterwards.
    void flush();

private:
    Volume& volume_;
    std::string name_;
    unsigned keep_free_;
    Blocker blocker_;
    std::unique_ptr<TrackFiller> filler_;
    unsigned tracks_;
    bool flushed_ = false;
};

} // namespace glasshouse::dataset
