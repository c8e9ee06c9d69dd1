#pragma once

// Paper saved as a file, which takes its name only when it is whole. Failures throw Error.

#include "panels/paper/paper.hpp"
#include "panels/paper/paper_style.hpp"

#include <functional>

namespace glasshouse::panels {

/// UTF-8. A line printer's pages end in a form feed.
void write_paper_text(const Paper& paper, const PaperStyle& style, const QString& file);

/// Told the pages done and the pages in all; it returns false to give up.
using PageProgress = std::function<bool(int done, int pages)>;

/// Pages of the paper's true size, with text that can be searched. Returns false if it was given up.
bool write_paper_pdf(const Paper& paper, const PaperStyle& style, const QString& file, const PageProgress& progress);

} // namespace glasshouse::panels
