// What earlier releases left in stored/: one site as a kill left it, the same site saved, and its 2311 pack saved;
// and another as a kill left its TSO user.

#include "engine/media/images/saved_pack.hpp"
#include "engine/site/keeping/staged_site.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/site/running_site.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// The parameter is the site's format.
class StoredSite : public testing::TestWithParam<int> {
protected:
    StoredSite() {
        fs::remove_all(site.folder());
        fs::create_directory(site.folder());
    }

    static fs::path stored(std::string_view name) {
        return project_folder() / "tests/site/stored" / fmt::format("{}-{}", GetParam(), name);
    }

    void expect_users_work() {
        site.call("ann");
        EXPECT_THAT(site.enter("ann", "\nLOGON ANN/APPLE"), HasSubstr("KEPT FOR YEARS"));
        EXPECT_THAT(site.enter("ann", "EDIT POEM\nLIST\nEND"), HasSubstr("The tape spins on."));
        EXPECT_THAT(site.enter("ann", "EDIT ACTIVE\nLIST\nEND"), HasSubstr("NEVER SAVED"));
        EXPECT_THAT(site.enter("ann", "OUTPUT DONE"), HasSubstr("NOT YET COLLECTED"));
        site.call("bob");
        EXPECT_THAT(site.enter("bob", "\nLOGON BOB/BANANA"), HasSubstr("STILL WAITING"));
    }

    void expect_everything() {
        std::string printed;
        site.start({.start_subsystems = true, .printer = [&](std::string_view text) { printed += text; }});
        expect_users_work();
        // The held job runs a FORTRAN program that was link-edited then.
        site.command("A HELD");
        EXPECT_THAT(printed, HasSubstr("THE ROOT IS 12.0"));
        site.command("S RJE");
        EXPECT_THAT(site.command("SHOW USERS"), HasSubstr("OLD"));
        site.stop();
        EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
    }

    RunningSite site;
};

TEST_P(StoredSite, OpensWholeAfterACrash) {
    const std::string unpack =
        fmt::format("tar --zstd -C '{}' -xf '{}'", site.folder().string(), stored("crashed.tar.zst").string());
    ASSERT_EQ(std::system(unpack.c_str()), 0);
    ASSERT_TRUE(fs::exists(site.folder() / "journal"));
    expect_everything();
}

TEST_P(StoredSite, IsRestoredWhole) {
    site::StagedSite(stored("saved.site.tar.zst"), site.folder()).install();
    const fs::path pack = site::pack_file(site.folder(), "WORK11");
    fs::remove(pack);
    media::StagedPack(stored("WORK11.ckd.zst"), pack).install();
    expect_everything();
}

TEST_P(StoredSite, KeepsWhatTsoUsersHadAtACrash) {
    const std::string unpack =
        fmt::format("tar --zstd -C '{}' -xf '{}'", site.folder().string(), stored("tso-crashed.tar.zst").string());
    ASSERT_EQ(std::system(unpack.c_str()), 0);
    site.start();
    site.command("S TSO");
    site.call("ann", site::first_tso_line);
    EXPECT_THAT(site.enter("ann", "LOGON ANN/APPLE"), HasSubstr("STILL WAITING"));
    EXPECT_THAT(site.enter("ann", "PROFILE LIST"), HasSubstr("NOINTERCOM"));
    EXPECT_THAT(site.enter("ann", "EDIT DRAFT TEXT\nLIST\nEND NOSAVE"), HasSubstr("Never saved"));
    EXPECT_THAT(site.enter("ann", "OUTPUT DONE"), HasSubstr("NOT YET COLLECTED"));
    site.stop();
    EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Formats, StoredSite, testing::Values(1));

} // namespace
} // namespace glasshouse::test
