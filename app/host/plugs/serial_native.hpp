#pragma once

// What QSerialPort lacks. Each operating system needs its own version of these.

#include "engine/line/bridge/port.hpp"

#include <QtGlobal>
#include <string>

class QSerialPort;

namespace glasshouse::app::native {

/// Has breaks and damaged characters marked in what is read. Call it after the last change of framing.
void mark_faults(QSerialPort& port);
/// Bytes that the operating system has taken and not yet sent.
std::size_t queued_output(const QSerialPort& port);
bool is_pseudo_terminal(const QSerialPort& port);
/// Why the user may not open the device, and which group to join; empty if that is not the trouble.
std::string why_forbidden(const std::string& device);

/// Reads those marks: FF 00 00 is a break, FF 00 x a damaged x, and FF FF a plain FF.
class FaultMarks {
public:
    std::vector<line::Arrival> decode(std::string_view bytes);

private:
    int marked_ = 0;
};

} // namespace glasshouse::app::native
