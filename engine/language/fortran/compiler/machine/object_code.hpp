#pragma once

#include "engine/language/fortran/compiler/machine/layout.hpp"
#include "engine/language/object/module.hpp"

namespace glasshouse::language::fortran {

struct EntryName {
    std::string name;
    Address label;
};

/// An instruction or constant in the code, for the LIST option.
struct CodePiece {
    std::uint32_t location = 0;
    std::uint32_t statement = 0;
    Byte length = 0;
    bool constant = false;
};

struct ObjectCode {
    object::Module module;
    std::vector<CodePiece> pieces;
};

/// The first of `entries` names the control section. With none, as for BLOCK DATA, there are only common blocks.
ObjectCode make_object_code(const Code& code, const Layout& layout, const std::vector<EntryName>& entries);

/// The mnemonic and operands of an instruction that the compiler makes.
std::string disassemble(ByteView instruction);

} // namespace glasshouse::language::fortran
