#include "engine/os/services/services.hpp"

#include <algorithm>

namespace glasshouse::os::services {

namespace {

using dataset::Member;
using dataset::StowResult;

struct FoundMember {
    Member entry;
    std::size_t library = 0;
};

std::optional<FoundMember> search(const std::vector<dataset::Library>& libraries, const std::string& name) {
    for (std::size_t index = 0; index < libraries.size(); ++index) {
        if (auto entry = libraries[index].find(name)) {
            return FoundMember{std::move(*entry), index};
        }
    }
    return std::nullopt;
}

/// After the name: TTR, the library's place in the concatenation, which kind of library, the C byte, and user data.
Bytes list_entry(const FoundMember& found, Byte kind_of_library) {
    Bytes bytes(6);
    store24(bytes, 0, found.entry.start.value());
    bytes[3] = static_cast<Byte>(found.library);
    bytes[4] = kind_of_library;
    bytes[5] = static_cast<Byte>((found.entry.alias ? 0x80U : 0U) | found.entry.user_ttrs << 5U |
                                 found.entry.user_data.size() / 2);
    append(bytes, found.entry.user_data);
    return bytes;
}

void build_list(Execution& execution, const std::vector<dataset::Library>& libraries, bool system_libraries) {
    ProgramStorage& storage = execution.storage();
    const s360::Address list = execution.address_in(0);
    const std::size_t length = storage.halfword(list + 2);
    execution.reg(15) = length < 12 ? 8 : 0;
    for (std::size_t index = 0; length >= 12 && index < storage.halfword(list); ++index) {
        const s360::Address entry = list + 4 + index * length;
        if (const auto found = search(libraries, storage.text(entry, 8))) {
            const Byte which = found->library + 1 == libraries.size() ? 1 : 2;
            const Bytes bytes = list_entry(*found, system_libraries ? which : 0);
            storage.store(entry + 8, ByteView(bytes).first(std::min(bytes.size(), length - 8)));
        } else {
            storage.set_byte(entry + 10, 0);
            execution.reg(15) = 4;
        }
    }
}

Member entry_to_stow(const ProgramStorage& storage, s360::Address list) {
    const Byte flags = storage.byte(list + 11);
    const ByteView user_data = storage.fetch(list + 12, std::size_t{flags & 0x1FU} * 2);
    return {storage.text(list, 8),
            dataset::Ttr::from_value(storage.word(list + 8) >> 8U),
            {user_data.begin(), user_data.end()},
            (flags & 0x80U) != 0,
            flags >> 5U & 3U};
}

s360::Word change_name(dataset::Library& library, const std::string& old_name, const std::string& new_name) {
    auto entry = library.find(old_name);
    if (!entry || library.find(new_name)) {
        return entry ? 4 : 8;
    }
    const Member original =
        std::exchange(*entry, {new_name, entry->start, entry->user_data, entry->alias, entry->user_ttrs});
    library.remove(old_name);
    if (library.put_entry(*entry) != StowResult::stowed) {
        library.put_entry(original);
        return 12;
    }
    return 0;
}

s360::Word add_member(OpenFile& file, dataset::Library& library, ProgramStorage& storage, s360::Address list,
                      bool replace) {
    Member entry = entry_to_stow(storage, list);
    const auto old = library.find(entry.name);
    if (old && !replace) {
        return 4;
    }
    // An entry for data that is already there must point to a member, and not to whatever else is on the tracks.
    const bool entry_alone = entry.alias || !file.writes();
    if (entry_alone && std::ranges::count(library.list(), entry.start, &Member::start) == 0) {
        return 16;
    }
    if ((entry_alone ? library.put_entry(entry) : file.stream().stow(entry)) != StowResult::stowed) {
        return 12;
    }
    store24(storage.change(list + 8, 3), 0, library.find(entry.name)->start.value());
    return replace && !old ? 8 : 0;
}

} // namespace

void build_list_or_find(Execution& execution) {
    const SignedAddress dcb(execution.reg(1));
    if (dcb.address == s360::Address()) {
        build_list(execution, search_order(execution), true);
        return;
    }
    OpenFile& file = execution.open_files().file(dcb.address);
    const auto libraries = execution.step().libraries(file.dd_name());
    if (!dcb.negated) {
        build_list(execution, libraries, false);
        return;
    }
    const auto found = search(libraries, execution.storage().text(execution.address_in(0), 8));
    if (found) {
        file.point(found->library, found->entry.start);
    }
    execution.reg(15) = found ? 0 : 4;
}

void stow(Execution& execution) {
    ProgramStorage& storage = execution.storage();
    const SignedAddress list(execution.reg(0));
    const SignedAddress dcb(execution.reg(1));
    OpenFile* const file = execution.open_files().find(dcb.address);
    if (file == nullptr || file->mode() == OpenMode::input) {
        execution.reg(15) = 20;
        return;
    }
    if (file->stream().allocation().dd->kind == jcl::DdKind::dummy) {
        execution.reg(15) = 0;
        return;
    }
    dataset::Library library = library_to_change(execution.step().job(), file->stream().allocation());
    if (!list.negated) {
        execution.reg(15) = add_member(*file, library, storage, list.address, dcb.negated);
    } else if (dcb.negated) {
        execution.reg(15) = change_name(library, storage.text(list.address, 8), storage.text(list.address + 8, 8));
    } else {
        execution.reg(15) = library.remove(storage.text(list.address, 8)) ? 0 : 8;
    }
}

} // namespace glasshouse::os::services
