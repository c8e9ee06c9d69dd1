#include "tests/site/submitted_deck.hpp"

#include "engine/core/text.hpp"
#include "engine/site/one_deck.hpp"
#include "tests/site/running_site.hpp"

#include <algorithm>
#include <fstream>

namespace glasshouse::test {

std::vector<std::string> DeckResult::lines() const {
    std::string text = printed;
    std::ranges::replace(text, '\f', '\n');
    std::vector<std::string> trimmed;
    for (const std::string_view line : split(text, '\n')) {
        trimmed.emplace_back(trim(line));
    }
    return trimmed;
}

std::string DeckResult::steps() const {
    std::string endings;
    for (const std::string& line : lines()) {
        if (line.starts_with("IEF142I")) {
            endings += line.substr(line.size() - 5);
        } else if (line.starts_with("IEF450I")) {
            endings += ' ' + std::string(split(std::string_view(line).substr(line.find(" ABEND ") + 7), ' ').front());
        }
    }
    return std::string(trim(endings));
}

BatchSite::BatchSite() {
    site::create_site(folder_, RunningSite::two_users, test_morning());
}

DeckResult BatchSite::submit(std::string_view deck) {
    const std::filesystem::path file = scratch_ / "deck";
    std::ofstream(file, std::ios::binary) << deck;
    DeckResult result;
    const auto print = [&result](std::string_view text) { result.printed += text; };
    result.succeeded = site::run_one_deck(folder_, file, test_morning(), print, print);
    return result;
}

} // namespace glasshouse::test
