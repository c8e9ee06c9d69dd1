#include "engine/os/jobs/queue/queue_file.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/jobs/queue/job_record.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

constexpr unsigned queue_block_size = 400;
constexpr unsigned queue_blocks = 1680;
constexpr std::size_t blocks_kept_for_growth = 100;
constexpr std::uint16_t queue_version = 1;
constexpr std::uint32_t highest_job_number = 9'999'999;

constexpr std::size_t chain_prefix_size = 8;
constexpr Byte first_of_chain = 1;
constexpr Byte later_in_chain = 2;

Bytes queue_header(std::uint32_t last_number) {
    Bytes header(12);
    ebcdic::store(header, 0, 4, "JOBQ");
    store16(header, 4, queue_version);
    store32(header, 8, last_number);
    return header;
}

} // namespace

dataset::AllocateResult QueueFile::create(dataset::Volume& volume, std::string_view name, OrdinalDate today) {
    const unsigned tracks = queue_blocks / volume.geometry().records_per_track(0, queue_block_size);
    const auto result = dataset::BlockFile::create(volume, name, queue_block_size, tracks, today);
    if (result == dataset::AllocateResult::allocated) {
        dataset::BlockFile(volume, name).write({}, queue_header(0));
    }
    return result;
}

QueueFile::QueueFile(dataset::Volume& volume, std::string_view name, std::map<JobNumber, Job>& jobs)
    : blocks_(volume, name) {
    std::vector<Bytes> all;
    for (unsigned track = 0; track < blocks_.block_count() / blocks_.blocks_per_track(); ++track) {
        std::ranges::move(blocks_.read_track(track), std::back_inserter(all));
    }
    if (blocks_.block_size() < 12 || ebcdic::load(all[0], 0, 4) != "JOBQ" || load16(all[0], 4) != queue_version) {
        throw dataset::DataError("SYS1.SYSJOBQE: it is no job queue, or one from a later version of Glasshouse");
    }
    last_number_ = load32(all[0], 8);
    for (std::uint32_t index = 1; index < all.size(); ++index) {
        free_.insert(free_.end(), dataset::BlockNumber{index});
    }
    for (std::uint32_t first = 1; first < all.size(); ++first) {
        if (all[first][0] != first_of_chain) {
            continue;
        }
        Bytes record;
        std::vector<dataset::BlockNumber> chain;
        for (std::uint32_t index = first; index != 0; index = load32(all[index], 4)) {
            if (free_.erase(dataset::BlockNumber{index}) == 0 ||
                chain_prefix_size + load16(all[index], 2) > blocks_.block_size()) {
                throw dataset::DataError("SYS1.SYSJOBQE: a chain of blocks is damaged");
            }
            chain.push_back(dataset::BlockNumber{index});
            append(record, ByteView(all[index]).subspan(chain_prefix_size, load16(all[index], 2)));
        }
        const Job job = decode_job(record);
        chains_[job.number] = std::move(chain);
        jobs[job.number] = job;
    }
}

bool QueueFile::has_room() const {
    return free_.size() > blocks_kept_for_growth;
}

JobNumber QueueFile::take_number() {
    do {
        last_number_ = last_number_ % highest_job_number + 1;
    } while (chains_.contains(JobNumber{last_number_}));
    blocks_.write({}, queue_header(last_number_));
    return JobNumber{last_number_};
}

bool QueueFile::store(const Job& job) {
    const Bytes record = encode_job(job);
    const std::size_t per_block = blocks_.block_size() - chain_prefix_size;
    const std::size_t needed = (record.size() + per_block - 1) / per_block;
    if (needed > free_.size() + (chains_.contains(job.number) ? chains_.at(job.number).size() : 0)) {
        return false;
    }
    std::vector<dataset::BlockNumber>& chain = chains_[job.number];
    shorten(chain, needed);
    while (chain.size() < needed) {
        chain.push_back(free_.extract(free_.begin()).value());
    }
    for (std::size_t index = 0; index < needed; ++index) {
        const ByteView part =
            ByteView(record).subspan(index * per_block, std::min(per_block, record.size() - index * per_block));
        Bytes block(chain_prefix_size);
        block[0] = index == 0 ? first_of_chain : later_in_chain;
        store16(block, 2, part.size());
        store32(block, 4, index + 1 < needed ? static_cast<std::uint32_t>(chain[index + 1]) : 0);
        append(block, part);
        blocks_.write(chain[index], block);
    }
    return true;
}

void QueueFile::erase(JobNumber number) {
    shorten(chains_.at(number), 0);
    chains_.erase(number);
}

void QueueFile::shorten(std::vector<dataset::BlockNumber>& chain, std::size_t length) {
    for (; chain.size() > length; chain.pop_back()) {
        blocks_.write(chain.back(), {});
        free_.insert(chain.back());
    }
}

} // namespace glasshouse::os
