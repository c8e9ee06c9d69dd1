#include "engine/site/settings/saved_toml.hpp"

#include "engine/core/saved_text.hpp"
#include "engine/core/text.hpp"
#include "engine/media/host_file.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::site {

namespace {

constexpr std::uint64_t largest_settings_file = 1U << 20U;

/// Follows strings and comments, a character at a time.
class Punctuation {
public:
    char32_t plain(char32_t character) {
        const char32_t key = keyboard_form(character);
        if (closer_ == 0) {
            curly_ = key != character;
            if (key == U'"' || key == U'\'' || key == U'#') {
                closer_ = key == U'#' ? U'\n' : key;
            }
            return key;
        }
        const bool escaped = std::exchange(after_backslash_, !after_backslash_ && closer_ == U'"' && key == U'\\');
        if (escaped || (curly_ ? key : character) != closer_) {
            return character;
        }
        return std::exchange(closer_, 0);
    }

private:
    char32_t closer_ = 0; ///< of the string or comment that is open
    bool curly_ = false;  ///< whether a curly quote opened it
    bool after_backslash_ = false;
};

} // namespace

std::string read_saved_toml(const std::filesystem::path& file) {
    const media::HostFile input(file, media::HostFile::Mode::read);
    if (input.size() > largest_settings_file) {
        throw InputError(fmt::format("{}: it is too long; the most is 1 MB", file.string()));
    }
    const Bytes bytes = input.read(0, input.size());
    return {bytes.begin(), bytes.end()};
}

std::string plain_toml(std::string_view saved, std::string_view file) {
    Punctuation punctuation;
    std::string toml;
    for (const char32_t character : Utf8Decoder().decode(plain_utf8(saved, file))) {
        append_utf8(toml, punctuation.plain(character));
    }
    return toml;
}

} // namespace glasshouse::site
