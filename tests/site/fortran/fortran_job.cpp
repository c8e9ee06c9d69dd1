#include "tests/site/fortran/fortran_job.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::test {

FortranRun run_fortran(std::string_view source, std::string_view more_cards) {
    const auto cards = [](std::string_view text) { return text.substr(text.starts_with('\n') ? 1 : 0); };
    const DeckResult result = BatchSite().submit(fmt::format("//TEST JOB 1\n"
                                                             "//RUN EXEC FORTGCLG,PARM.FORT='NOSOURCE,ID'\n"
                                                             "//FORT.SYSIN DD *\n{}/*\n{}//\n",
                                                             cards(source), cards(more_cards)));
    std::vector<std::string> lines = result.lines();
    const auto linked =
        std::ranges::find_if(lines, [](const std::string& line) { return line.starts_with("****MAIN"); });
    lines.erase(lines.begin(), linked == lines.end() ? linked : linked + 1);
    std::erase(lines, "");
    return {result.steps(), std::move(lines), result.printed};
}

} // namespace glasshouse::test
