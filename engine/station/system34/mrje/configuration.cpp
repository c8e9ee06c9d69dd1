#include "engine/station/system34/mrje/configuration.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station::system34 {

namespace {

/// Reads fields, and marks those that are wrong.
class DisplayReader {
public:
    explicit DisplayReader(Form& display) : display_(display) {
        display.error.clear();
        for (Field& field : display.fields) {
            field.wrong = false;
        }
    }

    std::string name(std::string_view keyword, bool may_be_blank) {
        return checked(keyword,
                       [&](const std::string& value) { return value.empty() ? may_be_blank : is_name(value); });
    }

    std::string word(std::string_view keyword) {
        return checked(keyword, [](const std::string& value) { return value.find(' ') == std::string::npos; });
    }

    std::string text(std::string_view keyword) {
        return checked(keyword, [](const std::string& /*value*/) { return true; });
    }

    /// The hint of such a field lists the choices.
    std::string choice(std::string_view keyword) {
        const std::string& choices = field(keyword).hint;
        return checked(keyword,
                       [&](const std::string& value) { return std::ranges::count(split(choices, '/'), value) > 0; });
    }

    unsigned number(std::string_view keyword, unsigned least, unsigned greatest) {
        return parse_number(checked(keyword,
                                    [&](const std::string& value) {
                                        return parse_number(value).value_or(0) >= least &&
                                               parse_number(value) <= greatest;
                                    }))
            .value_or(least);
    }

private:
    Field& field(std::string_view keyword) { return *std::ranges::find(display_.fields, keyword, &Field::keyword); }

    std::string checked(std::string_view keyword, const std::function<bool(const std::string&)>& is_right) {
        Field& given = field(keyword);
        given.wrong = given.value.size() > given.width || !is_right(given.value);
        if (given.wrong && display_.error.empty()) {
            display_.error = fmt::format("{} MUST BE {}", given.keyword, given.hint);
        }
        return given.value;
    }

    Form& display_;
};

} // namespace

Form initialization_display(const Options& options) {
    Form display{"MRJE INITIALIZATION",
                 {{"HOST", "HOST SYSTEM", "JES2/HASP/JES3/ASP/RES/VM", 4, "JES2"},
                  {"REMOTE", "REMOTE NAME", "1 TO 8 LETTERS AND DIGITS", 8, "REMOTE1"},
                  {"PASSWORD", "PASSWORD", "UP TO 8 CHARACTERS", 8, "", true},
                  {"SIGNON", "OTHER SIGN-ON COMMAND", "UP TO 32 CHARACTERS", 32, ""},
                  {"BUFFER", "BUFFER SIZE", "200 TO 4096", 4, "400"},
                  {"TRANSP", "TRANSPARENCY", "YES/NO", 3, "YES"},
                  {"COMPRESS", "FULL COMPRESSION", "YES/NO", 3, "YES"},
                  {"READERS", "READERS", "1 TO 3", 1, "3"},
                  {"PUNCH", "PUNCH", "YES/NO", 3, "YES"},
                  {"STANDARD", "STANDARD FORMS TO", "PRINTER/DISK", 7, "PRINTER"},
                  {"SPECIAL", "SPECIAL FORMS TO", "PRINTER/DISK", 7, "DISK"},
                  {"LINES", "LINES A PAGE", "1 TO 112", 3, "66"},
                  {"FILE", "FIRST COMMAND FILE", "A LABEL, OR BLANK", 8, ""}}};
    for (const auto& [keyword, value] : options.mrje) {
        set_field(display, keyword, value);
    }
    return display;
}

void set_field(Form& display, std::string_view keyword, std::string_view value) {
    const auto field = std::ranges::find(display.fields, keyword, &Field::keyword);
    if (field == display.fields.end()) {
        throw Refusal(fmt::format("MRJE: {} IS NOT A KEYWORD", printable(keyword.substr(0, 8))));
    }
    field->value = printable(to_upper(trim(value)));
}

std::optional<Configuration> read_display(Form& display, const Options& options) {
    DisplayReader fields(display);
    Configuration read;
    read.host = fields.choice("HOST");
    read.remote = fields.name("REMOTE", false);
    const std::string password = fields.word("PASSWORD");
    const std::string own = fields.text("SIGNON");
    read.sign_on_card = padded(own.empty() ? fmt::format("/*SIGNON       {:8} {}", read.remote, password) : own, 80);
    read.rules = {.block_size = fields.number("BUFFER", 200, 4096),
                  .transparent = fields.choice("TRANSP") == "YES",
                  .compress = fields.choice("COMPRESS") == "YES",
                  .tries = options.tries,
                  .reply_wait = options.reply_wait};
    read.readers = fields.number("READERS", 1, line::multileaving::most_readers);
    read.punch = fields.choice("PUNCH") == "YES";
    read.standard_forms_to_disk = fields.choice("STANDARD") == "DISK";
    read.special_forms_to_disk = fields.choice("SPECIAL") == "DISK";
    const unsigned lines = fields.number("LINES", 1, 112);
    read.first_file = fields.name("FILE", true);
    if (!display.error.empty()) {
        return std::nullopt;
    }
    read.carriage = read.carriage.changed_by(Statement(fmt::format("CARRIAGE LINES-{}", lines)));
    return read;
}

} // namespace glasshouse::station::system34
