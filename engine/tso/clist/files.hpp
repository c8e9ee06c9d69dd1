#pragma once

#include "engine/os/access/blocks.hpp"
#include "engine/tso/caller.hpp"

namespace glasshouse::tso::clist {

/// The files that OPENFILE has opened, for a procedure and those that it calls. Calls throw Fault.
class Files {
public:
    explicit Files(os::Execution& execution) : execution_(execution) {}

    /// `mode` is INPUT, OUTPUT or UPDATE.
    void open(const std::string& name, std::string_view mode);
    /// Nothing, while a line is still to be typed.
    std::optional<std::string> get(const std::string& name);
    void put(const std::string& name, std::string_view text);
    void close(const std::string& name);
    std::vector<std::string> names() const;

private:
    struct File {
        os::InputFile* input = nullptr;
        os::OutputFile* output = nullptr;
        bool typed = false;

        // For UPDATE.
        os::DdStream* stream = nullptr;
        dataset::Ttr place{};
        Bytes block{};
        std::vector<os::RecordPlace> records{};
        /// How many of them have been read.
        std::size_t taken = 0;
    };

    static std::optional<ByteView> next_to_update(File& file);
    static void update(File& file, std::string_view text);

    os::Execution& execution_;
    std::map<std::string, File, std::less<>> files_;
};

} // namespace glasshouse::tso::clist
