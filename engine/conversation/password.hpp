#pragma once

#include "engine/core/bytes.hpp"

#include <array>
#include <string>
#include <string_view>

namespace glasshouse::conversation {

/// A salted Argon2id hash: 1 byte of cost, 16 of salt and 32 of hash.
class PasswordHash {
public:
    static constexpr std::size_t size = 49;

    static PasswordHash of(std::string_view password);
    explicit PasswordHash(ByteView stored);

    bool matches(std::string_view password) const;
    ByteView bytes() const { return bytes_; }

private:
    std::array<Byte, size> bytes_{};
};

/// Overstruck letters for a password to be typed over, with the carrier back at their start.
inline std::string password_blot() {
    std::string blot;
    for (const char letter : {'M', 'W', 'X'}) {
        blot.append(8, letter).append(8, '\b');
    }
    return blot;
}

} // namespace glasshouse::conversation
