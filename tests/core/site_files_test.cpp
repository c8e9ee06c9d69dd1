#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"
#include "tests/support/scratch_folder.hpp"

#include <gtest/gtest.h>

namespace glasshouse {
namespace {

TEST(SiteFiles, NoSaveTakesThePlaceOfAPackOrOfASitesRecords) {
    const test::ScratchFolder folder;
    std::filesystem::create_directory(folder / "packs");
    test::write_file(folder / "site.toml", "");
    test::write_file(folder / "copy", "CKD_P370");
    test::write_file(folder / "notes.txt", "CKD");
    std::filesystem::create_symlink(folder / "site.toml", folder / "link");
    for (const char* name : {"site.toml", "journal", "link", "packs/NEW.ckd", "packs/../packs/A.dsk", "copy"}) {
        EXPECT_THROW(require_replaceable(folder / name), InputError) << name;
    }
    EXPECT_NO_THROW(require_replaceable(folder / "notes.txt"));
    EXPECT_NO_THROW(require_replaceable(folder / "packs/journal"));
}

} // namespace
} // namespace glasshouse
