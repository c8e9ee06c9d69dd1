#include "engine/tso/datasets/common.hpp"

#include "engine/tso/allocation/catalog_names.hpp"

#include <algorithm>

namespace glasshouse::tso::datasets {

Operand quantity(const std::string& keyword, const std::string& what, std::uint32_t most) {
    std::string name = keyword;
    std::ranges::transform(name, name.begin(), [](char letter) { return static_cast<char>(letter - 'A' + 'a'); });
    return operand::keyword(keyword, {operand::number(name, what).prompt(what).between(0, most)});
}

Operand disposition_choice() {
    return operand::choice("disposition",
                           {"KEEP", "DELETE", Name("CATALOG").alias("CATLG"), Name("UNCATALOG").alias("UNCATLG")});
}

os::jcl::Disposition disposition_in(const Operands& operands) {
    using enum os::jcl::Disposition;
    static const std::map<std::string, os::jcl::Disposition> by_name{
        {"", unstated}, {"KEEP", keep}, {"DELETE", scratch}, {"CATALOG", catalog}, {"UNCATALOG", uncatalog}};
    return by_name.at(operands.text("disposition"));
}

Name file_keyword(Operand value) {
    return Name("FILE", {std::move(value)}).alias("F").alias("DDNAME");
}

Name data_set_keyword(Operand value) {
    return Name("DATASET", {std::move(value)}).alias("DSNAME").alias("DS");
}

std::vector<QualifiedName> names_matching(const Caller& caller, const Item& typed) {
    const QualifiedName name = qualified(caller, typed);
    std::vector<QualifiedName> names;
    if (name.data_set.find('*') != std::string::npos) {
        for (const dataset::CatalogEntry& entry : entries_matching(caller.job().catalog, name.data_set)) {
            names.push_back({entry.name, name.member});
        }
    }
    return names.empty() ? std::vector{name} : names;
}

void put_lines(const Caller& caller, std::vector<std::string> lines, Caller::Then next) {
    constexpr std::size_t lines_in_a_turn = 10;
    caller.repeat(
        [caller, lines = std::make_shared<std::vector<std::string>>(std::move(lines)),
         done = std::size_t{0}]() mutable {
            for (const std::size_t end = std::min(lines->size(), done + lines_in_a_turn); done < end; ++done) {
                caller.put((*lines)[done]);
            }
            return done < lines->size();
        },
        std::move(next));
}

void try_to(const Caller& caller, const std::function<void()>& action, s360::Word code_if_refused) {
    if (const auto refusal = refusal_of(action)) {
        caller.say(*refusal);
        caller.set_return_code(code_if_refused);
    }
}

void for_each_name(const Caller& caller, std::vector<QualifiedName> names, s360::Word code_if_refused,
                   std::function<void(const QualifiedName&)> action) {
    caller.repeat([caller, code_if_refused, names = std::move(names), action = std::move(action),
                   done = std::size_t{0}]() mutable {
        if (done < names.size()) {
            try_to(
                caller, [&] { action(names[done]); }, code_if_refused);
        }
        return ++done < names.size();
    });
}

} // namespace glasshouse::tso::datasets
