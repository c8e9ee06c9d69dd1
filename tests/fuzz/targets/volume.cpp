// The damage to a volume's label, VTOC, catalog, directory and blocks. Everything on it is read, and then changed.

#include "engine/dataset/volume.hpp"

#include "engine/core/text.hpp"
#include "engine/dataset/catalog.hpp"
#include "engine/dataset/check.hpp"
#include "engine/dataset/library.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/dataset/vtoc/label.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

#include <algorithm>
#include <functional>

namespace glasshouse::fuzz {

namespace {

using namespace dataset;

constexpr const media::Geometry& small_geometry = media::ibm2311;
constexpr unsigned small_cylinders = 2;
constexpr unsigned small_tracks = small_cylinders * small_geometry.heads;
constexpr OrdinalDate volume_day{1970, 45};

/// Mostly zeros, so that little damage is spent on data.
std::vector<Bytes> dull_records(std::size_t count) {
    return {count, Bytes(80)};
}

void write_dull_records(Volume& disk, std::string_view name, WriteFrom from) {
    RecordWriter writer(disk, name, from);
    for (const Bytes& record : dull_records(3)) {
        writer.put(record);
    }
    writer.flush();
}

void fill_volume(Volume& disk) {
    Catalog::create(disk, 1, volume_day);
    disk.allocate("A.LIB", {Organization::partitioned, format_fb, 80, 160}, {1, 1, 2}, volume_day);
    Library library(disk, "A.LIB");
    for (const char* name : {"GONE", "ONE", "THREE", "TWO", "ZERO"}) {
        library.write(name, dull_records(3), Bytes(40));
    }
    library.remove("GONE");
    library.stow({{"LINKED", {}, Bytes(4), false, 1}, {"OTHER", {}, {}, true}}, dull_records(2));

    // Growing by turns, they end up with enough extents for a format 3 DSCB.
    disk.allocate("A.B.VARIED", {Organization::sequential, *RecordFormat::parse("VB"), 84, 200}, {1, 1}, volume_day);
    disk.allocate("FIXED", {Organization::sequential, format_fb, 80, 160}, {1, 1}, volume_day);
    for (unsigned tracks = 2; tracks <= 4; ++tracks) {
        disk.grow("A.B.VARIED", tracks);
        disk.grow("FIXED", tracks);
    }
    for (const char* name : {"A.B.VARIED", "FIXED"}) {
        write_dull_records(disk, name, WriteFrom::start);
    }
    for (const char* name : {"A.LIB", "A.B.VARIED", "FIXED"}) {
        Catalog(disk).add(name, disk);
    }
}

Bytes sound_volume() {
    media::Pack small(small_geometry, small_cylinders);
    PackTracks tracks(small);
    Volume::initialize(tracks, "FUZZ01", 1);
    Volume disk(tracks);
    fill_volume(disk);
    require(check_volume(tracks).empty(), "the specimen is sound");
    Bytes image;
    for (unsigned number = 0; number < small_tracks; ++number) {
        append(image, small.read(small_geometry.address(number))->slot());
    }
    return image;
}

void require_printable(std::string_view message) {
    const auto text = from_utf8(message);
    require(text && printable(*text) == *text, "a message is UTF-8, with no control character");
}

bool attempt(const std::function<void()>& work) {
    return accepted([&work] {
        try {
            work();
        } catch (const Error& refusal) {
            require_printable(refusal.what());
            throw;
        }
    });
}

void read_everything(Volume& disk) {
    attempt([&] { list_contents(disk); });
    attempt([&] { Catalog(disk).list(); });
    attempt([&] { Catalog(disk).locate("A.B.VARIED"); });
    for (const DataSet* data_set : disk.list()) {
        attempt([&] { records_as_text(read_records(disk, {data_set->name})); });
        attempt([&] {
            const Library library(disk, data_set->name);
            list_contents(disk, data_set->name);
            library.usage();
            for (const Member& member : library.list()) {
                attempt([&] { library.read(member.name); });
                attempt([&] { library.read_blocks(member); });
            }
        });
    }
}

void change_everything(Volume& disk) {
    for (const char* name : {"A.LIB(NEW)", "A.LIB(TWO)", "FIXED"}) {
        attempt([&] { put_cards(disk, parse_qualified_name(name), media::Deck(2), "cards", volume_day); });
    }
    attempt([&] { write_dull_records(disk, "A.B.VARIED", WriteFrom::end); });
    attempt([&] { Library(disk, "A.LIB").remove("ONE"); });
    attempt([&] { Library(disk, "A.LIB").condense(); });
    attempt([&] { Catalog(disk).add("A.C.NEW", disk); });
    attempt([&] { Catalog(disk).remove("A.B.VARIED"); });
    attempt([&] { disk.allocate("A.C.NEW", {Organization::partitioned, format_fb, 80, 80}, {2, 1, 1}, volume_day); });
    attempt([&] { disk.grow("FIXED", 6); });
    attempt([&] { disk.rename("FIXED", "MOVED"); });
    attempt([&] { disk.release_unused("MOVED"); });
    attempt([&] { disk.scratch("A.B.VARIED"); });
}

} // namespace

void volume(std::string_view input) {
    static const Specimen specimen(sound_volume());
    const Bytes image = specimen.damaged(input);
    media::Pack small(small_geometry, small_cylinders);
    for (unsigned number = 0; number < small_tracks; ++number) {
        const Byte* const slot = &image[number * small_geometry.slot_size];
        small.write(small_geometry.address(number), {small_geometry, Bytes(slot, slot + small_geometry.slot_size)});
    }
    PackTracks tracks(small);
    const std::vector<std::string> faults = check_volume(tracks);
    std::ranges::for_each(faults, require_printable);
    const bool sound = faults.empty();
    attempt([&] { read_ipl_records(tracks); });
    std::optional<Volume> disk;
    if (!attempt([&] { disk.emplace(tracks); })) {
        require(!sound, "a sound volume can be mounted");
        return;
    }
    read_everything(*disk);
    change_everything(*disk);
    for (const std::string& fault : sound ? check_volume(tracks) : std::vector<std::string>()) {
        require(false, "a sound volume stays sound, but " + fault);
    }
}

} // namespace glasshouse::fuzz
