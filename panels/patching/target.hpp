#pragma once

#include <QMap>
#include <QString>

#include <string>

namespace glasshouse::panels {

using PlugOptions = QMap<QString, QString>;

/// What a jack is plugged into, in its parts: "SCHEME:PLACE,OPTION=VALUE".
struct PlugTarget {
    QString scheme{};
    QString place{};
    PlugOptions options{};

    static PlugTarget parse(const std::string& target);
    std::string text() const;

    bool listens() const { return scheme == "tcp" || scheme == "telnet"; }
    /// Of a place on the network. The host is empty if none is named.
    QString host() const { return place.section(':', 0, -2); }
    QString port() const { return place.section(':', -1); }
};

} // namespace glasshouse::panels
