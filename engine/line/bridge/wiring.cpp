#include "engine/line/bridge/wiring.hpp"

#include "engine/core/error.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <fmt/core.h>

namespace glasshouse::line {

namespace {

using Medium = Wiring::Medium;

/// The user's options, over the columns of presets.tsv.
class LayeredOptions {
public:
    LayeredOptions(const Wiring::Options& given, const std::vector<std::string_view>& columns) {
        const auto table = resource_table("lines/presets.tsv");
        for (auto row = table.begin() + 1; row != table.end(); ++row) {
            Option& option = options_[std::string(row->front())];
            option.choices = row->at(1);
            for (const std::string_view column : columns) {
                const auto place =
                    static_cast<std::size_t>(std::ranges::find(table.front(), column) - table.front().begin());
                option.value = row->at(place) == "-" ? option.value : row->at(place);
            }
        }
        for (const auto& [name, value] : given) {
            if (!options_.contains(name)) {
                throw InputError(fmt::format("a line has no option {}", name));
            }
            options_.at(name).value = value;
        }
    }

    std::string_view text(const std::string& name) const { return options_.at(name).value; }

    template <class Enum>
    Enum choice(const std::string& name) const {
        const auto words = split(options_.at(name).choices, ' ');
        const auto found = std::ranges::find(words, text(name));
        if (found == words.end()) {
            throw InputError(fmt::format("{} must be one of: {}", name, options_.at(name).choices));
        }
        return static_cast<Enum>(found - words.begin());
    }

    bool flag(const std::string& name) const { return choice<int>(name) == 0; }

    double amount(const std::string& name, double least, double greatest) const {
        const std::string_view digits = text(name);
        double value = -1;
        const auto [end, fault] =
            std::from_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed);
        if (fault != std::errc() || end != digits.data() + digits.size() || !(value >= least) || value > greatest) {
            throw InputError(fmt::format("{} must be a number from {} to {}", name, least, greatest));
        }
        return value;
    }

    unsigned whole(const std::string& name, double least, double greatest) const {
        return static_cast<unsigned>(amount(name, least, greatest));
    }

private:
    struct Option {
        std::string_view choices;
        std::string_view value;
    };

    std::map<std::string, Option> options_;
};

Framing parse_framing(std::string_view given) {
    const std::string text = to_upper(given);
    const std::size_t parity = text.size() == 3 ? std::string_view("NEOMS").find(text[1]) : std::string_view::npos;
    if (parity == std::string_view::npos || text[0] < '6' || text[0] > '8' || (text[2] != '1' && text[2] != '2')) {
        throw InputError("bits must be 6, 7 or 8, then N, E, O, M or S, then 1 or 2, as in 8N2");
    }
    return {static_cast<unsigned>(text[0] - '0'), static_cast<Framing::Parity>(parity),
            static_cast<unsigned>(text[2] - '0')};
}

std::string take_option(Wiring::Options& options, const std::string& name) {
    auto node = options.extract(name);
    if (!node.empty() && node.mapped().empty()) {
        throw InputError(fmt::format("{} has no value", name));
    }
    return node.empty() ? std::string() : node.mapped();
}

bool wants_line_code(const std::string& code, const std::string& preset, Medium medium, const Wiring& wiring) {
    if (!code.empty() && code != "line" && code != "ascii") {
        throw InputError("code must be line or ascii");
    }
    if (!preset.empty() && preset != "tty33" && preset != "la36" && preset != "vt100") {
        throw InputError("terminal must be one of: tty33 la36 vt100");
    }
    if (code == "line" && (!wiring.kind.typewriter() || !preset.empty())) {
        throw InputError("code=line is for an IBM typewriter, not an ASCII terminal");
    }
    if (!wiring.kind.typewriter()) {
        return false;
    }
    if (wiring.toward_host && (code == "ascii" || !preset.empty())) {
        throw InputError("an on-screen IBM typewriter speaks only its line code");
    }
    return code == "line" || (code.empty() && preset.empty() && (medium == Medium::serial || wiring.toward_host));
}

void refuse_misplaced(const Wiring::Options& options, const Wiring& wiring, Medium medium) {
    for (const char* name : {"eighth", "capitals", "echo", "feed", "fill", "width", "backspace", "xoff"}) {
        if (wiring.line_code && options.contains(name)) {
            throw InputError(fmt::format("{} is for an ASCII terminal; add code=ascii if that is what this is", name));
        }
    }
    for (const char* name : {"carrier", "dtr"}) {
        if (medium != Medium::serial && options.contains(name)) {
            throw InputError(fmt::format("only a serial port has {}", name));
        }
    }
}

} // namespace

