#pragma once

#include "panels/paper/machine_piece.hpp"
#include "panels/patching/jacks.hpp"
#include "panels/patching/sight_watch.hpp"

class QComboBox;

namespace glasshouse::panels {

class TrafficLog;

/// What passes through one jack, and its modem signals. It watches only while it is in sight.
class LineMonitor : public MachinePiece {
    Q_OBJECT

public:
    LineMonitor();

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void room_reopened() override;

    void choose(const QString& jack);

    // What the file dialogs do with their answers.

    void save_to(const QString& file);
    /// An empty name ends the recording.
    void record_to(const QString& file);

private:
    void make_actions();
    void list_jacks();
    /// That of the chosen jack; or, for an on-screen terminal that is on a line, that of the line.
    std::string source() const;
    void follow_sight(bool in_sight);
    void watch(const std::string& jack);
    void show_traffic(const view::LineTraffic& traffic);
    void show_lamps(const view::ModemLamps& lamps);
    void show_recording();

    view::LineList lines_;
    std::vector<view::TypewriterState> typewriters_;
    std::vector<std::string> recorded_;
    QString chosen_ = "020";
    std::string watched_;
    std::string awaited_;
    bool in_sight_ = false;
    std::size_t missed_in_pause_ = 0;

    QComboBox* jacks_;
    TrafficLog* log_;
    QLabel* caption_;
    QAction* pause_ = nullptr;
    QAction* record_ = nullptr;
    QTimer transmit_glow_;
    QTimer receive_glow_;
    SightWatch sight_;
};

} // namespace glasshouse::panels
