#include "engine/dataset/library.hpp"
#include "engine/os/jobs/allocation/dd_files.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr dataset::Attributes card_images{dataset::Organization::sequential, dataset::format_f, 80, 80};
constexpr dataset::Attributes directory_blocks{dataset::Organization::sequential, dataset::format_f, 256, 256};

/// Nothing, for a dummy or for in-stream data with no cards.
std::optional<dataset::RecordReader> open_reader(const DdAllocation& part) {
    if (part.dd->kind == jcl::DdKind::sysout) {
        throw dd_abend("IEC141I", 0x013, part, "A SYSOUT DATA SET CANNOT BE READ");
    }
    if (part.dd->kind == jcl::DdKind::terminal) {
        throw dd_abend("IEC141I", 0x013, part, "THE TERMINAL CANNOT BE CONCATENATED");
    }
    if (part.dd->kind != jcl::DdKind::data_set) {
        if (part.volume == nullptr || part.volume->find(part.name) == nullptr) {
            return std::nullopt;
        }
        return dataset::RecordReader(*part.volume, part.name);
    }
    const bool partitioned = allocated_data_set(part).attributes.organization == dataset::Organization::partitioned;
    if (part.dd->member.empty()) {
        return dataset::RecordReader(*part.volume, part.name, {},
                                     partitioned ? part.dcb.filled_from(directory_blocks) : part.dcb);
    }
    const auto member = partitioned ? dataset::Library(*part.volume, part.name).find(part.dd->member) : std::nullopt;
    if (!member) {
        throw dd_abend("IEC141I", 0x013, part, fmt::format("MEMBER {} NOT FOUND", part.dd->member));
    }
    return dataset::RecordReader(*part.volume, part.name, {member->start, 0}, part.dcb);
}

class ConcatenatedInput : public InputFile {
public:
    explicit ConcatenatedInput(std::span<const DdAllocation> parts) {
        for (const DdAllocation& part : parts) {
            // A dummy is an end of data, even with more after it.
            if (part.dd->kind == jcl::DdKind::dummy) {
                break;
            }
            if (auto reader = open_reader(part)) {
                readers_.push_back(std::move(*reader));
            }
        }
        attributes_ = readers_.empty() ? parts.front().dcb : readers_.front().attributes();
        if (attributes_.format.kind == dataset::RecordKind::unknown) {
            attributes_ = attributes_.filled_from(card_images);
        }
    }

    const dataset::Attributes& attributes() const override { return attributes_; }

    std::optional<ByteView> get() override {
        for (; current_ < readers_.size(); ++current_) {
            if (const auto record = readers_[current_].next()) {
                return record;
            }
        }
        return std::nullopt;
    }

private:
    std::vector<dataset::RecordReader> readers_;
    std::size_t current_ = 0;
    dataset::Attributes attributes_;
};

} // namespace

std::unique_ptr<InputFile> open_dd_input(std::span<const DdAllocation> parts) {
    return std::make_unique<ConcatenatedInput>(parts);
}

} // namespace glasshouse::os
