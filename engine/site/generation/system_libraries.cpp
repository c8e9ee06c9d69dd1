#include "engine/site/generation/system_libraries.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/catalog.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "engine/os/supervisor/resident_stub.hpp"
#include "engine/os/supervisor/system_pack.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>
#include <sodium.h>

namespace glasshouse::site {

namespace {

constexpr std::string_view list_heading = "SUPPLIED 1";

/// SipHash with a key of zeros, chained from one piece to the next.
class Digest {
public:
    void add(ByteView bytes) {
        std::array<Byte, crypto_shorthash_siphash24_KEYBYTES> key{};
        std::ranges::copy(value_, key.begin());
        crypto_shorthash_siphash24(value_.data(), bytes.data(), bytes.size(), key.data());
    }

    std::string text() const { return fmt::format("{:08X}{:08X}", load32(value_, 0), load32(value_, 4)); }

private:
    std::array<Byte, crypto_shorthash_siphash24_BYTES> value_{};
};

std::string digest_of(std::span<const Bytes> blocks) {
    Bytes whole;
    for (const Bytes& block : blocks) {
        append(whole, block);
    }
    Digest digest;
    digest.add(whole);
    return digest.text();
}

std::string release_digest(const std::vector<SuppliedLibrary>& libraries) {
    Digest digest;
    for (const SuppliedLibrary& library : libraries) {
        digest.add(ebcdic::encode(library.name));
        for (const SuppliedMember& member : library.members) {
            for (const dataset::Member& entry : member.entries) {
                digest.add(ebcdic::encode(entry.name));
                digest.add(entry.user_data);
            }
            std::ranges::for_each(member.blocks, [&digest](const Bytes& block) { digest.add(block); });
        }
    }
    return digest.text();
}

/// The digest of each member as we wrote it, by its name.
using MemberDigests = std::map<std::string, std::string>;

/// SYS1.SUPPLIED; see docs/formats.md.
struct SuppliedList {
    std::string release;
    std::map<std::string, MemberDigests> libraries;

    static SuppliedList read(dataset::Volume& system) {
        SuppliedList list;
        if (system.find(supplied_list_name) == nullptr) {
            return list;
        }
        for (const Bytes& record : dataset::RecordReader(system, supplied_list_name).read_all()) {
            const std::string card = ebcdic::decode(record);
            const auto words = split(trim_right(card), ' ');
            if (words.size() >= 3 && card.starts_with(list_heading)) {
                list.release = words[2];
            } else if (words.size() >= 3) {
                list.libraries[std::string(words[0])][std::string(words[1])] = words[2];
            }
        }
        return list;
    }

    void write(dataset::Volume& system) const {
        dataset::RecordWriter writer(system, supplied_list_name);
        writer.put(ebcdic::encode(fmt::format("{} {}", list_heading, release)));
        for (const auto& [library, members] : libraries) {
            for (const auto& [member, digest] : members) {
                writer.put(ebcdic::encode(fmt::format("{} {} {}", library, member, digest)));
            }
        }
        writer.flush();
    }
};

/// Brings one library's members up to date.
class LibraryUpgrade {
public:
    LibraryUpgrade(dataset::Volume& system, const SuppliedLibrary& supplied, MemberDigests& recorded)
        : library_(system, supplied.name), supplied_(supplied), recorded_(recorded) {}

    void run() {
        std::set<std::string> names;
        for (const SuppliedMember& member : supplied_.members) {
            install(member);
            names.insert(member.entries.front().name);
        }
        for (const auto& [name, digest] : MemberDigests(recorded_)) {
            if (!names.contains(name)) {
                withdraw(name, digest);
            }
        }
    }

private:
    std::string present_digest(const dataset::Member& entry) const {
        std::vector<Bytes> blocks;
        for (dataset::MemberBlock& block : library_.read_blocks(entry)) {
            blocks.push_back(std::move(block.data));
        }
        return digest_of(blocks);
    }

    void install(const SuppliedMember& member) {
        const std::string& name = member.entries.front().name;
        const std::string wanted = digest_of(member.blocks);
        const auto present = library_.find(name);
        const std::string found = present ? present_digest(*present) : "";
        const bool ours = found == (recorded_.contains(name) ? recorded_.at(name) : "") || found == wanted;
        if (!ours) {
            return;
        }
        const bool has_plain_entry = member.entries.size() == 1 && member.entries.front().user_data.empty();
        if (found != wanted || !has_plain_entry) {
            std::vector<dataset::Member> entries = member.entries;
            std::erase_if(entries, [&](const dataset::Member& entry) {
                const auto other = library_.find(entry.name);
                return other && (!present || other->start != present->start);
            });
            stow(entries, member.blocks);
        }
        recorded_[name] = wanted;
    }

