#include "app/host/plugs/serial_native.hpp"

#include <QSerialPort>
#include <cerrno>
#include <fmt/core.h>
#include <grp.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

namespace glasshouse::app::native {

void mark_faults(QSerialPort& port) {
    termios modes{};
    if (tcgetattr(port.handle(), &modes) == 0) {
        modes.c_iflag |= PARMRK | INPCK;
        modes.c_iflag &= ~static_cast<tcflag_t>(IGNPAR | IGNBRK | BRKINT | ISTRIP);
        tcsetattr(port.handle(), TCSANOW, &modes);
    }
}

std::size_t queued_output(const QSerialPort& port) {
    int queued = 0;
    return ioctl(port.handle(), TIOCOUTQ, &queued) == 0 ? static_cast<std::size_t>(queued) : 0;
}

bool is_pseudo_terminal(const QSerialPort& port) {
    std::array<char, 256> name{};
    return ttyname_r(port.handle(), name.data(), name.size()) == 0 &&
           (std::string_view(name.data()).starts_with("/dev/pts/") ||
            std::string_view(name.data()).starts_with("/dev/ttys"));
}

std::string why_forbidden(const std::string& device) {
    struct stat facts {};
    if (access(device.c_str(), R_OK | W_OK) == 0 || errno != EACCES || stat(device.c_str(), &facts) != 0) {
        return {};
    }
    std::array<char, 4096> room{};
    group entry{};
    group* owners = nullptr;
    getgrgid_r(facts.st_gid, &entry, room.data(), room.size(), &owners);
    if (owners == nullptr || facts.st_gid == 0 || (facts.st_mode & S_IWGRP) == 0) {
        return "You may not use it, and no group may: its owner must change its permissions.";
    }
    return fmt::format(
        "You may not use it until you join the group {0}: run `sudo adduser $USER {0}`, and log in again.",
        owners->gr_name);
}

std::vector<line::Arrival> FaultMarks::decode(std::string_view bytes) {
    using Kind = line::Arrival::Kind;
    std::vector<line::Arrival> arrivals;
    for (const char each : bytes) {
        const auto byte = static_cast<Byte>(each);
        const int marked = std::exchange(marked_, 0);
        if (marked == 2) {
            arrivals.push_back({byte, byte == 0 ? Kind::line_break : Kind::garbled});
        } else if (byte == (marked == 0 ? 0xFF : 0x00)) {
            marked_ = marked + 1;
        } else {
            arrivals.push_back({byte});
        }
    }
    return arrivals;
}

} // namespace glasshouse::app::native
