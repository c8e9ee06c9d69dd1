#include "engine/language/linkage/linker.hpp"

#include <algorithm>

namespace glasshouse::language::linkage {

namespace {
constexpr std::size_t most_problems = 1000;
} // namespace

void Linker::complain(Complaint complaint, std::string subject) {
    Problem problem{complaint, std::move(subject)};
    const auto as_bad = [&problem](const Problem& other) { return other.severity() >= problem.severity(); };
    if (problems_.size() < most_problems ? std::ranges::count(problems_, problem) == 0
                                         : std::ranges::none_of(problems_, as_bad)) {
        problems_.push_back(std::move(problem));
    }
}

unsigned Linker::severity() const {
    return problems_.empty() ? 0 : std::ranges::max(problems_, {}, &Problem::severity).severity();
}

void Linker::add(const object::Module& module) {
    Meanings meanings;
    for (const object::Symbol& symbol : module.symbols) {
        if (symbol.kind != object::SymbolKind::label) {
            meanings[symbol.id] = add_symbol(symbol);
        }
    }
    for (const object::Symbol& symbol : module.symbols) {
        if (symbol.kind == object::SymbolKind::label) {
            add_label(symbol, meanings);
        }
    }
    for (object::Text run : module.text) {
        if (Section* const section = holder(meanings, run.section, run.address, run.bytes.size())) {
            section->text.push_back(std::move(run));
        }
    }
    for (const object::Relocation& item : module.relocations) {
        add_constant(item, meanings);
    }
    if (module.entry && !end_entry_) {
        const auto found = meanings.find(module.entry->section);
        if (!module.entry->name.empty()) {
            end_entry_ = {renamed(module.entry->name)};
        } else if (found != meanings.end()) {
            end_entry_ = found->second.target;
            end_entry_->offset = module.entry->address - found->second.assembled_at;
        }
    }
    changed_.clear();
    replaced_.clear();
}

std::string Linker::renamed(const std::string& name) const {
    for (const auto* names : {&changed_, &replaced_}) {
        if (const auto found = names->find(name); found != names->end() && !found->second.empty()) {
            return found->second;
        }
    }
    return name;
}

Linker::Meaning Linker::add_symbol(const object::Symbol& symbol) {
    // Blank common has a name of its own, since an empty one means a place in a section.
    const std::string name = symbol.name.empty() ? "$BLANKCOM" : renamed(symbol.name);
    switch (symbol.kind) {
    case object::SymbolKind::section:
    case object::SymbolKind::private_code:
        return add_section(symbol);
    case object::SymbolKind::common:
        if (!commons_.contains(name)) {
            common_order_.push_back(name);
        }
        commons_[name] = std::max(commons_[name], symbol.length);
        break;
    case object::SymbolKind::pseudo_register: {
        const auto [place, added] = register_places_.try_emplace(name, pseudo_registers_.size());
        object::Symbol& known = added ? pseudo_registers_.emplace_back(object::Symbol{name, symbol.kind})
                                      : pseudo_registers_[place->second];
        known.length = std::max(known.length, symbol.length);
        known.alignment = std::max(known.alignment, symbol.alignment);
        break;
    }
    default:
        if (!symbol.name.empty()) {
            refer_to(name, symbol.kind == object::SymbolKind::weak_external);
        }
    }
    return {{name}, symbol.address};
}

Linker::Meaning Linker::add_section(const object::Symbol& symbol) {
    const std::string name = symbol.kind == object::SymbolKind::section ? renamed(symbol.name) : std::string();
    if (!name.empty() && replaced_.contains(symbol.name)) {
        refer_to(name, false);
        return {{name}, symbol.address};
    }
    if (const auto earlier = definitions_.find(name); earlier != definitions_.end()) {
        if (sections_[earlier->second.section].name != name) {
            complain(Complaint::doubly_defined, name);
        }
        return {{name}, symbol.address};
    }
    total_length_ += symbol.length + 8;
    if (total_length_ >= address_space) {
        complain(Complaint::too_large, std::string(too_long));
        return {{name}, symbol.address};
    }
    const Target place{{}, sections_.size()};
    sections_.push_back({name, symbol.length});
    if (!name.empty()) {
        definitions_[name] = place;
    }
    return {place, symbol.address, place.section};
}

void Linker::add_label(const object::Symbol& label, const Meanings& meanings) {
    std::uint32_t offset = label.address;
    Section* const section = holder(meanings, label.id, offset, 0);
    if (section == nullptr || replaced_.contains(label.name)) {
        return;
    }
    const std::string name = renamed(label.name);
    const auto [place, added] = definitions_.try_emplace(name, Target{{}, *meanings.at(label.id).kept, offset});
    if (added) {
        section->labels.push_back({name, object::SymbolKind::label, {}, offset});
    } else if (&sections_[place->second.section] != section || place->second.offset != offset) {
        complain(Complaint::doubly_defined, name);
    }
}

void Linker::add_constant(const object::Relocation& item, const Meanings& meanings) {
    Constant constant{item, {}};
    Section* const section = holder(meanings, item.section, constant.form.address, item.length);
    if (section == nullptr) {
        return;
    }
    if (item.kind != object::ConstantKind::cumulative_length) {
        const auto target = meanings.find(item.target);
        if (target == meanings.end()) {
            complain(Complaint::invalid_card, "RLD");
            return;
        }
        constant.target = target->second.target;
        constant.assembled_at = target->second.assembled_at;
    }
    if (item.length < 3 && item.kind <= object::ConstantKind::branch) {
        complain(Complaint::short_constant, section->name);
    }
    section->constants.push_back(std::move(constant));
}

void Linker::refer_to(const std::string& name, bool weakly) {
    const auto [known, added] = weak_.try_emplace(name, weakly);
    if (!weakly && (added || known->second)) {
        known->second = false;
        references_.push_back(name);
    }
}

Linker::Section* Linker::holder(const Meanings& meanings, object::EsdId id, std::uint32_t& address,
                                std::size_t length) {
    const auto found = meanings.find(id);
    if (found == meanings.end()) {
        complain(Complaint::invalid_card, "ESDID");
        return nullptr;
    }
    if (!found->second.kept) {
        return nullptr;
    }
    Section& section = sections_[*found->second.kept];
    address -= found->second.assembled_at;
    if (address > section.length || length > section.length - address) {
        complain(Complaint::invalid_card, section.name);
        return nullptr;
    }
    return &section;
}

std::optional<std::uint32_t> Linked::address_of(std::string_view name) const {
    const auto found = std::ranges::find_if(module.symbols, [name](const object::Symbol& symbol) {
        return symbol.name == name && symbol.kind <= object::SymbolKind::label;
    });
    return found == module.symbols.end() ? std::nullopt : std::optional(found->address);
}

} // namespace glasshouse::language::linkage
