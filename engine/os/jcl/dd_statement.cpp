#include "engine/os/jcl/dd_statement.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jcl/refer_back.hpp"

#include <algorithm>

namespace glasshouse::os::jcl {

namespace {

constexpr unsigned largest_quantity = 0xFFFFFF;

std::string data_set_name_in(std::string_view text, std::string_view field) {
    if (text.starts_with('&')) {
        return "&&" + name_in(text.substr(text.starts_with("&&") ? 2 : 1), field);
    }
    if (!dataset::is_data_set_name(text)) {
        const bool too_long = text.size() > 44 || std::ranges::any_of(split(text, '.'), [](std::string_view part) {
                                  return part.size() > 8;
                              });
        reject(too_long ? "IEF642I EXCESSIVE PARAMETER LENGTH" : "IEF632I FORMAT ERROR", field);
    }
    return std::string(text);
}

void apply_dsname(const Operand& operand, const JobDescription& job, DdDescription& dd) {
    std::string_view text = operand.text;
    if (text == "NULLFILE") {
        dd.kind = DdKind::dummy;
    } else if (text.starts_with("*.")) {
        const DdDescription& earlier = referred_dd(text, job, "DSNAME");
        if (earlier.kind == DdKind::in_stream || earlier.kind == DdKind::sysout) {
            reject("IEF645I INVALID REFER BACK", "DSNAME");
        }
        dd.kind = earlier.kind == DdKind::dummy ? DdKind::dummy : dd.kind;
        dd.data_set = earlier.data_set;
        dd.member = earlier.member;
    } else {
        if (const std::size_t open = text.find('('); open != std::string_view::npos && text.ends_with(')')) {
            if (std::string_view("+-0").find(text[open + 1]) != std::string_view::npos) {
                reject("IEF632I FORMAT ERROR - GENERATION DATA GROUPS ARE NOT SUPPORTED -", "DSNAME");
            }
            dd.member = name_in(text.substr(open + 1, text.size() - open - 2), "DSNAME");
            text = text.substr(0, open);
        }
        dd.data_set = data_set_name_in(text, "DSNAME");
    }
}

void apply_disp(const Operand& operand, DdDescription& dd) {
    limit_positionals(operand, "DISP", 3);
    if (!operand.item(0).omitted()) {
        dd.status = static_cast<DataSetStatus>(choice_in(operand.item(0), "DISP", {"NEW", "OLD", "SHR", "MOD"}));
    }
    const auto disposition = [&operand](std::size_t index) {
        return static_cast<Disposition>(
            choice_in(operand.item(index), "DISP", {"", "DELETE", "KEEP", "PASS", "CATLG", "UNCATLG"}));
    };
    dd.normal = disposition(1);
    dd.abnormal = disposition(2);
    if (dd.abnormal == Disposition::pass) {
        reject("IEF643I UNIDENTIFIED POSITIONAL PARAMETER PASS", "DISP");
    }
}

void apply_unit(const Operand& operand, const JobDescription& job, DdDescription& dd) {
    dd.unit = operand.item(0).text;
    for (const Operand& item : operand.items()) {
        if (item.keyword == "AFF") {
            dd.unit = referred_dd("*." + item.text, job, "UNIT").unit;
        } else if (!item.keyword.empty() && item.keyword != "SEP") {
            reject("IEF630I UNIDENTIFIED KEYWORD " + item.keyword, "UNIT");
        }
    }
    if (const Operand count = operand.item(1); !count.omitted() && count.text != "P") {
        number_in(count, "UNIT", 1, 59);
    }
    choice_in(operand.item(2), "UNIT", {"", "DEFER"});
}

void apply_volume(const Operand& operand, const JobDescription& job, DdDescription& dd) {
    choice_in(operand.item(0), "VOLUME", {"", "PRIVATE"});
    choice_in(operand.item(1), "VOLUME", {"", "RETAIN"});
    choice_in(operand.item(2), "VOLUME", {"", "1"});
    if (!operand.item(3).omitted()) {
        number_in(operand.item(3), "VOLUME", 1, 255);
    }
    for (const Operand& item : operand.items()) {
        if (item.keyword == "SER") {
            if (item.list.size() > 1) {
                reject("IEF640I A DATA SET CANNOT HAVE MORE THAN ONE VOLUME", "VOLUME");
            }
            dd.serial = item.item(0).text;
            if (!dataset::is_volume_serial(dd.serial)) {
                reject("IEF632I FORMAT ERROR", "VOLUME");
            }
        } else if (item.keyword == "REF" && item.text.starts_with("*.")) {
            const DdDescription& earlier = referred_dd(item.text, job, "VOLUME");
            dd.serial = earlier.serial;
            dd.volume_of = earlier.kind == DdKind::data_set && earlier.serial.empty() ? earlier.data_set : "";
        } else if (item.keyword == "REF") {
            dd.volume_of = data_set_name_in(item.text, "VOLUME");
        } else if (!item.keyword.empty()) {
            reject("IEF630I UNIDENTIFIED KEYWORD " + item.keyword, "VOLUME");
        }
    }
}

/// The first two subparameters of SPACE or SUBALLOC.
SpaceRequest quantities_in(const Operand& operand) {
    SpaceRequest space;
    const Operand unit = operand.item(0);
    if (!unit.text.empty() && is_digit(unit.text[0])) {
        space.unit = SpaceRequest::Unit::blocks;
        space.block_length = number_in(unit, "SPACE", 1, 65535);
    } else {
        space.unit = static_cast<SpaceRequest::Unit>(choice_in(unit, "SPACE", {"TRK", "CYL"}));
    }
    const Operand amounts = operand.item(1);
    limit_positionals(amounts, "SPACE", 3);
    const auto optional_amount = [&amounts](std::size_t index) {
        return amounts.item(index).omitted() ? 0 : number_in(amounts.item(index), "SPACE", 0, largest_quantity);
    };
    space.primary = number_in(amounts.item(0), "SPACE", 0, largest_quantity);
    space.secondary = optional_amount(1);
    space.directory_blocks = optional_amount(2);
    return space;
}

SpaceRequest space_in(const Operand& operand) {
    limit_positionals(operand, "SPACE", 5);
    SpaceRequest space = quantities_in(operand);
    space.release = choice_in(operand.item(2), "SPACE", {"", "RLSE"}) == 1;
    space.contiguous = choice_in(operand.item(3), "SPACE", {"", "CONTIG", "MXIG", "ALX"}) != 0;
    space.round = choice_in(operand.item(4), "SPACE", {"", "ROUND"}) == 1;
    return space;
}

std::string without_track_overflow(std::string letters) {
    std::erase(letters, 'T');
    return letters;
}

bool is_inert_dcb_field(std::string_view keyword) {
    constexpr std::string_view inert = "BFALN BFTEK BUFL BUFNO BUFOFF CODE DEN EROPT HIARCHY LIMCT MODE NCP OPTCD "
                                       "PRTSP STACK TRTCH";
    return std::ranges::count(split(inert, ' '), keyword) > 0;
}

void apply_dcb_field(const Operand& item, dataset::Attributes& dcb) {
    using dataset::Organization;
    if (item.keyword == "RECFM") {
        const auto format = dataset::RecordFormat::parse(without_track_overflow(item.text));
        if (!format) {
            reject("IEF632I FORMAT ERROR", "RECFM");
        }
        dcb.format = *format;
    } else if (item.keyword == "LRECL") {
        dcb.record_length = item.text == "X" ? 32756 : number_in(item, "LRECL", 0, 32760);
    } else if (item.keyword == "BLKSIZE") {
        dcb.block_size = number_in(item, "BLKSIZE", 0, 32760);
    } else if (item.keyword == "KEYLEN") {
        dcb.key_length = number_in(item, "KEYLEN", 0, 255);
    } else if (item.keyword == "DSORG") {
        dcb.organization = std::array{Organization::sequential, Organization::partitioned, Organization::direct}.at(
            choice_in(item, "DSORG", {"PS", "PO", "DA", "PSU", "POU", "DAU"}) % 3);
    } else if (!is_inert_dcb_field(item.keyword)) {
        reject("IEF630I UNIDENTIFIED KEYWORD " + item.keyword, "DCB");
    }
}

void apply_dcb(const Operand& operand, const JobDescription& job, DdDescription& dd) {
    bool first = true;
    for (const Operand& item : operand.items()) {
        if (item.source.empty()) {
            continue;
        }
        if (!item.keyword.empty()) {
            apply_dcb_field(item, dd.dcb);
        } else if (!first) {
            reject("IEF640I EXCESSIVE NUMBER OF POSITIONAL PARAMETERS", "DCB");
        } else if (item.text.starts_with("*.")) {
            const DdDescription& earlier = referred_dd(item.text, job, "DCB");
            dd.dcb = earlier.dcb;
            dd.dcb_of = earlier.dcb_of;
        } else {
            dd.dcb_of = data_set_name_in(item.text, "DCB");
        }
        first = false;
    }
}

void apply_label(const Operand& operand, DdDescription& dd) {
    for (const Operand& item : operand.items()) {
        if (!item.keyword.empty() && (dd.expiry_date || dd.retention_days)) {
            reject("IEF652I MUTUALLY EXCLUSIVE KEYWORDS", "LABEL");
        } else if (item.keyword == "EXPDT") {
            dd.expiry_date = number_in(item, "EXPDT", 0, 99366);
        } else if (item.keyword == "RETPD") {
            dd.retention_days = number_in(item, "RETPD", 0, 9999);
        } else if (!item.keyword.empty()) {
            reject("IEF630I UNIDENTIFIED KEYWORD " + item.keyword, "LABEL");
        } else if (item.text == "PASSWORD" || item.text == "NOPWREAD") {
            reject("IEF643I PASSWORDS FOR DATA SETS ARE NOT SUPPORTED", "LABEL");
        } else if (!parse_number(item.text)) {
            choice_in(item, "LABEL", {"", "SL", "SUL", "NL", "NSL", "BLP", "IN", "OUT"});
        }
    }
}

void apply_sysout(const Operand& operand, const JobDescription& job, DdDescription& dd) {
    limit_positionals(operand, "SYSOUT", 3);
    if (!operand.item(1).omitted()) {
        reject("IEF643I A WRITER PROGRAM CANNOT BE NAMED", "SYSOUT");
    }
    if (operand.item(2).source.size() > 4) {
        reject("IEF642I EXCESSIVE PARAMETER LENGTH", "SYSOUT");
    }
    dd.forms = operand.item(2).text;
    dd.sysout_class = operand.item(0).text == "*" ? job.message_class : output_class_in(operand.item(0), "SYSOUT");
    if (dd.kind == DdKind::in_stream) {
        reject("IEF652I MUTUALLY EXCLUSIVE KEYWORDS", "SYSOUT");
    }
    dd.kind = dd.kind == DdKind::dummy ? DdKind::dummy : DdKind::sysout;
}

} // namespace

bool is_tape_unit(std::string_view unit) {
    return unit.starts_with("240") || unit.starts_with("3400") || unit.starts_with("TAPE") ||
           (unit.size() == 3 && unit.starts_with("18"));
}

char output_class_in(const Operand& operand, std::string_view field) {
    const std::string& text = operand.text;
    if (text.size() != 1 || (!is_digit(text[0]) && (text[0] < 'A' || text[0] > 'Z'))) {
        reject(text.size() > 1 ? "IEF642I EXCESSIVE PARAMETER LENGTH" : "IEF632I FORMAT ERROR", field);
    }
    return text[0];
}

void apply_dd_operand(const Operand& operand, const JobDescription& job, DdDescription& dd) {
    const std::string& keyword = operand.keyword;
    if (keyword.empty()) {
        const std::size_t choice = choice_in(operand, "OPERAND", {"DUMMY", "DYNAM", "*", "DATA"});
        dd.kind = choice < 2 ? DdKind::dummy : DdKind::in_stream;
        dd.dynam = choice == 1;
    } else if (keyword == "DSNAME") {
        apply_dsname(operand, job, dd);
    } else if (keyword == "DISP") {
        apply_disp(operand, dd);
    } else if (keyword == "UNIT") {
        apply_unit(operand, job, dd);
    } else if (keyword == "VOLUME") {
        apply_volume(operand, job, dd);
    } else if (keyword == "SPACE") {
        dd.space = space_in(operand);
    } else if (keyword == "DCB") {
        apply_dcb(operand, job, dd);
    } else if (keyword == "LABEL") {
        apply_label(operand, dd);
    } else if (keyword == "SYSOUT") {
        apply_sysout(operand, job, dd);
    } else if (keyword == "OUTLIM") {
        dd.output_limit = number_in(operand, "OUTLIM", 0, largest_quantity);
    } else if (keyword == "SUBALLOC") {
        dd.space = quantities_in(operand);
    } else if (keyword == "DDNAME") {
        dd.postponed_to = name_in(operand.text, "DDNAME");
        dd.kind = DdKind::dummy;
    } else if (keyword == "TERM") {
        dd.terminal_in_foreground = operand.text == "TS";
    } else if (keyword == "DLM") {
        delimiter_in(operand);
    } else if (std::ranges::count(split("SEP AFF UCS FCB", ' '), keyword) == 0) {
        throw JclError("IEF630I UNIDENTIFIED KEYWORD " + keyword + " ON THE DD STATEMENT");
    }
}

} // namespace glasshouse::os::jcl
