#pragma once

// Expressions of every type whose values are small whole numbers, so that binary and hexadecimal arithmetic agree.

#include <random>
#include <string>
#include <vector>

namespace glasshouse::test {

class RandomExpressions {
public:
    enum class Type { integer, real, double_precision };

    explicit RandomExpressions(unsigned seed) : random_(seed) {}

    /// What the expressions need in their subroutine, up to its first executable statement; and then outside it.
    static std::string_view declarations();
    static std::string_view subprograms();

    int number(int least, int most) {
        return least + static_cast<int>(random_() % static_cast<unsigned>(most - least + 1));
    }
    std::string one_of(const std::vector<std::string>& choices);
    Type any_type() { return static_cast<Type>(number(0, 2)); }

    std::string variable(Type type, int depth);
    /// Less than 100 in size, as every variable is.
    std::string small(Type type, int depth);
    std::string logical(int depth);
    /// With each part less than 100 in size.
    std::string small_complex(int depth);

private:
    struct Value {
        std::string text;
        long bound = 100;
    };

    Value value(Type type, int depth);
    Value operation(Type type, int depth);
    Value function(Type type, int depth);
    std::string subscript(int depth);
    std::string complex_value(int depth);

    std::mt19937 random_;
};

} // namespace glasshouse::test
