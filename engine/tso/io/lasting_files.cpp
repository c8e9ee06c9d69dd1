#include "engine/tso/io/lasting_files.hpp"

namespace glasshouse::tso {

namespace {

std::optional<std::string> or_abandon(os::Execution& execution, os::OutputFile& file,
                                      const std::function<void()>& action) {
    auto cause = failure_of(action);
    if (cause) {
        failure_of([&file] { file.discard(); });
        failure_of([&] { lasting_files(execution).release(file); });
    }
    return cause;
}

} // namespace

os::StepFiles& lasting_files(os::Execution& execution) {
    return execution.tasks().front()->files;
}

std::optional<dataset::RecordReader> find_member(os::Execution& execution, std::string_view dd_name,
                                                 std::string_view member) {
    for (const dataset::Library& library : execution.step().libraries(dd_name)) {
        if (const auto entry = library.find(member)) {
            return library.open(*entry);
        }
    }
    return std::nullopt;
}

std::optional<std::string> failure_of(const std::function<void()>& action) {
    try {
        action();
        return std::nullopt;
    } catch (const os::Abend& cause) {
        return cause.what();
    } catch (const Error& cause) {
        return os::spool::printable(cause);
    }
}

std::optional<std::string> put_or_abandon(os::Execution& execution, os::OutputFile& file, ByteView record) {
    return or_abandon(execution, file, [&] { file.put(record); });
}

std::optional<std::string> close_or_abandon(os::Execution& execution, os::OutputFile& file) {
    return or_abandon(execution, file, [&] { lasting_files(execution).release(file); });
}

} // namespace glasshouse::tso
