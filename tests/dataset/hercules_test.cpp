// Hercules' disk tools are the outside judge of our layouts.

#include "engine/dataset/catalog.hpp"
#include "engine/dataset/library.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "engine/media/pack_store.hpp"
#include "tests/dataset/test_volume.hpp"
#include "tests/support/scratch_folder.hpp"

namespace glasshouse::dataset {
namespace {

std::string joined_records(const std::vector<Bytes>& records) {
    std::string bytes;
    for (const Bytes& record : records) {
        bytes.append(record.begin(), record.end());
    }
    return bytes;
}

class Hercules : public testing::TestWithParam<std::string> {
protected:
    /// Returns standard output. The tools' statuses mean little, but the shell's 127 means that one is missing.
    std::string tool(const std::string& command) {
        const std::string line =
            "cd '" + folder.path().string() + "' && { " + command + " </dev/null >out 2>err; test $? -ne 127; }";
        EXPECT_EQ(std::system(line.c_str()), 0) << "install the hercules package";
        return test::read_file(folder / "out");
    }

    test::ScratchFolder folder;
};

TEST_P(Hercules, ReadsWhatWeWrite) {
    TestVolume disk(*media::Geometry::named(GetParam()));
    disk.allocate("OUR.CARDS", {1, 2});
    disk.allocate("OUR.LIB", {2, 2, 12});
    const auto cards = test_cards("CARD", 705);
    RecordWriter writer(disk.volume, "OUR.CARDS");
    for (const Bytes& card : cards) {
        writer.put(card);
    }
    writer.flush();
    Library library(disk.volume, "OUR.LIB");
    for (int number = 0; number < 20; ++number) {
        const std::string name = "M" + std::to_string(number % 15);
        ASSERT_EQ(library.write(name, test_cards(name, 33), Bytes(28)), StowResult::stowed);
    }
    library.condense();
    ASSERT_GT(disk.volume.get("OUR.CARDS").extents.size(), 3U);
    disk.pack.save_as(folder / "ours.ckd");

    EXPECT_THAT(tool("dasdls ours.ckd"),
                testing::AllOf(testing::HasSubstr("OUR.CARDS"), testing::HasSubstr("OUR.LIB")));
    EXPECT_THAT(tool("dasdcat -i ours.ckd 'OUR.LIB/?'"), testing::HasSubstr("m14"));
    EXPECT_EQ(tool("dasdcat -i ours.ckd OUR.LIB/M4"), joined_records(test_cards("M4", 33)));
    EXPECT_EQ(tool("dasdcat -i ours.ckd OUR.LIB/M9"), joined_records(test_cards("M9", 33)));
    tool("dasdseq ours.ckd OUR.CARDS");
    EXPECT_EQ(test::read_file(folder / "OUR.CARDS"), joined_records(cards));
}

TEST_P(Hercules, WritesWhatWeReadAndAddTo) {
    auto cards = test_cards("THEIRS", 500);
    test::write_file(folder / "cards", joined_records(cards));
    test::write_file(folder / "plan", "HERC01 " + GetParam() + " 12\nSYSVTOC VTOC TRK 3\n" +
                                          "SYSCTLG CVOL TRK 2 0 0 PS F 256 256 8\n"
                                          "THEIR.LIB EMPTY TRK 9 0 3 PO FB 80 800 0\n"
                                          "THEIR.CARDS SEQ cards TRK 30 0 0 PS FB 80 1600 0\n");
    tool("dasdload plan theirs.ckd 0");

    media::LonePack file(folder / "theirs.ckd", media::Access::read_write);
    PackTracks tracks(file.pack());
    EXPECT_THAT(check_volume(tracks), testing::IsEmpty());
    Volume volume(tracks);
    EXPECT_EQ(RecordReader(volume, "THEIR.CARDS").read_all(), cards);
    EXPECT_EQ(Catalog(volume).locate("SYS1.LINKLIB"), "HERC01");

    EXPECT_EQ(Catalog(volume).add("THEIR.LIB", volume), CatalogResult::cataloged);
    EXPECT_EQ(volume.allocate("OURS", card_blocks, {5}, test_day), AllocateResult::allocated);
    EXPECT_EQ(Library(volume, "THEIR.LIB").write("ADDED", test_cards("OURS", 90)), StowResult::stowed);
    RecordWriter writer(volume, "THEIR.CARDS", WriteFrom::end);
    writer.put(cards.emplace_back(80, 0xC1));
    writer.flush();
    EXPECT_THAT(check_volume(tracks), testing::IsEmpty());
    file.close();

    EXPECT_EQ(tool("dasdcat -i theirs.ckd THEIR.LIB/ADDED"), joined_records(test_cards("OURS", 90)));
    tool("dasdseq theirs.ckd THEIR.CARDS");
    EXPECT_EQ(test::read_file(folder / "THEIR.CARDS"), joined_records(cards));
}

INSTANTIATE_TEST_SUITE_P(Drives, Hercules, testing::Values("2311", "2314"),
                         [](const auto& test) { return test.param; });

} // namespace
} // namespace glasshouse::dataset
