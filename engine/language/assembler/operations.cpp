#include "engine/language/assembler/operations.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

namespace glasshouse::language::assembler {

namespace {

using Operations = std::unordered_map<std::string_view, Operation>;

void add_directives(Operations& all) {
    using enum Directive;
    const std::initializer_list<std::pair<std::string_view, Directive>> directives{
        {"START", start}, {"CSECT", csect}, {"DSECT", dsect}, {"COM", com},     {"DXD", dxd},     {"CXD", cxd},
        {"ENTRY", entry}, {"EXTRN", extrn}, {"WXTRN", wxtrn}, {"EQU", equ},     {"DC", dc},       {"DS", ds},
        {"CCW", ccw},     {"USING", use},   {"DROP", drop},   {"ORG", org},     {"LTORG", ltorg}, {"CNOP", cnop},
        {"END", end},     {"TITLE", title}, {"EJECT", eject}, {"SPACE", space}, {"PRINT", print}, {"PUNCH", punch},
        {"REPRO", repro}, {"MNOTE", mnote}, {"ICTL", ictl},   {"ISEQ", iseq},   {"COPY", copy},   {"OPSYN", opsyn},
        {"MACRO", macro}, {"MEND", mend},   {"MEXIT", mexit}, {"GBLA", gbla},   {"GBLB", gblb},   {"GBLC", gblc},
        {"LCLA", lcla},   {"LCLB", lclb},   {"LCLC", lclc},   {"SETA", seta},   {"SETB", setb},   {"SETC", setc},
        {"AIF", aif},     {"AIFB", aif},    {"AGO", ago},     {"AGOB", ago},    {"ANOP", anop},   {"ACTR", actr}};
    for (const auto& [name, directive] : directives) {
        all[name].directive = directive;
    }
}

void add_instructions(Operations& all) {
    const std::unordered_map<std::string_view, Form> forms{
        {"R", Form::r},   {"I", Form::i},       {"RR", Form::rr}, {"BR", Form::branch_register},
        {"RX", Form::rx}, {"BX", Form::branch}, {"RS", Form::rs}, {"SHIFT", Form::shift},
        {"S", Form::s},   {"SI", Form::si},     {"SS", Form::ss}, {"SS2", Form::ss_two_lengths}};
    for (const auto& row : resource_table("language/assembler-instructions.tsv")) {
        all[row[0]] = {.code = static_cast<std::uint16_t>(parse_number(row[1], 16).value()),
                       .form = forms.at(row[2]),
                       .registers = {RegisterKind{row[3][0]}, RegisterKind{row[3][1]}},
                       .boundary = parse_number(row[4]).value(),
                       .stores = row[5] == "S"};
    }
}

} // namespace

const Operation* OperationTable::find(std::string_view name) const {
    static const Operations standard = [] {
        Operations all;
        add_directives(all);
        add_instructions(all);
        return all;
    }();
    if (const auto changed = changes_.find(name); changed != changes_.end()) {
        return changed->second;
    }
    const auto found = standard.find(name);
    return found == standard.end() ? nullptr : &found->second;
}

} // namespace glasshouse::language::assembler
