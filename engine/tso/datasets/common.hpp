#pragma once

// What the data set commands share.

#include "engine/tso/allocation/allocations.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/parse/parse.hpp"

namespace glasshouse::tso::datasets {

/// KEYWORD(n), which is read by the keyword in small letters.
Operand quantity(const std::string& keyword, const std::string& what, std::uint32_t most);
/// KEEP, DELETE, CATALOG or UNCATALOG.
Operand disposition_choice();
os::jcl::Disposition disposition_in(const Operands& operands);
/// The subfield of FILE, or of DATASET.
Name file_keyword(Operand value);
Name data_set_keyword(Operand value);

/// The cataloged names that it stands for, if it has an asterisk; otherwise itself.
std::vector<QualifiedName> names_matching(const Caller& caller, const Item& typed);

/// Types the lines as fast as the terminal takes them.
void put_lines(const Caller& caller, std::vector<std::string> lines, Caller::Then next = {});
/// As `attempt`, but a procedure goes on: they often free or delete what may not be there.
void try_to(const Caller& caller, const std::function<void()>& action, s360::Word code_if_refused = 12);
/// Tries each in turn.
void for_each_name(const Caller& caller, std::vector<QualifiedName> names, s360::Word code_if_refused,
                   std::function<void(const QualifiedName&)> action);

} // namespace glasshouse::tso::datasets
