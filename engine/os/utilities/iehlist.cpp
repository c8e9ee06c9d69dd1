// IEHLIST lists a catalog, a VTOC, or the directories of partitioned data sets.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/dataset/vtoc/dscb.hpp"
#include "engine/os/utilities/record_edit.hpp"
#include "engine/os/utilities/utility.hpp"
#include "engine/os/utilities/volume_operand.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

using ListLines = std::vector<std::string>;

std::string hex_text(ByteView bytes) {
    return ebcdic::decode(converted({bytes.begin(), bytes.end()}, FieldEdit::Conversion::hexadecimal));
}

/// dddyy
std::string listed_date(OrdinalDate date) {
    return fmt::format("{:03}{:02}", date.day, date.year % 100);
}

/// The linkage editor's entry, as in IBM System/360 Operating System: System Control Blocks, GC28-6628.
std::string load_module_details(const dataset::Member& member) {
    const Bytes& data = member.user_data;
    if (member.user_ttrs == 0 || data.size() < 18) {
        return hex_text(data);
    }
    constexpr std::array names{"RENT", "REUS", "OVLY", "TEST", "OL", "SCTR", "EXEC"};
    std::string attributes;
    for (std::size_t bit = 0; bit < names.size(); ++bit) {
        attributes += (data[8] & 0x80U >> bit) != 0 ? std::string(" ") + names.at(bit) : "";
    }
    return fmt::format("ENTRY {:06X}  STORAGE {:08}  ATTRIBUTES {:04X}{}", load24(data, 15), load24(data, 10),
                       load16(data, 8), attributes);
}

void describe_fully(const dataset::DataSet& data_set, const media::Geometry& geometry, ListLines& lines) {
    const dataset::Attributes& dcb = data_set.attributes;
    lines.push_back(fmt::format("    RECFM {:4} BLKSIZE {:5}  LRECL {:5}  KEYLEN {:3}  SECONDARY {} TRKS  "
                                "LAST BLOCK (T-R) {} {}  TRACKS {}, USED {}",
                                dcb.format.text(), dcb.block_size, dcb.record_length, dcb.key_length,
                                data_set.secondary_tracks, data_set.last_used.track, data_set.last_used.record,
                                data_set.tracks(), data_set.tracks_used()));
    for (std::size_t index = 0; index < data_set.extents.size(); ++index) {
        const media::TrackAddress low = geometry.address(data_set.extents[index].first);
        const media::TrackAddress high = geometry.address(data_set.extents[index].end() - 1);
        lines.push_back(fmt::format("    EXTENT {:2}  LOW (C-H) {:3} {:2}  HIGH (C-H) {:3} {:2}", index, low.cylinder,
                                    low.head, high.cylinder, high.head));
    }
}

std::string free_space_line(const dataset::Volume& volume) {
    const unsigned heads = volume.geometry().heads;
    unsigned cylinders = 0;
    for (const dataset::Extent& area : volume.free_extents()) {
        cylinders += std::max(area.end() / heads, (area.first + heads - 1) / heads) - (area.first + heads - 1) / heads;
    }
    return fmt::format("THERE ARE {:04} EMPTY CYLINDERS PLUS {:04} EMPTY TRACKS ON THIS VOLUME", cylinders,
                       volume.free_tracks() - cylinders * heads);
}

void dump_dscbs(dataset::Volume& volume, const ListLines& names, ListLines& lines) {
    for (unsigned number = volume.vtoc_extent().first; number < volume.vtoc_extent().end(); ++number) {
        const media::TrackRef track = volume.tracks().read(volume.geometry().address(number));
        for (std::size_t index = 1; index < track->record_count(); ++index) {
            const media::Record dscb = track->record(index);
            if (dscb.data.size() != dataset::dscb_data_size || dscb.data[0] == 0) {
                continue;
            }
            const char format = ebcdic::decode(dscb.data[0]);
            const std::string name = format == '1' ? std::string(trim_right(ebcdic::decode(dscb.key))) : "";
            if (names.empty() || std::ranges::count(names, name) > 0) {
                lines.push_back(
                    fmt::format("{:44}  FORMAT {} DSCB AT {}", name, format, hex_text(dscb.count.first(5))));
                for (const ByteView part : {dscb.key, dscb.data.first(48), dscb.data.last(48)}) {
                    lines.push_back("    " + hex_text(part));
                }
            }
        }
    }
}

class Iehlist : public Utility {
public:
    Iehlist() : Utility({"SYSTEMS SUPPORT UTILITIES---IEHLIST", "IEH103I INVALID CONTROL STATEMENT", 8}) {}

private:
    bool proceed(std::span<const std::string>& cards) override {
        require_dds("IEH107I", {"SYSIN"});
        if (cards.empty()) {
            return false;
        }
        start_page();
        lines_.clear();
        const ControlStatement statement = take_and_list(cards);
        if (statement.operation == "LISTVTOC") {
            list_vtoc({statement, "DUMP FORMAT DATE VOL DSNAME"});
        } else if (statement.operation == "LISTPDS") {
            list_directories({statement, "DUMP FORMAT VOL DSNAME"});
        } else if (statement.operation == "LISTCTLG") {
            list_catalog({statement, "VOL NODE"});
        } else if (!statement.empty()) {
            throw UtilityFault("IEH103I INVALID CONTROL STATEMENT - " + statement.operation);
        }
        then_count(300, [this](std::size_t index) {
            if (index < lines_.size()) {
                print(lines_[index], index == 0 ? '0' : ' ');
            }
            return index < lines_.size();
        });
        return true;
    }

    bool recover() override { return step().has_dd("SYSIN"); }

    void complain(std::string message) {
        lines_.push_back(std::move(message));
        raise_code(8);
    }

