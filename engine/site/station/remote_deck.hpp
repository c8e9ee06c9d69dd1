#pragma once

#include "engine/site/one_deck.hpp"

namespace glasshouse::site {

/// As run_one_deck, but the deck goes into the site's 1130, and over its line to RJE. Unless the deck begins with
/// RJSTART, it is signed on as TERM1 and the sample user.
bool run_deck_through_1130(const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                           const TextSink& print, const TextSink& complain);
/// The same by MRJE, on the site's System/34.
bool run_deck_through_system34(const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                               const TextSink& print, const TextSink& complain);

} // namespace glasshouse::site
