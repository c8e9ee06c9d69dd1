#include "engine/media/images/zstd_file.hpp"

#include "engine/core/site_files.hpp"
#include "engine/media/ckd_file.hpp"
#include "engine/media/site_folder.hpp"

#include <fmt/core.h>
#include <zstd.h>

namespace glasshouse::media {

namespace {

const std::filesystem::path& replaceable_by_a_save(const std::filesystem::path& file) {
    require_replaceable(file);
    if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) {
        require_unlocked(file);
    }
    return file;
}

} // namespace

ZstdWriter::ZstdWriter(const std::filesystem::path& file, std::uint64_t size, Progress progress)
    : staged_(replaceable_by_a_save(file)), progress_(std::move(progress)), context_(ZSTD_createCCtx(), ZSTD_freeCCtx),
      buffer_(2 * ZSTD_CStreamOutSize()), size_(size) {
    if (!context_) {
        throw std::bad_alloc();
    }
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setPledgedSrcSize(context_.get(), size);
}

void ZstdWriter::write(ByteView bytes) {
    compress(bytes, false);
    taken_ += bytes.size();
    progress_.reached(taken_, size_);
}

void ZstdWriter::finish() {
    compress({}, true);
    staged_.publish();
}

void ZstdWriter::compress(ByteView bytes, bool last) {
    ZSTD_inBuffer input{bytes.data(), bytes.size(), 0};
    for (bool more = true; more;) {
        ZSTD_outBuffer output{buffer_.data(), buffer_.size(), 0};
        const std::size_t left =
            ZSTD_compressStream2(context_.get(), &output, &input, last ? ZSTD_e_end : ZSTD_e_continue);
        if (ZSTD_isError(left) != 0) {
            throw Error(fmt::format("{}: cannot compress: {}", staged_.target().string(), ZSTD_getErrorName(left)));
        }
        staged_.file().write(written_, ByteView(buffer_).first(output.pos));
        written_ += output.pos;
        more = last ? left > 0 : input.pos < input.size;
    }
}

ZstdReader::ZstdReader(const std::filesystem::path& file, Progress progress)
    : path_(file), file_(file, HostFile::Mode::read), progress_(std::move(progress)),
      context_(ZSTD_createDCtx(), ZSTD_freeDCtx), size_(file_.size()) {
    if (!context_) {
        throw std::bad_alloc();
    }
}

bool ZstdReader::recognizes(ByteView start_of_file) {
    const std::string start(start_of_file.begin(), start_of_file.end());
    // pzstd puts a skippable frame first.
    return start.starts_with(zstd_signature) || start.starts_with("\x50\x2A\x4D\x18") ||
           (!start.empty() && zstd_signature.starts_with(start));
}

Bytes ZstdReader::read(std::size_t count) {
    Bytes bytes(count);
    ZSTD_outBuffer output{bytes.data(), count, 0};
    while (output.pos < count) {
        if (used_ == input_.size()) {
            input_ = file_.read(fetched_, std::min<std::uint64_t>(ZSTD_DStreamInSize(), size_ - fetched_));
            fetched_ += input_.size();
            used_ = 0;
        }
        if (input_.empty() && !within_frame_) {
            break;
        }
        ZSTD_inBuffer input{input_.data(), input_.size(), used_};
        const std::size_t before = output.pos;
        const std::size_t wanted = ZSTD_decompressStream(context_.get(), &output, &input);
        if (ZSTD_isError(wanted) != 0) {
            refuse_image(path_, fmt::format("the file is corrupt (zstd: {})", ZSTD_getErrorName(wanted)));
        }
        used_ = input.pos;
        within_frame_ = wanted > 0;
        if (within_frame_ && input_.empty() && output.pos == before) {
            refuse_image(path_, fmt::format("the file is truncated: it ends after {} bytes", size_));
        }
        progress_.reached(fetched_ - input_.size() + used_, size_);
    }
    bytes.resize(output.pos);
    return bytes;
}

} // namespace glasshouse::media
