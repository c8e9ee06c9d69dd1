#pragma once

#include "app/host/plugs/plug.hpp"

#include <QTimer>
#include <list>

namespace glasshouse::app {

/// The patch panel's works: every plug of a room, and the commands that change them.
class Switchboard : public QObject {
public:
    /// Plugs in what the command line asks for; then, in the jacks that are left, what site.toml remembers; then the
    /// on-screen terminals. `wake` asks for `service`. Throws InputError if the command line cannot be obeyed.
    Switchboard(site::Room& room, SerialPorts& serial_ports, std::function<void()> wake, QObject* parent);
    ~Switchboard() override;

    /// Answers with events, and throws nothing.
    void apply(const view::PatchCommand& command);
    /// Moves what is waiting. Returns whether the room has something new to do.
    bool service();

private:
    void plug_remembered();
    void plug_terminals();
    void listen_to_terminals();
    std::vector<Terminus> termini(const site::Attachment& attachment);
    void add(const site::Attachment& attachment);
    void add_or_complain(const site::Attachment& attachment);
    /// Unplugs what cannot stay beside it, and returns that.
    std::vector<site::Attachment> make_room_for(const site::Attachment& attachment);
    /// Null if there is none.
    Plug* plug_in(const std::string& jack) const;

    view::PlugList list();
    std::string carry_out(const view::PlugIn& order);
    std::string carry_out(const view::Unplug& order);
    std::string carry_out(const view::RecordJack& order);
    std::string carry_out(const view::TestJack& order);
    void watch(const std::string& jack);
    void show_traffic();

    site::Room& room_;
    Traces traces_;
    PlugServices services_;
    std::vector<std::unique_ptr<Plug>> plugs_;
    struct TerminalTap;
    std::list<TerminalTap> taps_;
    QTimer traffic_timer_{this};
    std::optional<view::ModemLamps> shown_lamps_;
};

} // namespace glasshouse::app