Wiring Wiring::of(const Options& options, Medium medium, const TerminalKind& kind, bool toward_host) {
    Wiring wiring{kind, toward_host};
    Options rest = options;
    const std::string code = take_option(rest, "code");
    std::string preset = take_option(rest, "terminal");
    wiring.line_code = wants_line_code(code, preset, medium, wiring);
    refuse_misplaced(rest, wiring, medium);
    const bool paced = medium == Medium::serial || !preset.empty() || rest.contains("baud") || toward_host;

    std::vector<std::string_view> columns{"default"};
    if (medium != Medium::tcp && !toward_host) {
        columns.emplace_back(medium == Medium::serial ? "serial" : "telnet");
    }
    if (wiring.line_code || !preset.empty() || toward_host) {
        preset = preset.empty() ? "tty33" : preset;
        columns.push_back(wiring.line_code ? std::string_view("line") : preset);
    }
    const LayeredOptions all(rest, columns);
    wiring.baud = all.whole("baud", 45, 921'600);
    wiring.framing = parse_framing(all.text("bits"));
    wiring.eighth = all.choice<Eighth>("eighth");
    wiring.capitals = all.flag("capitals");
    wiring.echo = all.choice<Echo>("echo");
    wiring.feed = all.flag("feed");
    wiring.fill = all.whole("fill", 0, 255);
    wiring.width = all.whole("width", 0, 255);
    wiring.backspace = all.flag("backspace");
    wiring.xoff = all.flag("xoff");
    wiring.carrier = all.choice<Carrier>("carrier");
    wiring.dtr = all.choice<Dtr>("dtr");
    if (wiring.framing.data_bits == 6 && (!wiring.line_code || wiring.framing.parity != Framing::Parity::odd)) {
        throw InputError("six data bits serve only an IBM typewriter's own code, as 6O1");
    }
    if (wiring.framing.data_bits < 8 && !wiring.ignores_eighth_bit()) {
        wiring.eighth = Eighth::zero;
    }

    const double rate = all.amount("cps", 0, 100'000);
    const auto of_terminal =
        std::chrono::duration_cast<Duration>(std::chrono::duration<double>(rate > 0 ? 1 / std::max(rate, 0.5) : 0));
    if (paced) {
        wiring.character_time = std::max(of_terminal, wiring.frame_time());
    } else if (rest.contains("cps") && rate > 0) {
        wiring.character_time = of_terminal;
    }
    return wiring;
}

Wiring Wiring::of_synchronous(Options options, Medium medium) {
    const std::string framing = take_option(options, "framing");
    if (!framing.empty() && framing != "hercules" && framing != "full") {
        throw InputError("framing must be hercules or full");
    }
    if (medium == Medium::telnet) {
        throw InputError("a BSC line carries no Telnet; use tcp:");
    }
    for (const auto& [name, value] : options) {
        if (std::ranges::count(split("baud bits carrier dtr", ' '), name) == 0) {
            throw InputError(fmt::format("a BSC line has no option {}", name));
        }
    }
    Wiring wiring = of(options, medium, {});
    if (wiring.framing.data_bits != 8) {
        throw InputError("a BSC line needs eight data bits");
    }
    wiring.synchronous = framing == "full" ? bsc::Framing::full : bsc::Framing::hercules;
    return wiring;
}

Duration Wiring::frame_time() const {
    const unsigned bits = 1 + framing.data_bits + (framing.parity == Framing::Parity::none ? 0 : 1) + framing.stop_bits;
    return Duration(std::chrono::seconds(bits)) / baud;
}

Byte Wiring::with_eighth_bit(Byte character) const {
    const bool odd = std::popcount(character) % 2 == 1;
    const bool set = eighth == Eighth::mark || (eighth == Eighth::even && odd) || (eighth == Eighth::odd && !odd);
    return set ? character | 0x80U : character;
}

} // namespace glasshouse::line
