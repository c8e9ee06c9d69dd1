#include "engine/crje/commands/os_data_sets.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/qualified_name.hpp"
#include "engine/os/supervisor/system.hpp"

namespace glasshouse::crje {

namespace {

constexpr std::size_t longest_listed_record = 120;

dataset::QualifiedName parse_os_name(const Operand& operand) {
    const auto name = dataset::QualifiedName::parse(operand.text);
    if (operand.list || !name) {
        throw Refusal(Msg::invalid_operand, {operand.shown()});
    }
    return *name;
}

dataset::Volume& volume_of(os::System& system, const std::string& name) {
    const auto serial = system.catalog().locate(name);
    dataset::Volume* volume = serial ? system.volumes().find(*serial) : nullptr;
    if (serial && volume == nullptr) {
        throw Refusal(Msg::volume_not_mounted, {*serial});
    }
    if (volume == nullptr || volume->find(name) == nullptr) {
        throw Refusal(Msg::data_set_not_found, {name});
    }
    return *volume;
}

dataset::RecordReader open_records(dataset::Volume& volume, const dataset::QualifiedName& name,
                                   const std::string& shown) {
    const dataset::Attributes& attributes = volume.get(name.data_set).attributes;
    const bool partitioned = attributes.organization == dataset::Organization::partitioned;
    if (!partitioned && attributes.organization != dataset::Organization::sequential) {
        throw Refusal(Msg::wrong_organization);
    }
    if (partitioned && name.member.empty()) {
        throw Refusal(Msg::no_member_name);
    }
    if (attributes.format.kind == dataset::RecordKind::unknown) {
        throw Refusal(Msg::unable_to_open, {name.data_set});
    }
    if (name.member.empty()) {
        return {volume, name.data_set};
    }
    const auto member = partitioned ? dataset::Library(volume, name.data_set).find(name.member) : std::nullopt;
    if (!member) {
        throw Refusal(Msg::data_set_not_found, {shown});
    }
    return dataset::Library(volume, name.data_set).open(*member);
}

} // namespace

OsDataSetCopy copy_os_data_set(Session& session, const Operand& name, std::size_t width) {
    const dataset::QualifiedName parsed = parse_os_name(name);
    if (parsed.data_set.starts_with("CRJE") || parsed.data_set.starts_with("RJE.")) {
        throw Refusal(Msg::invalid_edit);
    }
    dataset::RecordReader reader =
        open_records(volume_of(session.control().system, parsed.data_set), parsed, name.text);
    const dataset::Attributes& attributes = reader.attributes();
    OsDataSetCopy copy{{},
                       attributes.format.kind == dataset::RecordKind::fixed && attributes.record_length > width &&
                           attributes.record_length <= longest_listed_record};
    while (const auto record = reader.next()) {
        std::string text = ebcdic::decode(*record);
        if (text.size() == DirectoryEntry::card_width) {
            // NUM puts the line number over the end of a card.
            text.resize(width);
            copy.long_records = false;
        }
        for (std::size_t start = 0; start == 0 || start < text.size(); start += width) {
            copy.lines.push_back({{}, std::string(trim_right(text.substr(start, width)))});
        }
        if (copy.lines.size() > session.control().active_area.size_in_lines()) {
            throw Refusal(Msg::active_area_full);
        }
    }
    number_lines(copy.lines, LineNumber(DirectoryEntry::default_increment), DirectoryEntry::default_increment);
    return copy;
}

void delete_os_data_set(Session& session, const Operand& name, bool purge) {
    os::System& system = session.control().system;
    const dataset::QualifiedName parsed = parse_os_name(name);
    // Nor may a user whose userid is that of the system delete its data sets.
    const std::string_view qualifier = split(parsed.data_set, '.').front();
    if (qualifier != session.user().userid || qualifier == "CRJE" || qualifier == "RJE" || qualifier == "SYS1" ||
        qualifier == "SYSCTLG") {
        throw Refusal(Msg::not_your_data_set);
    }
    dataset::Volume& volume = volume_of(system, parsed.data_set);
    const dataset::DataSet& data_set = volume.get(parsed.data_set);
    if (!purge && !data_set.expired(ordinal_date(system.now()))) {
        throw Refusal(Msg::not_expired);
    }
    if (system.jobs().reservations().held(parsed.data_set)) {
        throw Refusal(Msg::unable_to_open, {parsed.data_set});
    }
    if (parsed.member.empty()) {
        volume.scratch(parsed.data_set);
        system.catalog().remove(parsed.data_set);
    } else if (data_set.attributes.organization != dataset::Organization::partitioned ||
               !dataset::Library(volume, parsed.data_set).remove(parsed.member)) {
        throw Refusal(Msg::data_set_not_found, {name.text});
    }
}

} // namespace glasshouse::crje
