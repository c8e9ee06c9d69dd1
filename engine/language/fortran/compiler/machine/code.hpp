#pragma once

// A program unit's instructions and data, before they have addresses and base registers.

#include "engine/language/fortran/run_time.hpp"

#include <map>
#include <string>

namespace glasshouse::language::fortran {

/// Values from `first_outside` on stand for common blocks and external names.
enum class Area : std::uint16_t { none, label, save_area, scalars, lists, arrays, first_outside };

/// The general registers have fixed jobs. Those from 9 to 12 cover the pages that are used most.
namespace reg {
constexpr Byte result = 0;
constexpr Byte arguments = 1; ///< with register 0, also for any brief use
constexpr Byte first_value = 2;
constexpr Byte last_value = 5;
constexpr Byte first_index = 6;
constexpr Byte first_page = 9;
constexpr Byte last_page = 12;
constexpr Byte save_area = 13;
constexpr Byte link = 14; ///< also reaches any page that has no register
constexpr Byte entry = 15;
} // namespace reg

struct Address {
    Area area = Area::none;
    std::int32_t offset = 0; ///< or the number of a label
    Byte index = 0;
    Byte base = 0; ///< only with no area

    static Address at(Byte base, std::int32_t offset = 0) { return {Area::none, offset, 0, base}; }
    static Address number(std::int32_t value) { return {Area::none, value}; }
    Address operator+(std::int64_t bytes) const {
        return {area, static_cast<std::int32_t>(offset + bytes), index, base};
    }
    bool operator==(const Address&) const = default;
};

/// The operations that do not come in a family by type.
enum class Op : Byte {
    balr = 0x05,
    bctr = 0x06,
    bcr = 0x07,
    lr = 0x18,
    ar = 0x1A,
    sr = 0x1B,
    sdr = 0x2B,
    la = 0x41,
    stc = 0x42,
    ic = 0x43,
    bal = 0x45,
    bc = 0x47,
    mh = 0x4C,
    st = 0x50,
    cl = 0x55,
    x = 0x57,
    l = 0x58,
    c = 0x59,
    a = 0x5A,
    m = 0x5C,
    sll = 0x89,
    srda = 0x8E,
    stm = 0x90,
    mvi = 0x92,
    cli = 0x95,
    lm = 0x98,
    mvc = 0xD2,
};

/// The second digit of an operation code, whose first comes from the type. The first four take only registers.
enum class Verb : Byte {
    positive,
    negative,
    test,
    complement,
    load = 8,
    compare,
    add,
    subtract,
    multiply,
    divide,
    align
};

/// Branch masks, after a comparison or a test.
enum class Condition : Byte {
    never = 0,
    high = 2,
    low = 4,
    not_equal = 7,
    equal = 8,
    not_low = 11,
    not_high = 13,
    always = 15
};

constexpr Condition opposite(Condition condition) {
    return static_cast<Condition>(15 - static_cast<int>(condition));
}

struct Instruction {
    enum class Form : Byte { registers, storage, move_in, move_out, label, align, halfword, address };

    Form form = Form::registers;
    Byte first = 0;  ///< the operation code, or the flags of an address
    Byte second = 0; ///< the next byte, without any index
    Byte other = 0;  ///< the register that locates a move's other operand
    Byte depth = 0;  ///< of loops
    std::uint32_t statement = 0;
    Address address{};
};

struct AddressConstant {
    Address place;
    Address target;
    Byte flags = 0;
};

struct InitialBytes {
    Address place;
    Bytes bytes;
};

struct OutsideName {
    std::string name;
    bool common = false;
    std::int64_t length = 0;
    bool initialized = false;
};

class Code {
public:
    /// No area may pass what 24 bits address.
    static constexpr std::int64_t largest_area = 0xFFFFF8;

    void registers(Op op, Byte first, Byte second);
    void storage(Op op, Byte first, Address operand);
    void multiple(Op op, Byte first, Byte last, Address operand);
    void immediate(Op op, Address operand, Byte value);
    void registers(Verb verb, DataType type, Byte first, Byte second);
    void storage(Verb verb, DataType type, Byte first, Address operand);
    void store(DataType type, Byte from, Address to);
    void load_number(Byte into, std::int32_t value);
    /// MVC between `place` and where a register points.
    void move_in(Address place, Byte from, int length);
    void move_out(Byte to, Address place, int length);
    void branch(Condition condition, Address label);

    Address new_label();
    void place(Address label);
    void align_to_word();
    void inline_bytes(ByteView bytes);
    /// A word of flags and an address, which with no area is just a number.
    void inline_address(Byte flags, Address target);
    /// Moves the instructions from `start` on before all the others.
    void move_to_front(std::size_t start);
    /// The internal statement number (ISN) of what is being made.
    void set_statement(std::uint32_t number) { statement_ = number; }
    std::uint32_t statement() const { return statement_; }
    void enter_loop() { ++depth_; }
    void leave_loop() { --depth_; }

    /// `skew` is how far past a boundary of `alignment` it begins.
    Address reserve(Area area, std::int64_t size, int alignment, int skew = 0);
    void initialize(Address place, ByteView bytes);
    Address add_data(ByteView bytes, int alignment);
    Address constant(const Bytes& bytes);
    Address word(std::int32_t value);
    Address doubleword(std::uint64_t bits) { return constant(leading_bytes(bits, 8)); }
    void set_address(Address place, Address target, Byte flags = 0);
    /// A word that holds the address of `target`.
    Address address_of(Address target);
    Address outside(const std::string& name, bool common);
    OutsideName& outside(Area area) { return outside_.at(outside_index(area)); }
    static std::size_t outside_index(Area area);

    const std::vector<Instruction>& instructions() const { return instructions_; }
    std::size_t label_count() const { return labels_; }
    std::int64_t size_of_area(Area area) const;
    const std::vector<InitialBytes>& initial_bytes() const { return initial_bytes_; }
    const std::vector<AddressConstant>& address_constants() const { return address_constants_; }
    const std::vector<OutsideName>& outside_names() const { return outside_; }

private:
    void add(Instruction::Form form, Byte first, int second, Address address = {}, Byte other = 0);

    std::vector<Instruction> instructions_;
    std::size_t labels_ = 0;
    unsigned depth_ = 0;
    std::uint32_t statement_ = 0;
    std::map<Area, std::int64_t> sizes_;
    std::vector<InitialBytes> initial_bytes_;
    std::vector<AddressConstant> address_constants_;
    std::vector<OutsideName> outside_;
    std::map<std::pair<std::string, bool>, Area> outside_areas_;
    std::map<Bytes, Address> constants_;
    std::map<std::pair<Area, std::int32_t>, Address> addresses_;
};

/// A fullword's four bytes.
Bytes word_bytes(std::int32_t value);

} // namespace glasshouse::language::fortran
