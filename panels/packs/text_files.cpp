#include "panels/packs/text_files.hpp"

#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"

#include <QMimeData>
#include <QRegularExpression>
#include <QSaveFile>
#include <QUrl>

namespace glasshouse::panels {

QString file_name_for(const PackPlace& place) {
    static const QRegularExpression unsafe("[^A-Za-z0-9.@#$-]");
    return QString::fromStdString(place.member.empty() ? place.area : place.member).replace(unsafe, "_") + ".txt";
}

void write_text_file(const QString& path, const std::string& text) {
    require_replaceable(QFile::encodeName(path).toStdString());
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(text.data(), std::ssize(text)) < 0 || !file.commit()) {
        throw Error((path + ": " + file.errorString()).toStdString());
    }
}

QMimeData* DraggedFiles::carry(const PackPlace& place, const std::string& text) {
    const QTemporaryDir& folder = folder_ && folder_->isValid() ? *folder_ : folder_.emplace();
    if (!folder.isValid()) {
        throw Error("There is no folder for the file to be dragged from: " + folder.errorString().toStdString());
    }
    const QString file = folder.filePath(file_name_for(place));
    write_text_file(file, text);
    auto* carried = new QMimeData;
    carried->setUrls({QUrl::fromLocalFile(file)});
    carried->setText(QString::fromStdString(text));
    return carried;
}

} // namespace glasshouse::panels
