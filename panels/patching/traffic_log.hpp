#pragma once

#include "engine/view/patching.hpp"

#include <QPlainTextEdit>

namespace glasshouse::panels {

/// Rows of time, sender, bytes and meaning. A run of text, or of one control code, shares a row.
class TrafficLog : public QPlainTextEdit {
public:
    static constexpr int most_rows = 5000;

    TrafficLog();

    void add(const std::vector<view::TrafficEntry>& entries);
    /// A row that is not traffic.
    void remark(const QString& text);
    void wipe();

private:
    struct Run {
        view::TrafficEntry first{};
        Time last{};
        QStringList bytes{};
        QString text{}; ///< empty for a control code

        bool takes(const view::TrafficEntry& entry) const;
        void take(const view::TrafficEntry& entry);
        QString row() const;
    };

    void write_run(QTextCursor& end) const;
    /// Keeps the end in sight, unless the user has gone back.
    void at_end(const std::function<void(QTextCursor&)>& write);

    /// That of the last row, while it can grow; otherwise it has no bytes.
    Run run_;
};

} // namespace glasshouse::panels
