// The patch panel's works, with adapters that are test doubles.

#include "app/host/room_driver.hpp"
#include "engine/site/generation/new_site.hpp"
#include "tests/app/running_cli.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/test_port.hpp"

#include <QTest>
#include <gmock/gmock.h>

namespace glasshouse::app {
namespace {

using testing::HasSubstr;
using State = view::PlugEntry::State;

/// One adapter, which may come back under another name.
class OneAdapter : public SerialPorts {
public:
    std::vector<SerialAdapter> list() override {
        return adapter ? std::vector{*adapter} : std::vector<SerialAdapter>();
    }

    std::unique_ptr<SerialDevice> open(const std::string& device, const line::Wiring& /*wiring*/,
                                       std::function<void()> on_news) override {
        opened = device;
        news = std::move(on_news);
        return std::make_unique<Device>(*this);
    }

    std::optional<SerialAdapter> adapter = SerialAdapter{"/dev/ttyUSB0", "USB UART", "A6008isP", 0x0403};
    test::Cable cable;
    std::string opened;
    std::function<void()> news;

private:
    class Device : public test::TestPort<SerialDevice> {
    public:
        explicit Device(OneAdapter& ports) : TestPort(ports.cable), ports_(ports) {}
        std::string failure() const override { return ports_.adapter ? "" : "It has been unplugged."; }

    private:
        OneAdapter& ports_;
    };
};

class PatchPanelWorks : public testing::Test {
protected:
    void SetUp() override {
        site::create_site(folder / "site", {}, {});
        start();
    }

    void start() {
        driver.reset();
        driver.emplace(folder / "site", site::RoomOptions{.start_subsystems = true, .on_screen = true},
                       RoomDriver::Observer{.events =
                                                [this](const std::vector<view::Event>& events) {
                                                    std::ranges::for_each(events,
                                                                          [this](const auto& each) { take(each); });
                                                }},
                       ports);
        driver->room().power_on_and_load(site::system_drive);
        driver->start();
        ASSERT_TRUE(says("IHK223I"));
    }

    void take(const view::Event& event) {
        if (const auto* printed = std::get_if<view::Printed>(&event)) {
            said += printed->text;
        } else if (const auto* notice = std::get_if<view::Notice>(&event)) {
            said += notice->text;
        } else if (const auto* patch = std::get_if<view::PatchEvent>(&event); patch != nullptr && patch->index() == 0) {
            plugs = std::get<view::PlugList>(*patch);
        } else if (patch != nullptr && patch->index() == 1) {
            said += std::get<view::PatchOutcome>(*patch).text;
        }
    }

    bool says(const std::string& text) {
        const bool found =
            QTest::qWaitFor([&] { return said.find(text) != std::string::npos; }, test::outside_patience_ms);
        said.erase(0, said.find(text) + text.size());
        return found;
    }

    bool answers(std::string_view keys, const std::string& text) {
        ports.cable.take();
        ports.cable.send(keys);
        ports.news();
        return QTest::qWaitFor([&] { return ports.cable.heard.find(text) != std::string::npos; },
                               test::outside_patience_ms);
    }

    view::PlugEntry plug(const std::string& jack) {
        driver->apply(view::ReadPlugs{});
        const auto found = std::ranges::find(plugs.plugs, jack, &view::PlugEntry::jack);
        return found == plugs.plugs.end() ? view::PlugEntry{} : *found;
    }

    test::ScratchFolder folder;
    OneAdapter ports;
    std::string said;
    view::PlugList plugs;
    std::optional<RoomDriver> driver;
};

TEST_F(PatchPanelWorks, AnAdapterIsFoundByItsSerialNumberUnderANewName) {
    plug("040");
    EXPECT_THAT(plugs.ports.at(0).warning, HasSubstr("FTDI adapters cannot go below 300 baud"));
    driver->apply(view::PlugIn{"040", plugs.ports.at(0).target});
    EXPECT_EQ(plug("040").warning, "");
    ASSERT_TRUE(answers("\rLOGON GUEST/GUEST\r", "CRJE LINE 040"));
    driver->apply(view::TestJack{"040"});
    EXPECT_TRUE(says("GUEST is logged on there"));

    const SerialAdapter renamed{"/dev/ttyUSB7", "USB UART", "A6008isP", 0x0403};
    ports.adapter.reset();
    ports.news();
    ASSERT_TRUE(says("TP LINE ERROR"));
    EXPECT_EQ(plug("040").state, State::fault);
    ports.adapter = renamed;
    start();
    EXPECT_EQ(ports.opened, "/dev/ttyUSB7");
    EXPECT_TRUE(answers("\r", "_"));
}

TEST_F(PatchPanelWorks, WarnsOfASpeedThatTheAdapterLacksAndRunsALoopback) {
    driver->apply(view::PlugIn{"020", "serial:/dev/ttyUSB0"});
    EXPECT_THAT(plug("020").warning, HasSubstr("cannot go below 300 baud"));
    driver->apply(view::PlugIn{"020", "serial:/dev/ttyUSB0,baud=9600,cps=0"});
    ports.cable.looped = true;
    driver->apply(view::TestJack{"020", view::TestJack::Test::loopback});
    EXPECT_EQ(plug("020").state, State::testing);
    EXPECT_TRUE(says("All 14 bytes came back. So did a break."));
}

TEST_F(PatchPanelWorks, ARefusedPlugLeavesTheOldOneAndAnEmptyJackIsRemembered) {
    QTcpServer taken;
    ASSERT_TRUE(taken.listen(QHostAddress::LocalHost));
    driver->apply(view::PlugIn{"020", "tcp:" + std::to_string(taken.serverPort())});
    EXPECT_TRUE(says("cannot listen"));
    driver->apply(view::PlugIn{"020", "screen:teletype"});
    EXPECT_TRUE(says("not set up for that kind"));
    EXPECT_EQ(plug("020").target, "screen:2741");
    driver->apply(view::Unplug{"020"});
    start();
    EXPECT_EQ(plug("020").target, "");
    EXPECT_EQ(plug("022").target, "screen:2740");
}

TEST_F(PatchPanelWorks, AnOnScreenTypewriterCallsAComputerInItsOwnCode) {
    const std::string port = std::to_string(test::free_port());
    driver->apply(view::PlugIn{"021", "tcp:" + port + ",code=line"});
    driver->apply(view::PlugIn{"2741", "dial:127.0.0.1:" + port + ",set=corres,cps=900,baud=9600"});
    ASSERT_TRUE(QTest::qWaitFor([&] { return plug("2741").state == State::connected; }, test::outside_patience_ms));
    EXPECT_EQ(plug("020").target, "");
    driver->apply(view::TypeText{view::TypewriterModel::ibm2741, "\nlogon guest/guest\n"});
    EXPECT_TRUE(says("***CRJE LINE 021")) << said;
}

TEST_F(PatchPanelWorks, ARangePassesOverALineThatIsPluggedApart) {
    const quint16 port = test::free_port();
    driver->apply(view::PlugIn{"040-041", "tcp:" + std::to_string(port)});
    driver->apply(view::PlugIn{"040", "screen:teletype"});
    test::Caller caller(port);
    caller.write("\rLOGON GUEST/GUEST\r");
    QByteArray heard;
    EXPECT_TRUE(QTest::qWaitFor([&] { return (heard += caller.readAll()).contains("CRJE LINE 041"); },
                                test::outside_patience_ms));
}

} // namespace
} // namespace glasshouse::app
