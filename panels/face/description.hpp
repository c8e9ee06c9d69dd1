#pragma once

// A panel as data. docs/formats.md describes the format.

#include <QColor>
#include <QJsonArray>
#include <QJsonObject>
#include <QPolygonF>
#include <QRectF>

#include <string>
#include <vector>

namespace glasshouse::panels {

/// One thing on a panel, after rows and groups have been unrolled.
struct Item {
    QJsonObject fields;
    QPointF at;    ///< the origin of its other coordinates
    QString label; ///< its entry in a row, which stands for {} in its texts

    QString kind() const { return fields["kind"].toString(); }
    QString text(const QString& key, const QString& otherwise = {}) const;
    qreal number(const QString& key, qreal otherwise) const { return fields[key].toDouble(otherwise); }
    QJsonArray array(const QString& key) const { return fields[key].toArray(); }
    QSizeF size(const QString& key, QSizeF otherwise) const;
    /// "box": left, top, right, bottom.
    QRectF box() const;
    /// x, y, x, y...
    QPolygonF points(const QJsonArray& numbers) const;
};

class Description {
public:
    /// Reads a resource, and the sheets that it names. Throws Error, with the resource and the cause.
    static Description load(const std::string& name);
    /// The same, from text; `name` is for messages.
    static Description parse(const std::string& name, const QByteArray& json);

    QRectF bounds() const { return bounds_; }
    const std::vector<Item>& items() const { return items_; }
    /// Throws Error for a name that is not in the palette.
    QColor colour(const QString& name) const;
    /// The x of a place on the lamp grid, counted from 1.
    qreal place(int number) const;
    qreal pitch() const { return grid_["pitch"].toDouble(); }
    /// The entries of a list: they are parted by commas, "0..7" is a run, and "@name" is a shared list.
    QStringList entries(const QString& list) const;

private:
    void add(const QJsonArray& items, QPointF origin, const QString& label);
    void add_row(const Item& row);
    void add_one(Item item);

    std::string name_;
    QRectF bounds_;
    QJsonObject colours_;
    QJsonObject grid_;
    QJsonObject lists_;
    QJsonObject groups_;
    std::vector<Item> items_;
};

} // namespace glasshouse::panels
