#include "engine/language/linkage/linker.hpp"

#include <algorithm>

namespace glasshouse::language::linkage {

/// Gives every section, common and pseudo register its address, and then settles the constants.
class Linker::Layout {
public:
    explicit Layout(Linker& linker) : linker_(linker) {}

    Linked lay_out() {
        place_sections();
        place_commons();
        place_pseudo_registers();
        const bool crowded = module_.symbols.size() + linker_.weak_.size() > 32'000;
        if (crowded || length_ >= address_space) {
            linker_.complain(Complaint::too_large, std::string(crowded ? "MORE THAN 32000 NAMES" : too_long));
            return {};
        }
        module_.length = static_cast<std::uint32_t>(length_);
        for (const auto& [name, weak] : linker_.weak_) {
            if (!named_.contains(name)) {
                named_[name] = enter({name, weak ? Kind::weak_external : Kind::external});
            }
        }
        for (std::size_t index = 0; index < linker_.sections_.size(); ++index) {
            add_text(linker_.sections_[index], section_ids_[index]);
        }
        std::ranges::stable_sort(module_.relocations, {}, &object::Relocation::address);
        if (module_.text.empty()) {
            linker_.complain(Complaint::no_text);
        }
        const std::uint32_t entry = entry_address();
        return {std::move(module_), entry};
    }

private:
    using Kind = object::SymbolKind;
    /// Storage that was only reserved is left out of the text, unless there is little of it.
    static constexpr std::size_t longest_filled_gap = 512;

    object::EsdId enter(object::Symbol symbol) {
        const auto id = static_cast<object::EsdId>(module_.symbols.size() + 1);
        symbol.id = symbol.kind == Kind::label ? symbol.id : id;
        module_.symbols.push_back(std::move(symbol));
        return id;
    }

    std::uint32_t reserve(std::size_t length) {
        const auto address = static_cast<std::uint32_t>(length_);
        length_ += (length + 7) / 8 * 8;
        return address;
    }

    void place_sections() {
        for (const Section& section : linker_.sections_) {
            const std::uint32_t address = reserve(section.length);
            const auto id = enter(
                {section.name, section.name.empty() ? Kind::private_code : Kind::section, {}, address, section.length});
            section_ids_.push_back(id);
            named_[section.name] = id;
            for (const object::Symbol& label : section.labels) {
                named_[label.name] = enter({label.name, Kind::label, id, address + label.address});
            }
        }
    }

    void place_commons() {
        for (const std::string& name : linker_.common_order_) {
            const std::uint32_t length = linker_.commons_.at(name);
            if (const auto given = named_.find(name); given == named_.end()) {
                named_[name] =
                    enter({name.size() > 8 ? std::string() : name, Kind::common, {}, reserve(length), length});
            } else if (const auto* section = module_.symbol(given->second); section && section->length < length) {
                linker_.complain(Complaint::common_too_long, name);
            }
        }
    }

    void place_pseudo_registers() {
        for (object::Symbol symbol : linker_.pseudo_registers_) {
            symbol.address = (registers_length_ + symbol.alignment) & ~std::uint32_t{symbol.alignment};
            registers_length_ = symbol.address + symbol.length;
            registers_[symbol.name] = enter(symbol);
        }
    }

    std::optional<object::EsdId> identify(const Target& target, bool pseudo_register = false) const {
        if (target.name.empty()) {
            return target.section < section_ids_.size() ? std::optional(section_ids_[target.section]) : std::nullopt;
        }
        const auto& names = pseudo_register ? registers_ : named_;
        const auto found = names.find(target.name);
        return found == names.end() ? std::nullopt : std::optional(found->second);
    }

    void settle(const Constant& constant, std::span<Byte> field, object::Relocation& item) {
        if (item.kind == object::ConstantKind::cumulative_length) {
            std::ranges::fill(field, 0);
            add_to_constant(field, registers_length_);
            item.target = {};
            return;
        }
        const auto target = identify(constant.target, item.kind == object::ConstantKind::pseudo_register);
        if (!target) {
            linker_.complain(Complaint::invalid_card, constant.target.name);
            return;
        }
        item.target = *target;
        const std::uint32_t distance = module_.symbol(*target)->address - constant.assembled_at;
        add_to_constant(field, item.negative ? -distance : distance);
    }

    void add_text(const Section& section, object::EsdId id) {
        const std::uint32_t origin = module_.symbol(id)->address;
        Bytes bytes(section.length);
        std::vector<std::pair<std::size_t, std::size_t>> filled;
        for (const object::Text& run : section.text) {
            std::ranges::copy(run.bytes, bytes.begin() + run.address);
            filled.emplace_back(run.address, run.address + run.bytes.size());
        }
        for (const Constant& constant : section.constants) {
            object::Relocation item = constant.form;
            settle(constant, std::span(bytes).subspan(item.address, item.length), item);
            filled.emplace_back(item.address, item.address + item.length);
            item.section = id;
            item.address += origin;
            module_.relocations.push_back(item);
        }
        std::ranges::sort(filled);
        for (const auto& [from, to] : filled) {
            keep_text(origin + from, ByteView(bytes).subspan(from, to - from));
        }
    }

    void keep_text(std::size_t address, ByteView bytes) {
        auto& text = module_.text;
        if (bytes.empty()) {
            return;
        }
        if (text.empty() || address > text.back().address + text.back().bytes.size() + longest_filled_gap) {
            text.push_back({{}, static_cast<std::uint32_t>(address & ~7U), {}});
        }
        Bytes& run = text.back().bytes;
        const std::size_t offset = address - text.back().address;
        run.resize(std::max(run.size(), (offset + bytes.size() + 7) / 8 * 8));
        std::ranges::copy(bytes, std::span(run).subspan(offset).begin());
    }

    std::uint32_t entry_address() {
        const auto wanted = linker_.stated_entry_.empty() ? linker_.end_entry_ : Target{linker_.stated_entry_};
        if (!wanted) {
            return 0;
        }
        const auto id = identify(*wanted);
        const object::Symbol* const symbol = id ? module_.symbol(*id) : nullptr;
        if (symbol == nullptr || symbol->kind == Kind::external || symbol->kind == Kind::weak_external) {
            linker_.complain(Complaint::entry_not_found, wanted->name);
            return 0;
        }
        return symbol->address + wanted->offset;
    }

    Linker& linker_;
    LoadModule module_;
    std::size_t length_ = 0;
    std::uint32_t registers_length_ = 0;
    std::vector<object::EsdId> section_ids_;
    std::map<std::string, object::EsdId> named_;
    std::map<std::string, object::EsdId> registers_;
};

Linked Linker::finish() {
    return Layout(*this).lay_out();
}

} // namespace glasshouse::language::linkage
