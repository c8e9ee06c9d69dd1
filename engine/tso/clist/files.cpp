#include "engine/tso/clist/files.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/clist/fault.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/io/lasting_files.hpp"

#include <fmt/core.h>

namespace glasshouse::tso::clist {

namespace {

/// Turns what the file system throws into a Fault.
void guard(FaultCode code, const std::string& name, std::string_view undone, const std::function<void()>& action) {
    if (const auto cause = failure_of(action)) {
        throw Fault(code, fmt::format("FILE {} CANNOT BE {} - {}", name, undone, *cause));
    }
}

} // namespace

void Files::open(const std::string& name, std::string_view mode) {
    os::StepFiles& step = lasting_files(execution_);
    if (!is_name(name)) {
        throw Fault(FaultCode::wrong_file_name, "THE NAME OF THE FILE IS NOT VALID");
    }
    if (mode != "INPUT" && mode != "OUTPUT" && mode != "UPDATE") {
        throw Fault(FaultCode::wrong_open_mode, "A FILE IS OPENED FOR INPUT, OUTPUT OR UPDATE");
    }
    if (files_.contains(name)) {
        throw Fault(FaultCode::already_open, fmt::format("FILE {} IS ALREADY OPEN", name));
    }
    if (!step.has_dd(name)) {
        throw Fault(FaultCode::not_opened, fmt::format("FILE {} IS NOT ALLOCATED", name));
    }
    File file;
    guard(FaultCode::not_opened, name, "OPENED", [&] {
        if (mode == "OUTPUT") {
            file.output = &step.open_output(name, card_images, {});
        } else if (step.allocation(name).front().dd->kind == os::jcl::DdKind::terminal) {
            file.typed = true;
        } else if (mode == "INPUT") {
            file.input = &step.open_input(name);
        } else {
            file.stream =
                &step.open_stream(name, {.mode = os::OpenMode::update,
                                         .attributes = os::completed(step.known_attributes(name), card_images)});
        }
    });
    files_.emplace(name, std::move(file));
}

std::optional<ByteView> Files::next_to_update(File& file) {
    while (file.taken == file.records.size()) {
        file.records.clear();
        file.taken = 0;
        const auto block = file.stream->read();
        if (!block) {
            return std::nullopt;
        }
        auto records = os::records_in(block->data, file.stream->attributes());
        if (!records) {
            throw Error("A BLOCK DOES NOT SUIT THE RECORD FORMAT");
        }
        file.place = block->place;
        file.block.assign(block->data.begin(), block->data.end());
        file.records = std::move(*records);
        if (file.stream->attributes().format.kind == dataset::RecordKind::variable) {
            for (os::RecordPlace& record : file.records) {
                record = {record.offset + 4, record.length - 4};
            }
        }
    }
    const os::RecordPlace& record = file.records[file.taken++];
    return ByteView(file.block).subspan(record.offset, record.length);
}

void Files::update(File& file, std::string_view text) {
    const os::RecordPlace& record = file.records[file.taken - 1];
    ebcdic::store(file.block, record.offset, record.length, text);
    file.stream->rewrite(file.place, file.block);
}

std::optional<std::string> Files::get(const std::string& name) {
    const auto found = files_.find(name);
    if (found == files_.end() || found->second.output != nullptr) {
        throw Fault(FaultCode::not_open_to_get, fmt::format("FILE {} IS NOT OPEN FOR INPUT", name));
    }
    File& file = found->second;
    std::optional<std::string> text;
    if (file.typed) {
        text = Environment::of(execution_).terminal()->get_line();
        if (text != "/*") {
            return text;
        }
        text.reset();
    } else {
        guard(FaultCode::get_failed, name, "READ", [&] {
            if (const auto record = file.input != nullptr ? file.input->get() : next_to_update(file)) {
                text = ebcdic::decode(*record);
            }
        });
    }
    if (!text) {
        throw Fault(FaultCode::end_of_file, fmt::format("FILE {} HAS NO MORE RECORDS", name));
    }
    return text;
}

void Files::put(const std::string& name, std::string_view text) {
    const auto found = files_.find(name);
    if (found == files_.end() || (found->second.output == nullptr && found->second.stream == nullptr)) {
        throw Fault(FaultCode::not_open_to_put, fmt::format("FILE {} IS NOT OPEN FOR OUTPUT", name));
    }
    File& file = found->second;
    if (file.stream != nullptr && file.taken == 0) {
        throw Fault(FaultCode::put_before_get, fmt::format("FILE {} HAS NO RECORD TO UPDATE", name));
    }
    if (file.stream != nullptr) {
        guard(FaultCode::put_failed, name, "WRITTEN", [&] { update(file, text); });
    } else if (const auto cause = put_or_abandon(execution_, *file.output, ebcdic::encode(text.empty() ? " " : text))) {
        files_.erase(found);
        throw Fault(FaultCode::put_failed, fmt::format("FILE {} CANNOT BE WRITTEN, AND IS CLOSED - {}", name, *cause));
    }
}

void Files::close(const std::string& name) {
    const auto found = files_.find(name);
    if (found == files_.end()) {
        throw Fault(FaultCode::not_open_to_close, fmt::format("FILE {} IS NOT OPEN", name));
    }
    const File file = std::move(files_.extract(found).mapped());
    guard(FaultCode::put_failed, name, "CLOSED", [&] {
        if (file.input != nullptr) {
            lasting_files(execution_).release(*file.input);
        } else if (file.stream != nullptr) {
            lasting_files(execution_).release(*file.stream);
        } else if (const auto cause =
                       file.output != nullptr ? close_or_abandon(execution_, *file.output) : std::nullopt) {
            throw Error(*cause);
        }
    });
}

std::vector<std::string> Files::names() const {
    std::vector<std::string> all;
    all.reserve(files_.size());
    for (const auto& each : files_) {
        all.push_back(each.first);
    }
    return all;
}

} // namespace glasshouse::tso::clist
