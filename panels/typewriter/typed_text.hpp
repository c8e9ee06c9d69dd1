#pragma once

#include <QString>

namespace glasshouse::panels {

/// Only what a keyboard could have sent, with every kind of line end as RETURN.
QString typeable(QString text);

/// The keys that would type a text file, ending with RETURN. It may be UTF-8, Latin-1, or UTF-16 with its mark.
/// Throws InputError with the file, and the line and column where there is one at fault.
QString keys_for_file(const QString& file);

} // namespace glasshouse::panels
