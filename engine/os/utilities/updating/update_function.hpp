#pragma once

#include "engine/os/utilities/updating/master_update.hpp"

namespace glasshouse::os {

/// One of IEBUPDTE's function statements: ADD, REPL, CHANGE or REPRO.
struct UpdateFunction {
    std::string operation;
    std::string old_name; ///< empty for a sequential data set
    std::string new_name;
    bool list_all = false;
    MasterUpdate::Options options;
    Bytes status_index; ///< SSI
    std::optional<Byte> level;
    std::optional<bool> by_ibm;

    /// Throws jcl::JclError.
    explicit UpdateFunction(const ControlStatement& statement);

    static bool is_function(std::string_view operation);
    bool reads_old_master() const { return operation == "CHANGE" || operation == "REPRO"; }
    bool in_place() const { return options.kind == MasterUpdate::Kind::in_place; }
    /// The user data of the new member's directory entry.
    Bytes user_data(Bytes old) const;
};

} // namespace glasshouse::os
