#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/catalog.hpp"
#include "engine/dataset/check.hpp"
#include "engine/os/supervisor/resident_stub.hpp"
#include "engine/site/generation/system_libraries.hpp"
#include "engine/site/one_deck.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::IsEmpty;

using MemberTexts = std::map<std::string, std::string>;

std::vector<site::SuppliedLibrary> release_with(const MemberTexts& members) {
    site::SuppliedLibrary library{
        "SYS1.LIB", {dataset::Organization::partitioned, dataset::format_fb, 80, 80}, {2, 0, 1}};
    for (const auto& [name, text] : members) {
        library.members.push_back({{{name, {}, {}}}, {ebcdic::encode(padded(text, 80))}});
    }
    return {library};
}

class CountingTracks : public dataset::PackTracks {
public:
    using PackTracks::PackTracks;

    void write(media::TrackAddress address, media::Track track) override {
        ++writes;
        PackTracks::write(address, std::move(track));
    }

    unsigned writes = 0;
};

class SystemLibraries : public testing::Test {
protected:
    SystemLibraries() {
        dataset::Volume::initialize(tracks, "SYSRES", 2);
        dataset::Catalog::create(volume.emplace(tracks), 2, {});
    }

    std::vector<std::string> install(const MemberTexts& members) {
        return site::install_system_libraries(*volume, {}, release_with(members));
    }

    dataset::Library library() { return {*volume, "SYS1.LIB"}; }

    MemberTexts contents() {
        MemberTexts texts;
        for (const dataset::Member& member : library().list()) {
            texts[member.name] = trim_right(ebcdic::decode(library().read(member.name)->at(0)));
        }
        return texts;
    }

    media::Pack pack{media::ibm2314, 2};
    CountingTracks tracks{pack};
    std::optional<dataset::Volume> volume;
};

TEST_F(SystemLibraries, AnUpgradeLeavesAloneWhatAUserHasDone) {
    install({{"PLAIN", "1"}, {"CHANGED", "1"}, {"DELETED", "1"}, {"DROPPED", "1"}, {"ADOPTED", "1"}});
    for (const char* const name : {"CHANGED", "ADOPTED", "TAKEN", "OWN"}) {
        library().write(name, std::array{ebcdic::encode("MINE")});
    }
    library().remove("DELETED");
    for (const std::string text : {"2", "3"}) {
        EXPECT_THAT(install({{"PLAIN", text}, {"CHANGED", text}, {"DELETED", text}, {"TAKEN", text}, {"NEW", text}}),
                    IsEmpty());
        EXPECT_EQ(contents(), (MemberTexts{{"PLAIN", text},
                                           {"NEW", text},
                                           {"CHANGED", "MINE"},
                                           {"ADOPTED", "MINE"},
                                           {"TAKEN", "MINE"},
                                           {"OWN", "MINE"}}));
    }
    EXPECT_THAT(dataset::check_volume(tracks), IsEmpty());
}

TEST_F(SystemLibraries, NothingIsWrittenUnlessSomethingIsMissing) {
    install({{"A", "1"}});
    tracks.writes = 0;
    install({{"A", "1"}});
    EXPECT_EQ(tracks.writes, 0U);
    volume->scratch("SYS1.LIB");
    install({{"A", "1"}});
    EXPECT_EQ(contents(), (MemberTexts{{"A", "1"}}));
}

TEST_F(SystemLibraries, AFullDirectoryIsReportedAndTriedAgain) {
    install({});
    for (char letter = 'A'; letter <= 'Z'; ++letter) {
        library().write(std::string(1, letter), std::array{ebcdic::encode("MINE")});
    }
    EXPECT_THAT(install({{"NEW", "1"}}), testing::ElementsAre(testing::HasSubstr("no room for NEW")));
    library().remove("A");
    EXPECT_THAT(install({{"NEW", "1"}}), IsEmpty());
    EXPECT_EQ(contents().at("NEW"), "1");
}

/// Takes away the libraries, and gives the pack a stub of another version that cannot be loaded.
dataset::IplRecords make_old(const std::filesystem::path& file) {
    media::LonePack held(file, media::Access::read_write);
    dataset::PackTracks tracks(held.pack());
    dataset::Volume system(tracks);
    for (const dataset::DataSet* const data_set : system.list("SYS1.")) {
        const std::string name = data_set->name;
        dataset::Catalog(system).remove(name);
        system.scratch(name);
    }
    dataset::IplRecords records = os::stub::ipl_records();
    records.text = ebcdic::encode("  GLASSHOUSE V0000");
    dataset::write_ipl_records(tracks, records);
    held.close();
    return records;
}

TEST(OlderSite, GetsTheStubAndLibrariesEvenWithTheLargestActiveArea) {
    const RunningSite site({.settings = {"crje.active_tracks=3600"}});
    make_old(site::pack_file(site.folder(), "SYSRES"));
    write_file(site.folder() / "deck", "//J JOB\n// EXEC ASMFC\n//SYSIN DD *\nX CSECT\n SAVE (14,12)\n END\n");
    std::string printed;
    const auto print = [&](std::string_view text) { printed += text; };
    EXPECT_TRUE(site::run_one_deck(site.folder(), site.folder() / "deck", test_morning(), print, print)) << printed;
    EXPECT_THAT(site.pack_faults(), IsEmpty());
}

TEST(OlderSite, AWriteProtectedPackIsLeftAlone) {
    const RunningSite site;
    const auto file = site::pack_file(site.folder(), "SYSRES");
    const dataset::IplRecords old = make_old(file);
    media::LonePack held(file, media::Access::read_write);
    held.pack().protect(true);
    EXPECT_THAT(site::upgrade_system_pack(held.pack(), {}), IsEmpty());
    dataset::PackTracks tracks(held.pack());
    EXPECT_EQ(dataset::read_ipl_records(tracks), old);
}

} // namespace
} // namespace glasshouse::test
