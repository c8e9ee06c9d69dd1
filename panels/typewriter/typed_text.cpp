#include "panels/typewriter/typed_text.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"

#include <QFileInfo>
#include <QStringDecoder>

namespace glasshouse::panels {
namespace {

constexpr qint64 largest_typed_file = 1 << 20;

[[noreturn]] void refuse_to_type(const QString& file, const QString& cause) {
    throw InputError((file + ": " + cause).toStdString());
}

QString with_plain_line_ends(QString text) {
    return text.replace("\r\n", "\n").replace('\r', '\n').replace(QChar::LineSeparator, '\n');
}

QString decoded_text(const QByteArray& bytes) {
    QStringDecoder decoder(QStringConverter::encodingForData(bytes).value_or(QStringConverter::Utf8),
                           QStringConverter::Flag::Stateless);
    const QString text = decoder(bytes);
    return decoder.hasError() ? QString::fromLatin1(bytes) : text;
}

bool has_key(QChar character) {
    return character.category() != QChar::Other_Control || character == '\n' || character == '\t';
}

} // namespace

QString typeable(QString text) {
    text = with_plain_line_ends(std::move(text)).replace(QChar::Nbsp, ' ');
    text.removeIf([](QChar key) { return !has_key(key); });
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
    const QByteArray bytes = input.read(largest_typed_file + 1);
    if (bytes.size() > largest_typed_file) {
        refuse_to_type(file, "it is too long to type; the most is 1 MB");
    }
    QString text = with_plain_line_ends(decoded_text(bytes)).remove('\f');
    if (text.endsWith('\x1A')) {
        text.chop(1);
    }
    if (text.isEmpty()) {
        refuse_to_type(file, "the file is empty");
    }
    for (qsizetype at = 0; at < text.size(); ++at) {
        if (!has_key(text[at]) || !room_character(text[at].unicode())) {
            const QString code = QString::number(text.mid(at, 2).toUcs4().front(), 16).toUpper().rightJustified(4, '0');
            refuse_to_type(file, QString("line %1, column %2: there is no key for the character U+%3")
                                     .arg(text.first(at).count('\n') + 1)
                                     .arg(at - text.lastIndexOf('\n', at))
                                     .arg(code));
        }
    }
    return typeable(text.endsWith('\n') ? text : text + '\n');
}

} // namespace glasshouse::panels
