#pragma once

#include <QByteArray>
#include <QSocketNotifier>
#include <QString>
#include <array>
#include <fcntl.h>
#include <poll.h>
#include <stdexcept>
#include <termios.h>
#include <unistd.h>

namespace glasshouse::test {

/// A terminal's end of a pseudo-terminal, whose other end stands for a serial port.
class PseudoTerminal {
public:
    PseudoTerminal() : master_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
        std::array<char, 64> name{};
        if (master_ < 0 || grantpt(master_) != 0 || unlockpt(master_) != 0 ||
            ptsname_r(master_, name.data(), name.size()) != 0) {
            throw std::runtime_error("there are no pseudo-terminals");
        }
        device_ = name.data();
        // Held open, so that this end sees no hang-up before the program has opened the other.
        slave_ = open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC);
        termios modes{};
        tcgetattr(slave_, &modes);
        cfmakeraw(&modes);
        tcsetattr(slave_, TCSANOW, &modes);
    }

    ~PseudoTerminal() {
        close(slave_);
        close(master_);
    }
    PseudoTerminal(const PseudoTerminal&) = delete;
    PseudoTerminal& operator=(const PseudoTerminal&) = delete;

    const QString& device() const { return device_; }
    int descriptor() const { return master_; }

    void send(const QByteArray& bytes) const {
        if (write(master_, bytes.data(), static_cast<std::size_t>(bytes.size())) != bytes.size()) {
            throw std::runtime_error("the pseudo-terminal took no input");
        }
    }

    /// Whatever has come, or comes within the time.
    QByteArray read(int patience_ms) const {
        pollfd waiting{master_, POLLIN, 0};
        QByteArray bytes(4096, '\0');
        bytes.resize(poll(&waiting, 1, patience_ms) > 0 ? std::max<qsizetype>(::read(master_, bytes.data(), 4096), 0)
                                                        : 0);
        return bytes;
    }

    std::string enter(const QByteArray& keys, const QByteArray& until = "_") const {
        send(keys);
        QByteArray heard;
        while (!heard.contains(until)) {
            const QByteArray more = read(60'000);
            if (more.isEmpty()) {
                throw std::runtime_error(("expected " + until + ", got " + heard).toStdString());
            }
            heard += more;
        }
        return heard.toStdString();
    }

private:
    int master_;
    int slave_ = -1;
    QString device_;
};

/// Two serial ports with a cable between them, for as long as this thread's events are handled.
struct NullModem {
    NullModem() {
        for (std::size_t end = 0; end < ends.size(); ++end) {
            QObject::connect(new QSocketNotifier(ends.at(end).descriptor(), QSocketNotifier::Read, &notifiers),
                             &QSocketNotifier::activated, [this, end] { ends.at(1 - end).send(ends.at(end).read(0)); });
        }
    }

    std::array<PseudoTerminal, 2> ends;
    QObject notifiers;
};

} // namespace glasshouse::test