    void stow(const std::vector<dataset::Member>& entries, std::span<const Bytes> blocks) {
        auto result = library_.stow(entries, blocks);
        if (result == dataset::StowResult::no_space) {
            library_.condense();
            result = library_.stow(entries, blocks);
        }
        if (result != dataset::StowResult::stowed) {
            throw Error(fmt::format("it has no room for {}", entries.front().name));
        }
    }

    void withdraw(const std::string& name, const std::string& digest) {
        if (const auto present = library_.find(name); present && present_digest(*present) == digest) {
            for (const dataset::Member& entry : library_.list()) {
                if (entry.start == present->start) {
                    library_.remove(entry.name);
                }
            }
        }
        recorded_.erase(name);
    }

    dataset::Library library_;
    const SuppliedLibrary& supplied_;
    MemberDigests& recorded_;
};

void allocate_or_throw(dataset::Volume& system, std::string_view name, const dataset::Attributes& attributes,
                       const dataset::Space& space, OrdinalDate today) {
    if (system.allocate(name, attributes, space, today) != dataset::AllocateResult::allocated) {
        throw Error(fmt::format("{} has no room for {}", to_utf8(system.serial()), name));
    }
}

void install_library(dataset::Volume& system, const SuppliedLibrary& library, MemberDigests& recorded,
                     OrdinalDate today) {
    if (system.find(library.name) == nullptr) {
        allocate_or_throw(system, library.name, library.attributes, library.space, today);
        recorded.clear();
    }
    const dataset::Attributes& label = system.get(library.name).attributes;
    if (label.format.kind != library.attributes.format.kind ||
        label.record_length != library.attributes.record_length) {
        throw Error("its record format is not the system's");
    }
    if (label.block_size < library.attributes.block_size) {
        dataset::Attributes wider = library.attributes;
        wider.organization = label.organization;
        system.set_attributes(library.name, wider);
    }
    dataset::Catalog(system).add(library.name, system);
    LibraryUpgrade(system, library, recorded).run();
}

/// A user may have a library of that name on another pack.
bool cataloged_elsewhere(dataset::Volume& system, const SuppliedLibrary& library) {
    return dataset::Catalog(system).locate(library.name).value_or(system.serial()) != system.serial();
}

} // namespace

std::vector<std::string> install_system_libraries(dataset::Volume& system, OrdinalDate today,
                                                  const std::vector<SuppliedLibrary>& libraries) {
    SuppliedList list = SuppliedList::read(system);
    const std::string release = release_digest(libraries);
    if (list.release == release && std::ranges::all_of(libraries, [&](const SuppliedLibrary& library) {
            return system.find(library.name) != nullptr || cataloged_elsewhere(system, library);
        })) {
        return {};
    }
    if (system.find(supplied_list_name) == nullptr) {
        allocate_or_throw(system, supplied_list_name, {dataset::Organization::sequential, dataset::format_fb, 80, 3360},
                          {10, 5}, today);
    }
    std::vector<std::string> faults;
    for (const SuppliedLibrary& library : libraries) {
        try {
            if (!cataloged_elsewhere(system, library)) {
                install_library(system, library, list.libraries[library.name], today);
            }
        } catch (const Error& fault) {
            faults.push_back(fmt::format("{} could not be brought up to date: {}", library.name, fault.what()));
        }
    }
    list.release = faults.empty() ? release : "UNFINISHED";
    list.write(system);
    return faults;
}

std::vector<std::string> upgrade_system_pack(media::Pack& pack, OrdinalDate today) {
    dataset::PackTracks tracks(pack);
    bool ours = false;
    try {
        ours = !pack.read_only() && dataset::read_label(tracks) && os::is_system_pack(tracks);
        if (!ours) {
            return {};
        }
        if (const dataset::IplRecords stub = os::stub::ipl_records(); dataset::read_ipl_records(tracks) != stub) {
            dataset::write_ipl_records(tracks, stub);
        }
        dataset::Volume system(tracks);
        return install_system_libraries(system, today);
    } catch (const Error& fault) {
        return ours ? std::vector{fmt::format("The system pack could not be brought up to date: {}", fault.what())}
                    : std::vector<std::string>{};
    }
}

} // namespace glasshouse::site
