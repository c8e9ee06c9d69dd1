#pragma once

// Records to and from the blocks of a processor, a 2780 or a 3780.

#include "engine/line/bsc/frame.hpp"
#include "engine/os/jobs/output_reader.hpp"
#include "engine/rje/options.hpp"

#include <deque>

namespace glasshouse::rje {

/// The cards of a block, in room text.
std::vector<std::string> cards_in(const line::bsc::Frame& block);

/// The values are those of the heading's first character.
enum class Device : char { printer = '1', punch = '2', console = '3', user_exit = '4' };

/// Makes the blocks of one data set, as its lines are added.
class BlockMaker {
public:
    static constexpr std::size_t longest_block = 400;

    /// `record_size` is for the user exit. Print with no `controlled` carriage is paged by the station.
    BlockMaker(const StationOptions& station, Device device, bool controlled, std::size_t record_size = 80);

    /// What a 2780 or 3780 needs instead is a block that selects the device, or nothing.
    std::optional<line::bsc::Frame> heading() const;
    /// False, adding nothing, if the block has no room. `next_control` is that of the line after this.
    bool add(const os::PrintLine& line, char next_control);
    /// More than one only when a single line needs them. The very last of the data set is to be `last`.
    std::deque<line::bsc::Frame> take(bool last);

private:
    std::vector<Bytes> records_of(const os::PrintLine& line, char next_control) const;
    bool fits(std::size_t count, std::size_t bytes) const;
    std::deque<line::bsc::Frame> blocks_for_3780(const std::vector<Bytes>& records) const;
    bool is_2780() const { return station_.type == StationOptions::Type::ibm2780; }
    bool is_3780() const { return station_.type == StationOptions::Type::ibm3780; }
    bool is_terminal() const { return is_2780() || is_3780(); }

    StationOptions station_;
    Device device_;
    bool controlled_;
    std::size_t width_;
    std::vector<Bytes> records_;
};

} // namespace glasshouse::rje
