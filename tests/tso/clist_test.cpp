#include "engine/tso/clist/fault.hpp"
#include "engine/tso/clist/program.hpp"
#include "engine/tso/clist/variables.hpp"
#include "engine/tso/clist/words.hpp"

#include <gtest/gtest.h>
#include <random>

namespace glasshouse::tso::clist {
namespace {

class Clist : public testing::Test, public Symbols {
public:
    Value value_of(const std::string& name) const override {
        const Value* const value = variables.find(name);
        return value != nullptr ? *value : Value{};
    }
    std::string data_set_status(std::string_view name) const override { return std::string(name); }

    Expansion expand(std::string_view text) const {
        std::size_t work = 0;
        return substitute(text, *this, work);
    }
    std::string written(std::string_view text) const { return text_of(expand(text)); }
    std::string assigned(std::string_view text) const { return assigned_value(expand(text)); }
    bool is_true(std::string_view text) const { return holds(expand(text)); }

    int fault_in(std::string_view text) const {
        try {
            assigned(text);
        } catch (const Fault& fault) {
            return static_cast<int>(fault.code());
        }
        return 0;
    }

    Variables variables{100'000, nullptr};
};

TEST_F(Clist, WorksOutArithmeticInTheUsualOrder) {
    EXPECT_EQ(assigned("2 + 3 * 4 ** 2"), "50");
    EXPECT_EQ(assigned("(2+3)*-4"), "-20");
    EXPECT_EQ(assigned("17/5 + 17//5"), "5");
    EXPECT_EQ(assigned("-2147483647-1"), "-2147483648");
    EXPECT_EQ(assigned("1**2000000000"), "1");
    EXPECT_EQ(assigned(" 007 "), "007");
    EXPECT_EQ(assigned("A.B(C)"), "A.B(C)");
    EXPECT_EQ(assigned("&STR(1+2 )"), "1+2 ");
}

TEST_F(Clist, GivesEachFaultItsCode) {
    EXPECT_EQ(fault_in("1/0"), 864);
    EXPECT_EQ(fault_in("65536*65536"), 832);
    EXPECT_EQ(fault_in("99999999999+1"), 872);
    EXPECT_EQ(fault_in("A+1"), 852);
    EXPECT_EQ(fault_in("&SUBSTR(3:2,ABC)"), 912);
    EXPECT_EQ(fault_in("&SUBSTR(A,ABC)"), 916);
    EXPECT_EQ(fault_in("&SUBSTR(0,ABC)"), 920);
    EXPECT_EQ(fault_in("&SUBSTR(4,ABC)"), 932);
    EXPECT_EQ(fault_in("&LENGTH"), 936);
}

TEST_F(Clist, ScansValuesAgainUnlessTheyWereRead) {
    variables.set("A", {"&B"});
    variables.set("B", {"X"});
    variables.set("READ", {"&B", Value::Kind::data});
    EXPECT_EQ(written("&A.1 &A..2 &&A & &NONE&READ"), "X1 X.2 &A & &B");
    EXPECT_EQ(written("&NRSTR(&A &&A) &SYSNSUB(0,&A) &SYSNSUB(2,&A)"), "&B &&A &A X");
}

TEST_F(Clist, HasItsFunctions) {
    variables.set("LIST", {"A,B(,C"});
    EXPECT_EQ(written("&SUBSTR(2:&LENGTH(&LIST)-1,&LIST)"), ",B(,");
    EXPECT_EQ(written("&SYSINDEX(&STR(,),&LIST,3) &SYSINDEX(Z,&LIST)"), "5 0");
    EXPECT_EQ(written("&LENGTH(50+50) &LENGTH(&STR(50+50)) &DATATYPE(-1) &DATATYPE(1A)"), "3 5 NUM CHAR");
    EXPECT_EQ(written("&SYSLC(AB)&SYSCAPS(cd)"), "abCD");
}

TEST_F(Clist, ComparesNumbersAsNumbersAndTextInEbcdic) {
    variables.set("WORDS", {"THIS OR THAT"});
    variables.set("OPERATOR", {"GT"});
    EXPECT_TRUE(is_true("10 > 9 AND 010 = 5+5"));
    EXPECT_TRUE(is_true("A9 GT AZ && &NONE ="));
    EXPECT_TRUE(is_true("1 = 1 | 1 = 2 AND 1 = 3"));
    EXPECT_FALSE(is_true("(1 = 1 | 1 = 2) AND 1 = 3"));
    EXPECT_TRUE(is_true("&WORDS = &STR(THIS OR THAT)"));
    EXPECT_TRUE(is_true("2 &OPERATOR 1"));
    EXPECT_TRUE(is_true("1\xAC=2"));
    EXPECT_THROW(is_true("1"), Fault);
}

TEST_F(Clist, StopsASubstitutionThatWouldNeverEnd) {
    variables.set("A", {"&A&A&A&A&A&A&A&A"});
    EXPECT_EQ(fault_in("&A"), 16);
    EXPECT_THROW(variables.set("B", {std::string(100'001, 'X')}), Fault);
}

TEST_F(Clist, SplitsValuesAsReadDoes) {
    EXPECT_EQ(split_values(" A, 'IT''S SO',,F(1 2) Z"), (std::vector<std::string>{"A", "IT'S SO", "", "F(1 2)", "Z"}));
}

TEST_F(Clist, AnswersAnyTextWithAResultOrAFault) {
    constexpr std::array pieces{"IF ", " THEN ", "ELSE ", "DO ",      "END",       "SELECT ", "WHEN ",  "(",
                                ")",   "&",      "&STR(", "&SUBSTR(", "&SYSNSUB(", "A",       ":",      ",",
                                "'",   "/*",     "*/",    "+",        "-",         "**",      "//",     "2147483648",
                                "1",   "=",      " TO ",  " OR ",     "PROC ",     "DATA",    "ERROR ", "&EVAL(",
                                " ",   "|",      "\n",    "\n"};
    std::mt19937 random(1);
    unsigned compiled = 0;
    unsigned decided = 0;
    for (int round = 0; round < 20'000; ++round) {
        std::vector<std::string> lines(1);
        for (auto count = random() % 12; count > 0; --count) {
            const std::string_view piece = pieces.at(random() % pieces.size());
            piece == "\n" ? lines.emplace_back() : lines.back() += piece;
        }
        try {
            const Program program = compile(lines);
            ++compiled;
            for (const Statement& statement : program.statements) {
                ASSERT_LE(statement.target, program.statements.size());
            }
            is_true(lines.front());
            ++decided;
        } catch (const Fault& fault) {
            ASSERT_STRNE(fault.what(), "");
        }
    }
    EXPECT_GT(compiled, decided);
    EXPECT_GT(decided, 0);
}

} // namespace
} // namespace glasshouse::tso::clist
