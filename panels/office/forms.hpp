#pragma once

// Ordinary widgets, set up as the pieces that are forms and tables all want them.

#include <QStringList>

class QLabel;
class QPushButton;
class QTreeWidget;

namespace glasshouse::panels {

/// It wraps, and never takes its text for markup.
QLabel* plain_label(const QString& name, const QString& text = {});
/// A plain label on an amber ground.
QLabel* warning_label(const QString& name);
/// Puts a label on a red ground, or takes it off.
void set_alarm(QLabel& label, bool alarm);
QPushButton* named_button(const QString& name, const QString& text);
QTreeWidget* flat_table(const QString& name, const QStringList& headings);
/// Shows these rows, and keeps the selection on the row whose first cell is the same.
void fill_table(QTreeWidget& table, const QList<QStringList>& rows);

} // namespace glasshouse::panels
