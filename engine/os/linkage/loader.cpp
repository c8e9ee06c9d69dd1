#include "engine/os/linkage/loader.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/linkage/listing.hpp"
#include "engine/os/linkage/linkage_editor.hpp"

#include <algorithm>

namespace glasshouse::os {

WorkState Loader::run(StepServices& step) {
    if (!input_) {
        start(step);
    } else if (auto module = input_->advance()) {
        finish(step, *module);
        return WorkState::done;
    }
    return WorkState::more;
}

void Loader::start(StepServices& step) {
    const std::string& parm = step.parm();
    const std::size_t slash = std::min(parm.find('/'), parm.size());
    options_ = LinkOptions(parm.substr(0, slash));
    program_parm_ = parm.substr(std::min(slash + 1, parm.size()));
    if (step.has_dd("SYSLOUT") && !options_.has("NOPRINT")) {
        listing_ = &step.open_output("SYSLOUT", link_listing, {});
        listing_->put(ebcdic::encode("1LOADER OPTIONS SPECIFIED " + (slash == 0 ? "NONE" : parm.substr(0, slash))));
    }
    input_.emplace(step, !options_.has("NOCALL") && !options_.has("NCAL"), [](std::string_view /*statement*/) {});
}

void Loader::finish(StepServices& step, GatheredModule& module) {
    if (options_.has("EP")) {
        module.linker.set_entry(options_.value("EP"));
    }
    linked_ = module.linker.finish();
    severity_ = module.linker.severity();
    problems_ = language::linkage::problem_lines(module.linker.problems());
    if (severity_ < (options_.has("LET") ? 3U : 2U)) {
        const std::string name = options_.has("NAME") ? options_.value("NAME") : "**GO";
        program_ = {name, linked_.module, {{}, linked_.module.length, linked_.entry}};
        return;
    }
    report({});
    step.write_to_programmer("IEW1991 ERROR - THE PROGRAM WAS NOT RUN, BECAUSE IT COULD NOT BE LOADED");
}

void Loader::report(s360::Address origin) {
    if (listing_ == nullptr) {
        return;
    }
    std::vector<std::string> lines;
    if (options_.has("MAP")) {
        lines = language::linkage::map_lines(linked_, origin.value(), false);
    }
    lines.insert(lines.end(), problems_.begin(), problems_.end());
    for (const std::string& line : lines) {
        listing_->put(ebcdic::encode(line));
    }
    listing_->close();
}

} // namespace glasshouse::os
