#include "engine/rje/tables.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/volume.hpp"
#include "engine/rje/options.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::rje {

namespace {

// docs/formats.md has the records.
constexpr std::size_t table_record = 256;
constexpr std::size_t id_field = 8;
constexpr std::size_t text_field = 120;

namespace job_field {
constexpr std::size_t number = 0;
constexpr std::size_t flags = 4;
constexpr std::size_t output = 6;
constexpr std::size_t position = 8;
constexpr std::size_t names = 16;
constexpr std::size_t notice = 56;
constexpr std::size_t central = 96;
} // namespace job_field

constexpr std::array job_names{&RemoteJob::name, &RemoteJob::userid, &RemoteJob::station, &RemoteJob::destination,
                               &RemoteJob::second_user};
constexpr std::array job_flags{&RemoteJob::notify, &RemoteJob::notify_both, &RemoteJob::ended,
                               &RemoteJob::discontinued};

RemoteJob job_in(const Bytes& record) {
    RemoteJob job{os::JobNumber{load32(record, job_field::number)}};
    for (std::size_t each = 0; each < job_names.size(); ++each) {
        job.*job_names.at(each) = ebcdic::load(record, job_field::names + each * id_field, id_field);
    }
    for (std::size_t each = 0; each < job_flags.size(); ++each) {
        job.*job_flags.at(each) = (record[job_field::flags] & 0x80U >> each) != 0;
    }
    job.output = os::OutputId{load16(record, job_field::output)};
    job.position = os::OutputPosition{boost::endian::load_big_u64(&record[job_field::position])};
    job.notice = ebcdic::load(record, job_field::notice, RemoteJob::longest_notice);
    job.central = ebcdic::load(record, job_field::central, RemoteJob::longest_central_list);
    return job;
}

Bytes record_of(const RemoteJob& job) {
    Bytes record(table_record);
    store32(record, job_field::number, static_cast<std::size_t>(job.number));
    for (std::size_t each = 0; each < job_names.size(); ++each) {
        ebcdic::store(record, job_field::names + each * id_field, id_field, job.*job_names.at(each));
    }
    for (std::size_t each = 0; each < job_flags.size(); ++each) {
        record[job_field::flags] |= static_cast<Byte>(job.*job_flags.at(each) ? 0x80U >> each : 0);
    }
    store16(record, job_field::output, static_cast<std::size_t>(job.output));
    boost::endian::store_big_u64(&record[job_field::position], static_cast<std::uint64_t>(job.position));
    ebcdic::store(record, job_field::notice, RemoteJob::longest_notice, job.notice);
    ebcdic::store(record, job_field::central, RemoteJob::longest_central_list, job.central);
    return record;
}

} // namespace

bool Tables::create(dataset::Volume& volume, OrdinalDate today) {
    // Every table at its limit takes about 65 tracks of a 2314.
    const dataset::Space space{.primary = 80, .directory_blocks = 2};
    const dataset::Attributes attributes{dataset::Organization::partitioned, dataset::format_fb, table_record,
                                         13 * table_record};
    if (volume.allocate(data_set_name, attributes, space, today) != dataset::AllocateResult::allocated) {
        return false;
    }
    Tables tables(volume);
    tables.users.emplace(sample_user, conversation::PasswordHash::of(sample_user));
    tables.write_users();
    return true;
}

Tables::Tables(dataset::Volume& volume) : library_(volume, data_set_name) {
    for (const Bytes& record : read("USERS")) {
        users.emplace(ebcdic::load(record, 0, id_field),
                      conversation::PasswordHash(ByteView(record).subspan(id_field, conversation::PasswordHash::size)));
    }
    for (const Bytes& record : read("BRDCST")) {
        broadcasts.emplace(load16(record, 0), ebcdic::load(record, id_field, text_field));
    }
    for (const Bytes& record : read("MSGS")) {
        messages.push_back({ebcdic::load(record, 0, id_field), ebcdic::load(record, id_field, id_field),
                            ebcdic::load(record, 2 * id_field, text_field)});
    }
    std::ranges::transform(read("JOBS"), std::back_inserter(jobs), job_in);
}

void Tables::write_users() {
    std::vector<Bytes> records;
    for (const auto& [userid, key] : users) {
        Bytes& record = records.emplace_back(table_record);
        ebcdic::store(record, 0, id_field, userid);
        std::ranges::copy(key.bytes(), record.begin() + id_field);
    }
    write("USERS", records);
}

void Tables::write_broadcasts() {
    std::vector<Bytes> records;
    for (const auto& [number, text] : broadcasts) {
        Bytes& record = records.emplace_back(table_record);
        store16(record, 0, number);
        ebcdic::store(record, id_field, text_field, text);
    }
    write("BRDCST", records);
}

void Tables::write_messages() {
    std::vector<Bytes> records;
    for (const HeldMessage& held : messages) {
        Bytes& record = records.emplace_back(table_record);
        ebcdic::store(record, 0, id_field, held.station);
        ebcdic::store(record, id_field, id_field, held.userid);
        ebcdic::store(record, 2 * id_field, text_field, held.text);
    }
    write("MSGS", records);
}

void Tables::write_jobs() {
    std::vector<Bytes> records;
    std::ranges::transform(jobs, std::back_inserter(records), record_of);
    write("JOBS", records);
}

std::vector<Bytes> Tables::read(std::string_view member) const {
    std::vector<Bytes> records = library_.read(member).value_or(std::vector<Bytes>());
    if (std::ranges::any_of(records, [](const Bytes& each) { return each.size() != table_record; })) {
        throw dataset::DataError(fmt::format("{}({}) is damaged", data_set_name, member));
    }
    return records;
}

void Tables::write(std::string_view member, const std::vector<Bytes>& records) {
    if (library_.write(member, records, {}, dataset::WhenFull::condense) != dataset::StowResult::stowed) {
        throw dataset::DataError(fmt::format("{} has no room for {}", data_set_name, member));
    }
}

} // namespace glasshouse::rje
