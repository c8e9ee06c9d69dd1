#include "engine/tso/parse/syntax.hpp"

namespace glasshouse::tso {

namespace {

using Kind = Operand::Kind;

template <typename Whole, typename Field, typename Value>
Whole with(Whole whole, Field Whole::*field, Value value) {
    whole.*field = std::move(value);
    return whole;
}

Operand make(Kind kind, std::string name, std::string what = {}) {
    return {.kind = kind, .name = std::move(name), .what = std::move(what)};
}

} // namespace

Name::Name(std::string spelling, Syntax operands)
    : text(std::move(spelling)), subfield(std::make_shared<const Syntax>(std::move(operands))) {}

Name Name::alias(std::string other) const {
    Name changed = *this;
    changed.aliases.push_back(std::move(other));
    return changed;
}

Name Name::insert(std::string keywords) const {
    return with(*this, &Name::inserted, std::move(keywords));
}

Operand Operand::prompt(std::string text) const {
    return with(*this, &Operand::prompt_text, std::move(text));
}

Operand Operand::otherwise(std::string text) const {
    return with(*this, &Operand::default_text, std::move(text));
}

Operand Operand::help(std::string text) const {
    Operand changed = *this;
    changed.second_level.push_back(std::move(text));
    return changed;
}

Operand Operand::check(Check is_valid) const {
    return with(*this, &Operand::valid, std::move(is_valid));
}

Operand Operand::between(std::uint32_t least, std::uint32_t most) const {
    return check([=](const Item& item) {
        const auto fits = [=](std::uint32_t number) { return number >= least && number <= most; };
        return item.text == "*" || (fits(item.number) && (item.last.empty() || fits(item.last_number)));
    });
}

Operand Operand::list() const {
    return with(*this, &Operand::takes_list, true);
}

Operand Operand::range() const {
    return with(*this, &Operand::takes_range, true);
}

Operand Operand::as_is() const {
    return with(*this, &Operand::keeps_case, true);
}

Operand Operand::or_asterisk() const {
    return with(*this, &Operand::takes_asterisk, true);
}

Operand Operand::longest(std::size_t length) const {
    return with(*this, &Operand::most_characters, length);
}

Operand Operand::unless_keyword() const {
    return with(*this, &Operand::yields_to_keywords, true);
}

namespace operand {

Operand name(std::string name, std::string what) {
    return make(Kind::identifier, std::move(name), std::move(what)).longest(8);
}

Operand word(std::string name, std::string what, Characters first, Characters other) {
    Operand made = make(Kind::identifier, std::move(name), std::move(what));
    made.first = first;
    made.other = other;
    return made;
}

Operand number(std::string name, std::string what) {
    return word(std::move(name), std::move(what), Characters::digits, Characters::digits).longest(9);
}

Operand integer(std::string name, std::string what) {
    return make(Kind::integer, std::move(name), std::move(what));
}

Operand characters(std::string name, std::string what) {
    return make(Kind::characters, std::move(name), std::move(what));
}

Operand hexadecimal(std::string name, std::string what) {
    return make(Kind::hexadecimal, std::move(name), std::move(what));
}

Operand data_set(std::string name) {
    return with(make(Kind::data_set, std::move(name)), &Operand::prefixed, true);
}

Operand data_set_pattern(std::string name) {
    return with(make(Kind::data_set_pattern, std::move(name)), &Operand::prefixed, true);
}

Operand userid(std::string name) {
    return make(Kind::userid, std::move(name));
}

Operand job(std::string name) {
    return make(Kind::job, std::move(name));
}

Operand quoted(std::string name) {
    return make(Kind::quoted, std::move(name));
}

Operand parenthesized(std::string name) {
    return make(Kind::parenthesized, std::move(name));
}

Operand value(std::string name) {
    return make(Kind::value, std::move(name));
}

Operand address(std::string name) {
    return make(Kind::address, std::move(name));
}

Operand delimiter() {
    return make(Kind::delimiter, {});
}

Operand string(std::string name) {
    return with(make(Kind::string, std::move(name)), &Operand::may_be_quoted, true);
}

Operand space() {
    return make(Kind::space, {});
}

Operand reserved_word(std::string name, std::string what, std::vector<Name> names) {
    return with(make(Kind::reserved_word, std::move(name), std::move(what)), &Operand::names, std::move(names));
}

Operand choice(std::string name, std::vector<Name> names) {
    return with(make(Kind::keyword, std::move(name)), &Operand::names, std::move(names));
}

Operand keyword(Name name) {
    Operand made = make(Kind::keyword, name.text);
    made.names.push_back(std::move(name));
    return made;
}

Operand keyword(std::string spelling, Syntax subfield) {
    return keyword(Name(std::move(spelling), std::move(subfield)));
}

} // namespace operand

} // namespace glasshouse::tso
