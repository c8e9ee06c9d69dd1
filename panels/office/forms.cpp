#include "panels/office/forms.hpp"

#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

namespace glasshouse::panels {

namespace {

void put_on_ground(QLabel& label, const QColor& ground, const QColor& ink) {
    QPalette colours;
    colours.setColor(QPalette::Window, ground);
    colours.setColor(QPalette::WindowText, ink);
    label.setPalette(colours);
    label.setAutoFillBackground(true);
    label.setMargin(4);
}

} // namespace

QLabel* plain_label(const QString& name, const QString& text) {
    auto* label = new QLabel(text);
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    return label;
}

QLabel* warning_label(const QString& name) {
    QLabel* label = plain_label(name);
    put_on_ground(*label, QColor(0xF7DC8F), QColor(0x2B2103));
    return label;
}

void set_alarm(QLabel& label, bool alarm) {
    if (alarm) {
        put_on_ground(label, QColor(0x8E1B14), Qt::white);
    } else {
        label.setPalette({});
        label.setAutoFillBackground(false);
        label.setMargin(0);
    }
}

QPushButton* named_button(const QString& name, const QString& text) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    return button;
}

QTreeWidget* flat_table(const QString& name, const QStringList& headings) {
    auto* table = new QTreeWidget;
    table->setObjectName(name);
    table->setAccessibleName(name.toLower());
    table->setHeaderLabels(headings);
    table->setRootIsDecorated(false);
    table->setAlternatingRowColors(true);
    table->setUniformRowHeights(true);
    table->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    return table;
}

void fill_table(QTreeWidget& table, const QList<QStringList>& rows) {
    const QString chosen = table.currentItem() == nullptr ? QString() : table.currentItem()->text(0);
    const QSignalBlocker quiet(table);
    while (table.topLevelItemCount() > rows.size()) {
        delete table.takeTopLevelItem(table.topLevelItemCount() - 1);
    }
    int current = 0;
    for (int row = 0; row < rows.size(); ++row) {
        QTreeWidgetItem* item = row < table.topLevelItemCount() ? table.topLevelItem(row) : new QTreeWidgetItem(&table);
        for (int column = 0; column < rows[row].size(); ++column) {
            item->setText(column, rows[row][column]);
        }
        current = rows[row].front() == chosen ? row : current;
    }
    if (table.currentItem() != table.topLevelItem(current)) {
        table.setCurrentItem(table.topLevelItem(current));
    }
}

} // namespace glasshouse::panels
