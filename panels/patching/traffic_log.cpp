#include "panels/patching/traffic_log.hpp"

#include <QScrollBar>

namespace glasshouse::panels {
namespace {

constexpr int bytes_in_a_row = 16;
constexpr std::chrono::seconds longest_gap_in_a_run{2};

/// Empty, unless the entry is a character that prints.
QString graphic_of(const view::TrafficEntry& entry) {
    const QString meaning = entry.meaning == "space" ? " " : QString::fromStdString(entry.meaning);
    return meaning.size() == 1 && meaning.front().isPrint() ? meaning : QString();
}

void begin_row(QTextCursor& end) {
    if (!end.atStart()) {
        end.insertBlock();
    }
}

} // namespace

bool TrafficLog::Run::takes(const view::TrafficEntry& entry) const {
    return !bytes.isEmpty() && bytes.size() < bytes_in_a_row && entry.from_terminal == first.from_terminal &&
           entry.time - last <= longest_gap_in_a_run &&
           (text.isEmpty() ? entry.meaning == first.meaning : !graphic_of(entry).isEmpty());
}

void TrafficLog::Run::take(const view::TrafficEntry& entry) {
    last = entry.time;
    bytes << (entry.byte ? QString("%1").arg(*entry.byte, 2, 16, QChar('0')).toUpper() : "--");
    text += graphic_of(entry);
}

QString TrafficLog::Run::row() const {
    QString meaning = text.isEmpty() ? QString::fromStdString(first.meaning) : "“" + text + "”";
    if (text.isEmpty() && first.byte && bytes.size() > 1) {
        meaning += QString(" ×%1").arg(bytes.size());
    }
    const double seconds = std::chrono::duration<double>(first.time.time_since_epoch()).count();
    return QString::number(seconds, 'f', 3).rightJustified(9) +
           (first.from_terminal ? "  terminal  " : "  computer  ") + meaning.leftJustified(bytes_in_a_row + 7) + ' ' +
           bytes.join(' ');
}

TrafficLog::TrafficLog() {
    setObjectName("TRAFFIC");
    setAccessibleName(tr("Traffic: seconds, sender, meaning and bytes"));
    setPlaceholderText(tr("Seconds, sender, meaning and bytes show here as they pass."));
    setReadOnly(true);
    setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    setLineWrapMode(NoWrap);
    setMaximumBlockCount(most_rows);
    setFrameShape(NoFrame);
    setMinimumSize(120, 40);
    QFont fixed = font();
    fixed.setFamilies({"DejaVu Sans Mono", "Courier New"});
    fixed.setStyleHint(QFont::Monospace);
    fixed.setPointSizeF(fixed.pointSizeF() * 0.9);
    setFont(fixed);
}

void TrafficLog::at_end(const std::function<void(QTextCursor&)>& write) {
    const bool following = verticalScrollBar()->value() == verticalScrollBar()->maximum();
    QTextCursor end(document());
    end.movePosition(QTextCursor::End);
    end.beginEditBlock();
    write(end);
    end.endEditBlock();
    if (following) {
        verticalScrollBar()->setValue(verticalScrollBar()->maximum());
    }
}

void TrafficLog::write_run(QTextCursor& end) const {
    if (!run_.bytes.isEmpty()) {
        QTextCharFormat style;
        style.setFontWeight(run_.first.from_terminal ? QFont::Bold : QFont::Normal);
        end.movePosition(QTextCursor::StartOfBlock, QTextCursor::KeepAnchor);
        end.insertText(run_.row(), style);
    }
}

void TrafficLog::add(const std::vector<view::TrafficEntry>& entries) {
    at_end([&](QTextCursor& end) {
        for (const view::TrafficEntry& entry : entries) {
            if (!run_.takes(entry)) {
                write_run(end);
                begin_row(end);
                run_ = {entry};
            }
            run_.take(entry);
        }
        write_run(end);
    });
}

void TrafficLog::remark(const QString& text) {
    run_ = {};
    at_end([&](QTextCursor& end) {
        QTextCharFormat style;
        style.setFontItalic(true);
        begin_row(end);
        end.insertText(text, style);
    });
}

void TrafficLog::wipe() {
    run_ = {};
    clear();
}

} // namespace glasshouse::panels
