#pragma once

#include "engine/core/bytes.hpp"
#include "tests/support/scratch_folder.hpp"

#include <string>
#include <vector>

namespace glasshouse::test {

struct DeckResult {
    bool succeeded = false;
    /// The jobs' messages and printed output, in UTF-8.
    std::string printed;

    /// Without their outer blanks.
    std::vector<std::string> lines() const;
    /// How each step ended, such as "0000 0004 S0C7".
    std::string steps() const;
};

/// A new site that takes decks as `submit` does.
class BatchSite {
public:
    BatchSite();

    const std::filesystem::path& folder() const { return folder_; }
    DeckResult submit(std::string_view deck);

private:
    ScratchFolder scratch_;
    std::filesystem::path folder_ = scratch_ / "site";
};

} // namespace glasshouse::test
