#include "engine/dataset/records/record_reader.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "tests/dataset/test_volume.hpp"

namespace glasshouse::dataset {
namespace {

class EachFormat : public testing::TestWithParam<Attributes> {};

TEST_P(EachFormat, ReadsBackAndResumesAnywhere) {
    TestVolume disk;
    disk.allocate("DATA", {1, 2}, GetParam());
    std::vector<Bytes> records;
    for (std::size_t number = 0; number < 150; ++number) {
        records.emplace_back(GetParam().format.kind == RecordKind::fixed ? 80 : 1 + number * 7 % 80,
                             static_cast<Byte>(number));
    }
    for (const std::span<const Bytes> half : {std::span(records).first(75), std::span(records).last(75)}) {
        RecordWriter writer(disk.volume, "DATA", WriteFrom::end);
        for (const Bytes& record : half) {
            ASSERT_EQ(writer.put(record), GrowResult::grown);
            if (record[0] % 13 == 0) {
                writer.flush();
                ASSERT_EQ(RecordReader(disk.volume, "DATA").read_all().size(), record[0] + 1U);
            }
        }
        writer.flush();
    }
    disk.volume.release_unused("DATA");
    EXPECT_EQ(RecordReader(disk.volume, "DATA").read_all(), records);

    RecordPosition position;
    for (const Bytes& record : records) {
        RecordReader reader(disk.volume, "DATA", position);
        ASSERT_THAT(*reader.next(), testing::ElementsAreArray(record));
        position = reader.position();
    }
    EXPECT_FALSE(RecordReader(disk.volume, "DATA", position).next());
    EXPECT_THAT(disk.faults(), testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Sequential, EachFormat,
                         testing::Values(Attributes{Organization::sequential, format_f, 80, 80}, card_blocks,
                                         Attributes{Organization::sequential, format_v, 84, 88},
                                         Attributes{Organization::sequential, format_vb, 84, 500},
                                         Attributes{Organization::sequential, format_u, 0, 80}),
                         [](const auto& test) { return test.param.format.text(); });

TEST(Sequential, AFullDataSetKeepsWhatWasAccepted) {
    TestVolume disk;
    disk.allocate("DATA", {1}, {Organization::sequential, format_f, 80, 80});
    RecordWriter writer(disk.volume, "DATA");
    const auto cards = test_cards("CARD", 25);
    for (const Bytes& card : cards) {
        ASSERT_EQ(writer.put(card), GrowResult::grown);
    }
    EXPECT_EQ(writer.put(cards[0]), GrowResult::no_secondary);
    writer.flush();
    EXPECT_EQ(RecordReader(disk.volume, "DATA").read_all(), cards);
}

TEST(Sequential, WrongFormatsAndVanishedDataSetsAreErrors) {
    TestVolume disk;
    disk.allocate("DATA", {1});
    RecordWriter writer(disk.volume, "DATA");
    writer.put(ebcdic::encode("SHORT"));
    writer.flush();
    EXPECT_EQ(ebcdic::decode(*RecordReader(disk.volume, "DATA").next()), padded("SHORT", 80));
    EXPECT_THROW(RecordReader(disk.volume, "DATA", {}, {{}, format_fb, 70}).read_all(), DataError);
    EXPECT_THROW(RecordReader(disk.volume, "DATA", {}, {{}, format_vb}).read_all(), DataError);

    RecordReader reader(disk.volume, "DATA");
    disk.volume.scratch("DATA");
    disk.allocate("DATA", {1}, {Organization::sequential, format_fb, 80, 100});
    EXPECT_THROW(reader.next(), DataError);
    EXPECT_THROW(RecordWriter(disk.volume, "DATA"), DataError);
    EXPECT_FALSE(RecordReader(disk.volume, "DATA").next());
}

} // namespace
} // namespace glasshouse::dataset
