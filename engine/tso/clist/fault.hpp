#pragma once

#include "engine/core/error.hpp"

#include <string>

namespace glasshouse::tso::clist {

/// What &LASTCC holds after a statement has failed.
enum class FaultCode {
    storage = 16,
    fixed_variable = 300,
    wrong_keyword = 304,
    no_input = 324,
    wrong_file_name = 332,
    already_open = 336,
    wrong_open_mode = 344,
    not_opened = 348,
    not_open_to_get = 352,
    get_failed = 356,
    put_failed = 360,
    not_open_to_put = 364,
    not_open_to_close = 368,
    put_before_get = 372,
    end_of_file = 400,
    syntax = 800,
    out_of_range = 832,
    no_operator = 844,
    character_data = 852,
    division = 864,
    number_too_large = 872,
    wrong_substring = 912,
    substring_not_numeric = 916,
    substring_too_low = 920,
    substring_outside = 932,
    no_argument = 936,
    wrong_variable = 940,
    no_such_label = 952,
    no_label = 956,
    wrong_scan_limit = 960,
};

/// A statement cannot be compiled or carried out. Its text is the room's.
class Fault : public Error {
public:
    Fault(FaultCode code, const std::string& cause) : Error(cause), code_(code) {}

    FaultCode code() const { return code_; }

private:
    FaultCode code_;
};

} // namespace glasshouse::tso::clist
