// The addresses of elements, the index registers that keep them, and argument lists.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/generation/evaluator.hpp"

#include <algorithm>

namespace glasshouse::language::fortran {

namespace {

constexpr Byte last_argument = 0x80;
/// Leaves room for the second half of a complex value.
constexpr std::int32_t largest_displacement = 4095 - 8;

} // namespace

void Evaluator::forget() {
    for (KeptIndex& index : indexes_) {
        index.terms.clear();
        index.last_use = 0;
    }
}

void Evaluator::note_store(const Symbol& symbol) {
    for (KeptIndex& index : indexes_) {
        if (std::ranges::any_of(index.terms, [&](const Term& term) {
                return term.variable == &symbol || term.variable->equivalenced || symbol.equivalenced;
            })) {
            index = {};
        }
    }
}

void Evaluator::load_term(Byte into, const Term& term) {
    code_.storage(Verb::load, term.variable->type, into, term.variable->address);
    if (term.stride != nullptr) {
        multiply(into, {DataType::integer4, {}, term.stride->address});
    }
    scale(into, term.factor);
}

Byte Evaluator::index_for(const std::vector<Term>& terms, std::int32_t constant) {
    auto* kept = std::ranges::find_if(
        indexes_, [&](const KeptIndex& index) { return index.terms == terms && index.constant == constant; });
    const bool known = kept != indexes_.end();
    kept = known ? kept : std::ranges::min_element(indexes_, {}, &KeptIndex::last_use);
    kept->last_use = ++index_uses_;
    const auto number = static_cast<Byte>(reg::first_index + (kept - indexes_.data()));
    if (known) {
        return number;
    }
    kept->terms = terms;
    kept->constant = constant;
    load_term(number, terms.front());
    for (const Term& term : std::span(terms).subspan(1)) {
        if (term.factor == 1 && term.stride == nullptr) {
            code_.storage(Verb::add, term.variable->type, number, term.variable->address);
        } else {
            load_term(1, term);
            code_.registers(Op::ar, number, 1);
        }
    }
    if (constant != 0) {
        code_.storage(Op::a, number, code_.word(constant));
    }
    return number;
}

Address Evaluator::address_of(const Node& place) {
    const bool indirect = place.symbol->is_indirect();
    const std::int32_t beyond = indirect && (place.value < 0 || place.value > largest_displacement) ? place.value : 0;
    Address address = (indirect ? Address{} : place.symbol->address) + (place.value - beyond);
    if (!place.operands.empty()) {
        address.index = load(place.operands.front());
        if (!place.terms.empty()) {
            code_.registers(Op::ar, address.index, index_for(place.terms, beyond));
        }
    } else if (!place.terms.empty()) {
        address.index = index_for(place.terms, beyond);
    }
    return address;
}

void Evaluator::load_address(Byte into, const Node& place) {
    const Address address = address_of(place);
    code_.storage(Op::la, into, address);
    release(DataType::integer4, address.index);
}

void Evaluator::pass_arguments(const std::vector<Node>& arguments) {
    if (arguments.empty()) {
        code_.load_number(reg::arguments, 0);
        return;
    }
    const Address list = code_.reserve(Area::lists, 4 * std::ssize(arguments), 4);
    Address word = list;
    for (const Node& argument : arguments) {
        const Byte flags = &argument == &arguments.back() ? last_argument : 0;
        if (argument.kind == Node::Kind::literal) {
            // Blanks fill it out, so that a variable of any length can receive it.
            const std::string text = padded(argument.text, (argument.text.size() + 7) / 8 * 8);
            code_.set_address(word, code_.add_data(ebcdic::encode(text), 8), flags);
        } else if (argument.kind == Node::Kind::constant) {
            // A copy, so that a subprogram that changes it spoils nothing else.
            code_.set_address(word, code_.add_data(constant_bytes(argument), size_of(part_of(argument.type))), flags);
        } else if (argument.kind == Node::Kind::procedure) {
            code_.set_address(word, argument.symbol->address, flags);
        } else if (argument.kind != Node::Kind::place || is_static(argument)) {
            code_.set_address(word, in_storage(argument), flags);
        } else {
            load_address(reg::arguments, argument);
            code_.storage(Op::st, reg::arguments, word);
            if (flags != 0) {
                code_.immediate(Op::mvi, word, flags);
            }
        }
        word = word + 4;
    }
    code_.storage(Op::la, reg::arguments, list);
}

void Evaluator::call_statement_function(const Node& node) {
    // An argument waits in a temporary while a later one might call the same function.
    std::vector<Address> waiting;
    for (auto argument = node.operands.begin();
         std::any_of(argument + 1, node.operands.end(), [](const Node& later) { return later.calls; }); ++argument) {
        waiting.push_back(in_storage(*argument));
    }
    // The last one that might is the first to be stored.
    const std::vector<Symbol*>& dummies = node.symbol->members;
    for (std::size_t index = waiting.size(); index < dummies.size(); ++index) {
        put(dummies[index]->type, load(node.operands[index]), dummies[index]->address);
    }
    for (std::size_t index = 0; index < waiting.size(); ++index) {
        put(dummies[index]->type, fetch({node.operands[index].type, {}, waiting[index]}), dummies[index]->address);
    }
    code_.storage(Op::bal, reg::arguments, node.symbol->address);
}

void Evaluator::call(const Node& node) {
    if (node.kind == Node::Kind::local_call) {
        call_statement_function(node);
    } else {
        pass_arguments(node.operands);
        code_.storage(Op::l, reg::entry,
                      node.symbol != nullptr ? node.symbol->address
                                             : code_.address_of(code_.outside(node.text, false)));
        code_.registers(Op::balr, reg::link, reg::entry);
        if (identify_) {
            const std::uint32_t number = code_.statement();
            code_.storage(Op::bc, 0, Address::at(number >> 12U & 0xFU, static_cast<std::int32_t>(number & 0xFFFU)));
        }
    }
    forget();
}

Byte Evaluator::take_result(DataType type) {
    if (is_complex(type)) {
        return 0;
    }
    const Byte number = allocate(type);
    if (!is_real(type)) {
        code_.registers(Op::lr, number, reg::result);
    }
    return number;
}

} // namespace glasshouse::language::fortran
