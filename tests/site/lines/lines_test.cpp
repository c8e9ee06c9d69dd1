// How lines share the system, and how a terminal's features change its dialogue.

#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

/// Ann and Bob begin at once; he has one short command, and each then writes to the operator.
std::string order_of_finishing(RunningSite& site, const std::string& anns_command) {
    site.log_on("bob", "BOB/BANANA");
    site.take_console();
    site.terminal("ann").feed(anns_command + "\rSEND LONG\r");
    site.enter("bob", "STATUS\nSEND SHORT");
    return site.take_console();
}

std::string doublings(int count) {
    std::string keys;
    while (count-- > 0) {
        keys += "MERGE *\n";
    }
    return keys;
}

TEST(SharedTime, ALongScanHoldsUpNoOtherLine) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT LONG NEW FORTG\n      X = 1\n\n" + doublings(12) + "LIST 10");
    EXPECT_EQ(order_of_finishing(site, "SCAN"), "CRJE MSG FR BOB SHORT\nCRJE MSG FR ANN LONG\n");
}

TEST(SharedTime, ALongCommandListHoldsUpNoOtherLine) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT LONG NEW CLIST\nRENUMBER\n\n" + doublings(6) + "5 EDIT LONG\n999 SEND DONE\nSAVE\nEND");
    EXPECT_THAT(order_of_finishing(site, "EXEC LONG"), testing::StartsWith("CRJE MSG FR BOB SHORT\n"));
}

TEST(Ibm1050, WithARequestKeyOutputGoesOnUntilThatIsPressed) {
    RunningSite site({{"ANN/APPLE"}, {"crje.outno=2", "lines.040.type=1050", "lines.040.request_key=true"}});
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT FIVE NEW\nA\nB\nC\nD\nE\n");
    EXPECT_EQ(site.enter("ann", "LIST NONUM"), "A\nB\nC\nD\nE\n_\b");

    site.terminal("ann").feed("LIST NONUM\r\x03");
    site.settle();
    EXPECT_EQ(site.take_output("ann"), "A\nB\n");
    EXPECT_EQ(site.enter("ann", "LIST 50"), "00000050 E\n_\b");
}

} // namespace
} // namespace glasshouse::test
