#include "panels/office/forms.hpp"

#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

namespace glasshouse::panels {

QLabel* plain_label(const QString& name, const QString& text) {
    auto* label = new QLabel(text);
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    return label;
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
