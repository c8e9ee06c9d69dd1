#include "app/cli/pack_commands.hpp"

#include "app/host/host_time.hpp"
#include "engine/dataset/check.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/media/pack_store.hpp"

#include <fmt/core.h>
#include <functional>
#include <iostream>

namespace glasshouse::app {

namespace {

/// Opens the pack's volume for `work`, and puts the file's name before any complaint about its contents.
void with_volume(const std::filesystem::path& image, media::Access access,
                 const std::function<void(dataset::Volume&)>& work) {
    media::LonePack file(image, access);
    try {
        dataset::PackTracks tracks(file.pack());
        dataset::Volume volume(tracks);
        work(volume);
    } catch (const Error& fault) {
        throw InputError(fmt::format("{}: {}", image.string(), fault.what()));
    }
    file.close();
}

} // namespace

void pack_list(const std::filesystem::path& image, const std::string& name) {
    with_volume(image, media::Access::read_only, [&](dataset::Volume& volume) {
        for (const std::string& line : dataset::list_contents(volume, name)) {
            std::cout << line << '\n';
        }
    });
}

void pack_get(const std::filesystem::path& image, const std::string& name, bool raw) {
    const dataset::QualifiedName wanted = dataset::parse_qualified_name(name);
    with_volume(image, media::Access::read_only, [&](dataset::Volume& volume) {
        const std::vector<Bytes> records = dataset::read_records(volume, wanted);
        if (!raw) {
            std::cout << dataset::records_as_text(records);
            return;
        }
        for (const Bytes& record : records) {
            std::cout << std::string(record.begin(), record.end());
        }
    });
}

void pack_put(const std::filesystem::path& image, const std::string& name, const std::filesystem::path& file) {
    const dataset::QualifiedName wanted = dataset::parse_qualified_name(name);
    const media::Deck deck = media::read_deck(file, media::DeckFormat::text);
    with_volume(image, media::Access::read_write, [&](dataset::Volume& volume) {
        dataset::put_cards(volume, wanted, deck, file.string(), ordinal_date(local_now()));
    });
}

bool pack_check(const std::filesystem::path& image) {
    media::LonePack file(image, media::Access::read_only);
    dataset::PackTracks tracks(file.pack());
    const std::vector<std::string> faults = dataset::check_volume(tracks);
    file.close();
    for (const std::string& fault : faults) {
        std::cerr << image.string() << ": " << fault << '\n';
    }
    if (faults.empty()) {
        std::cout << image.string() << " is sound\n";
    }
    return faults.empty();
}

void pack_new(const std::filesystem::path& image, const std::string& device, const std::string& serial) {
    dataset::create_pack(image, device, serial);
}

} // namespace glasshouse::app
