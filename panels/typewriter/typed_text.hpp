#pragma once

#include <QString>

namespace glasshouse::panels {

/// Only what a keyboard could have sent, with every kind of line end as RETURN.
QString typeable(QString text);

/// The keys that would type a text file, ending with RETURN.
/// Throws InputError with the file, and the line and column where there is one at fault.
QString keys_for_file(const QString& file);
/// The same for the clipboard's text, whose last line is left open if it is not ended.
QString keys_for_clipboard();

} // namespace glasshouse::panels
