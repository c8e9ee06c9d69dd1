#pragma once

#include <cstdint>
#include <vector>

namespace glasshouse::ibm1130 {

/// Sixteen bits, of which bit 0 is the most significant. Addresses are words too, since programs compute them.
using Word = std::uint16_t;

constexpr Word word(unsigned value) {
    return static_cast<Word>(value);
}

/// Core storage. Addresses wrap round, and words 1 to 3 are the index registers.
class Storage {
public:
    /// `words` is a power of two.
    explicit Storage(unsigned words) : words_(words), mask_(words - 1) {}

    Word& operator[](unsigned address) { return words_[address & mask_]; }
    Word operator[](unsigned address) const { return words_[address & mask_]; }
    unsigned size() const { return mask_ + 1; }
    Word* data() { return words_.data(); }

private:
    std::vector<Word> words_;
    unsigned mask_;
};

/// What a program can see of the processor.
struct Registers {
    Word instruction_address = 0;
    Word accumulator = 0;
    Word extension = 0;
    bool carry = false;
    bool overflow = false;

    bool operator==(const Registers&) const = default;
};

/// The word that holds the address of the routine for level 0; the other five follow.
constexpr Word first_interrupt_vector = 8;
constexpr unsigned interrupt_levels = 6;

} // namespace glasshouse::ibm1130
