#include "engine/tso/io/input_stack.hpp"

#include "engine/tso/io/data_set_source.hpp"
#include "engine/tso/io/storage_list.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

constexpr std::size_t longest_chain = 1000;

/// A barrier of our own.
struct Floor : InputSource {
    explicit Floor(const os::ProgramTask& task) : InputSource(Kind::barrier), owner(&task) {}

    const os::ProgramTask* owner;
};

class JobFilesAgain : public InputSource {
public:
    explicit JobFilesAgain(std::shared_ptr<InputSource> bottom)
        : InputSource(Kind::data_set), bottom_(std::move(bottom)) {}

    Fetched fetch(const Caller& caller, Use use) override { return bottom_->fetch(caller, use); }
    bool take_output(std::string_view line, bool is_message) override { return bottom_->take_output(line, is_message); }

private:
    std::shared_ptr<InputSource> bottom_;
};

bool is_floor(const InputSource& source) {
    return dynamic_cast<const Floor*>(&source) != nullptr;
}

} // namespace

InputStack::InputStack(Environment& environment) : environment_(environment) {
    if (environment.terminal() != nullptr) {
        sources_.push_back(std::make_shared<InputSource>(InputSource::Kind::terminal));
    } else {
        sources_.push_back(DataSetSource::for_batch_job(environment.execution()));
    }
}

std::size_t InputStack::add_floor() {
    if (!push(std::make_shared<Floor>(environment_.execution().task()))) {
        throw os::Abend({0x80A}, fmt::format("IKJ56651I THE INPUT STACK ALREADY HAS {} ELEMENTS", most_sources));
    }
    return depth();
}

void InputStack::remove_floor(std::size_t floor) {
    cut_to(std::max<std::size_t>(floor, 2) - 1);
}

bool InputStack::offer_attention() {
    const Terminal* const terminal = environment_.terminal();
    if (terminal == nullptr || lines_at_attention_ == terminal->lines_entered()) {
        return false;
    }
    for (std::size_t place = depth(); place > 1 && sources_[place - 1]->kind() != InputSource::Kind::terminal;
         --place) {
        if (sources_[place - 1]->take_attention()) {
            lines_at_attention_ = terminal->lines_entered();
            cut_to(place);
            note_reading();
            return true;
        }
    }
    return false;
}

bool InputStack::push(std::shared_ptr<InputSource> source) {
    if (depth() == most_sources) {
        return false;
    }
    sources_.push_back(std::move(source));
    return true;
}

std::shared_ptr<InputSource> InputStack::bottom_again() const {
    if (environment_.terminal() != nullptr) {
        return std::make_shared<InputSource>(InputSource::Kind::terminal);
    }
    return std::make_shared<JobFilesAgain>(sources_.front());
}

void InputStack::replace_bottom(std::shared_ptr<InputSource> source) {
    std::exchange(sources_.front(), std::move(source))->removed();
}

void InputStack::remove(const InputSource& source) {
    const auto found = std::find_if(sources_.begin() + 1, sources_.end(),
                                    [&source](const auto& each) { return each.get() == &source; });
    if (found != sources_.end()) {
        const std::shared_ptr<InputSource> going = *found;
        sources_.erase(found);
        going->removed();
    }
}

void InputStack::cut_to(std::size_t depth) {
    while (this->depth() > depth) {
        remove(*sources_.back());
    }
}

void InputStack::delete_top() {
    if (sources_.back()->kind() != InputSource::Kind::barrier) {
        remove(*sources_.back());
    }
}

bool InputStack::delete_procedure() {
    std::size_t place = depth();
    for (; place > 1 && sources_[place - 1]->kind() != InputSource::Kind::barrier; --place) {
        if (sources_[place - 1]->kind() == InputSource::Kind::procedure) {
            cut_to(place - 1);
            return true;
        }
    }
    cut_to(place);
    return false;
}

void InputStack::delete_barrier() {
    for (std::size_t place = depth(); place > 1 && !is_floor(*sources_[place - 1]); --place) {
        if (sources_[place - 1]->kind() == InputSource::Kind::barrier) {
            cut_to(place - 1);
            return;
        }
    }
}

