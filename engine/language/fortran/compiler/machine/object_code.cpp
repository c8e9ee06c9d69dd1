#include "engine/language/fortran/compiler/machine/object_code.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

using object::EsdId;
using object::SymbolKind;

constexpr EsdId own_section{1};

class ModuleBuilder {
public:
    ModuleBuilder(const Code& code, const Layout& layout, bool has_section)
        : code_(code), layout_(layout), first_outside_(has_section ? 2 : 1),
          image_(has_section ? static_cast<std::size_t>(layout.arrays_start()) : 0) {}

    ObjectCode build(const std::vector<EntryName>& entries) {
        add_symbols(entries);
        if (!entries.empty()) {
            result_.module.text.push_back({own_section, 0, {}});
            add_instructions();
            add_addresses();
        }
        add_initial_bytes();
        if (!entries.empty()) {
            result_.module.text.front().bytes = std::move(image_);
        }
        std::ranges::stable_sort(result_.module.relocations, {}, &object::Relocation::target);
        return std::move(result_);
    }

private:
    EsdId id_of(Area area) const {
        return area < Area::first_outside ? own_section
                                          : static_cast<EsdId>(first_outside_ + Code::outside_index(area));
    }

    void add_symbols(const std::vector<EntryName>& entries) {
        auto& symbols = result_.module.symbols;
        for (const EntryName& entry : entries) {
            if (symbols.empty()) {
                symbols.push_back(
                    {entry.name, SymbolKind::section, own_section, 0, static_cast<std::uint32_t>(layout_.size())});
            } else {
                symbols.push_back({entry.name, SymbolKind::label, own_section,
                                   static_cast<std::uint32_t>(layout_.location(entry.label))});
            }
        }
        std::size_t id = first_outside_;
        for (const OutsideName& outside : code_.outside_names()) {
            const SymbolKind block = outside.initialized ? SymbolKind::section : SymbolKind::common;
            symbols.push_back({outside.name, outside.common ? block : SymbolKind::external, static_cast<EsdId>(id++), 0,
                               static_cast<std::uint32_t>(outside.length)});
        }
    }

    /// An address with flags has only three bytes.
    void relocate(std::size_t at, Address target, Byte flags) {
        store32(image_, at, static_cast<std::size_t>(layout_.location(target)));
        const bool routine =
            target.area >= Area::first_outside && !code_.outside_names()[Code::outside_index(target.area)].common;
        object::Relocation relocation{id_of(target.area), own_section, static_cast<std::uint32_t>(at), 4,
                                      routine ? object::ConstantKind::branch : object::ConstantKind::address};
        if (flags != 0) {
            image_[at] = flags;
            ++relocation.address;
            --relocation.length;
        }
        result_.module.relocations.push_back(relocation);
    }

    void put(std::initializer_list<int> halfwords, bool constant = false) {
        result_.pieces.push_back(
            {static_cast<std::uint32_t>(at_), statement_, static_cast<Byte>(2 * halfwords.size()), constant});
        for (const int halfword : halfwords) {
            store16(image_, at_, static_cast<std::size_t>(halfword));
            at_ += 2;
        }
    }

    void add_instruction(const Instruction& instruction, std::size_t index) {
        using enum Instruction::Form;
        statement_ = instruction.statement;
        const int head = instruction.first << 8 | instruction.second;
        if (instruction.form == registers || instruction.form == halfword) {
            put({head}, instruction.form == halfword);
        } else if (instruction.form == align && at_ % 4 != 0) {
            put({static_cast<int>(Op::bcr) << 8});
        } else if (instruction.form == address) {
            put({head | (instruction.address.offset >> 16 & 0xFF), instruction.address.offset}, true);
            if (instruction.address.area != Area::none) {
                relocate(at_ - 4, instruction.address, instruction.first);
            }
        } else if (instruction.form == storage || instruction.form == move_in || instruction.form == move_out) {
            const Layout::Operand operand = layout_.operand(index);
            if (operand.load_from) {
                put({static_cast<int>(Op::l) << 8 | reg::link << 4, reg::save_area << 12 | *operand.load_from});
            }
            const int place = operand.base << 12 | operand.displacement;
            if (instruction.form == storage) {
                put({head | instruction.address.index, place});
            } else if (instruction.form == move_in) {
                put({head, place, instruction.other << 12});
            } else {
                put({head, instruction.other << 12, place});
            }
        }
    }

