#include "engine/core/error.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/site/settings/settings_text.hpp"
#include "tests/support/scratch_folder.hpp"

#include <fstream>
#include <gmock/gmock.h>

namespace glasshouse::site {
namespace {

std::string changed(std::string_view text, std::string_view assignment) {
    SettingsText settings(text);
    settings.change(assignment);
    return settings.text();
}

TEST(SettingsText, AValueChangesInPlaceHoweverItWasWritten) {
    EXPECT_EQ(changed("[crje]\n  outno=20    # süß\n", "crje.outno=5"), "[crje]\n  outno=5     # süß\n");
    EXPECT_EQ(changed("crje = {jobs = 3, outno = 20}", "crje.jobs=17"), "crje = {jobs = 17, outno = 20}\n");
    EXPECT_EQ(changed("[lines.020]\nlerb = [1,\n 2]\ndial = true\n", "lines.020.lerb=[3]"),
              "[lines.020]\nlerb = [3]\ndial = true\n");
}

TEST(SettingsText, ANewKeyGoesInItsTableWithTheFilesLineEnds) {
    EXPECT_EQ(changed("[ drives ]\r\n230 = \"A\"\r\n[crje]\r\n", "drives.231=007"),
              "[ drives ]\r\n230 = \"A\"\r\n231 = \"007\"\r\n[crje]\r\n");
    EXPECT_EQ(changed("[lines.020]\ndial = true\n", "lines.040.code=a\"b"),
              "[lines.020]\ndial = true\n\n[lines.040]\ncode = \"a\\\"b\"\n");
}

TEST(SettingsText, TheFileMayComeFromAnyEditor) {
    const std::string_view saved =
        "[drives]\r230\xA0=\xA0\x93ONE\x94 # it\x92s \x93so\x94\rfile_231 = \"caf\xE9\x92s\"\r\x1A";
    const Settings settings = parse_settings(saved, "site.toml");
    EXPECT_EQ(settings.packs.at(UnitAddress(0x230)), "ONE");
    EXPECT_EQ(settings.pack_files.at(UnitAddress(0x231)), "café’s");
    EXPECT_EQ(changed(saved, "drives.230=TWO"), "[drives]\n230 = \"TWO\" # it’s “so”\nfile_231 = \"café’s\"\n");
}

TEST(SettingsText, AnEmptyValueRemovesAKeyOrATable) {
    const std::string_view text = "[lines.040]\ndial = true\n\n[lines.041]\ndial = false\ncode = \"bcd\"\n# mine\n";
    EXPECT_EQ(changed(text, "lines.041="), "[lines.040]\ndial = true\n# mine\n");
    EXPECT_EQ(changed("[crje]\njobs = 1\noutno = 2\n", "crje.jobs="), "[crje]\noutno = 2\n");
    EXPECT_EQ(changed(text, "lines.042="), text);
    EXPECT_THROW(changed("crje = {jobs = 3, outno = 20}", "crje.jobs="), InputError);
}

TEST(SettingsText, ASitesFileIsLeftAloneIfTheResultIsNotValid) {
    const test::ScratchFolder site;
    std::ofstream(site / "site.toml") << "[drives]\n230 = \"SYSRES\"\n";
    EXPECT_THROW(change_settings(site.path(), {"crje.outno=7", "central.dial_lines=999"}), InputError);
    EXPECT_EQ(read_settings(site.path()).crje.outno, 20U);
    change_settings(site.path(), {"crje.outno=7"});
    EXPECT_EQ(read_settings(site.path()).crje.outno, 7U);
}

} // namespace
} // namespace glasshouse::site
