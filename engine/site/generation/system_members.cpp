#include "engine/site/generation/system_members.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/records/blocker.hpp"
#include "engine/os/fortran/library.hpp"
#include "engine/os/linkage/linkage_editor.hpp"

namespace glasshouse::site {

namespace {

/// Two blocks to a 2314 track.
constexpr dataset::Attributes card_library{dataset::Organization::partitioned, dataset::format_fb, 80, 3360};
constexpr dataset::Attributes load_library{dataset::Organization::partitioned, dataset::format_u, 0, 7294};
constexpr dataset::Attributes user_library{dataset::Organization::partitioned, dataset::format_u, 0, 256};

SuppliedMember card_member(std::string_view name, std::string_view utf8) {
    const std::string text = from_utf8(utf8.substr(0, utf8.size() - (utf8.ends_with('\n') ? 1 : 0))).value();
    std::vector<Bytes> cards;
    for (const std::string_view line : split(text, '\n')) {
        cards.push_back(ebcdic::encode(line));
    }
    return {{{std::string(name), {}, {}}}, dataset::block_records(card_library, cards)};
}

/// Its members are the files resources/system/NAME/MEMBER.ext.
SuppliedLibrary library_of_cards(const std::string& name, const dataset::Space& space) {
    SuppliedLibrary library{name, card_library, space};
    const std::string folder = "system/" + name + '/';
    for (const Resource& file : all_resources()) {
        if (file.name.starts_with(folder)) {
            library.members.push_back(card_member(split(file.name.substr(folder.size()), '.').front(), file.contents));
        }
    }
    return library;
}

/// The load modules of SYS1.FORTLIB.
std::vector<SuppliedMember> fortran_library_modules() {
    std::vector<SuppliedMember> members;
    for (const language::object::Module& module : os::fortran::library_modules()) {
        language::linkage::Linker linker;
        linker.add(module);
        std::vector<std::string> names;
        for (const language::object::Symbol& symbol : module.symbols) {
            if (symbol.kind <= language::object::SymbolKind::label) {
                names.push_back(symbol.name);
            }
        }
        os::LoadMember member = os::make_load_member(linker.finish(), {}, names.at(0), std::span(names).subspan(1),
                                                     std::size_t{load_library.block_size} / 8 * 8);
        members.push_back({std::move(member.entries), std::move(member.blocks)});
    }
    return members;
}

} // namespace

// The largest active area leaves 240 tracks of the system pack, and the primary quantities must fit in those.
const std::vector<SuppliedLibrary>& supplied_libraries() {
    static const std::vector<SuppliedLibrary> libraries{
        library_of_cards("SYS1.PROCLIB", {15, 20, 33}),
        library_of_cards("SYS1.MACLIB", {90, 40, 50}),
        {"SYS1.LINKLIB", load_library, {30, 60, 67}},
        {"SYS1.CMDLIB", load_library, {20, 30, 50}},
        library_of_cards("SYS1.HELP", {15, 20, 20}),
        {"SYS1.UADS", user_library, {3, 10, 50}},
        {"SYS1.BRODCAST", user_library, {3, 20, 50}},
        {"SYS1.FORTLIB", load_library, {30, 20, 84}, fortran_library_modules()}};
    return libraries;
}

} // namespace glasshouse::site
