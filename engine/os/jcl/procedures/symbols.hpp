#pragma once

#include "engine/os/jcl/operand.hpp"

#include <map>
#include <set>

namespace glasshouse::os::jcl {

/// The symbolic parameters of one call of a procedure.
class Symbols {
public:
    /// The first value that a symbol is given is the one that counts. Throws JclError.
    void assign(const Operand& operand);
    /// A name that has no value stays as it is, for it may be that of a temporary data set.
    std::string substitute(std::string_view operands);
    bool used(const std::string& name) const { return used_.contains(name); }

private:
    std::map<std::string, std::string, std::less<>> values_;
    std::set<std::string> used_;
};

} // namespace glasshouse::os::jcl
