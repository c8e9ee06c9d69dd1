#pragma once

#include "engine/core/bytes.hpp"

#include <optional>
#include <string_view>

namespace glasshouse::station {

/// What precedes a data set (Y30-1001, appendix E). A new one describes data that comes with no heading.
struct Heading {
    enum class Device { printer = 1, punch, console, user_exit };
    enum class Control { machine = 1, asa, none };
    enum class Format { fixed = 1, fixed_blocked, variable, variable_blocked, undefined };

    Device device = Device::printer;
    Control control = Control::none;
    Format format = Format::fixed_blocked;
    /// With the control character.
    std::size_t record_size = 80;

    /// Nothing, if it names no device.
    static std::optional<Heading> parse(std::string_view text);
    /// Without their descriptors. A block that does not fit its format is one record, so that nothing is lost.
    std::vector<Bytes> records_in(ByteView block) const;
};

} // namespace glasshouse::station
