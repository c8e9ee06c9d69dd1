#pragma once

#include "tests/site/submitted_deck.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {

/// A section named TEST around `body`, which branches to DONE to return 0, or to LEAVE to return register 15.
/// `SHOW 5` writes register 5 as eight hexadecimal digits among the job's messages, and `SAY FIELD,8` some text.
inline std::string test_section(std::string_view body, std::string_view data = {}) {
    return R"(         MACRO
&N       SHOW  &R
&N       ST    &R,$WORD
         UNPK  $LINE+5(9),$WORD(5)
         TR    $LINE+5(8),$HEX-240
         SAY   $LINE+5,8
         MEND
         MACRO
&N       SAY   &FIELD,&LENGTH
&N       STM   14,1,$KEPT
         MVC   $LINE+5(&LENGTH),&FIELD
         MVI   $LINE+1,5+&LENGTH
         WTO   MF=(E,$LINE)
         LM    14,1,$KEPT
         MEND
         PRINT OFF
TEST     CSECT
         SAVE  (14,12)
         LR    12,15
         USING TEST,12
         ST    13,$AREA+4
         LA    13,$AREA)" +
           std::string(body) + R"(
DONE     SR    15,15
LEAVE    L     13,$AREA+4
         RETURN (14,12),RC=(15)
$AREA    DS    18F
$KEPT    DS    4F
$WORD    DS    2F
$LINE    DC    F'0',CL100'>'
$HEX     DC    C'0123456789ABCDEF'
         DS    0D)" +
           std::string(data) + "\n         END\n";
}

inline std::string assembler_job(const std::string& source, std::string_view dds = {}, std::string_view exec = {}) {
    return "//TEST     JOB 1,ANN,MSGLEVEL=(0,0)\n//RUN      EXEC ASMFCLG" + std::string(exec) + "\n//ASM.SYSIN DD *\n" +
           source + "/*\n" + std::string(dds);
}

/// What SHOW and SAY wrote, joined by blanks.
inline std::string said(const DeckResult& result) {
    std::string all;
    for (const std::string& line : result.lines()) {
        if (line.starts_with('>')) {
            all += (all.empty() ? "" : " ") + line.substr(1);
        }
    }
    return all;
}

inline DeckResult run_section(std::string_view body, std::string_view data = {}, std::string_view dds = {},
                              std::string_view exec = {}) {
    return BatchSite().submit(assembler_job(test_section(body, data), dds, exec));
}

} // namespace glasshouse::test