    dataset::Volume& volume_of(const ControlOperands& operands) const {
        const JobContext& job = step().job();
        return operands.has("VOL")
                   ? volume_in(operands.get("VOL"), job, "IEH106I UNAVAILABLE DEVICE TYPE OR VOLUME I.D. SPECIFIED")
                   : job.catalog.volume();
    }

    /// Those of DSNAME's that the volume has.
    ListLines named_data_sets(const ControlOperands& operands, const dataset::Volume& volume) {
        ListLines names;
        for (const jcl::Operand& item : operands.get("DSNAME").items()) {
            const std::string name = qualified_name_in(item, "DSNAME");
            if (volume.find(name) == nullptr) {
                complain("IEH102I THIS VOLUME DOES NOT CONTAIN DATA SET " + name);
            } else if (std::ranges::count(names, name) == 0) {
                names.push_back(name);
            }
        }
        return names;
    }

    void list_vtoc(const ControlOperands& operands) {
        dataset::Volume& volume = volume_of(operands);
        const auto dddyy = operands.number("DATE", 0, 36699);
        lines_.push_back("CONTENTS OF VTOC ON VOL " + volume.serial());
        ListLines names;
        if (operands.has("DSNAME")) {
            names = named_data_sets(operands, volume);
            if (names.empty()) {
                return;
            }
        }
        if (operands.has("DUMP")) {
            dump_dscbs(volume, names, lines_);
            return;
        }
        const int century = ordinal_date(step().job().queue.now()).year / 100 * 100;
        const OrdinalDate date{century + static_cast<int>(dddyy.value_or(0) % 100),
                               static_cast<int>(dddyy.value_or(0) / 100)};
        lines_.emplace_back("---------------DATA SET NAME----------------  CREATED  PURGE   DSORG  EXTENTS  SERIAL");
        for (const dataset::DataSet* const data_set : volume.list()) {
            if (!names.empty() && std::ranges::count(names, data_set->name) == 0) {
                continue;
            }
            lines_.push_back(fmt::format("{:44}  {}    {}{}  {:5}  {:7}  {}", data_set->name,
                                         listed_date(data_set->created), listed_date(data_set->expires),
                                         dddyy && data_set->expires.before(date) ? '*' : ' ',
                                         dataset::organization_code(data_set->attributes.organization),
                                         data_set->extents.size(), volume.serial()));
            if (operands.has("FORMAT")) {
                describe_fully(*data_set, volume.geometry(), lines_);
            }
        }
        lines_.push_back(free_space_line(volume));
        lines_.push_back(fmt::format("THERE ARE {:04} BLANK DSCBS IN THE VTOC ON THIS VOLUME", volume.free_dscbs()));
    }

    void list_directories(const ControlOperands& operands) {
        dataset::Volume& volume = volume_of(operands);
        for (const std::string& name : named_data_sets(operands, volume)) {
            if (step().job().authority(name) == DataSetPermission::none) {
                complain("IEH108I REQUEST TERMINATED - THIS JOB IS NOT AUTHORIZED TO USE " + name);
                continue;
            }
            if (volume.get(name).attributes.organization != dataset::Organization::partitioned) {
                complain("IEH104I THE PDS ORGANIZATION DOES NOT APPLY FOR DATA SET " + name);
                continue;
            }
            const dataset::Library library(volume, name);
            lines_.push_back(fmt::format("DIRECTORY INFO FOR SPECIFIED PDS {} ON VOL {}", name, volume.serial()));
            lines_.emplace_back("MEMBERS   TTRC             VARIABLE USER DATA");
            for (const dataset::Member& member : library.list()) {
                const std::size_t indicator =
                    (member.alias ? 0x80U : 0U) | member.user_ttrs << 5U | member.user_data.size() / 2;
                const std::string data =
                    operands.has("FORMAT") ? load_module_details(member) : hex_text(member.user_data);
                lines_.push_back(fmt::format("{:8}  {:06X}{:02X}  {:5}  {}", member.name, member.start.value(),
                                             indicator, member.alias ? "ALIAS" : "", data.substr(0, 92)));
                if (data.size() > 92) {
                    lines_.push_back(std::string(27, ' ') + data.substr(92));
                }
            }
            const dataset::LibraryUsage usage = library.usage();
            lines_.push_back(fmt::format("OF THE {:05} DIRECTORY BLOCKS ALLOCATED TO THIS PDS, {:05} ARE UNUSED",
                                         usage.directory_blocks, usage.directory_blocks - usage.directory_blocks_used));
        }
    }

    void list_catalog(const ControlOperands& operands) {
        dataset::Volume& volume = volume_of(operands);
        if (volume.find(dataset::Catalog::data_set_name) == nullptr) {
            throw UtilityFault("IEH101I NO CATALOG ON SPECIFIED VOLUME");
        }
        const std::string node = operands.has("NODE") ? qualified_name_in(operands.get("NODE"), "NODE") + '.' : "";
        lines_ = {"GENERAL INFORMATION FOR CATALOG ON VOL " + volume.serial(),
                  "---------------DATA SET NAME----------------  VOLUME"};
        for (const dataset::CatalogEntry& entry : dataset::Catalog(volume).list()) {
            if ((entry.name + '.').starts_with(node)) {
                lines_.push_back(fmt::format("{:44}  {}", entry.name, entry.serial));
            }
        }
        if (lines_.size() == 2 && !node.empty()) {
            throw UtilityFault("IEH105I ILLEGAL NODE POINT SPECIFIED");
        }
    }

    ListLines lines_;
};

} // namespace

std::unique_ptr<StepProgram> make_iehlist() {
    return std::make_unique<Iehlist>();
}

} // namespace glasshouse::os