void InputStack::flush() {
    const Terminal* const terminal = environment_.terminal();
    const bool forced = terminal != nullptr && terminal->interruptions() != interruptions_seen_;
    while (depth() > 1) {
        const InputSource& top = *sources_.back();
        const bool barrier = top.kind() == InputSource::Kind::barrier;
        if (forced ? barrier && !is_floor(top) : barrier || top.resists_flush()) {
            break;
        }
        remove(top);
    }
}

void InputStack::close_files() {
    for (const auto& source : sources_) {
        if (source->kind() == InputSource::Kind::data_set) {
            source->close_files();
        }
    }
}

void InputStack::note_reading() {
    if (const Terminal* const terminal = environment_.terminal()) {
        interruptions_seen_ = terminal->interruptions();
    }
}

std::shared_ptr<InputSource> InputStack::current() const {
    const auto found =
        std::find_if(sources_.rbegin(), sources_.rend(), [](const auto& each) { return each->gives_input(); });
    return found == sources_.rend() ? sources_.front() : *found;
}

void InputStack::write(std::string_view line, bool is_message, std::optional<Editing> editing) {
    write_past(false, line, is_message, editing);
}

void InputStack::show(std::string_view line) {
    write_past(true, line, false, std::nullopt);
}

void InputStack::write_past(bool procedures, std::string_view line, bool is_message, std::optional<Editing> editing) {
    for (std::size_t place = depth(); place > 1; --place) {
        InputSource& source = *sources_[place - 1];
        if (source.leads_to_terminal() && !is_floor(source)) {
            break;
        }
        // Only the procedure that is running has a say.
        const bool passed = source.kind() == InputSource::Kind::procedure && std::exchange(procedures, true);
        if (!passed && source.take_output(line, is_message)) {
            return;
        }
    }
    Terminal* const terminal = environment_.terminal();
    if (terminal == nullptr) {
        sources_.front()->take_output(line, is_message);
    } else if (editing) {
        terminal->put_edited(line, *editing);
    } else {
        terminal->put_line(line);
    }
}

void InputStack::chain(std::string second_level) {
    if (chain_.size() == longest_chain) {
        chain_.pop_front();
    }
    chain_.push_back(std::move(second_level));
}

void InputStack::retire_list(s360::Address descriptor, os::Subpool subpool, const os::ProgramTask* stacker) {
    const ByteView fields = environment_.execution().storage().fetch(descriptor, lsd::size);
    RetiredList list{{fields.begin(), fields.end()}, subpool, stacker};
    if (stacker == nullptr) {
        free_list(descriptor, list);
    } else {
        retired_.insert_or_assign(descriptor, std::move(list));
    }
}

/// The program may have freed it, or put it to another use.
void InputStack::free_list(s360::Address at, const RetiredList& list) {
    os::Execution& execution = environment_.execution();
    const bool stacked = std::ranges::any_of(sources_, [at](const auto& each) {
        const auto* const other = dynamic_cast<const StorageList*>(each.get());
        return other != nullptr && other->descriptor() == at;
    });
    if (!stacked && std::ranges::equal(execution.storage().fetch(at, lsd::size), list.descriptor) &&
        execution.region().free({at, lsd::size}, list.subpool)) {
        const s360::Address data(load32(list.descriptor, lsd::data));
        execution.region().free({data, load16(list.descriptor, lsd::total_length)}, list.subpool);
    }
}

bool InputStack::first_end_of_input() {
    const os::ProgramTask* const task = &environment_.execution().task();
    return std::exchange(told_of_end_, task) != task;
}

void InputStack::task_ended(const os::ProgramTask& task) {
    told_of_end_ = told_of_end_ == &task ? nullptr : told_of_end_;
    for (std::size_t place = 1; place < depth(); ++place) {
        if (auto* const list = dynamic_cast<StorageList*>(sources_[place].get())) {
            list->task_ended(task);
        } else if (const auto* const floor = dynamic_cast<const Floor*>(sources_[place].get());
                   floor != nullptr && floor->owner == &task) {
            cut_to(place);
        }
    }
    for (auto each = retired_.begin(); each != retired_.end();) {
        if (each->second.stacker == &task) {
            free_list(each->first, each->second);
            each = retired_.erase(each);
        } else {
            ++each;
        }
    }
}

} // namespace glasshouse::tso
