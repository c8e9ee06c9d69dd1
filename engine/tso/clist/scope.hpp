#pragma once

#include "engine/tso/caller.hpp"
#include "engine/tso/clist/variables.hpp"

namespace glasshouse::tso::clist {

/// The control variables that cannot be set.
inline constexpr std::array<std::string_view, 17> fixed_variables{
    "SYSCPU",  "SYSDATE", "SYSDLM",  "SYSENV",   "SYSICMD",  "SYSJDATE", "SYSLTERM", "SYSNEST", "SYSPCMD",
    "SYSPREF", "SYSPROC", "SYSSCMD", "SYSSDATE", "SYSSTIME", "SYSTIME",  "SYSUID",   "SYSWTERM"};
/// Of a function, or of one of those.
bool is_reserved(std::string_view name);

/// What the names in a procedure stand for, while a caller is running it.
class Scope : public Symbols {
public:
    Scope(const Caller& caller, const Variables& variables) : caller_(caller), variables_(variables) {}

    Value value_of(const std::string& name) const override;
    std::string data_set_status(std::string_view name) const override;

private:
    std::optional<std::string> from_clock(std::string_view name) const;
    std::optional<std::string> from_session(std::string_view name) const;

    const Caller& caller_;
    const Variables& variables_;
};

} // namespace glasshouse::tso::clist
