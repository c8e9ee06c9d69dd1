#include "panels/patching/target.hpp"

#include <QStringList>

namespace glasshouse::panels {

PlugTarget PlugTarget::parse(const std::string& target) {
    // Options are taken from the right, because a device's name may have a comma in it.
    QStringList parts = QString::fromStdString(target).split(',');
    PlugOptions options;
    while (parts.size() > 1 && parts.back().contains('=')) {
        const QString option = parts.takeLast();
        options[option.section('=', 0, 0)] = option.section('=', 1);
    }
    const QString rest = parts.join(',');
    return {rest.section(':', 0, 0), rest.section(':', 1), options};
}

std::string PlugTarget::text() const {
    QString whole = scheme + ':' + place;
    for (const auto& [name, value] : options.asKeyValueRange()) {
        whole += ',' + name + '=' + value;
    }
    return whole.toStdString();
}

} // namespace glasshouse::panels
