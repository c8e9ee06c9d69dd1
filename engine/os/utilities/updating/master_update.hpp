#pragma once

#include "engine/core/bytes.hpp"
#include "engine/os/utilities/control_statement.hpp"

#include <functional>

namespace glasshouse::os {

/// Where records have their sequence numbers. Columns count from 0.
struct SequenceField {
    std::size_t column = 72;
    std::size_t length = 8;
};

/// Makes IEBUPDTE's new master from an old one, which may be empty, and the detail and data statements of one
/// function. Calls throw UtilityFault or jcl::JclError.
class MasterUpdate {
public:
    enum class Kind { fresh, change, in_place };

    struct Options {
        Kind kind = Kind::fresh;
        SequenceField old_field{};
        SequenceField new_field{};
        std::size_t first_column = 0; ///< of a data statement, that replaces the old record's
    };

    struct Line {
        std::string record;
        std::string_view remark{}; ///< what was done to it
        bool kept = true;
        std::optional<unsigned> number{}; ///< given by an insertion
        unsigned increment = 0;
    };

    MasterUpdate(std::vector<std::string> old_master, const Options& options)
        : old_(std::move(old_master)), options_(options) {}

    void add_data(const std::string& card);
    void number(const ControlOperands& operands);
    void remove(const ControlOperands& operands);
    /// The records in order, with those that were dropped in their places.
    std::vector<Line> finish();

private:
    struct Numbering {
        std::string first{};
        std::string last{};
        std::uint64_t next = 0;
        unsigned increment = 0;
    };

    std::string key_of(std::string_view record) const;
    std::string key_in(const ControlOperands& operands, std::string_view keyword) const;
    /// Copies old records up to this key, and says whether the next has it.
    bool advance_to(const std::string& key);
    void require_in_order(const std::string& key);
    void renumber();
    void set_number(Line& line, std::uint64_t number) const;

    std::vector<std::string> old_;
    Options options_;
    std::size_t next_old_ = 0;
    std::vector<Line> lines_;
    std::optional<std::string> last_key_;
    std::vector<Numbering> ranges_;
    std::optional<Numbering> all_;
    std::optional<Numbering> inserting_;
};

} // namespace glasshouse::os
