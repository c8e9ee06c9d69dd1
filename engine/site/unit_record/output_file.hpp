#pragma once

#include "engine/core/error.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <fstream>

namespace glasshouse::site {

/// The paper of a printer or the stacker of a punch: a host file that is written as it grows.
class OutputFile {
public:
    /// Adds to this file, which is made when there is first something to write.
    explicit OutputFile(std::filesystem::path path) : path_(std::move(path)) {}

    const std::filesystem::path& path() const { return path_; }

    /// Starts another file, empty unless `keep`. Throws InputError if it cannot.
    void create(const std::filesystem::path& path, bool keep) {
        path_ = path;
        stream_ = std::ofstream(path, std::ios::binary | (keep ? std::ios::app : std::ios::trunc));
        if (!stream_) {
            throw InputError(fmt::format("{}: it cannot be created", path.string()));
        }
    }

    /// Throws Error if the host refuses, so that the system does not count the output as delivered.
    void write(std::string_view bytes) {
        if (!stream_.is_open()) {
            stream_.open(path_, std::ios::binary | std::ios::app);
        }
        if (!(stream_ << bytes << std::flush)) {
            throw Error(fmt::format("{}: it cannot be written", path_.string()));
        }
    }

private:
    std::filesystem::path path_;
    std::ofstream stream_;
};

} // namespace glasshouse::site
