#include "engine/media/tapes/tape.hpp"

#include "engine/core/error.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::media {

TapeFormat Tape::required_format(const std::filesystem::path& file) {
    const auto format = tape_format_of(file);
    if (!format) {
        throw InputError(fmt::format("{}: a tape's name must end in .tap, for SIMH's format, or .aws", file.string()));
    }
    return *format;
}

Tape::Tape(const std::filesystem::path& file, Ring ring)
    : path_(file), ring_(ring), format_(required_format(file)),
      file_(file, ring == Ring::in ? HostFile::Mode::update : HostFile::Mode::read) {
    std::error_code fault;
    if (!std::filesystem::is_regular_file(file, fault)) {
        throw InputError(fmt::format("{}: a tape must be an ordinary file", file.string()));
    }
    if (!file_.try_lock()) {
        throw InputError(fmt::format("{}: the tape is on another drive, here or in another process", file.string()));
    }
}

TapeBlock Tape::read() {
    TapePlace next = place_;
    TapeBlock block = read_tape_block(file_, format_, next);
    if (block.kind != TapeBlock::Kind::blank && block.kind != TapeBlock::Kind::damage) {
        passed_.push_back(std::exchange(place_, next));
    }
    return block;
}

TapeBlock Tape::read_backward() {
    if (passed_.empty()) {
        return {.kind = TapeBlock::Kind::load_point};
    }
    place_ = passed_.back();
    passed_.pop_back();
    TapePlace start = place_;
    return read_tape_block(file_, format_, start);
}

void Tape::write(ByteView data) {
    if (!writable()) {
        throw Error(fmt::format("{}: cannot write: the tape has no ring", path_.string()));
    }
    TapePlace next = place_;
    const Bytes framed = frame_tape_block(data, format_, next);
    // Cutting first means that a kill never leaves old blocks behind a new one.
    if (file_.size() > place_.offset) {
        file_.resize(place_.offset);
    }
    written_ = true;
    file_.write(place_.offset, framed);
    passed_.push_back(std::exchange(place_, next));
}

void Tape::rewind() {
    place_ = {};
    passed_.clear();
}

void Tape::sync() {
    if (written_) {
        file_.sync();
        HostFile::sync_folder_of(path_);
        written_ = false;
    }
}

} // namespace glasshouse::media
