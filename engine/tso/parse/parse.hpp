#pragma once

// Parsing for our own commands, on the engine that serves IKJPARS.
//
//     void ship(const Invocation& command) {
//         using namespace operand;
//         static const Syntax syntax{
//             data_set("from").prompt("DATA SET NAME").list(),
//             choice("route", {"AIR", Name("SEA").alias("BOAT"), Name("VIA", {name("port",
//             "PORT")})}).otherwise("SEA"), keyword("COPIES", {number("copies", "NUMBER").prompt("NUMBER OF
//             COPIES").between(1, 255)}), keyword("HOLD")};
//         parse(command, syntax, [=](const Operands& operands) {
//             for (const Item& from : operands.list("from")) {
//                 send(from.qualified, from.member, operands.text("route"), operands.number("copies", 1));
//             }
//             if (operands.has("HOLD") || operands.has("AIR")) { ... }
//         });
//     }

#include "engine/tso/caller.hpp"
#include "engine/tso/parse/syntax.hpp"

#include <map>

namespace glasshouse::tso {

/// What was typed, prompted for or defaulted. A name that is absent gives an empty or zero result.
class Operands {
public:
    using Items = std::map<std::string, std::vector<Item>, std::less<>>;

    Operands() = default;
    explicit Operands(Items items) : items_(std::move(items)) {}

    /// Takes an operand's name, or the full spelling of a keyword.
    bool has(std::string_view name) const { return items_.contains(name); }
    const std::vector<Item>& list(std::string_view name) const;
    /// The first of the list.
    const Item& item(std::string_view name) const;
    /// Of a choice, it is the full spelling of the keyword that was chosen.
    const std::string& text(std::string_view name) const { return item(name).text; }
    std::uint32_t number(std::string_view name, std::uint32_t otherwise = 0) const {
        return has(name) ? item(name).number : otherwise;
    }

private:
    Items items_;
};

using Parsed = std::function<void(const Operands&)>;

/// Parses the command's operands, prompting if need be; it must be the last thing that its caller does. If it fails,
/// it has said why, flushed the stack and set return code 12, and goes on with `failed`, if there is one.
void parse(const Invocation& command, Syntax syntax, Parsed parsed, Caller::Then failed = {});

} // namespace glasshouse::tso
