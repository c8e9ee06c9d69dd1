#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "tests/language/assembler/assembled.hpp"

#include <random>

namespace glasshouse::language::assembler {
namespace {

std::string macro_m(const std::string& parameters, const std::string& body) {
    return " MACRO\n&NAME M " + parameters + "\n" + body + "\n MEND\n";
}

TEST(AssemblerMacros, Parameters) {
    const Cases cases{
        {macro_m("&A,&B,&K=STD,&L=", " DC C'&NAME/&A.X/&B/&K/&L/&&'") + "N M 1,,L=(2,3)\n M K=",
         "N/1X//STD/(2,3)/&/X////&"},
        {macro_m("&A,&B", " DC C'&A(2)/&A(4)/&B(1)/&B(2)/&A.(1)'") + " M (X,(Y,Z),W),V", "(Y,Z)//V//(X,(Y,Z),W)(1)"},
        {macro_m("", " DC C'&SYSLIST(0)&SYSLIST(2,2)&SYSLIST(9)'") + "N M A,(B,C)", "NC"},
        {macro_m("&T", " DC C&T") + " M 'A, (B''' REMARK", "A, (B'"},
        {macro_m("", " DC C'&SYSNDX&SYSECT'") + "S CSECT\n M\n M", "0001S0002S"},
        {macro_m("&A,&B", " DC C'&A&B'") + continued(" M ONE, FIRST") + std::string(15, ' ') + "TWO SECOND", "ONETWO"},
        {macro_m("&A,&B,&K=", " DC C'&A/&B/&K'") + " LCLC &C,&D\n&C SETC 'X,('\n&D SETC 'K=1'\n M &C,&D,K=&C",
         "X,(/K=1/X,("},
        {macro_m("&OP", " &OP C'A'") + " M DC", "A"},
        {macro_m("&N", " LCLA &M\n AIF (&N EQ 0).END\n&M SETA &N-1\n M &M\n DC C'&N'\n.END MEXIT\n DC C'NEVER'") +
             " M 3",
         "123"},
        {macro_m("", " GBLA &G(2)\n LCLA &L\n&G(2) SETA &G(2)+1\n&L SETA &L+1\n DC C'&G(2)&L'") + " M\n M", "1121"}};
    for (const auto& [source, text] : cases) {
        EXPECT_EQ(Assembled(source).characters(), text) << source;
    }
    EXPECT_EQ(Assembled(" DC C'&SYSPARM'", read_options("SYSPARM=(A,B)")).characters(), "A,B");
}

TEST(AssemblerMacros, Expressions) {
    const Cases cases{
        {"&A SETA 2+3*(4-1)/2", "6/0/"},
        {"&A SETA 3-10", "7/0/"},
        {"&A SETA X'10'+C'A'+B'1'+5/0", "210/0/"},
        {"&C SETC '12'\n&A SETA &C+1", "13/0/12"},
        {"&B SETB (1 LT 2 AND NOT (2 GE 3 OR 0))", "0/1/"},
        {"&B SETB (1 OR 0 AND 0)", "0/1/"},
        {"&B SETB ('Z' LT 'AA' AND 'Z' LT '0')", "0/1/"},
        {"&B SETB ((1+2)*2 NE 6)", "0/0/"},
        {"&C SETC 'ABCDE'(2,3).'X'", "0/0/BCDX"},
        {"&C SETC 'AB'(2,5)'CD'(3,1)'E'", "0/0/BE"},
        {"&C SETC 'A''''B'", "0/0/A'B"},
        {".L ANOP\n&A SETA &A+1\n&C SETC '&C&A'\n AIF (&A LT 3).L\n AGO .E\n&A SETA 9\n.E ANOP", "3/0/123"}};
    for (const auto& [source, text] : cases) {
        EXPECT_EQ(Assembled(" LCLA &A\n LCLB &B\n LCLC &C\n" + source + "\n DC C'&A/&B/&C'").characters(), text)
            << source;
    }
}

TEST(AssemblerMacros, AttributesLookAhead) {
    const std::string later =
        "\nD DSECT\nF DS F\nG DC HL3'1'\nP DC P'1.25'\nZ DC Z'-1.5'\nH DC HS6'1'\nE DC DS2'1'\nC DC 3C'AB'\n"
        "R DS AL3\nI LR 1,1\nW CCW 0,0,0,0\n EXTRN T\nU EQU 1\nQ RETURN";
    const std::string type = macro_m("&X", " LCLC &T\n&T SETC T'&X\n DC C'&T'");
    const Cases types{{"F", "F"}, {"G", "G"}, {"R", "R"},    {"I", "I"}, {"W", "W"},     {"T", "T"},  {"U", "U"},
                      {"Q", "M"}, {"D", "J"}, {"X'1'", "N"}, {"", "O"},  {"(P,F)", "P"}, {"F+4", "U"}};
    for (const auto& [operand, letter] : types) {
        EXPECT_EQ(Assembled(std::string(type).append(" M ").append(operand).append(later)).characters(), letter)
            << operand;
    }
    const Cases numbers{{"L'C", "02"},  {"L'I", "02"},        {"S'P", "02"},           {"I'P", "01"},
                        {"I'Z", "01"},  {"I'H", "09"},        {"I'E", "0C"},           {"K'&X", "06"},
                        {"N'&X", "03"}, {"N'&SYSLIST", "02"}, {"N'&SYSLIST(2)", "01"}, {"L'&X(3)", "03"}};
    for (const auto& [term, code] : numbers) {
        const std::string macro = macro_m("&X", " LCLA &A\n&A SETA " + term + "\n DC AL1(&A)") + " M (F,,G),Y";
        EXPECT_EQ(Assembled(macro + later).code(), code) << term;
    }
}

TEST(AssemblerMacros, LibrariesGiveMacrosAndCopyCode) {
    const std::map<std::string, std::string> members{{"SHOW", " MACRO\n SHOW &A\n COPY BODY\n MEND"},
                                                     {"BODY", " DC C'&A'"},
                                                     {"TEXT", " DC C'T'"},
                                                     {"SELF", " COPY SELF\n COPY SELF"},
                                                     {"CUT", " MACRO\n CUT"},
                                                     {"OTHER", macro_m("", "")}};
    EXPECT_EQ(Assembled(" SHOW X\n COPY TEXT\n SHOW Y", {}, members).characters(), "XTY");
    EXPECT_EQ(Assembled(" MACRO\n SHOW\n DC C'OWN'\n MEND\n SHOW X", {}, members).characters(), "OWN");
    EXPECT_EQ(Assembled(" TEXT\n CUT\n OTHER\n COPY SELF", {}, members).messages(),
              "IEU074@1 IEU105@2 IEU094@3 IEU074@12");
}

TEST(AssemblerMacros, EachMistakeDrawsItsMessage) {
    const Cases cases{{" DC C'&X'", "041"},
                      {" LCLA &A,&B\n LCLC &A", "043"},
                      {" LCLA &A\n&A SETC 'X'", "044"},
                      {".A ANOP\n.A ANOP", "047"},
                      {" LCLA &P", "049"},
                      {" GBLC &G", "050"},
                      {"&P SETC 'X'", "052"},
                      {" LCLA &A\n&A SETA 65536*65536", "056"},
                      {" LCLA &A(2)\n&A(3) SETA 1", "057"},
                      {" AGO .NONE", "059"},
                      {" AIF (L'&P EQ 1).A", "060"},
                      {" AIF ('A'(0,1) EQ '').A", "063"},
                      {" AIF (&P EQ 1).A", "065"},
                      {" SAVE (14,12),NO=1", "066"},
                      {" MACRO\n N\n MEND", "079"},
                      {" LCLA &A(0)", "082"},
                      {" AIF (1 EQ).A", "085"},
                      {" SAVE (14", "093"},
                      {" MNOTE 7,'TEXT'", "037"},
                      {" LCLC &C\n&C SETC 'AIF'\n &C X", "032"}};
    for (const auto& [body, number] : cases) {
        const Assembled result(macro_m("&P", body) + " GBLA &G\n M WORD");
        ASSERT_EQ(result.diagnostics.size(), 1U) << body << result.messages();
        EXPECT_EQ(result.diagnostics[0].id, "IEU" + number) << body;
    }
    EXPECT_EQ(Assembled(" MEND\n" + macro_m("&A,&A", "") + macro_m("", "")).messages(), "IEU075@1 IEU048@3 IEU051@7");
    EXPECT_EQ(Assembled(" MNOTE 7,'A'\n MNOTE *,'B'\n MNOTE ,'C'").severity, 7U);
}

TEST(AssemblerMacros, RunawaysEnd) {
    const Options small{.limits = {.cards = 500, .statements = 2000, .generation_steps = 20'000}};
    const Cases cases{{macro_m("", " M\n M") + " M\n BR 14", "IEU068"},
                      {macro_m("", ".L AGO .L") + " M", "IEU061"},
                      {" ACTR 9\n.L AGO .L", "IEU061"},
                      {macro_m("", ".L ACTR 9\n AGO .L") + " M", "IEU996"},
                      {".L DC X'0'\n AGO .L", "IEU996"},
                      {" DC 9999XL256'0'", "IEU996"},
                      {std::string(600, '\n'), "IEU996"},
                      {macro_m("&A", " M &A&A") + " M X", "IEU096"}};
    for (const auto& [source, id] : cases) {
        const Assembled result(source, small);
        ASSERT_EQ(result.diagnostics.size(), 1U) << source;
        EXPECT_EQ(result.diagnostics[0].id, id) << source;
        EXPECT_EQ(result.deck.empty(), id == "IEU996") << source;
    }
    EXPECT_GT(Assembled(macro_m("", ".L ACTR 9\n AGO .L") + " M", small).calls, 10U);
}

TEST(AssemblerMacros, DamagedSourceAlwaysComesToAListingsEnd) {
    const std::string sound =
        std::string(resource("system/SYS1.MACLIB/SAVE.mac")) +
        "S CSECT\n USING *,15\nA SAVE (14,12),T,*\n MVC B(2),=2A(*,S)\nB DC 2FS3'1.5',D'1E9',PL2'3'\n ORG B+1";
    std::mt19937 random(1966);
    const std::string_view marks = "&'(),.=*+- \nLN019";
    for (int round = 0; round < 200; ++round) {
        std::string source = sound;
        for (int count = 0; count < 6; ++count) {
            source[source.size() - 1 - random() % (count < 2 ? 90 : source.size())] = marks[random() % marks.size()];
        }
        EXPECT_THAT(Assembled(source).listing.back(), testing::EndsWith("PRINTED LINES")) << source;
    }
}

} // namespace
} // namespace glasshouse::language::assembler
