#include "engine/core/ebcdic.hpp"
#include "engine/language/linkage/load_module.hpp"
#include "engine/language/object/deck_reader.hpp"

#include <algorithm>

namespace glasshouse::language::linkage {

namespace {

// A record's first byte.
constexpr Byte text_follows = 0x01;
constexpr Byte has_relocations = 0x02;
constexpr Byte end_of_module = 0x0C;
constexpr Byte dictionary_record = 0x20;

constexpr Byte label_reference = 0x03;
constexpr Byte null_entry = 0x07;
constexpr Byte unresolved_flag = 0x80;
constexpr std::size_t most_record_data = 240;
constexpr std::size_t header_size = 16;
constexpr std::size_t basic_data_size = 21;

void store_dictionary(const LoadModule& module, std::vector<Bytes>& blocks) {
    constexpr std::size_t entries_a_record = most_record_data / 16;
    for (std::size_t index = 0; index < module.symbols.size(); ++index) {
        if (index % entries_a_record == 0) {
            blocks.emplace_back(8).front() = dictionary_record;
            store16(blocks.back(), 4, index + 1);
        }
        const object::Symbol& symbol = module.symbols[index];
        const bool label = symbol.kind == object::SymbolKind::label;
        Bytes entry(16);
        ebcdic::store(entry, 0, 8, symbol.name);
        entry[8] = label ? label_reference : static_cast<Byte>(symbol.kind);
        store24(entry, 9, symbol.address);
        entry[12] = symbol.kind == object::SymbolKind::pseudo_register ? symbol.alignment : 1;
        store24(entry, 13, label ? static_cast<std::size_t>(symbol.id) : symbol.length);
        append(blocks.back(), entry);
        store16(blocks.back(), 6, blocks.back().size() - 8);
    }
}

/// It gives the channel command that reads the text, and how much of that belongs to each section.
Bytes control_record(const LoadModule& module, std::size_t address, std::size_t length) {
    Bytes record(header_size);
    record[0] = text_follows;
    record[8] = 0x06;
    store24(record, 9, address);
    record[12] = 0x40;
    store16(record, 14, length);
    for (std::size_t index = 0; index < module.symbols.size(); ++index) {
        const object::Symbol& section = module.symbols[index];
        const std::size_t from = std::max<std::size_t>(address, section.address);
        const auto to = std::min<std::size_t>(address + length, (section.address + section.length + 7) & ~7U);
        if ((section.kind == object::SymbolKind::section || section.kind == object::SymbolKind::private_code) &&
            from < to && record.size() < header_size + most_record_data) {
            record.resize(record.size() + 4);
            store16(record, record.size() - 4, index + 1);
            store16(record, record.size() - 2, to - from);
        }
    }
    store16(record, 4, record.size() - header_size);
    return record;
}

void store_relocations(const LoadModule& module, std::span<const object::Relocation> items,
                       std::vector<Bytes>& blocks) {
    constexpr std::size_t items_a_record = most_record_data / 8;
    for (std::size_t index = 0; index < items.size(); ++index) {
        if (index % items_a_record == 0) {
            blocks.emplace_back(header_size).front() = has_relocations;
        }
        const object::Relocation& item = items[index];
        const bool unresolved = item.kind <= object::ConstantKind::branch && !module.moves(item);
        Bytes entry(8);
        store16(entry, 0, static_cast<std::size_t>(item.target));
        store16(entry, 2, static_cast<std::size_t>(item.section));
        entry[4] = object::relocation_flags(item) | (unresolved ? unresolved_flag : 0);
        store24(entry, 5, item.address);
        append(blocks.back(), entry);
        store16(blocks.back(), 6, blocks.back().size() - header_size);
    }
}

Bytes directory_bytes(const LoadModule& module, const DirectoryData& data) {
    const auto bit = [](bool on, unsigned value) { return on ? value : 0U; };
    const ModuleAttributes& is = data.attributes;
    const std::uint32_t first_text = module.text.empty() ? 0 : module.text.front().address;
    Bytes bytes(basic_data_size);
    store16(bytes, 8,
            bit(is.reenterable, 0x8000) | bit(is.reusable, 0x4000) | bit(is.only_loadable, 0x0800) |
                bit(is.executable, 0x0200) | 0x0082U | bit(first_text == 0, 0x0040) | bit(data.entry == 0, 0x0020) |
                bit(module.relocations.empty(), 0x0010) | bit(is.refreshable, 0x0001));
    store24(bytes, 10, module.length);
    store24(bytes, 15, data.entry);
    store24(bytes, 18, first_text);
    return bytes;
}

bool fetch_dictionary(ByteView record, LoadModule& module) {
    if (record.size() < 8 || load16(record, 6) > record.size() - 8 || load16(record, 4) != module.symbols.size() + 1) {
        return false;
    }
    for (ByteView data = record.subspan(8, load16(record, 6)); data.size() >= 16; data = data.subspan(16)) {
        const Byte type = data[8] & 0x0FU;
        object::Symbol& symbol = module.symbols.emplace_back(
            object::Symbol{ebcdic::load(data, 0, 8), object::SymbolKind{type},
                           static_cast<object::EsdId>(module.symbols.size() + 1), load24(data, 9), load24(data, 13)});
        if (type == label_reference) {
            symbol = {symbol.name, object::SymbolKind::label, object::EsdId{load16(data, 14)}, symbol.address};
        } else if (symbol.kind == object::SymbolKind::pseudo_register) {
            symbol.alignment = data[12] & 7U;
        } else if (type == null_entry) {
            symbol = {{}, object::SymbolKind::weak_external, symbol.id};
        } else if (symbol.kind == object::SymbolKind::external || symbol.kind == object::SymbolKind::weak_external) {
            symbol.address = symbol.length = 0;
        }
    }
    return true;
}

bool within_length(const LoadModule& module) {
    return std::ranges::all_of(module.text,
                               [&](const auto& run) { return run.address + run.bytes.size() <= module.length; }) &&
           std::ranges::all_of(module.relocations,
                               [&](const auto& item) { return item.address + item.length <= module.length; });
}

} // namespace

std::optional<DirectoryData> DirectoryData::read(ByteView user_data) {
    if (user_data.size() < basic_data_size) {
        return std::nullopt;
    }
    const auto has = [bits = load16(user_data, 8)](unsigned bit) { return (bits & bit) != 0; };
    return DirectoryData{{has(0x0200), has(0x8000), has(0x4000), has(0x0001), has(0x0800)},
                         load24(user_data, 10),
                         load24(user_data, 15)};
}

Bytes StoredModule::alias_data(std::string_view member, std::uint32_t entry) const {
    Bytes bytes = user_data;
    bytes.resize(basic_data_size + 11);
    store24(bytes, basic_data_size, load24(bytes, 15));
    ebcdic::store(bytes, basic_data_size + 3, 8, member);
    store24(bytes, 15, entry);
    bytes[9] = (bytes[9] & 0xDFU) | (entry == 0 ? 0x20 : 0);
    return bytes;
}

StoredModule store(const LoadModule& module, const DirectoryData& data, std::size_t longest_block) {
    StoredModule stored{{}, directory_bytes(module, data)};
    std::vector<Bytes>& blocks = stored.blocks;
    store_dictionary(module, blocks);
    std::span<const object::Relocation> relocations = module.relocations;
    std::optional<std::size_t> last_header;
    for (const object::Text& run : module.text) {
        for (std::size_t done = 0; done < run.bytes.size(); done += longest_block) {
            const ByteView some = ByteView(run.bytes).subspan(done, std::min(longest_block, run.bytes.size() - done));
            if (!last_header) {
                store24(stored.user_data, 0, blocks.size() + 1);
                store16(stored.user_data, 13, some.size());
            }
            last_header = blocks.size();
            blocks.push_back(control_record(module, run.address + done, some.size()));
            blocks.emplace_back(some.begin(), some.end());

            const std::size_t end = run.address + done + some.size();
            const auto later =
                std::ranges::find_if(relocations, [end](const auto& r) { return r.address + r.length > end; });
            store_relocations(module, {relocations.begin(), later}, blocks);
            last_header = later == relocations.begin() ? last_header : blocks.size() - 1;
            relocations = {later, relocations.end()};
        }
    }
    if (last_header) {
        blocks[*last_header][0] |= end_of_module;
    }
    return stored;
}

std::optional<LoadModule> fetch(std::span<const Bytes> blocks, std::uint32_t length) {
    LoadModule module;
    module.length = length;
    for (auto block = blocks.begin(); block != blocks.end(); ++block) {
        const ByteView record = *block;
        if (record.empty() || (record[0] == dictionary_record && !fetch_dictionary(record, module))) {
            return std::nullopt;
        }
        if (record[0] > 0x0F) {
            continue;
        }
        if (record.size() < header_size || load16(record, 6) > record.size() - header_size ||
            ((record[0] & has_relocations) != 0 &&
             !object::read_relocations(record.subspan(header_size, load16(record, 6)), module.relocations))) {
            return std::nullopt;
        }
        if ((record[0] & text_follows) != 0) {
            if (++block == blocks.end()) {
                return std::nullopt;
            }
            module.text.push_back({{}, load24(record, 9), *block});
        }
    }
    return !module.text.empty() && within_length(module) ? std::optional(std::move(module)) : std::nullopt;
}

} // namespace glasshouse::language::linkage
