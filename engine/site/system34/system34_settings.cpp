#include "engine/site/system34/system34_settings.hpp"

#include "engine/site/settings/settings_entry.hpp"
#include "engine/station/system34/mrje/configuration.hpp"

namespace glasshouse::site {

namespace s34 = station::system34;

namespace {

void read_mrje_field(const Entry& entry, s34::Options& options) {
    const std::string keyword = to_upper(entry.key());
    if (keyword == "PASSWORD") {
        entry.reject("cannot be kept here; type it on MRJE's display, or give it to the MRJE command");
    }
    const std::optional<std::string> value = from_utf8(entry.word());
    if (!value) {
        entry.reject("has a character with no EBCDIC code");
    }
    options.mrje[keyword] = *value;
    try {
        if (s34::Form display = s34::initialization_display(options); !s34::read_display(display, options)) {
            entry.reject("is wrong: " + display.error);
        }
    } catch (const s34::Refusal&) {
        entry.unknown();
    }
}

} // namespace

void read_system34(const Entry& entry, s34::Options& options) {
    if (entry.key() == "line_speed") {
        options.bits_a_second = entry.number(600, 57'600);
    } else if (entry.key() == "tries") {
        options.tries = entry.number(1, 255);
    } else if (entry.key() == "reply_wait_ms") {
        options.reply_wait = std::chrono::milliseconds(entry.number(50, 600'000));
    } else if (entry.key() == "mrje") {
        for (const Entry& field : entry.entries()) {
            read_mrje_field(field, options);
        }
    } else {
        entry.unknown();
    }
}

} // namespace glasshouse::site
