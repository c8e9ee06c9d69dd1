#include "tests/site/lines/wire_terminal.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <bit>

namespace glasshouse::test {

namespace {
constexpr Byte shift_up = 0x1C;
constexpr Byte shift_down = 0x7C;
} // namespace

WireTerminal::WireTerminal(RunningSite& site, UnitAddress unit, std::string_view code)
    : site_(site), end_(*site.room().socket(unit).end) {
    const std::map<std::string_view, std::size_t> columns{{"ebcd", 1}, {"bcd", 2}, {"corres", 3}};
    for (const bool upper : {false, true}) {
        for (const auto& row : resource_table("lines/typewriter-codes.tsv")) {
            graphics_[{parse_number(row[0], 16).value(), upper}] =
                from_utf8(row[columns.at(code)]).value().at(upper ? 1 : 0);
        }
        graphics_.insert({{{0x01, upper}, ' '}, {{0x5B, upper}, '\n'}, {{0x5D, upper}, '\b'}, {{0x7A, upper}, '\t'}});
    }
    end_.set_ready(true);
    end_.watch([this] {
        if (const auto byte = end_.receive()) {
            heard_.push_back(*byte);
        }
    });
    end_.set_window(1);
    end_.set_character_time(Duration::zero());
    site_.settle();
}

WireTerminal::~WireTerminal() {
    end_.watch({});
    end_.set_ready(false);
}

Bytes WireTerminal::exchange(const Bytes& bytes) {
    ByteView rest = bytes;
    do {
        rest = rest.subspan(end_.send(rest));
        site_.settle();
    } while (!rest.empty() && end_.room() > 0);
    return std::exchange(heard_, {});
}

Bytes WireTerminal::listen(Duration span) {
    site_.room().run_until([] { return false; }, span);
    return exchange({});
}

Bytes WireTerminal::keyed(std::string_view text) const {
    Bytes codes;
    bool upper = false;
    for (const char c : text) {
        const auto [code, shifted] = std::ranges::find(graphics_, c, [](const auto& key) { return key.second; })->first;
        if (std::exchange(upper, shifted) != shifted) {
            codes.push_back(shifted ? shift_up : shift_down);
        }
        codes.push_back(code);
    }
    return codes;
}

std::string WireTerminal::printed(ByteView codes) const {
    std::string text;
    bool upper = false;
    for (const Byte code : codes) {
        upper = code == shift_up || (upper && code != shift_down);
        if (const auto found = graphics_.find({code, upper}); found != graphics_.end()) {
            text += found->second;
        }
    }
    return text;
}

Bytes WireTerminal::block(Bytes text) {
    text.push_back(circle_b);
    unsigned sum = 0;
    for (const Byte code : text) {
        sum ^= code >> 1U;
    }
    text.push_back(static_cast<Byte>(sum << 1U | (std::popcount(sum) % 2 == 0 ? 1U : 0U)));
    return text;
}

Bytes joined(std::initializer_list<Bytes> parts) {
    Bytes whole;
    for (const Bytes& part : parts) {
        append(whole, part);
    }
    return whole;
}

} // namespace glasshouse::test
