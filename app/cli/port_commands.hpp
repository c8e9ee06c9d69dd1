#pragma once

#include <string>

namespace glasshouse::app {

void list_ports();
/// `target` is "serial:DEVICE" with its options. Returns whether the test passed; throws InputError if it cannot run.
bool test_port(const std::string& target, bool loopback);

} // namespace glasshouse::app
