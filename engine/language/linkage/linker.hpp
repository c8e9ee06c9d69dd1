#pragma once

#include "engine/language/linkage/load_module.hpp"

#include <map>

namespace glasshouse::language::linkage {

/// The linkage editor's message numbers. The last digit is the severity.
enum class Complaint : unsigned {
    short_constant = 12,
    entry_not_found = 73,
    unresolved = 132,
    no_text = 143,
    invalid_card = 222,
    invalid_load_module = 232,
    doubly_defined = 241,
    too_large = 254,
    invalid_statement = 302,
    no_such_member = 342,
    library_not_open = 432,
    directory_full = 404,
    name_taken = 421,
    left_unresolved = 461,
    no_end_card = 511,
    common_too_long = 552,
    not_overlaid = 581,
    not_stored = 543,
};

struct Problem {
    Complaint complaint{};
    std::string subject{};

    unsigned severity() const { return static_cast<unsigned>(complaint) % 10; }
    bool operator==(const Problem&) const = default;
};

struct Linked {
    LoadModule module;
    std::uint32_t entry = 0;

    /// Where a section or label is.
    std::optional<std::uint32_t> address_of(std::string_view name) const;
};

/// Joins modules. The first section of a name stands, and references to a later one go to it.
class Linker {
public:
    void add(const object::Module& module);
    /// These bear on the next module added. An empty `replacement` only deletes.
    void change(std::string name, std::string replacement) { changed_[std::move(name)] = std::move(replacement); }
    void replace(std::string name, std::string replacement) { replaced_[std::move(name)] = std::move(replacement); }
    /// Takes the place of any that an END card names.
    void set_entry(std::string name) { stated_entry_ = std::move(name); }

    bool empty() const { return sections_.empty() && references_.empty(); }
    bool defines(std::string_view name) const { return definitions_.contains(name) || commons_.contains(name); }
    /// Every name that has been referred to, but weakly, in the order of first mention.
    const std::vector<std::string>& references() const { return references_; }
    void complain(Complaint complaint, std::string subject = {});
    const std::vector<Problem>& problems() const { return problems_; }
    /// The highest among the problems.
    unsigned severity() const;

    Linked finish();

private:
    /// A place in a section or, when there is a name, wherever that name comes to be.
    struct Target {
        std::string name{};
        std::size_t section = 0;
        std::uint32_t offset = 0;
    };
    struct Constant {
        object::Relocation form; ///< its address is an offset in its section
        Target target;
        std::uint32_t assembled_at = 0;
    };
    struct Section {
        std::string name;
        std::uint32_t length = 0;
        std::vector<object::Text> text{};
        std::vector<Constant> constants{};
        std::vector<object::Symbol> labels{};
    };
    /// What an identifier of the module being added stands for.
    struct Meaning {
        Target target;
        std::uint32_t assembled_at = 0;
        std::optional<std::size_t> kept{};
    };
    using Meanings = std::map<object::EsdId, Meaning>;
    class Layout;

    static constexpr std::size_t address_space = 1U << 24U;
    static constexpr std::string_view too_long = "LONGER THAN 16384K";

    std::string renamed(const std::string& name) const;
    Meaning add_symbol(const object::Symbol& symbol);
    Meaning add_section(const object::Symbol& symbol);
    void add_label(const object::Symbol& label, const Meanings& meanings);
    void add_constant(const object::Relocation& item, const Meanings& meanings);
    void refer_to(const std::string& name, bool weakly);
    /// The section that holds a field of the module being added; null if it was dropped or there is none.
    Section* holder(const Meanings& meanings, object::EsdId id, std::uint32_t& address, std::size_t length);

    std::vector<Section> sections_;
    std::size_t total_length_ = 0;
    std::map<std::string, Target, std::less<>> definitions_;
    std::map<std::string, std::uint32_t, std::less<>> commons_;
    std::vector<std::string> common_order_;
    std::vector<object::Symbol> pseudo_registers_;
    std::map<std::string, std::size_t> register_places_;
    std::map<std::string, bool, std::less<>> weak_;
    std::vector<std::string> references_;
    std::map<std::string, std::string> changed_;
    std::map<std::string, std::string> replaced_;
    std::string stated_entry_;
    std::optional<Target> end_entry_;
    std::vector<Problem> problems_;
};

} // namespace glasshouse::language::linkage
