#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/compiler.hpp"
#include "engine/language/fortran/run_time.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <random>

namespace glasshouse::language::fortran {
namespace {

using testing::HasSubstr;
using testing::Not;

class Compiled : public CompilerFiles {
public:
    explicit Compiled(std::string_view source, std::string_view parm = {}) : cards_(split(source, '\n')) {
        using namespace std::chrono;
        Compiler compiler(*this, Options::from_parm(parm), local_days(1970y / February / 3) + 9h + 5min);
        while (compiler.work()) {
            ++calls;
        }
        code = compiler.return_code();
    }

    std::optional<std::string> read_card() override {
        return next_ < cards_.size() ? std::optional<std::string>(cards_[next_++]) : std::nullopt;
    }
    void print(std::string_view line) override {
        EXPECT_LE(line.size(), Compiler::line_length);
        listing.append(line) += '\n';
    }
    void punch(ByteView card) override { deck.push_back(ebcdic::decode(card)); }

    std::string listing;
    std::vector<std::string> deck;
    unsigned code = 0;
    unsigned calls = 0;

private:
    std::vector<std::string_view> cards_;
    std::size_t next_ = 0;
};

/// Statements with semicolons between them. One that begins with a digit has a number of one digit.
std::string program_cards(std::string_view statements) {
    std::string cards;
    for (const std::string_view statement : split(statements, ';')) {
        const bool numbered = is_digit(statement.front());
        cards += padded(statement.substr(0, numbered ? 1 : 0), 6).append(statement.substr(numbered ? 2 : 0)) + '\n';
    }
    return cards;
}

TEST(FortranCompiler, ListsTheSourceWithItsNumbersAndDiagnostics) {
    const Compiled compiled("C     NOTE\n      X = 1 +\n     1  * 2\n      END\n");
    EXPECT_EQ(compiled.listing, "1FORTRAN IV G LEVEL  21                 MAIN              DATE = 70034         "
                                "09/05/00             PAGE 0001\n"
                                "0             C     NOTE\n"
                                "  0001              X = 1 +\n"
                                "                   1  * 2\n"
                                "                      $\n"
                                " ********  01)  IEY013I SYNTAX - OPERAND EXPECTED AT \"* 2\"\n"
                                "  0002              END\n"
                                "0  *OPTIONS IN EFFECT*  NOID,EBCDIC,SOURCE,NOLIST,NODECK,LOAD,NOMAP\n"
                                "   *OPTIONS IN EFFECT*  NAME = MAIN    , LINECNT =       50\n"
                                "   *STATISTICS*    SOURCE STATEMENTS =        2,PROGRAM SIZE =        0\n"
                                "   *STATISTICS*  001 DIAGNOSTICS GENERATED, HIGHEST SEVERITY CODE IS 8\n");
    EXPECT_THAT(compiled.deck, testing::IsEmpty());
}

TEST(FortranCompiler, PunchesAModuleForEachUnit) {
    const Compiled compiled(program_cards("CALL S;END;SUBROUTINE S;END"), "NAME=FIRST");
    EXPECT_EQ(compiled.deck.front().substr(16, 8), "FIRST   ");
    EXPECT_THAT(compiled.deck, testing::Contains(testing::StartsWith("\x02"
                                                                     "END"))
                                   .Times(2));
}

TEST(FortranCompiler, MapsStorageAndListsCode) {
    const Compiled compiled(program_cards("COMMON /B/ I,D(3);EQUIVALENCE (D(3),E(1));DIMENSION E(2);X=D(I)*E(I);END"),
                            "MAP,LIST,NOSOURCE,WRONG");
    EXPECT_THAT(compiled.listing, HasSubstr("COMMON BLOCK /B       / MAP SIZE     14"));
    EXPECT_THAT(compiled.listing, HasSubstr("I              0       D              4       E              C"));
    EXPECT_THAT(compiled.listing, HasSubstr("STM   14,12,12(13)"));
    EXPECT_THAT(compiled.listing, HasSubstr("*OPTION IGNORED*  WRONG"));
    EXPECT_THAT(compiled.listing, Not(HasSubstr("DIMENSION")));
    EXPECT_EQ(compiled.listing.find("SLL"), compiled.listing.rfind("SLL")) << "both elements share an index";
}

TEST(FortranCompiler, ReadsBcdCards) {
    EXPECT_EQ(Compiled(program_cards("X#SIN%Y<&1.;END"), "BCD").code, 0U);
    EXPECT_THAT(Compiled(program_cards("IF %I.GT.0< CALL S%$7<;END"), "BCD").listing, HasSubstr("UNDEFINED LABEL - 7"));
}

TEST(FortranCompiler, TakesOptionsInApostrophes) {
    const Options options = Options::from_parm("DECK,'LINECNT=30','NAME=FIRST,MAP'");
    EXPECT_EQ(options.line_count, 30U);
    EXPECT_EQ(options.name, "FIRST");
    EXPECT_TRUE(options.deck && options.map && options.ignored.empty());
}

TEST(FortranCompiler, TakesLibertiesThatTheCheckerDoesNot) {
    EXPECT_EQ(Compiled(program_cards("DO 1 I=0,2;GO TO (1,1) I;1 IF (I.EQ.1HA) I=2HBC;2 FORMAT (X,I2F3.4,);END")).code,
              0U);
}

struct Diagnosed {
    const char* statements;
    const char* message;
    unsigned code = 8;
};

class FortranDiagnostics : public testing::TestWithParam<Diagnosed> {};

TEST_P(FortranDiagnostics, HaveTheirMessageAndSeverity) {
    const Compiled compiled(program_cards(GetParam().statements));
    EXPECT_THAT(compiled.listing, HasSubstr(GetParam().message));
    EXPECT_EQ(compiled.code, GetParam().code);
}

INSTANTIATE_TEST_SUITE_P(Programs, FortranDiagnostics,
                         testing::ValuesIn(std::vector<Diagnosed>{
                             {"LOGICAL L;X=L;END", "IEY001I"},
                             {"DO 1 X=1,2;1 CONTINUE;END", "IEY001I"},
                             {"STOP;X=1;END", "IEY002I", 0},
                             {"TOOLONG=1;END", "IEY003I", 4},
                             {"GO TO 1;1 FORMAT (I1);END", "IEY005I"},
                             {"1 PRINT 1;END", "IEY005I"},
                             {"1 F(X)=X;GO TO 1;END", "IEY005I"},
                             {"1 X=1;1 X=2;END", "IEY006I"},
                             {"X=1;CALL X;END", "IEY007I"},
                             {"F(X)=F(X);END", "IEY007I"},
                             {"SUBROUTINE S;CALL S;END", "IEY007I"},
                             {"COMMON X;DATA X/1./;END", "IEY008I"},
                             {"X=1;SUBROUTINE S;END", "IEY009I"},
                             {"DIMENSION A(9999,9999);END", "IEY010I"},
                             {"DIMENSION A(2000000);DATA A/2000000*0./;END", "IEY010I"},
                             {"X=1;A(I)=1;END", "IEY011I"},
                             {"DIMENSION A(2,2);X=A(1);END", "IEY012I"},
                             {"DATA X/.TRUE./;END", "IEY014I"},
                             {"X=1", "IEY015I", 0},
                             {"ENTRY E;END", "IEY016I"},
                             {"X=ABS(1.,2.);END", "IEY018I"},
                             {"X=ATAN2(1.);END", "IEY018I", 4},
                             {"FUNCTION F(X);END", "IEY019I", 4},
                             {"COMMON X;DIMENSION A(2);EQUIVALENCE (X,A(2));END", "IEY020I"},
                             {"DO 1 I=1,2;DO 2 J=1,2;1 CONTINUE;2 CONTINUE;END", "IEY021I"},
                             {"PRINT 1;END", "IEY022I"},
                             {"DIMENSION A(2);EQUIVALENCE (X,A(1)),(X,A(2));END", "IEY023I"},
                             {"DIMENSION A(N);END", "IEY025I"},
                             {"BLOCK DATA;REAL A(9);DATA (A(I),I=1,9)/9*0./;END", "001 DIAGNOSTICS", 4},
                             {"DIMENSION A(3000000),B(3000000);END", "IEY031I", 16},
                             {"DIMENSION A(2),A(2);END", "IEY037I", 4},
                             {"DATA X/1.,2./;END", "IEY038I", 4}}));

TEST(FortranCompiler, TakesTheLongestExpression) {
    std::string source = "      DIMENSION A(9)\n      X = A(I\n";
    for (int card = 0; card < 18; ++card) {
        source += "     1+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+I-J+X\n";
    }
    EXPECT_EQ(Compiled(source + "     1)\n      END\n").code, 0U);
}

struct Limited {
    const char* first;
    /// With its count for each {0}.
    const char* repeated;
    int most;
    const char* last;
    const char* message;
};

class FortranLimits : public testing::TestWithParam<Limited> {};

TEST_P(FortranLimits, MayBeReachedButNotPassed) {
    const Limited& limit = GetParam();
    std::string statements = limit.first;
    for (int count = 1; count <= limit.most; ++count) {
        statements += fmt::format(fmt::runtime(limit.repeated), count);
    }
    EXPECT_EQ(Compiled(program_cards(statements + limit.last), "NOSOURCE").code, 0U);
    statements += fmt::format(fmt::runtime(limit.repeated), 0);
    const Compiled beyond(program_cards(statements + limit.last), "NOSOURCE");
    EXPECT_GE(beyond.code, 8U);
    EXPECT_THAT(beyond.listing, HasSubstr(limit.message));
}

INSTANTIATE_TEST_SUITE_P(
    Units, FortranLimits,
    testing::ValuesIn(std::vector<Limited>{
        {"", "CONTINUE;", 99'999, "END", "100000 CARDS"},
        {"", "REAL A{0},B{0},C{0},D{0},E{0};", 20'000, "END", "100000 NAMES"},
        {"SUBROUTINE S;", "ENTRY E{0};", 99, "END", "100 ENTRIES"},
        {"SUBROUTINE S;", "ENTRY E{0}(A,B,C,D,E,F,G,H,I,J,K,L,M,N,O,P,Q,R,T,U);", 50, "END", "1000 ARGUMENTS"},
        {"", "DO 1 I{0}=1,2;", 100, "1 CONTINUE;END", "100 NESTED LOOPS"},
        {"", "NAMELIST /N/ V{0};", 1000, "END", "1000 VARIABLES"},
        {"LOGICAL*1 L(9);", "DATA (L(1+1+1+1+1),I=1,9000)/9000*T/;", 11, "END", "1000000 TERMS"}}));

TEST(FortranCompiler, WorksInSmallPieces) {
    std::string source;
    for (int line = 0; line < 2000; ++line) {
        source += "      X = X + 1\n";
    }
    EXPECT_GT(Compiled(source + "      END\n").calls, 30U);
}

TEST(FortranCompiler, SurvivesAProgramWhoseNamesAndStatementsAreJumbled) {
    const std::vector<std::string_view> patterns =
        split("SUBROUTINE ?(?,/?/,*);FUNCTION ?(?);ENTRY ?(?,?);BLOCK DATA;END;DIMENSION ?(?,2);DIMENSION ?(3);COMMON "
              "/?/ ?,?;"
              "EQUIVALENCE (?,?(2));EXTERNAL ?;COMPLEX ?;LOGICAL*1 ?;INTEGER*2 ?;REAL*8 ?/1./;NAMELIST /?/ ?,?;"
              "DATA ?,?(2)/'AB',Z1/;?(?)=?*?;?=?(?)**?;?=?(?,?)/2HAB;1 IF (?) 1,2,2;2 IF (?.LT.?) CALL ?(?,?(?),&1);"
              "DO 2 ?=?,?;READ (?,?) ?,(?(?),?=1,?);WRITE (?'?) ?;GO TO (1,2),?;ASSIGN 1 TO ?;RETURN ?;"
              "DEFINE FILE 1(1,1,U,?);DEBUG SUBCHK,INIT,TRACE,SUBTRACE;AT 1;DISPLAY ?;?=AMAX1(?,REAL(?))",
              ';');
    std::mt19937 random(1970);
    unsigned clean = 0;
    for (int attempt = 0; attempt < 1500; ++attempt) {
        std::string statements;
        for (auto count = 1 + random() % 6; count > 0; --count) {
            statements.append(patterns[random() % patterns.size()]) += ';';
        }
        for (char& character : statements) {
            character = character == '?' ? "ABIJKL"[random() % 6] : character;
        }
        const Compiled compiled(program_cards(statements + "END"), "MAP,LIST");
        ASSERT_THAT(compiled.listing, HasSubstr("*STATISTICS*")) << statements;
        clean += compiled.code == 0 ? 1 : 0;
    }
    EXPECT_GT(clean, 50U);
}

TEST(HexadecimalFloat, IsRoundedToTheNearest) {
    EXPECT_EQ(to_hex_float(0.1L, DataType::real4), 0x4019999A00000000U);
    EXPECT_EQ(to_hex_float(-0.1L, DataType::real8), 0xC01999999999999AU);
    EXPECT_EQ(to_hex_float(15.9999999L, DataType::real4), 0x4210000000000000U);
    EXPECT_EQ(to_hex_float(1E80L, DataType::real4), 0x7FFFFFFF00000000U);
    EXPECT_EQ(to_hex_float(1E-80L, DataType::real4), 0U);
    EXPECT_EQ(from_hex_float(0xC276A00000000000U), -118.625L);
}

} // namespace
} // namespace glasshouse::language::fortran
