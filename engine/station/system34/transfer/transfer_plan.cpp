#include "engine/station/system34/transfer/transfer_plan.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station::system34 {

namespace bsc = line::bsc;
using Blocked = bsc::Blocking::Form;
using Line = TransferPlan::Line;

namespace {

constexpr unsigned largest_buffer = 4096;
constexpr std::size_t longest_id = 15;

Statement statement_of(const std::string& verb, const Keywords& keywords) {
    std::string text = verb + ' ';
    for (const auto& [keyword, value] : keywords) {
        text += fmt::format("{}{}-{}", text.ends_with(' ') ? "" : ",", keyword, value);
    }
    return Statement(text);
}

Bytes station_id(const Statement& given, std::string_view keyword) {
    const std::string id = given.value(keyword).value_or("");
    if (id.size() > longest_id || id.size() == 1 || (!id.empty() && !is_name('A' + id, longest_id + 1))) {
        given.reject(keyword, "MUST BE 2 TO 15 LETTERS AND DIGITS");
    }
    return ebcdic::encode(id);
}

void read_line(const Statement& given, TransferPlan& plan) {
    const std::string type = given.choice("LINE", "P S T");
    const bool calls = given.choice("SWTYP", "MC MA AA") == "MC";
    const bool standby = given.choice("SLINE", "N Y") == "Y" && type == "P";
    given.choice("BRATE", "F H");
    if (type == "S" || standby) {
        plan.line = calls ? Line::switched_call : Line::switched_answer;
    } else if (type == "T") {
        plan.line = Line::multipoint;
    }
    const std::string address = given.value("ADDR").value_or("AB");
    if (address.size() != 2 || address[0] == address[1] || !is_name('A' + address)) {
        given.reject("ADDR", "MUST BE TWO CHARACTERS, FOR POLLING AND FOR SELECTION");
    }
    plan.rules = {.role = plan.line == Line::multipoint ? bsc::Rules::Role::tributary : bsc::Rules::Role::primary,
                  .tries = 1 + given.number("ERC", 1, 255).value_or(7),
                  .polling = ebcdic::encode(address[0]),
                  .selection = ebcdic::encode(address[1])};
    plan.own_id = station_id(given, "TID");
    plan.their_id = station_id(given, "RID");
    plan.trace = given.value("TRACE").has_value();
}

std::optional<Byte> separator_in(const Statement& given) {
    const std::optional<std::string> digits = given.value("RCSP");
    if (!digits) {
        return std::nullopt;
    }
    const unsigned value = parse_number(*digits, 16).value_or(ebcdic::blank);
    const Bytes taken{bsc::code::soh,
                      bsc::code::stx,
                      bsc::code::etx,
                      bsc::code::dle,
                      bsc::code::itb,
                      bsc::code::etb,
                      bsc::code::enq,
                      bsc::code::syn,
                      bsc::code::eot,
                      bsc::code::nak,
                      bsc::code::group_separator,
                      bsc::code::select_printer,
                      bsc::code::select_punch};
    if (value >= ebcdic::blank || std::ranges::count(taken, value) > 0) {
        given.reject("RCSP", "MUST BE A FREE CONTROL CODE IN HEXADECIMAL, SUCH AS 1E");
    }
    return static_cast<Byte>(value);
}

bsc::Blocking read_blocking(const Statement& given) {
    bsc::Blocking blocking;
    blocking.record_length = given.number("RECL", 1, largest_buffer).value_or(80);
    const auto record = static_cast<unsigned>(blocking.record_length);
    blocking.block_length = given.number("BLKL", record, largest_buffer).value_or(std::max(record, 400U));
    blocking.transparent = given.choice("TRANSP", "NO YES") == "YES";
    blocking.ascii = given.choice("CODE", "EBCDIC ASCII") == "ASCII";
    const std::optional<Byte> separator = separator_in(given);
    const std::string blanks = given.choice("BLANK", "N T C");
    const bool checked = given.choice("ITB", "NO YES") == "YES";
    blocking.separator = separator.value_or(blocking.separator);
    if (blanks != "N") {
        blocking.form = blanks == "T" ? Blocked::truncated : Blocked::compressed;
    } else if (separator || checked) {
        blocking.form = separator ? Blocked::separated : Blocked::checked;
    }
    if (blocking.form >= Blocked::separated && (blocking.transparent || checked)) {
        given.reject(separator ? "RCSP" : "BLANK", "CANNOT GO WITH TRANSP OR ITB");
    }
    if (blocking.ascii && blocking.transparent) {
        given.reject("TRANSP", "CANNOT GO WITH ASCII");
    }
    return blocking;
}

} // namespace

void check_line_keywords(const std::string& verb, const Keywords& keywords) {
    TransferPlan plan;
    const Statement given = statement_of(verb, keywords);
    read_line(given, plan);
    read_blocking(given);
}

TransferPlan plan_transfer(const Statement& command, const Keywords& configuration) {
    command.allow(1, "NAME THEN RECL BLKL CODE TRANSP ITB RCSP BLANK LINE SWTYP ADDR TID RID ERC WAIT");
    Keywords keywords = configuration;
    keywords.insert(command.keywords().begin(), command.keywords().end());
    const Statement given = statement_of(command.verb(), keywords);

    TransferPlan plan;
    const bool puts_first = command.verb() == "BSCPUT";
    plan.files.push_back({puts_first, command.label("NAME")});
    if (command.value("THEN")) {
        plan.files.push_back({!puts_first, command.label("THEN")});
    }
    read_line(given, plan);
    plan.blocking = read_blocking(given);
    plan.wait = std::chrono::seconds(given.number("WAIT", 1, 86'400).value_or(180));
    if (plan.blocking.transparent && plan.blocking.form == Blocked::checked && (puts_first || plan.files.size() > 1)) {
        given.reject("ITB", "GOES WITH TRANSP ONLY FOR A FILE THAT IS RECEIVED");
    }
    return plan;
}

} // namespace glasshouse::station::system34
