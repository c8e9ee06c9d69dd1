#pragma once

namespace glasshouse {

/// The cases of a std::visit, as lambdas.
template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

} // namespace glasshouse
