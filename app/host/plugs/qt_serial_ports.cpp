#include "app/host/plugs/serial_native.hpp"
#include "app/host/plugs/serial_ports.hpp"
#include "engine/core/error.hpp"

#include <QSerialPort>
#include <QSerialPortInfo>
#include <fmt/core.h>

namespace glasshouse::app {

namespace {

constexpr qint64 serial_buffer = 4096;

class QtSerialDevice : public SerialDevice {
public:
    QtSerialDevice(const std::string& device, const line::Wiring& wiring, std::function<void()> news)
        : news_(std::move(news)) {
        // A name that does not start from the root would be looked for in /dev.
        std::error_code ignored;
        const bool here = std::filesystem::exists(device, ignored);
        port_.setPortName(QString::fromStdString(here ? std::filesystem::absolute(device, ignored).string() : device));
        port_.setReadBufferSize(serial_buffer);
        if (!port_.open(QIODevice::ReadWrite)) {
            throw Error(why_not_opened(device));
        }
        pseudo_ = native::is_pseudo_terminal(port_);
        if (!port_.setBaudRate(static_cast<qint32>(wiring.baud))) {
            throw Error(fmt::format("It cannot be set to {} baud.", wiring.baud));
        }
        // A pseudo-terminal has no framing, and refuses some.
        if (!pseudo_ && !set_framing(wiring.framing)) {
            throw Error("It cannot be set to those bits.");
        }
        native::mark_faults(port_);
        port_.clear();
        QObject::connect(&port_, &QSerialPort::readyRead, &port_, news_);
        QObject::connect(&port_, &QSerialPort::errorOccurred, &port_,
                         [this](QSerialPort::SerialPortError error) { note(error); });
    }

    ~QtSerialDevice() override {
        port_.disconnect();
        if (port_.isOpen() && !pseudo_ && native::queued_output(port_) > 4) {
            // Closing would wait for it.
            port_.clear();
        }
    }

    std::vector<line::Arrival> read() override {
        return port_.isOpen() ? marks_.decode(port_.read(serial_buffer).toStdString()) : std::vector<line::Arrival>();
    }

    void write(ByteView bytes) override {
        if (port_.isOpen() && !bytes.empty()) {
            port_.write(QByteArray::fromStdString({bytes.begin(), bytes.end()}));
            // Qt would wait for another turn of the event loop. With a backlog it is waiting for room already.
            if (port_.bytesToWrite() == std::ssize(bytes)) {
                flushing_ = true;
                port_.flush();
                flushing_ = false;
            }
        }
    }

    std::size_t unsent() const override {
        if (!port_.isOpen()) {
            return 0;
        }
        return static_cast<std::size_t>(port_.bytesToWrite()) + (pseudo_ ? 0 : native::queued_output(port_));
    }

    bool set_break(bool on) override { return wired() && port_.setBreakEnabled(on); }

    void set_dtr(bool on) override {
        if (wired()) {
            port_.setDataTerminalReady(on);
            port_.setRequestToSend(true);
        }
    }

    std::optional<line::ModemSignals> modem_signals() override {
        if (!wired()) {
            return std::nullopt;
        }
        port_.clearError();
        const QSerialPort::PinoutSignals pins = port_.pinoutSignals();
        if (port_.error() != QSerialPort::NoError) {
            return std::nullopt;
        }
        return line::ModemSignals{
            pins.testFlag(QSerialPort::DataTerminalReadySignal), pins.testFlag(QSerialPort::RequestToSendSignal),
            pins.testFlag(QSerialPort::DataSetReadySignal),      pins.testFlag(QSerialPort::DataCarrierDetectSignal),
            pins.testFlag(QSerialPort::ClearToSendSignal),       pins.testFlag(QSerialPort::RingIndicatorSignal)};
    }

    std::string failure() const override { return failure_; }

private:
    bool wired() const { return port_.isOpen() && !pseudo_; }

    std::string why_not_opened(const std::string& device) const {
        if (port_.error() == QSerialPort::DeviceNotFoundError) {
            return "It is not plugged in.";
        }
        if (port_.error() != QSerialPort::PermissionError) {
            return fmt::format("It cannot be opened as a serial port: {}.", port_.errorString().toStdString());
        }
        const std::string forbidden = native::why_forbidden(device);
        return forbidden.empty() ? "Another program, or another line, has it open." : forbidden;
    }

    bool set_framing(const line::Framing& framing) {
        constexpr std::array parities{QSerialPort::NoParity, QSerialPort::EvenParity, QSerialPort::OddParity,
                                      QSerialPort::MarkParity, QSerialPort::SpaceParity};
        return port_.setDataBits(static_cast<QSerialPort::DataBits>(framing.data_bits)) &&
               port_.setParity(parities.at(static_cast<std::size_t>(framing.parity))) &&
               port_.setStopBits(framing.stop_bits == 2 ? QSerialPort::TwoStop : QSerialPort::OneStop);
    }

    void note(QSerialPort::SerialPortError error) {
        // A full queue refuses a flush, and that is no failure; one that is shows again at the next read.
        const bool gone = error == QSerialPort::ReadError ||
                          (!flushing_ && (error == QSerialPort::ResourceError || error == QSerialPort::WriteError));
        if (gone && failure_.empty()) {
            failure_ = "It has been unplugged.";
            // Until it is closed, the error comes again as fast as the processor can go.
            port_.close();
            news_();
        }
    }

    QSerialPort port_;
    std::function<void()> news_;
    native::FaultMarks marks_;
    std::string failure_;
    bool pseudo_ = false;
    bool flushing_ = false;
};

class QtSerialPorts : public SerialPorts {
public:
    std::vector<SerialAdapter> list() override {
        QList<QSerialPortInfo> ports = QSerialPortInfo::availablePorts();
        std::ranges::sort(
            ports, {}, [](const QSerialPortInfo& each) { return std::pair(each.portName().size(), each.portName()); });
        std::vector<SerialAdapter> adapters;
        std::map<QString, int> seen;
        for (const QSerialPortInfo& port : ports) {
            QString identity = port.serialNumber().replace(',', '_').replace('=', '_');
            if (const int count = ++seen[identity]; !identity.isEmpty() && count > 1) {
                identity += QString("#%1").arg(count);
            }
            const std::string device = port.systemLocation().toStdString();
            adapters.push_back({device, port.description().toStdString(), identity.toStdString(),
                                port.vendorIdentifier(), native::why_forbidden(device)});
        }
        return adapters;
    }

    std::unique_ptr<SerialDevice> open(const std::string& device, const line::Wiring& wiring,
                                       std::function<void()> news) override {
        return std::make_unique<QtSerialDevice>(device, wiring, std::move(news));
    }
};

} // namespace

SerialPorts& SerialPorts::of_this_computer() {
    static QtSerialPorts ports;
    return ports;
}

} // namespace glasshouse::app