    void add_instructions() {
        result_.pieces.reserve(code_.instructions().size());
        for (std::size_t index = 0; index < code_.instructions().size(); ++index) {
            add_instruction(code_.instructions()[index], index);
        }
    }

    void add_addresses() {
        auto at = static_cast<std::size_t>(layout_.save_area() + Layout::save_area_size);
        for (const Address& origin : layout_.page_table()) {
            relocate(at, origin, 0);
            at += 4;
        }
        for (const AddressConstant& constant : code_.address_constants()) {
            relocate(static_cast<std::size_t>(layout_.location(constant.place)), constant.target, constant.flags);
        }
    }

    void add_initial_bytes() {
        for (const InitialBytes& run : code_.initial_bytes()) {
            const std::int64_t at = layout_.location(run.place);
            if (run.place.area >= Area::first_outside || (!image_.empty() && run.place.area == Area::arrays)) {
                result_.module.text.push_back({id_of(run.place.area), static_cast<std::uint32_t>(at), run.bytes});
            } else if (!image_.empty()) {
                // A run that began among the scalars or the lists ends there.
                std::ranges::copy(run.bytes, image_.begin() + at);
            }
        }
    }

    const Code& code_;
    const Layout& layout_;
    std::size_t first_outside_;
    Bytes image_;
    std::size_t at_ = 0;
    std::uint32_t statement_ = 0;
    ObjectCode result_;
};

std::string_view mnemonic(Byte operation) {
    static constexpr std::array<std::string_view, 10> rows{",,,,,BALR,BCTR,BCR",
                                                           "LPR,LNR,LTR,LCR,,,,,LR,CR,AR,SR,MR,DR",
                                                           "LPDR,LNDR,LTDR,LCDR,,,,,LDR,CDR,ADR,SDR,MDR,DDR",
                                                           "LPER,LNER,LTER,LCER,,,,,LER,CER,AER,SER,MER,DER",
                                                           "STH,LA,STC,IC,,BAL,,BC,LH,CH,AH,SH,MH",
                                                           "ST,,,,,CL,,X,L,C,A,S,M,D",
                                                           "STD,,,,,,,,LD,CD,AD,SD,MD,DD,AW",
                                                           "STE,,,,,,,,LE,CE,AE,SE,ME,DE,AU",
                                                           ",,,,,,,,,SLL,,,,,SRDA",
                                                           "STM,,MVI,,,CLI,,,LM"};
    return split(rows.at(operation >> 4U), ',').at(operation & 0xFU);
}

} // namespace

ObjectCode make_object_code(const Code& code, const Layout& layout, const std::vector<EntryName>& entries) {
    return ModuleBuilder(code, layout, !entries.empty()).build(entries);
}

std::string disassemble(ByteView instruction) {
    const auto op = static_cast<Op>(instruction[0]);
    const int first = instruction[1] >> 4;
    const int second = instruction[1] & 0xF;
    if (instruction.size() == 2) {
        return fmt::format("{:<6}{},{}", mnemonic(instruction[0]), first, second);
    }
    const int base = instruction[2] >> 4;
    const int displacement = load16(instruction, 2) & 0xFFF;
    if (op == Op::mvc) {
        return fmt::format("MVC   {}({},{}),{}({})", displacement, instruction[1] + 1, base,
                           load16(instruction, 4) & 0xFFF, instruction[4] >> 4);
    }
    const std::string_view name = mnemonic(instruction[0]);
    if (op == Op::mvi || op == Op::cli) {
        return fmt::format("{:<6}{}({}),{}", name, displacement, base, instruction[1]);
    }
    if (op == Op::stm || op == Op::lm) {
        return fmt::format("{:<6}{},{},{}({})", name, first, second, displacement, base);
    }
    if (op == Op::sll || op == Op::srda) {
        return fmt::format("{:<6}{},{}", name, first, displacement);
    }
    return fmt::format("{:<6}{},{}({},{})", name, first, displacement, second, base);
}

} // namespace glasshouse::language::fortran
