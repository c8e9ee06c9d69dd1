#pragma once

#include "engine/tso/debug/subject.hpp"

namespace glasshouse::tso::debug {

/// How what is at a place is to be shown.
struct Attributes {
    std::optional<char> type{};
    std::optional<std::size_t> length{};
    std::optional<std::size_t> multiple{};
};

/// What an address operand means: storage, or a register.
struct Place {
    enum class Kind { storage, general, short_floating, long_floating };

    Kind kind = Kind::storage;
    s360::Address address{};
    /// A register's.
    std::size_t number = 0;
    /// From EQUATE.
    Attributes attributes{};

    bool in_storage() const { return kind == Kind::storage; }
    std::size_t register_length() const { return kind == Kind::long_floating ? 8 : 4; }
    /// The last register is followed by the first.
    Place next_register() const;
};

/// The meaning of TEST's addresses, and the names for them. Calls throw Error with a message for the user, and Abend
/// for storage that the program could not reach.
class Places {
public:
    Places(os::Execution& execution, Subject& subject) : execution_(execution), subject_(subject) {}

    /// Whose registers are meant.
    os::ProgramTask& task() const { return *task_; }
    void set_task(os::ProgramTask& task) { task_ = &task; }
    /// What relative addresses count from.
    s360::Address base() const { return base_; }
    void set_base(s360::Address base) { base_ = base; }
    /// Moves the base to the section that has this address, unless it is in that module already.
    void follow(s360::Address address);

    Place find(std::string_view operand) const;
    /// The same, where a register will not do.
    s360::Address address_of(std::string_view operand) const;
    /// Nothing unless it is module.section or module.section.+offset.
    static std::optional<Subject::Deferred> deferred(std::string_view operand);

    /// From a register these run on into the next ones.
    Bytes read(Place from, std::size_t length) const;
    void write(Place to, ByteView bytes) const;

    void equate(const std::string& symbol, Place place);
    bool drop(std::string_view symbol);
    void drop_all() { symbols_.clear(); }

    /// "+1A" within the base's section, and otherwise absolute.
    std::string label(s360::Address address) const;
    /// "+1A IN MODULE.SECTION"; empty outside any module.
    std::string location(s360::Address address) const;

private:
    struct Section {
        const os::Contents::Module* module = nullptr;
        std::string name{};
        s360::Address start{};
    };

    Section section_at(s360::Address address) const;
    const os::Contents::Module* module_named(std::string_view name) const;
    Place symbol(const std::string& name) const;
    s360::Address entry(const std::string& module_name, const std::string& name) const;

    os::Execution& execution_;
    Subject& subject_;
    os::ProgramTask* task_ = nullptr;
    s360::Address base_;
    std::map<std::string, Place, std::less<>> symbols_;
};

/// With the period that TEST writes after one.
std::string absolute(s360::Address address);

} // namespace glasshouse::tso::debug
