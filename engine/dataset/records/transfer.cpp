#include "engine/dataset/records/transfer.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/library.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/dataset/shown_name.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

const DataSet& suitable(const Volume& volume, const QualifiedName& name) {
    const DataSet& data_set = volume.get(name.data_set);
    if ((data_set.attributes.organization == Organization::partitioned) == name.member.empty()) {
        throw Error(fmt::format("{} is {}", shown(name.data_set),
                                name.member.empty() ? "a library, so name a member" : "not a library"));
    }
    return data_set;
}

void allocate_for(Volume& volume, const QualifiedName& name, std::size_t cards, OrdinalDate today) {
    const bool library = !name.member.empty();
    const auto needed = static_cast<unsigned>(cards / 10 / volume.geometry().records_per_track(0, 800)) + 2;
    const Space space = library ? Space{needed + 29, 30, 20} : Space{needed, 10};
    const Attributes attributes{library ? Organization::partitioned : Organization::sequential, format_fb, 80, 800};
    if (volume.allocate(name.data_set, attributes, space, today) != AllocateResult::allocated) {
        throw Error(fmt::format("there is no room for {}", name.data_set));
    }
}

std::vector<Bytes> records_for(const DataSet& data_set, const media::Deck& deck) {
    const Attributes& attributes = data_set.attributes;
    // In a CRJE library, Xs in place of the line number ask EDIT to number the lines.
    const bool crje_library = data_set.name.starts_with("CRJE.LIB.") && attributes.record_length == 88;
    if (attributes.format.kind != RecordKind::fixed || attributes.organization == Organization::direct ||
        (attributes.record_length != 80 && !crje_library)) {
        throw Error(fmt::format("{} does not hold card images", shown(data_set.name)));
    }
    std::vector<Bytes> records;
    for (const media::Card& card : deck) {
        append(records.emplace_back(ebcdic::encode(crje_library ? "XXXXXXXX" : "")), card.ebcdic());
    }
    return records;
}

/// Finds the room first, so that the old records are not lost for want of it.
bool rewrite_sequential(Volume& volume, const DataSet& data_set, const std::vector<Bytes>& records) {
    Placement placement(volume.geometry());
    for (const Bytes& block : block_records(data_set.attributes, records)) {
        placement.place(0, block.size());
    }
    placement.place(0, 0);
    if (volume.grow(data_set.name, placement.tracks()) != GrowResult::grown) {
        return false;
    }
    RecordWriter writer(volume, data_set.name);
    for (const Bytes& record : records) {
        if (writer.put(record) != GrowResult::grown) {
            return false;
        }
    }
    writer.flush();
    return true;
}

} // namespace

QualifiedName parse_qualified_name(std::string_view given) {
    const auto name = QualifiedName::parse(to_upper(given));
    if (!name) {
        throw InputError(fmt::format("{}: expected DSNAME or DSNAME(MEMBER)", given));
    }
    return *name;
}

std::string_view organization_code(Organization organization) {
    static const std::map<Organization, std::string_view> codes{
        {Organization::sequential, "PS"}, {Organization::partitioned, "PO"}, {Organization::direct, "DA"}};
    return codes.contains(organization) ? codes.at(organization) : "--";
}

std::vector<std::string> list_contents(Volume& volume, std::string_view library) {
    std::vector<std::string> lines;
    if (!library.empty()) {
        for (const Member& member : Library(volume, to_upper(library)).list()) {
            lines.push_back(shown(member.name));
        }
        return lines;
    }
    for (const DataSet* each : volume.list()) {
        const Attributes& attributes = each->attributes;
        lines.push_back(to_utf8(printable(
            fmt::format("{:44} {} {:4} {:5} {:5} {:5} tracks", each->name, organization_code(attributes.organization),
                        attributes.format.text(), attributes.record_length, attributes.block_size, each->tracks()))));
    }
    return lines;
}

std::vector<Bytes> read_records(Volume& volume, const QualifiedName& name) {
    suitable(volume, name);
    auto records = name.member.empty() ? RecordReader(volume, name.data_set).read_all()
                                       : Library(volume, name.data_set).read(name.member);
    if (!records) {
        throw Error(fmt::format("{} has no member {}", name.data_set, name.member));
    }
    return std::move(*records);
}

std::string records_as_text(std::span<const Bytes> records) {
    std::string text;
    for (const Bytes& record : records) {
        text += to_utf8(trim_right(printable(ebcdic::decode(record)))) + '\n';
    }
    return text;
}

void put_cards(Volume& volume, const QualifiedName& name, const media::Deck& cards, std::string_view source,
               OrdinalDate today) {
    if (volume.find(name.data_set) == nullptr) {
        allocate_for(volume, name, cards.size(), today);
    }
    const DataSet& data_set = suitable(volume, name);
    const std::vector<Bytes> records = records_for(data_set, cards);
    const bool written =
        name.member.empty()
            ? rewrite_sequential(volume, data_set, records)
            : Library(volume, name.data_set).write(name.member, records, {}, WhenFull::condense) == StowResult::stowed;
    if (!written) {
        throw Error(fmt::format("{} has no room for {}", name.data_set, source));
    }
}

void create_pack(const std::filesystem::path& file, std::string_view device, std::string_view serial) {
    const media::Geometry* geometry = media::Geometry::named(device);
    if (geometry == nullptr) {
        throw InputError(fmt::format("{}: a pack is for a 2311 or a 2314", device));
    }
    media::Pack pack(*geometry);
    PackTracks tracks(pack);
    Volume::initialize(tracks, to_upper(serial), geometry->heads - 1);
    pack.save_as(file);
}

} // namespace glasshouse::dataset
