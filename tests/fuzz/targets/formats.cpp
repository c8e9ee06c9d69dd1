// Cards for a running FORTRAN program, which reads a format from the first, data by that format, and then a NAMELIST.

#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/site/running_site.hpp"

#include <fmt/format.h>

namespace glasshouse::fuzz {

namespace {

constexpr std::string_view program_deck = R"(//BUILD JOB
// EXEC FORTGCL
//FORT.SYSIN DD *
      DIMENSION FMT(20),A(3,2),K(4)
      DOUBLE PRECISION D
      COMPLEX C
      LOGICAL L
      INTEGER*2 H
      NAMELIST /N/ A,K,D,C,L,H
   10 READ (5,20,END=40) FMT
   20 FORMAT (20A4)
      READ (5,FMT,END=40,ERR=30) K(1),A(1,1),D,C,L,H
      WRITE (6,FMT) K,A,D,C,L,H
   30 READ (5,N,END=40,ERR=10)
      WRITE (6,N)
      GO TO 10
   40 STOP
      END
//LKED.SYSLMOD DD DSN=SYS1.LINKLIB(READER),DISP=SHR
)";

class FortranSite {
public:
    FortranSite() {
        site_.start({.printer = [this](std::string_view text) { listing_ += text; }});
        require(run(program_deck).find("ADDED") != std::string::npos, "the program is built");
    }

    const std::string& run(std::string_view deck) {
        const std::filesystem::path file = empty_folder() / "deck";
        write_bytes(file, bytes_of(deck));
        listing_.clear();
        site_.room().apply(view::UnitRecordCommand{view::LoadDecks{{file.string()}}});
        site_.room().run_until([this] { return site_.room().waiting_for_good(); }, std::chrono::seconds(5));
        site_.room().take_events();
        require(!site_.room().take_failure(), "no data stops the system");
        return listing_;
    }

private:
    std::string listing_;
    test::RunningSite site_;
};

} // namespace

void formats(std::string_view input) {
    static FortranSite site;
    std::vector<std::string> cards = cards_of(input);
    for (std::string& card : cards) {
        std::ranges::replace_if(
            card, [](char c) { return c < ' ' || c > 'z' || c == '`'; }, ' ');
        if (card.starts_with('/')) {
            card.front() = ' ';
        }
    }
    const std::string& listing = site.run(fmt::format(
        "//READ JOB\n// EXEC PGM=READER,TIME=(0,1)\n//FT06F001 DD SYSOUT=A,OUTLIM=500\n//FT05F001 DD *\n{}\n/*\n//\n",
        fmt::join(cards, "\n")));
    require(listing.find("IEF376I") != std::string::npos, "the program runs and ends");
}

} // namespace glasshouse::fuzz
