#pragma once

#include "engine/core/bytes.hpp"
#include "engine/core/error.hpp"
#include "engine/language/source.hpp"

#include <filesystem>

namespace glasshouse::fuzz {

/// Throws what no part of the product catches.
void require(bool kept, std::string_view promise);

/// Whether the work was done. An Error is a proper answer to bad input; any other exception is a fault.
template <class Work>
bool accepted(const Work& work) {
    try {
        work();
        return true;
    } catch (const Error& refusal) {
        require(*refusal.what() != '\0', "a refusal names its cause");
        return false;
    }
}

/// Removes the first byte and gives it; zero if there is none.
Byte take_byte(std::string_view& input);
Bytes bytes_of(std::string_view text);
/// A card for each line; a long line goes on to further cards.
std::vector<std::string> cards_of(std::string_view input);
std::vector<language::SourceLine> numbered_lines_of(std::string_view input);

/// The process's scratch folder, emptied.
std::filesystem::path empty_folder();
void write_bytes(const std::filesystem::path& file, ByteView bytes);

/// Sound bytes that are too many, or too strictly formed, for a fuzzer to arrive at. Its input is the damage to them.
class Specimen {
public:
    explicit Specimen(Bytes sound);

    /// Each four bytes of `edits` are a place (two bytes), a way and a value. Long runs of zeros have no places.
    Bytes damaged(std::string_view edits) const;

private:
    Bytes sound_;
    std::vector<std::size_t> places_;
};

} // namespace glasshouse::fuzz
