#include "engine/core/ebcdic.hpp"
#include "tests/language/assembler/assembled.hpp"

#include <cmath>
#include <fmt/core.h>
#include <random>

namespace glasshouse::language::assembler {
namespace {

using object::ConstantKind;
using object::EsdId;
using object::SymbolKind;

TEST(AssemblerCode, EveryFormOfInstruction) {
    const Cases cases{{"AR 1,2", "1A12"},
                      {"SPM 3", "0430"},
                      {"SVC 255", "0AFF"},
                      {"BR 14", "07FE"},
                      {"BNER 9", "0779"},
                      {"NOPR 0", "0700"},
                      {"AXR 0,4", "3604"},
                      {"L 1,8(2,3)", "58123008"},
                      {"L 1,8(2)", "58120008"},
                      {"L 1,8(,3)", "58103008"},
                      {"LA 1,F+4(5)", "4115C104"},
                      {"BNH *+8", "47D0C008"},
                      {"STM 14,12,12(13)", "90ECD00C"},
                      {"SRDA 2,32", "8E200020"},
                      {"SLL 1,0(7)", "89107000"},
                      {"LPSW F", "8200C100"},
                      {"TS 1(2)", "93002001"},
                      {"MVI F,C'A'", "92C1C100"},
                      {"TM 0(1),B'101'", "91051000"},
                      {"MVC F,P", "D203C100C104"},
                      {"MVC F+1(2),0(5)", "D201C1015000"},
                      {"MVC 0(256,1),F", "D2FF1000C100"},
                      {"CLC 0(0,1),0(2)", "D50010002000"},
                      {"MVC P-F(,7),F", "D2027004C100"},
                      {"AP P,F(2)", "FA21C104C100"},
                      {"PACK 0(16,1),3(1,2)", "F2F010002003"},
                      {"LA 1,L'P*2+L'*", "4110000A"},
                      {"LA 1,(P-F)/3+7/0", "41100001"},
                      {"CLI F,C''''", "957DC100"}};
    for (const auto& [statement, code] : cases) {
        EXPECT_EQ(Assembled("S CSECT\n USING S,12\n " + statement + "\n ORG S+256\nF DS F\nP DS PL3").code(), code)
            << statement;
    }
}

TEST(AssemblerCode, EveryTypeOfConstant) {
    const Cases cases{{"C'A''B&&'", "C17DC250"},
                      {"CL3'A',CL1'BC'", "C14040C2"},
                      {"2X'ABC'", "0ABC0ABC"},
                      {"XL1'1234'", "34"},
                      {"B'101',BL2'1'", "050001"},
                      {"F'1,-1'", "00000001FFFFFFFF"},
                      {"H'-32768'", "8000"},
                      {"FL8'1E18'", "0DE0B6B3A7640000"},
                      {"HS4'-25.93'", "FE61"},
                      {"FS8E2'1.5'", "00009600"},
                      {"HS-2'100'", "0019"},
                      {"F'1.5'", "00000002"},
                      {"E'1,-0.1,0'", "41100000C019999A00000000"},
                      {"E'46.415'", "422E6A3D"},
                      {"EE2'.46415'", "422E6A3D"},
                      {"ES2'1'", "43001000"},
                      {"E'.99999999'", "41100000"},
                      {"D'3.14159265358979323846'", "413243F6A8885A31"},
                      {"D'7.2E75'", "7FFEB0E3AD978760"},
                      {"L'0.1'", "4019999999999999329999999999999A"},
                      {"EL2'1'", "4110"},
                      {"P'+1.25,-12'", "125C012D"},
                      {"PL2'12345',PL3'0'", "345C00000C"},
                      {"Z'-12',ZL3'5'", "F1D2F0F0C5"},
                      {"A(-1),Y(258),AL1(1,2),AL3(C'AB')", "FFFFFFFF0102010200C1C2"},
                      {"3AL1(*-S)", "000102"},
                      {"S(S+5,12(13))", "C005D00C"},
                      {"C'A',F'1',C'B',H'2'", "C100000000000001C2000002"},
                      {"(2*2-1)XL(1+1)'1'", "000100010001"},
                      {"FL.13'579'", "1218"},
                      {"3BL.3'101',AL.7(1)", "B681"},
                      {"BL.1'1',X'FF'", "80FF"},
                      {"CL.12'AB'", "C1C0"},
                      {"X'01',0F", "01000000"}};
    for (const auto& [operand, code] : cases) {
        EXPECT_EQ(Assembled("S CSECT\n USING S,12\n DC " + operand).code(), code) << operand;
    }
}

TEST(AssemblerCode, LongFloatingPointIsWithinHalfOfItsLastPlace) {
    std::mt19937_64 random(360);
    for (int count = 0; count < 200; ++count) {
        const std::string number =
            fmt::format("{}E{}", random() % 1'000'000'000'000 + 1, static_cast<int>(random() % 120) - 65);
        const Bytes bytes = Assembled(" DC D'" + number + "'").module.text.at(0).bytes;
        const std::uint64_t fraction = std::uint64_t{load24(bytes, 1)} << 32U | load32(bytes, 4);
        const long double exact = std::ldexp(std::stold(number), 56 - 4 * (bytes[0] - 64));
        EXPECT_GE(bytes[1], 0x10) << number;
        EXPECT_LE(std::abs(exact - static_cast<long double>(fraction)), 0.51L) << number;
    }
}

TEST(AssemblerCode, LocationCounterAndBaseRegisters) {
    const Cases cases{
        {" DC X'01'\n LR 1,1\n DS F\n DC X'02'", "01001811 02"},
        {" DC X'01'\n CNOP 6,8\n CNOP 2,4\n BR 1", "01000700070007F1"},
        {"A DC XL4'0'\n ORG A+1\n DC X'11'\n ORG\n DC X'22'", "00000000 11 22"},
        {"A START X'1001'\n DC A(A,B)\nB CSECT\n DC A(*)\nA CSECT\n DC X'01'", "0000100800001018 00001018 01"},
        {"A CSECT\n USING A,3,4\n USING A,2\n LA 1,A+4\n LA 1,A+4100\n DROP 3\n LA 1,A", "411030044110400441102000"},
        {" USING D,5\n L 1,W\n DC A(W-D)\nD DSECT\n DC F'9'\nW DS F", "5810500400000004"},
        {"B DS CL80\n CCW 2,B,X'20',L'B", "0200000020000050"}};
    for (const auto& [source, code] : cases) {
        EXPECT_EQ(Assembled(source).code(), code) << source;
    }
}

TEST(AssemblerCode, LiteralsArePooledBySizeAndSharedUnlessTheyNameTheCounter) {
    EXPECT_EQ(
        Assembled(" USING *,1\n IC 0,=C'A'\n LH 0,=H'2'\n L 0,=F'4'\n LD 0,=D'0'\n L 0,=F'4'\n LTORG\n LH 0,=H'2'")
            .code(),
        "4300102648001024580010206800101858001020 0000000000000000000000040002C10048001030 0002");
    EXPECT_EQ(Assembled("A CSECT\n USING A,1\n L 0,=A(*)\nB CSECT\n L 0,=A(*)").code(),
              "58001008 5800100C 0000000000000010");
}

TEST(AssemblerCode, ExternalSymbolsAndRelocations) {
    const Assembled program(
        "MAIN CSECT\n ENTRY HERE\n EXTRN FAR\n WXTRN WEAK\n DC A(FAR-MAIN),V(SUB)\nHERE DC Q(PR),AL3(C)\n"
        " CXD\nPR DXD 3H\n COM\n DS F\nC DS F\n END HERE");
    ASSERT_EQ(program.messages(), "");
    EXPECT_EQ(program.module.symbols,
              (std::vector<object::Symbol>{{"MAIN", SymbolKind::section, EsdId{1}, 0, 20},
                                           {"HERE", SymbolKind::label, EsdId{1}, 8},
                                           {"FAR", SymbolKind::external, EsdId{2}},
                                           {"WEAK", SymbolKind::weak_external, EsdId{3}},
                                           {"SUB", SymbolKind::external, EsdId{4}},
                                           {"PR", SymbolKind::pseudo_register, EsdId{5}, 0, 6, 1},
                                           {"", SymbolKind::common, EsdId{6}, 0, 8}}));
    EXPECT_EQ(program.module.relocations,
              (std::vector<object::Relocation>{{EsdId{0}, EsdId{1}, 16, 4, ConstantKind::cumulative_length},
                                               {EsdId{1}, EsdId{1}, 0, 4, ConstantKind::address, true},
                                               {EsdId{2}, EsdId{1}, 0},
                                               {EsdId{4}, EsdId{1}, 4, 4, ConstantKind::branch},
                                               {EsdId{5}, EsdId{1}, 8, 4, ConstantKind::pseudo_register},
                                               {EsdId{6}, EsdId{1}, 12, 3}}));
    EXPECT_EQ(program.module.entry, (object::EntryPoint{"", EsdId{1}, 8}));
}

TEST(AssemblerCode, PunchedCardsJoinTheDeck) {
    const Assembled program("DECK TITLE 'T'\n PUNCH ' NAME IT''S'\n REPRO\nANY &THING'\n BR 14\n PUNCH 'LATE'");
    std::vector<std::string> starts;
    starts.reserve(program.deck.size());
    for (const Bytes& card : program.deck) {
        starts.push_back(card[0] == 2 ? ebcdic::load(card, 1, 3) + ebcdic::load(card, 72, 4)
                                      : ebcdic::load(card, 0, 80));
    }
    EXPECT_THAT(starts, testing::ElementsAre(" NAME IT'S", "ANY &THING'", "ESDDECK", "TXTDECK", "LATE", "ENDDECK"));
}

TEST(AssemblerCode, CardFormats) {
    const std::string indent(15, ' ');
    EXPECT_EQ(Assembled(continued(" DC C'" + std::string(65, 'A')) + indent + "B' REMARK").characters(),
              std::string(65, 'A') + "B");
    EXPECT_EQ(
        Assembled(continued(" LR 1,2 REMARKS THAT") + indent + "GO ON\n" + std::string(72, '*') + "\n LR 3,4").code(),
        "18121834");
    EXPECT_EQ(
        Assembled(" ICTL 5,60,10\nXXXX DC C'A',    REMARK" + std::string(37, ' ') + "X\nXXXX     C'B'").characters(),
        "AB");
    EXPECT_EQ(Assembled("MOVE OPSYN LR\nLR OPSYN\n MOVE 1,2\n LR 1,2").messages(), "IEU088@4");
    const auto numbered = [](int number) { return fmt::format("{:72}{:08}\n", " LR 1,1", number); };
    EXPECT_EQ(Assembled(" ISEQ 73,80\n" + numbered(10) + numbered(30) + numbered(20) + " END" +
                        numbered(40).replace(0, 7, "   "))
                  .messages(),
              "IEU076@4");
}

TEST(AssemblerCode, EachMistakeDrawsItsMessage) {
    const Cases cases{{" DC (0-1)F'1'", "001"},
                      {" DC (S)F'1'", "002"},
                      {" DC FL9'1'", "003"},
                      {" MVC 0(257,1),0(1)", "003"},
                      {" DS CL(S)", "004"},
                      {" LH 1,=S(0)", "005"},
                      {" ORG 8", "006"},
                      {" DS 300XL65535", "007"},
                      {" L 1,4096(0,1)", "008"},
                      {" LR 1", "009"},
                      {" LR 1,16", "010"},
                      {" MR 1,2", "010"},
                      {" LE 1,S", "010"},
                      {" DC CS1'A'", "011"},
                      {" DC EE99'1'", "013"},
                      {" ST 1,=F'1'", "015"},
                      {"TOOLONGER DS F", "016"},
                      {" DC H'70000'", "017"},
                      {" B TOOLONGER", "018"},
                      {" EXTRN S", "019"},
                      {" MVI S,256", "020"},
                      {"A EQU B\nB EQU 1", "021"},
                      {"S DS F", "023"},
                      {" B NOWHERE", "024"},
                      {" LA 1,S*2", "025"},
                      {" DC AL1(S)", "025"},
                      {" DROP 3", "028"},
                      {" CCW 1,S,1,1", "029"},
                      {" CNOP 1,4", "030"},
                      {" DC K'1'", "031"},
                      {" L 1,S+2", "033"},
                      {" B S+4096", "035"},
                      {" ENTRY N\nN EQU 1", "038"},
                      {" LR 1,2)", "039"},
                      {" DC X'G'", "039"},
                      {" DC Y(S)", "046"},
                      {" DC E'1E76'", "070"},
                      {"N DROP 12", "073"},
                      {continued(" LR 1,2") + " LR 1,2", "077"},
                      {"T START", "080"},
                      {" DC C'A", "087"},
                      {" MVCL 2,4", "088"},
                      {" LA 1,X'123456789'", "091"},
                      {" DC 900000AL1(1+1)", "100"},
                      {" ICTL 1", "102"},
                      {" COPY NOTHING", "104"},
                      {" DC Q(S)", "106"},
                      {" PRINT ALL", "107"},
                      {" DC ES6'1'", "109"},
                      {"A OPSYN NONE", "116"}};
    for (const auto& [source, number] : cases) {
        EXPECT_EQ(Assembled("S CSECT\n USING S,12\n" + source).messages(), "IEU" + number + "@3") << source;
    }
    EXPECT_EQ(Assembled(" MVC ONE,OTHER").messages(), "IEU024@1 IEU024@1");
    EXPECT_EQ(assemble(" BR 14").diagnostics.at(0).id, "IEU101");
}

} // namespace
} // namespace glasshouse::language::assembler
