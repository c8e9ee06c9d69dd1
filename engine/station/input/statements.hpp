#pragma once

#include "engine/station/own_cartridge.hpp"

namespace glasshouse::station {

/// What RJCHK looks for.
enum class Statement { other, blank, command, rjstart, rjend, jed, null, data, job, dd_data, delimiter, end_of_job };

Statement classify(std::string_view card);
/// `// JOB` or `// XEQ RJE`, as a deck has that was made to be loaded from the start.
bool is_for_monitor(std::string_view card);
std::string job_name(std::string_view job_card);

/// Where `.. DATA DMS,C` or `.. DATA DMS,D,xaaa[,bbbb]` directs input.
struct DataSource {
    std::optional<Word> sector{}; ///< nothing, for the card reader
    std::optional<std::uint32_t> blocks{};
};
/// Nothing, if the operands are invalid.
std::optional<DataSource> data_source(std::string_view card);

/// The words of columns 1 to 71, of which there are always at least three.
std::vector<std::string_view> fields_of(std::string_view card);

} // namespace glasshouse::station
