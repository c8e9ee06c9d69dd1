#pragma once

#include "panels/packs/pack_tree.hpp"

#include <QTemporaryDir>

#include <optional>

namespace glasshouse::panels {

/// A name for the file that a member or data set is saved in.
QString file_name_for(const PackPlace& place);
/// Throws Error, and leaves any old file as it was.
void write_text_file(const QString& path, const std::string& text);

/// The files that drags carry. They outlast the drag, because whoever takes one may copy it later.
class DraggedFiles {
public:
    /// The text, and a file that holds it. The caller owns the result. Throws Error if no file can be written.
    QMimeData* carry(const PackPlace& place, const std::string& text);

private:
    std::optional<QTemporaryDir> folder_;
};

} // namespace glasshouse::panels
