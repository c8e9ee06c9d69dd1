#include "panels/typewriter/typed_text.hpp"

#include "engine/core/saved_text.hpp"
#include "engine/core/text.hpp"

#include <QClipboard>
#include <QFileInfo>
#include <QGuiApplication>

namespace glasshouse::panels {
namespace {

constexpr qint64 largest_typed_file = 1 << 20;

[[noreturn]] void refuse_to_type(const QString& file, const QString& cause) {
    throw InputError((file + ": " + cause).toStdString());
}

QString keys_for(const QByteArray& saved, const QString& source) {
    if (saved.size() > largest_typed_file) {
        refuse_to_type(source, "it is too long to type; the most is 1 MB");
    }
    const std::string name = source.toStdString();
    const std::string plain = plain_utf8(saved.toStdString(), name);
    QStringList lines;
    for (const std::string_view line : split(plain, '\n')) {
        const TextPlace start{name, static_cast<std::size_t>(lines.size()) + 1};
        lines.append(QString::fromStdString(to_utf8(room_line(line, start))));
    }
    return lines.join('\n');
}

} // namespace

QString typeable(QString text) {
    text.replace("\r\n", "\n").replace('\r', '\n');
    text.removeIf([](QChar key) { return key.category() == QChar::Other_Control && key != '\n' && key != '\t'; });
    return text;
}

QString keys_for_file(const QString& file) {
    QFile input(file);
    if (const QFileInfo found(file); found.exists() && !found.isFile()) {
        refuse_to_type(file, "it is not an ordinary file");
    }
    if (!input.open(QIODevice::ReadOnly)) {
        refuse_to_type(file, "it cannot be read: " + input.errorString());
    }
    const QString keys = keys_for(input.read(largest_typed_file + 1), file);
    if (keys.isEmpty()) {
        refuse_to_type(file, "the file is empty");
    }
    return keys.endsWith('\n') ? keys : keys + '\n';
}

QString keys_for_clipboard() {
    return keys_for(QGuiApplication::clipboard()->text().toUtf8(), "Nothing was pasted");
}

} // namespace glasshouse::panels
