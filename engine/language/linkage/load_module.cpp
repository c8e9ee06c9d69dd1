#include "engine/language/linkage/load_module.hpp"

#include <algorithm>

namespace glasshouse::language::linkage {

using object::SymbolKind;

const object::Symbol* LoadModule::symbol(object::EsdId id) const {
    const auto place = static_cast<std::size_t>(id);
    return place >= 1 && place <= symbols.size() ? &symbols[place - 1] : nullptr;
}

bool LoadModule::moves(const object::Relocation& constant) const {
    const object::Symbol* const target = symbol(constant.target);
    return constant.kind <= object::ConstantKind::branch &&
           (target == nullptr || (target->kind != SymbolKind::external && target->kind != SymbolKind::weak_external));
}

Bytes LoadModule::image(std::uint32_t origin) const {
    Bytes bytes(length);
    for (const object::Text& run : text) {
        std::ranges::copy(run.bytes, bytes.begin() + run.address);
    }
    for (const object::Relocation& constant : relocations) {
        if (moves(constant)) {
            add_to_constant(std::span(bytes).subspan(constant.address, constant.length),
                            constant.negative ? -origin : origin);
        }
    }
    return bytes;
}

object::Module LoadModule::as_object() const {
    object::Module module{.symbols = {}, .text = {}, .relocations = relocations, .entry = {}};
    for (std::size_t index = 0; index < symbols.size(); ++index) {
        object::Symbol numbered = symbols[index];
        numbered.id = static_cast<object::EsdId>(index + 1);
        if (numbered.kind == SymbolKind::label) {
            // Constants that point to it must follow its name, since its section may be replaced.
            module.symbols.push_back(symbols[index]);
            numbered.kind = SymbolKind::external;
        } else if (numbered.kind == SymbolKind::section || numbered.kind == SymbolKind::private_code) {
            for (const object::Text& run : text) {
                const std::size_t from = std::max(run.address, numbered.address);
                const auto to =
                    std::min<std::size_t>(run.address + run.bytes.size(), numbered.address + numbered.length);
                if (from < to) {
                    const ByteView part = ByteView(run.bytes).subspan(from - run.address, to - from);
                    module.text.push_back({numbered.id, static_cast<std::uint32_t>(from), {part.begin(), part.end()}});
                }
            }
        }
        module.symbols.push_back(std::move(numbered));
    }
    return module;
}

void add_to_constant(std::span<Byte> field, std::uint32_t amount) {
    std::uint32_t value = 0;
    for (const Byte byte : field) {
        value = value << 8U | byte;
    }
    value += amount;
    for (auto byte = field.rbegin(); byte != field.rend(); ++byte, value >>= 8U) {
        *byte = static_cast<Byte>(value);
    }
}

} // namespace glasshouse::language::linkage
