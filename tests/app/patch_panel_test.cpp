// The patch panel and the line monitor over the real room. All traffic stays on loopback and pseudo-terminals.

#include "tests/app/desktop_fixture.hpp"
#include "tests/app/running_cli.hpp"

#include <QComboBox>
#include <QFile>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QSpinBox>
#include <fcntl.h>

namespace glasshouse::app {
namespace {

class AtThePatchPanel : public NewUser {
protected:
    template <class Kind>
    Kind& part(const QString& name) {
        auto* found = window().findChild<Kind*>(name);
        if (found == nullptr) {
            throw std::runtime_error("the window has no " + name.toStdString());
        }
        return *found;
    }

    static bool comes(const std::function<bool()>& done) { return QTest::qWaitFor(done, patience_ms); }

    void choose_jack(const QString& name) {
        click("OPEN PATCH PANEL");
        ASSERT_TRUE(comes([&] {
            const auto* jack = window().findChild<QWidget*>("JACK " + name);
            return jack != nullptr && panels::RoomWindow::in_sight(*jack);
        }));
        click("JACK " + name);
    }

    void pick(const QString& name, const QString& text) {
        auto& box = part<QComboBox>(name);
        box.setCurrentIndex(box.findText(text, Qt::MatchContains));
        emit box.activated(box.currentIndex());
    }

    void expect_said(const QString& label, const QString& words) {
        ASSERT_TRUE(comes([&] { return part<QLabel>(label).text().contains(words); }))
            << part<QLabel>(label).text().toStdString();
    }

    quint16 plug_dial_lines_into_tcp() {
        const quint16 port = test::free_port();
        choose_jack("040");
        pick("PLUG INTO", "Plain TCP");
        pick("LAST LINE", "043");
        part<QSpinBox>("PORT").setValue(port);
        click("PLUG IN");
        expect_said("PLUG STATE", "Listening");
        return port;
    }
};

TEST_F(AtThePatchPanel, The1130IsMovedToAnotherLineAndThenToAPort) {
    choose_jack("line");
    expect_said("PLUG STATE", "030 → screen:1130");
    pick("FIRST LINE", "031");
    click("PLUG IN");
    expect_said("PLUG STATE", "031 → screen:1130");
    EXPECT_EQ(part<QComboBox>("PLUG INTO").findText("Telnet", Qt::MatchContains), -1);

    const quint16 port = test::free_port();
    for (const char* jack : {"line", "030"}) {
        choose_jack(jack);
        pick("PLUG INTO", jack == QString("line") ? "Plain TCP" : "Dial out");
        part<QSpinBox>("PORT").setValue(port);
        pick("SETTING framing", "full");
        click("PLUG IN");
        expect_said("PLUG STATE", QString("%1,framing=full").arg(port));
        EXPECT_FALSE(part<QComboBox>("LAST LINE").isVisible());
        EXPECT_FALSE(part<QComboBox>("SETTING echo").isVisible());
    }
    click("GO TO LINES");
    ASSERT_TRUE(comes([&] { return part<QComboBox>("LINE TYPE").isVisible(); }));
    EXPECT_FALSE(part<QComboBox>("LINE TYPE").isEnabled());
}

TEST_F(AtThePatchPanel, ACallerLogsOnThroughARangeAndTheMonitorHidesThePassword) {
    start_crje_and_log_on();
    type(terminal, {"LOGOFF"});
    expect_printed(terminal, "SESSION TIME");
    const quint16 port = plug_dial_lines_into_tcp();
    click("GO TO MONITOR");
    ASSERT_TRUE(lamp_becomes("DTR", true));

    test::Caller caller(port);
    EXPECT_THAT(caller.log_on("GUEST/GUEST"), testing::HasSubstr("CRJE LINE 040"));
    expect_said("PLUG STATE", "GUEST is logged on");
    const auto& traffic = part<QPlainTextEdit>("TRAFFIC");
    ASSERT_TRUE(comes([&] { return traffic.toPlainText().contains("CRJE LINE"); }));
    EXPECT_TRUE(traffic.toPlainText().contains("“LOGON GUEST/”")) << traffic.toPlainText().toStdString();
    EXPECT_TRUE(traffic.toPlainText().contains("(password)"));
    EXPECT_EQ(traffic.toPlainText().count("47 55 45 53 54"), 1);
    EXPECT_TRUE(lamp_becomes("DCD", true));

    click("UNPLUG");
    EXPECT_TRUE(comes([&] { return caller.state() == QAbstractSocket::UnconnectedState; }));
}

TEST_F(AtThePatchPanel, APseudoTerminalIsPluggedByItsPathAndGetsTheTestPattern) {
    QFile far_end;
    ASSERT_TRUE(far_end.open(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK), QIODevice::ReadWrite | QIODevice::Unbuffered,
                             QFile::AutoCloseHandle));
    std::array<char, 64> path{};
    ASSERT_EQ(unlockpt(far_end.handle()), 0);
    ASSERT_EQ(ptsname_r(far_end.handle(), path.data(), path.size()), 0);

    choose_jack("041");
    pick("PLUG INTO", "by its path");
    QTest::keyClicks(&part<QLineEdit>("DEVICE"), path.data());
    pick("PRESET", "VT100");
    part<QComboBox>("SETTING fill").setCurrentText("many");
    click("PLUG IN");
    expect_said("PLUG OUTCOME", "fill must be a number");
    part<QComboBox>("SETTING fill").setCurrentText("0");
    click("PLUG IN");
    expect_said("PLUG STATE", "is open");
    click("TEST PATTERN");
    QByteArray printed;
    EXPECT_TRUE(comes([&] { return printed.append(far_end.read(256)).contains("0123456789"); })) << printed.data();
}

TEST_F(AtThePatchPanel, The2741MovesToAnotherLineAndIsThereAfterARestart) {
    const auto is_on_021 = [&] { return window().typewriter(terminal)->windowTitle() == "2741 terminal on line 021"; };
    choose_jack("021");
    pick("PLUG INTO", "On-screen 2741");
    click("PLUG IN");
    ASSERT_TRUE(comes(is_on_021));
    quit();
    open();
    EXPECT_TRUE(comes(is_on_021));
    choose_jack("2741");
    expect_said("PLUG STATE", "021 → screen:2741");
    choose_jack("020");
    expect_said("PLUG STATE", "Nothing is plugged in");
}

} // namespace
} // namespace glasshouse::app
