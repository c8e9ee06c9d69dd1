#include "engine/tso/allocation/data_sets.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/tso/allocation/allocations.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

constexpr std::size_t most_lines = 100'000;

std::string subject(std::string_view name) {
    return fmt::format("DATA SET {}", name);
}

FoundDataSet cataloged(const Caller& caller, std::string_view name, std::string_view undone) {
    if (caller.job().authority(name) == os::DataSetPermission::none) {
        throw Refusal(Reason::not_authorized, subject(name), undone);
    }
    const auto found = find_data_set(caller, name);
    if (!found) {
        throw Refusal(Reason::not_cataloged, subject(name), undone);
    }
    return *found;
}

dataset::RecordReader open_text(const FoundDataSet& found, const QualifiedName& name) {
    const dataset::Attributes& label = found.label->attributes;
    if (found.partitioned() == name.member.empty()) {
        throw Refusal({fmt::format("IKJ56231I DATA SET {} {}", name.data_set,
                                   name.member.empty() ? "IS PARTITIONED, A MEMBER NAME IS NEEDED"
                                                       : "IS NOT PARTITIONED, IT HAS NO MEMBERS")});
    }
    if (label.organization == dataset::Organization::direct || label.key_length != 0 ||
        (found.partitioned() && label.format.kind == dataset::RecordKind::undefined)) {
        throw Refusal({fmt::format("IKJ56231I DATA SET {} DOES NOT HOLD TEXT", name.data_set)});
    }
    const dataset::Attributes assumed = label.consistent() ? dataset::Attributes{} : os::completed(label, card_images);
    if (!found.partitioned()) {
        return {*found.volume, name.data_set, {}, assumed};
    }
    const auto member = dataset::Library(*found.volume, name.data_set).find(name.member);
    if (!member) {
        throw Refusal({fmt::format("IKJ56231I MEMBER {} NOT IN DATA SET {}", name.member, name.data_set)});
    }
    return {*found.volume, name.data_set, {member->start, 0}, assumed};
}

} // namespace

QualifiedName qualified(const Caller& caller, const Item& typed, std::string_view descriptive) {
    if (typed.quoted) {
        return {typed.text, typed.member};
    }
    const auto joined = [](const std::string& first, std::string_view second) {
        return first.empty() || second.empty() ? first + std::string(second) : fmt::format("{}.{}", first, second);
    };
    const std::string plain = joined(caller.prefix(), typed.text);
    const std::string full = joined(plain, descriptive);
    const auto in_catalog = [&caller](const std::string& name) {
        return dataset::is_data_set_name(name) && caller.job().catalog.locate(name);
    };
    const bool described = typed.text.ends_with(fmt::format(".{}", descriptive)) || typed.text == descriptive;
    return {described || (!in_catalog(full) && in_catalog(plain)) ? plain : full, typed.member};
}

std::string shown(const QualifiedName& name) {
    return name.member.empty() ? name.data_set : fmt::format("{}({})", name.data_set, name.member);
}

std::optional<FoundDataSet> find_data_set(const Caller& caller, std::string_view name) {
    const auto serial = dataset::is_data_set_name(name) ? caller.job().catalog.locate(name) : std::nullopt;
    if (!serial) {
        return std::nullopt;
    }
    dataset::Volume* const volume = caller.job().queue.volumes().find(*serial);
    const dataset::DataSet* const label = volume != nullptr ? volume->find(name) : nullptr;
    if (label == nullptr) {
        throw Refusal(volume == nullptr ? Reason::volume_not_mounted : Reason::not_on_volume, subject(name), "USABLE");
    }
    return FoundDataSet{volume, label};
}

bool exists(const Caller& caller, const QualifiedName& name) {
    const auto found = find_data_set(caller, name.data_set);
    return found && (name.member.empty() ||
                     (found->partitioned() && dataset::Library(*found->volume, name.data_set).find(name.member)));
}

FoundDataSet data_set_to_read(const Caller& caller, std::string_view name) {
    const FoundDataSet found = cataloged(caller, name, "READ");
    if (caller.job().queue.reservations().owned_by_another(caller.job().number, name)) {
        throw Refusal(Reason::in_use, subject(name), "READ");
    }
    return found;
}

FoundDataSet data_set_to_change(const Caller& caller, std::string_view name, std::string_view undone,
                                os::Control control, bool even_if_unexpired) {
    const os::JobContext& job = caller.job();
    const FoundDataSet found = cataloged(caller, name, undone);
    if (job.authority(name) != os::DataSetPermission::change) {
        throw Refusal(Reason::not_authorized, subject(name), undone);
    }
    if (!job.queue.reservations().available(job.number, name, control)) {
        throw Refusal(Reason::in_use, subject(name), undone);
    }
    if (control == os::Control::exclusive && job.dd_table.is_open(found.volume, name)) {
        throw Refusal(Reason::open, subject(name), undone);
    }
    if (found.volume->tracks().read_only()) {
        throw Refusal({fmt::format("IKJ56221I DATA SET {} NOT {}, ITS VOLUME IS WRITE-PROTECTED", name, undone)});
    }
    if (!even_if_unexpired && !found.label->expired(ordinal_date(job.queue.now()))) {
        throw Refusal({fmt::format("IKJ56893I DATA SET {} NOT {}, ITS EXPIRATION DATE HAS NOT PASSED", name, undone)});
    }
    job.settle_closed_data_sets();
    return found;
}

Text read_lines(const Caller& caller, const QualifiedName& name) {
    dataset::RecordReader reader = open_text(data_set_to_read(caller, name.data_set), name);
    // A CRJE library has a line number before each card.
    constexpr std::size_t crje_number = 8;
    const bool crje_library = name.data_set.starts_with("CRJE.LIB.") &&
                              reader.attributes().format == dataset::format_fb &&
                              reader.attributes().record_length == crje_number + card_images.record_length;
    Text text{crje_library ? card_images : reader.attributes(), {}};
    while (const auto record = reader.next()) {
        if (text.lines.size() == most_lines) {
            throw Refusal({fmt::format("IKJ56231I DATA SET {} HAS MORE THAN {} LINES", shown(name), most_lines)});
        }
        text.lines.push_back(ebcdic::decode(record->subspan(crje_library ? crje_number : 0)));
    }
    return text;
}

FoundDataSet create_data_set(const Caller& caller, const std::string& name, const dataset::Attributes& attributes) {
    os::jcl::DdDescription dd;
    dd.data_set = name;
    dd.normal = os::jcl::Disposition::catalog;
    dd.dcb = attributes;
    Allocations& allocations = Allocations::of(caller);
    const os::DdTable::Group made = allocations.allocate({dd}, Tenure::task);
    allocations.free(made);
    return {made->front().volume, &made->front().volume->get(name)};
}

} // namespace glasshouse::tso
