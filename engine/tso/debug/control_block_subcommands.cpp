// LISTPSW, LISTTCB, LISTDCB and LISTDEB.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/debug/data_types.hpp"
#include "engine/tso/debug/tester.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::debug {

namespace {

struct Field {
    std::string_view name;
    std::size_t offset = 0;
    std::size_t length = 4;
    char type = 'X';
};

/// Those that our supervisor fills in, and TCBDEB, which is always zero.
const std::vector<Field> task_fields{{"PIE", os::tcb::interruption_element},
                                     {"DEB", 8},
                                     {"TIO", os::tcb::io_table},
                                     {"CMP", os::tcb::completion_code},
                                     {"PKF", os::tcb::key, 1},
                                     {"FSA", os::tcb::first_save_area},
                                     {"JSTCB", os::tcb::job_step_task},
                                     {"OTC", os::tcb::parent},
                                     {"TSFLG", os::tcb::time_sharing_flags, 1}};

std::vector<Field> dcb_fields(bool open) {
    using os::Dcb;
    std::vector<Field> fields{
        {"KEYLE", Dcb::key_length, 1},       {"DEVT", Dcb::device_type, 1},   {"BUFNO", Dcb::buffer_count, 1},
        {"BUFCB", Dcb::buffer_count + 1, 3}, {"BUFL", Dcb::buffer_length, 2}, {"DSORG", Dcb::organization, 2},
        {"EODAD", Dcb::end_of_data + 1, 3},  {"RECFM", Dcb::format, 1},       {"EXLST", Dcb::format + 1, 3}};
    if (open) {
        fields.insert(fields.end(), {{"TIOT", Dcb::table_offset, 2},
                                     {"MACRF", Dcb::open_macro_forms, 2},
                                     {"DEBAD", 45, 3},
                                     {"OFLGS", Dcb::open_flags, 1},
                                     {"GET", Dcb::open_flags + 1, 3}});
    } else {
        fields.insert(fields.end(),
                      {{"DDNAM", Dcb::name, 8, 'C'}, {"OFLGS", Dcb::open_flags, 1}, {"MACR", Dcb::macro_forms, 2}});
    }
    fields.insert(fields.end(), {{"SYNAD", Dcb::error_routine + 1, 3},
                                 {"BLKSI", Dcb::block_size, 2},
                                 {"EOBAD", Dcb::buffer_end},
                                 {"RECAD", Dcb::record_address},
                                 {"LRECL", Dcb::record_length, 2}});
    return fields;
}

std::optional<s360::Address> given_address(Tester& tester, const Operands& operands) {
    const std::string& text = operands.text(operands.has("keyword address") ? "keyword address" : "address");
    return text.empty() ? std::nullopt : std::optional(tester.places().address_of(text));
}

void list_fields(Tester& tester, const Operands& operands, const std::string& block, s360::Address start,
                 const std::vector<Field>& all) {
    std::vector<Field> chosen = operands.has("fields") ? std::vector<Field>() : all;
    for (const Item& wanted : operands.list("fields")) {
        const auto found = std::ranges::find_if(all, [&](const Field& field) {
            return field.name == wanted.text || block + std::string(field.name) == wanted.text;
        });
        if (found == all.end()) {
            throw Error(fmt::format("IKJ57065I THIS {} HAS NO FIELD {}", block, wanted.text));
        }
        chosen.push_back(*found);
    }
    std::vector<std::string> lines{block + " LOCATED AT " + absolute(start)};
    for (const Field& field : chosen) {
        lines.push_back(fmt::format("+{:<3X} {}{:5}  {}", field.offset, block, field.name,
                                    show_value(field.type, tester.subject().read(start + field.offset, field.length))));
    }
    tester.list(operands, std::move(lines));
}

void list_psw(Tester& tester, const Operands& operands) {
    const auto address = given_address(tester, operands);
    const std::uint64_t bits = address ? boost::endian::load_big_u64(tester.subject().read(*address, 8).data())
                                       : tester.places().task().state.psw.doubleword();
    const s360::Psw psw = s360::Psw::from(bits);
    tester.list(operands,
                std::vector<std::string>{
                    address ? "PSW LOCATED AT " + absolute(*address) : "PSW OF THE PROGRAM",
                    "SYSTEM MASK  KEY  AMWP  INT CODE  ILC  CC  PROG MASK  INSTR ADDR",
                    fmt::format("{:08b}     {:X}    {:04b}  {:04X}      {:02b}   {:02b}  {:04b}       {:06X}",
                                psw.system_mask, psw.key, bits >> 48U & 0xFU, psw.interruption_code,
                                psw.instruction_length, psw.condition_code, psw.program_mask, psw.address.value())});
}

void list_tcb(Tester& tester, const Operands& operands) {
    const s360::Address address = given_address(tester, operands).value_or(tester.places().task().control_block);
    if (std::ranges::count(tester.execution().tasks(), address, &os::ProgramTask::control_block) == 0) {
        throw Error("IKJ57066I THERE IS NO TCB OF THIS SESSION AT " + absolute(address));
    }
    list_fields(tester, operands, "TCB", address, task_fields);
}

void list_dcb(Tester& tester, const Operands& operands) {
    const s360::Address address = tester.places().address_of(operands.text("address"));
    const bool open = (tester.subject().read(address + os::Dcb::open_flags, 1).front() & os::Dcb::is_open) != 0;
    list_fields(tester, operands, "DCB", address, dcb_fields(open));
}

/// What the DEB queue would have led to.
void list_deb(Tester& tester, const Operands& operands) {
    std::vector<std::string> lines{"THIS SYSTEM KEEPS NO DATA EXTENT BLOCKS"};
    const os::Area region = tester.execution().region().whole();
    for (std::size_t offset = 0; offset < region.length; offset += 4) {
        if (const os::OpenFile* const file = tester.execution().open_files().find(region.start + offset)) {
            lines.push_back(fmt::format("THE DCB AT {} IS OPEN FOR {} ON FILE {}", absolute(region.start + offset),
                                        file->writes() ? "OUTPUT" : "INPUT", file->dd_name()));
        }
    }
    tester.list(operands, std::move(lines));
}

} // namespace

std::vector<Subcommand> control_block_subcommands() {
    using namespace operand;
    const Operand optional = address_operand("address");
    const Operand by_keyword = keyword("ADDR", {address_operand("keyword address").prompt("ADDRESS")});
    const Operand fields = keyword("FIELD", {name("fields", "FIELD NAME").list().prompt("FIELD NAME")});
    return {
        {{"LISTPSW"}, {optional, by_keyword, print_keyword()}, list_psw},
        {{"LISTTCB"}, {optional, by_keyword, fields, print_keyword()}, list_tcb},
        {{"LISTDCB"}, {optional.prompt("ADDRESS OF THE DCB"), fields, print_keyword()}, list_dcb},
        {{"LISTDEB"}, {optional, fields, print_keyword()}, list_deb},
    };
}

} // namespace glasshouse::tso::debug
