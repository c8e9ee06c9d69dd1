// glasshouse-cli on real pseudo-terminals, through QSerialPort, and with Debian's own clients.

#include "app/host/plugs/serial_native.hpp"
#include "tests/app/pseudo_terminal.hpp"
#include "tests/app/running_cli.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QFile>
#include <QTest>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class SerialLines : public testing::Test {
protected:
    void SetUp() override { ASSERT_EQ(Program({"new", site}).status(), 0); }

    void run(const QString& attachment) {
        machine.emplace(QStringList{"run", site, "--attach", attachment});
        console = read_until(*machine, "IHK223I");
    }

    QString path(const char* name) const { return QString::fromStdString(folder / name); }

    ScratchFolder folder;
    QString site = path("site");
    std::optional<Program> machine;
    std::string console;
};

/// Another program, as a person would use it.
class Client : public QProcess {
public:
    Client(const QString& name, const QStringList& arguments) {
        setProcessChannelMode(MergedChannels);
        start(name, arguments);
    }

    ~Client() override {
        kill();
        waitForFinished();
    }

    bool shows(const QByteArray& text) {
        return QTest::qWaitFor([&] { return (screen += readAll()).contains(text); }, outside_patience_ms);
    }

    QByteArray screen;
};

TEST_F(SerialLines, AnUnpluggedTerminalKeepsItsWorkAndComesBackByItself) {
    std::optional<PseudoTerminal> terminal(std::in_place);
    QFile::link(terminal->device(), path("adapter"));
    run("040=serial:" + path("adapter") + ",terminal=vt100,monitor=" + path("trace"));
    terminal->enter("\r");
    EXPECT_THAT(terminal->enter("LOGON GUEST/GUEST\r"), HasSubstr("LOGON GUEST/*****\r\n"));
    terminal->enter("EDIT DRAFT NEW\rNOT YET SAVED\r", "00000020 ");

    QFile::remove(path("adapter"));
    terminal.reset();
    read_until(*machine, "TP LINE ERROR");
    terminal.emplace();
    QFile::link(terminal->device(), path("adapter"));
    read_until(*machine, "It is connected");
    terminal->enter("\rLOGON GUEST/GUEST\rEDIT ACTIVE\rLIST\r", "00000010 NOT YET SAVED");
    terminal->enter("END\rLOGOFF\r\rLOGON GUEST/GUEST\r", "SESSION TIME");
    EXPECT_EQ(machine->stop(), 0);

    const std::string trace = read_file(folder / "trace");
    EXPECT_THAT(trace, HasSubstr(" 040 terminal 2F /\n"));
    EXPECT_THAT(trace, HasSubstr(" 040 terminal -- (password)\n"));
}

TEST_F(SerialLines, A2741SpeaksItsOwnCode) {
    const PseudoTerminal terminal;
    run("020=serial:" + terminal.device());
    constexpr char circle_d = 0x34;
    constexpr char new_line = 0x6D;
    constexpr char circle_c = 0x7C;
    constexpr char backspace = 0x5D;
    constexpr char idle = 0x3D;
    const std::string reply =
        terminal.enter(QByteArray::fromStdString({circle_d, new_line, circle_c}), QByteArray(1, backspace));
    EXPECT_THAT(reply, testing::StartsWith(std::string{circle_d, idle}));
}

TEST_F(SerialLines, TheConsoleHasASecondKeyboard) {
    const PseudoTerminal terminal;
    run("01F=serial:" + terminal.device());
    const std::string paper = terminal.enter("userid c,add=(ann,applx\be)\r", "ADDED");
    EXPECT_THAT(paper, Not(HasSubstr("appl")));
    EXPECT_EQ(QString::fromStdString(paper).count("userid c,add"), 1);
    machine->write("SHOW USERS\n");
    machine->waitForBytesWritten();
    terminal.enter("", "SHOW USERS\r\n");
}

TEST_F(SerialLines, PicocomLogsOnThroughANullModem) {
    const NullModem cable;
    run("040=serial:" + cable.ends[0].device() + ",terminal=vt100");
    Client picocom("picocom", {"--baud", "9600", cable.ends[1].device()});
    ASSERT_TRUE(picocom.shows("Terminal ready")) << picocom.screen.toStdString();
    picocom.write("\rLOGON GUEST/GUEST\rLISTLIB\r");
    EXPECT_TRUE(picocom.shows("HELLO")) << picocom.screen.toStdString();
}

TEST_F(SerialLines, TelnetLogsOnAndLogoffEndsItsCall) {
    const QString port = QString::number(free_port());
    run("040-041=telnet:" + port);
    Client telnet("telnet", {"127.0.0.1", port});
    telnet.write("\n");
    ASSERT_TRUE(telnet.shows("_")) << telnet.screen.toStdString();
    telnet.write("LOGON GUEST/GUEST\nLOGOFF\n");
    EXPECT_TRUE(telnet.shows("Connection closed")) << telnet.screen.toStdString();
    EXPECT_THAT(telnet.screen.toStdString(), testing::AllOf(HasSubstr("GUEST/*****"), HasSubstr("SESSION TIME")));
}

TEST_F(SerialLines, ALineDialsOutAndAgainAfterEachCall) {
    QTcpServer distant;
    ASSERT_TRUE(distant.listen(QHostAddress::LocalHost));
    run(QString("040=dial:127.0.0.1:%1").arg(distant.serverPort()));
    for (int call = 0; call < 2; ++call) {
        ASSERT_TRUE(distant.waitForNewConnection(outside_patience_ms));
        QTcpSocket* socket = distant.nextPendingConnection();
        socket->write("\rLOGON GUEST/GUEST\rLOGOFF\r");
        read_until(*socket, "SESSION TIME");
    }
}

TEST_F(SerialLines, PortsListsAndTests) {
    EXPECT_EQ(Program({"ports"}).status(), 0);
    const PseudoTerminal terminal;
    Program pattern({"ports", "--pattern", "serial:" + terminal.device()});
    terminal.enter("", "END OF TEST");
    EXPECT_EQ(pattern.status(), 0);
    Program loopback({"ports", "--loopback", "serial:" + terminal.device()});
    read_until(loopback, "Nothing came back");
    EXPECT_EQ(loopback.status(), 1);
    Program absent({"ports", "--loopback", "serial:" + path("nothing")});
    read_until(absent, "not plugged in");
    EXPECT_EQ(absent.status(), 2);
}

TEST(FaultMarks, AreReadAcrossPieces) {
    using Kind = line::Arrival::Kind;
    app::native::FaultMarks marks;
    EXPECT_EQ(marks.decode("A\xFF\xFF\xFF"), (std::vector<line::Arrival>{{'A'}, {0xFF}}));
    EXPECT_EQ(marks.decode({"\0\0\0\xFF\0B", 6}),
              (std::vector<line::Arrival>{{0, Kind::line_break}, {0}, {'B', Kind::garbled}}));
}

} // namespace
} // namespace glasshouse::test
