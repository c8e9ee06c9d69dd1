#pragma once

// Makes the code for expressions. Whenever a node is to be loaded, two registers of each kind are free, and all the
// floating-point ones if it `calls`. A complex value is in floating-point registers 0 and 2.

#include "engine/language/fortran/compiler/analysis/node.hpp"

#include <array>

namespace glasshouse::language::fortran {

class Evaluator {
public:
    /// With `identify`, each call is followed by its statement's number, for a traceback.
    Evaluator(Unit& unit, bool identify) : code_(unit.code), identify_(identify) {}

    void begin_statement();
    /// Later statements leave the temporaries alone that have been used so far.
    void keep_temporaries() { temporaries_.clear(); }
    /// Control can arrive here from elsewhere.
    void place(Address label);
    /// Storage or the registers may have changed.
    void forget();

    void assign(const Node& target, const Node& value);
    void jump_if(const Node& condition, bool sense, Address label);
    /// Sets the condition code by the value's sign.
    void test(const Node& value);
    void load_integer(Byte into, const Node& value);
    void load_address(Byte into, const Node& place);
    /// Puts a value where a function leaves it.
    void load_result(const Node& value);
    /// Any result is left where the routine put it.
    void call(const Node& node);
    /// Somewhere that holds the value, and that needs no register to find.
    Address in_storage(const Node& value);
    static bool is_static(const Node& node);

private:
    /// A value in a register, or else in storage.
    struct Operand {
        DataType type = DataType::integer4;
        std::optional<Byte> in_register{};
        Address address{};
    };
    struct Pair {
        Byte left = 0;
        Operand right;
    };
    struct KeptIndex {
        std::vector<Term> terms;
        std::int32_t constant = 0;
        std::uint64_t last_use = 0;
    };

    // evaluator.cpp
    Byte allocate(DataType type);
    void release(DataType type, Byte number);
    void release(const Operand& operand);
    bool has_two_free(DataType type) const;
    Address temporary();
    Byte load(const Node& node);
    Byte fetch(const Operand& operand);
    void put(DataType type, Byte from, Address to);
    Operand operand(const Node& node);
    Pair both(const Node& node, bool commutative);
    void apply(Verb verb, Byte to, const Operand& operand);
    Byte load_truth(const Node& node);

    // arithmetic.cpp
    Byte load_arithmetic(const Node& node);
    Byte load_unary(const Node& node);
    Byte load_converted(const Node& node);
    Byte widened(const Node& node);
    void multiply(Byte number, const Operand& by);
    void scale(Byte number, std::int32_t factor);
    void divide(Byte number, const Operand& by, bool remainder);
    void truncate(DataType type, Byte number);
    void raise(DataType type, Byte number, std::int32_t exponent);
    void load_complex(const Node& node);
    void complex_operation(const Node& node);

    // addressing.cpp
    /// If its index is one of the value registers, that is the caller's to release.
    Address address_of(const Node& place);
    Byte index_for(const std::vector<Term>& terms, std::int32_t constant);
    void load_term(Byte into, const Term& term);
    void note_store(const Symbol& symbol);
    void pass_arguments(const std::vector<Node>& arguments);
    void call_statement_function(const Node& node);
    Byte take_result(DataType type);

    Code& code_;
    bool identify_;
    unsigned busy_general_ = 0;
    unsigned busy_floating_ = 0;
    std::vector<Address> temporaries_;
    std::size_t temporaries_used_ = 0;
    std::array<KeptIndex, reg::first_page - reg::first_index> indexes_{};
    std::uint64_t index_uses_ = 0;
};

} // namespace glasshouse::language::fortran
