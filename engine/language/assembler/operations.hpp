#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <unordered_map>

namespace glasshouse::language::assembler {

enum class Directive {
    machine,
    // Sections and linkage.
    start,
    csect,
    dsect,
    com,
    dxd,
    cxd,
    entry,
    extrn,
    wxtrn,
    // Symbols, data and addressing.
    equ,
    dc,
    ds,
    ccw,
    use,
    drop,
    org,
    ltorg,
    cnop,
    end,
    // The listing and the deck.
    title,
    eject,
    space,
    print,
    punch,
    repro,
    mnote,
    /// Stands for a literal in its pool.
    literal,
    // Done as the source is read.
    ictl,
    iseq,
    copy,
    opsyn,
    macro,
    // Conditional assembly, which comes last.
    mend,
    mexit,
    gbla,
    gblb,
    gblc,
    lcla,
    lclb,
    lclc,
    seta,
    setb,
    setc,
    aif,
    ago,
    anop,
    actr,
};

constexpr bool is_conditional(Directive directive) {
    return directive >= Directive::mend;
}

/// How a machine instruction's operands are written.
enum class Form { r, i, rr, branch_register, rx, branch, rs, shift, s, si, ss, ss_two_lengths };

enum class RegisterKind : char { general = 'g', even = 'e', floating = 'f', extended = 'x' };

struct Operation {
    Directive directive = Directive::machine;
    std::uint16_t code = 0; ///< the first halfword, with an extended mnemonic's mask
    Form form = Form::rr;
    std::array<RegisterKind, 2> registers{};
    std::uint32_t boundary = 1;
    bool stores = false;

    std::uint32_t length() const { return 2U + (code >= 0x4000 ? 2U : 0U) + (code >= 0xC000 ? 2U : 0U); }
};

/// The operation codes of one assembly. Names must outlast it.
class OperationTable {
public:
    /// Null for a macro, or for nothing known.
    const Operation* find(std::string_view name) const;
    /// A null `meaning` frees the name.
    void define(std::string_view name, const Operation* meaning) { changes_[name] = meaning; }

private:
    std::unordered_map<std::string_view, const Operation*> changes_;
};

} // namespace glasshouse::language::assembler
