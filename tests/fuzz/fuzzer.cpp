// What libFuzzer calls. It is compiled once for each target.

#include "tests/fuzz/targets.hpp"

#include <cstdint>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    glasshouse::fuzz::GLASSHOUSE_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
    return 0;
}
