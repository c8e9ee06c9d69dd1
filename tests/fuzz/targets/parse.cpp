// A byte that chooses a sound parameter control list, a count of edits to it, the edits, a command, and then the
// replies to its prompts, one a line.

#include "engine/core/text.hpp"
#include "engine/language/assembler/assembler.hpp"
#include "engine/language/linkage/linker.hpp"
#include "engine/tso/parse/guest/control_list.hpp"
#include "engine/tso/parse/guest/descriptor_list.hpp"
#include "engine/tso/parse/scan.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

using tso::parsing::Need;

constexpr std::array sources{R"(
         IKJPOSIT DSTHING,USID,LIST,PROMPT='NAME',HELP=('A','B')
         IKJPOSIT UID2PSWD
         IKJPOSIT ADDRESS,EXTENDED,LIST,RANGE,VALIDCK=0
         IKJPOSIT VALUE,RANGE
         IKJPOSIT PSTRING
         IKJKEYWD DEFAULT='FROM(1)'
         IKJNAME 'FROM',SUBFLD=ONE,ALIAS=('F','SINCE')
         IKJNAME 'FOR',SUBFLD=TWO,INSERT='HOLD'
         IKJKEYWD
         IKJNAME 'HOLD'
ONE      IKJSUBF
         IKJIDENT 'SIZE',INTEG,LIST,RANGE,PROMPT='SIZE'
TWO      IKJSUBF
         IKJIDENT 'CODE',HEX,RANGE,DEFAULT='A'
         IKJIDENT 'WORD',ASTERISK,MAXLNTH=8,VALIDCK=0
         IKJPOSIT JOBNAME,LIST
         IKJKEYWD
         IKJNAME 'AGAIN',SUBFLD=TWO
)",
                             R"(
         IKJOPER 'TEST',OPERND1=A,OPERND2=B,RSVWD=OP,CHAIN=C,VALIDCK=0
A        IKJTERM 'A',TYPE=VAR,SBSCRPT=S,PROMPT='A'
S        IKJTERM 'S',SBSCRPT,RSVWD=WORDS
OP       IKJRSVWD 'OP',PROMPT='OP'
         IKJNAME 'EQ'
         IKJNAME '<'
B        IKJTERM 'B',RSVWD=WORDS,DEFAULT='1.5E3'
C        IKJTERM 'C',TYPE=VAR,VALIDCK=0
         IKJTERM 'LINE',TYPE=STMT,LIST,RANGE
WORDS    IKJRSVWD
         IKJNAME 'ZERO'
)",
                             R"(
         IKJPOSIT QSTRING
         IKJPOSIT DELIMITER
         IKJPOSIT STRING,SQSTRING,ASIS,PROMPT='OLD',VALIDCK=0
         IKJPOSIT STRING,DEFAULT='NEW'
         IKJIDENT 'TEXT',CHAR,LIST
         IKJPOSIT SPACE
         IKJPOSIT STRING
)"};

std::vector<Specimen> make_specimens() {
    std::vector<Specimen> specimens;
    for (const char* const source : sources) {
        const auto assembly = language::assembler::assemble(std::string("FIRST    CSECT\nPCL      IKJPARM") + source +
                                                            "         IKJENDP\n         END\n");
        require(assembly.severity == 0, "the specimens assemble");
        language::linkage::Linker linker;
        linker.add(assembly.module);
        const auto linked = linker.finish();
        const Bytes image = linked.module.image(0);
        const ByteView list = ByteView(image).subspan(linked.address_of("PCL").value_or(0));
        const Bytes sound(list.begin(), list.begin() + load16(list, 0));
        const tso::parsing::ControlList is_readable(sound);
        specimens.emplace_back(sound);
    }
    return specimens;
}

/// Keeps only the bounds of what it has given out.
class Storage : public tso::parsing::DescriptorList::Host {
public:
    static constexpr s360::Address command{0x1000};

    explicit Storage(std::size_t command_length) : given_{{command, command_length}} {}

    s360::Address get(std::size_t length) override {
        if (next_.value() + length > 0x400000) {
            throw Error("the region is full");
        }
        given_.emplace(next_, length);
        return std::exchange(next_, next_ + (length + 15) / 8 * 8);
    }

    void put(s360::Address at, ByteView bytes) override {
        require(at >= command, "a store is within what parse has been given");
        const auto& [start, length] = *std::prev(given_.upper_bound(at));
        require(at + bytes.size() <= start + length, "a store is within what parse has been given");
    }

    const std::string& line(std::size_t number) override { return parser->lines().at(number); }

    const tso::parsing::Parser* parser = nullptr;

private:
    std::map<s360::Address, std::size_t> given_;
    s360::Address next_{0x20000};
};

void converse(const Bytes& list, const std::vector<std::string_view>& lines) {
    const tso::parsing::ControlList controls(list);
    const std::string command(lines.front().substr(0, 32'000));
    const tso::ScannedCommand scanned = tso::scan_command(command);
    require(scanned.offset <= command.size(), "the operands are within the command");

    Storage storage(command.size());
    tso::parsing::DescriptorList descriptors(storage, Storage::command);
    descriptors.begin(controls.syntax(), controls.descriptor_list_length());
    tso::parsing::Parser parser(controls.syntax(), command, scanned.offset, "ANN", descriptors);
    storage.parser = &parser;
    for (std::size_t next = 1;;) {
        const Need need = parser.advance();
        if (need.kind == Need::Kind::nothing || need.kind == Need::Kind::endless ||
            (need.kind == Need::Kind::reply && next == lines.size())) {
            return;
        }
        if (need.kind == Need::Kind::reply) {
            require(!need.prompt.text.empty(), "a prompt says something");
            parser.reply(std::string(lines[next++]));
        } else if (need.kind == Need::Kind::verdict && next < lines.size() && lines[next].size() % 2 == 1) {
            parser.reject(false);
        }
    }
}

} // namespace

void parse(std::string_view input) {
    static const std::vector<Specimen> specimens = make_specimens();
    const Specimen& specimen = specimens[take_byte(input) % specimens.size()];
    const std::size_t edit_count = take_byte(input) % 16U;
    const std::string_view edits = input.substr(0, 4 * edit_count);
    accepted([&] { converse(specimen.damaged(edits), split(input.substr(edits.size()), '\n')); });
}

} // namespace glasshouse::fuzz
