#include "engine/os/utilities/updating/master_update.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

constexpr unsigned largest_sequence = 99'999'999;

/// Keys compare as the machine's codes do, with blanks for leading zeros.
std::string collating(std::string_view field) {
    std::string key;
    for (const char c : field) {
        key += static_cast<char>(ebcdic::encode(c == ' ' ? '0' : c));
    }
    return key;
}

} // namespace

std::string MasterUpdate::key_of(std::string_view record) const {
    return collating(padded(record, 80).substr(options_.old_field.column, options_.old_field.length));
}

std::string MasterUpdate::key_in(const ControlOperands& operands, std::string_view keyword) const {
    const std::string& text = operands.get(keyword).text;
    const std::string wide = std::string(8, '0') + text;
    const std::size_t excess = wide.size() - options_.old_field.length;
    if (text.empty() || wide.find_first_not_of('0') < excess) {
        jcl::reject("IEF632I THE NUMBER DOES NOT FIT THE SEQUENCE FIELD", keyword);
    }
    return collating(wide.substr(excess));
}

bool MasterUpdate::advance_to(const std::string& key) {
    for (; next_old_ < old_.size() && key_of(old_[next_old_]) < key; ++next_old_) {
        lines_.push_back({std::move(old_[next_old_])});
    }
    return next_old_ < old_.size() && key_of(old_[next_old_]) == key;
}

void MasterUpdate::require_in_order(const std::string& key) {
    if (last_key_ && key <= *last_key_) {
        throw UtilityFault("IEB806I STATEMENT SEQUENCE ERROR");
    }
    last_key_ = key;
}

void MasterUpdate::add_data(const std::string& card) {
    if (options_.kind == Kind::fresh) {
        lines_.push_back({card});
        return;
    }
    if (inserting_) {
        lines_.push_back({card, "INSERTED", true, static_cast<unsigned>(inserting_->next % (largest_sequence + 1)),
                          inserting_->increment});
        inserting_->next += inserting_->increment;
        return;
    }
    if (trim(padded(card, 80).substr(options_.old_field.column, options_.old_field.length)).empty()) {
        throw UtilityFault("IEB806I STATEMENT SEQUENCE ERROR - A DATA STATEMENT HAS NO SEQUENCE NUMBER");
    }
    const std::string key = key_of(card);
    require_in_order(key);
    if (advance_to(key)) {
        const std::string& old = old_[next_old_++];
        lines_.push_back({old, "REPLACED", false});
        lines_.push_back(
            {padded(old, options_.first_column) + padded(card, 80).substr(options_.first_column), "REPLACEMENT"});
    } else if (options_.kind == Kind::in_place) {
        throw UtilityFault("IEB807I INVALID OPERATION - NO RECORD CAN BE INSERTED WITH UPDATE=INPLACE");
    } else {
        lines_.push_back({card, "INSERTED"});
    }
}

void MasterUpdate::number(const ControlOperands& operands) {
    inserting_.reset();
    Numbering numbering{.next = jcl::number_in(operands.get("NEW1"), "NEW1", 0, largest_sequence),
                        .increment = jcl::number_in(operands.get("INCR"), "INCR", 0, largest_sequence)};
    const bool insert = operands.choice("INSERT", {"YES", "NO"}) == "YES";
    if (options_.kind == Kind::fresh || (!insert && (!operands.has("SEQ1") || operands.get("SEQ1").text == "ALL"))) {
        all_ = numbering;
        return;
    }
    numbering.first = key_in(operands, "SEQ1");
    const bool just_passed = last_key_ == numbering.first;
    const bool found = !just_passed && advance_to(numbering.first);
    if (!insert) {
        numbering.last = key_in(operands, "SEQ2");
    }
    if (!(found || just_passed) || (!insert && numbering.last < numbering.first)) {
        throw UtilityFault("IEB811I NUMBER RANGE INVALID");
    }
    if (!insert) {
        ranges_.push_back(numbering);
        return;
    }
    if (options_.kind == Kind::in_place) {
        throw UtilityFault("IEB807I INVALID OPERATION - NO RECORD CAN BE INSERTED WITH UPDATE=INPLACE");
    }
    if (found) {
        lines_.push_back({std::move(old_[next_old_++])});
    }
    last_key_ = numbering.first;
    inserting_ = numbering;
}

void MasterUpdate::remove(const ControlOperands& operands) {
    inserting_.reset();
    if (options_.kind != Kind::change) {
        throw UtilityFault("IEB807I INVALID OPERATION - DELETE NEEDS A CHANGE THAT IS NOT IN PLACE");
    }
    const std::string first = key_in(operands, "SEQ1");
    const std::string last = operands.has("SEQ2") ? key_in(operands, "SEQ2") : first;
    require_in_order(first);
    bool ends_on_a_record = false;
    if (advance_to(first)) {
        for (; next_old_ < old_.size() && key_of(old_[next_old_]) <= last; ++next_old_) {
            ends_on_a_record = key_of(old_[next_old_]) == last;
            lines_.push_back({std::move(old_[next_old_]), "DELETED", false});
        }
    }
    if (!ends_on_a_record) {
        throw UtilityFault("IEB810I DELETE RANGE INVALID");
    }
}

std::vector<MasterUpdate::Line> MasterUpdate::finish() {
    for (; next_old_ < old_.size(); ++next_old_) {
        lines_.push_back({std::move(old_[next_old_])});
    }
    if (all_ || !ranges_.empty() || options_.kind == Kind::change) {
        renumber();
    }
    return std::move(lines_);
}

void MasterUpdate::set_number(Line& line, std::uint64_t number) const {
    const auto [column, length] = options_.new_field;
    line.record.resize(std::max(line.record.size(), column + length), ' ');
    line.record.replace(column, length, fmt::format("{:08}", number % (largest_sequence + 1)).substr(8 - length));
}

/// The records after an inserted block are pushed along for as long as they would be out of order.
void MasterUpdate::renumber() {
    auto range = ranges_.begin();
    std::optional<Numbering> pushing;
    for (Line& line : lines_) {
        if (!line.kept) {
            continue;
        }
        const std::string key = line.number ? "" : key_of(line.record);
        range = std::find_if(range, ranges_.end(), [&key](const Numbering& each) { return key <= each.last; });
        if (all_) {
            set_number(line, std::exchange(all_->next, all_->next + all_->increment));
        } else if (line.number) {
            set_number(line, *line.number);
            pushing = {.last = key_of(line.record), .next = *line.number + line.increment, .increment = line.increment};
        } else if (range != ranges_.end() && key >= range->first) {
            set_number(line, std::exchange(range->next, range->next + range->increment));
            pushing.reset();
        } else if (pushing && key <= pushing->last) {
            set_number(line, std::exchange(pushing->next, pushing->next + pushing->increment));
            pushing->last = key_of(line.record);
        } else {
            pushing.reset();
        }
    }
}

} // namespace glasshouse::os
