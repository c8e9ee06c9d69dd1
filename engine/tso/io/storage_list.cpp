#include "engine/tso/io/storage_list.hpp"

#include "engine/core/ebcdic.hpp"

namespace glasshouse::tso {

namespace {

constexpr std::size_t longest_record = 256;
constexpr std::size_t record_header = 4;

os::Area records_of(const os::ProgramStorage& storage, s360::Address descriptor) {
    return {storage.address(descriptor + lsd::data), storage.halfword(descriptor + lsd::total_length)};
}

} // namespace

StorageList::StorageList(const Caller& caller, s360::Address descriptor, Options options)
    : InputSource(options.procedure ? Kind::procedure : Kind::list), stack_(InputStack::of(caller)),
      descriptor_(descriptor), options_(options), subpool_(caller.execution().own(os::Subpool{78})),
      stacker_(&caller.execution().task()) {}

bool StorageList::is_sound(os::ProgramStorage& storage, s360::Address descriptor) {
    storage.change(descriptor, lsd::size);
    const os::Area records = records_of(storage, descriptor);
    storage.fetch(records.start, records.length);
    const s360::Address next = storage.address(descriptor + lsd::next);
    return storage.halfword(descriptor + lsd::record_length) <= longest_record && records.start != s360::Address() &&
           next >= records.start && next <= records.end();
}

bool StorageList::exhausted(const Caller& caller) const {
    return caller.storage().address(descriptor_ + lsd::next) >= records_of(caller.storage(), descriptor_).end();
}

std::optional<std::string> StorageList::take_record(os::ProgramStorage& storage) const {
    try {
        if (!is_sound(storage, descriptor_)) {
            return std::nullopt;
        }
        const s360::Address next = storage.address(descriptor_ + lsd::next);
        const std::size_t fixed = storage.halfword(descriptor_ + lsd::record_length);
        const std::size_t header = fixed == 0 ? record_header : 0;
        const std::size_t length = fixed == 0 ? storage.halfword(next) : fixed;
        if (length < header || length - header > longest_record ||
            next + length > records_of(storage, descriptor_).end()) {
            return std::nullopt;
        }
        storage.set_word(descriptor_ + lsd::next, (next + length).value());
        return ebcdic::decode(storage.fetch(next + header, length - header));
    } catch (const os::Abend&) {
        // The reader may be the monitor, which must not fail for another program's fault.
        return std::nullopt;
    }
}

InputSource::Fetched StorageList::fetch(const Caller& caller, Use /*use*/) {
    if (exhausted(caller)) {
        return {};
    }
    auto record = take_record(caller.storage());
    if (!record) {
        caller.say({"IKJ56652I AN IN-STORAGE LIST HAS A RECORD THAT IS NOT VALID, AND HAS BEEN DELETED"});
        return {Fetched::Kind::failed};
    }
    if (options_.listed) {
        stack_.show(*record);
    }
    return {Fetched::Kind::line, std::move(*record)};
}

} // namespace glasshouse::tso
