#include "engine/os/utilities/utility.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr unsigned utility_page_lines = 56;
/// What one call may read, with each record counted as its length and a little more.
constexpr std::size_t utility_work_limit = 48'000;
constexpr std::size_t utility_record_cost = 80;

} // namespace

void put_controlled(OutputFile& file, Byte control, ByteView text) {
    const bool controlled = file.attributes().format.control != dataset::ControlCharacters::none;
    const std::size_t start = controlled ? 1 : 0;
    Bytes record(std::max<std::size_t>(start + text.size(), 1), controlled ? control : ebcdic::blank);
    std::ranges::copy(text, std::span(record).subspan(start).begin());
    file.put(record);
}

std::unique_ptr<StepProgram> make_utility(std::string_view name) {
    static const std::map<std::string_view, std::unique_ptr<StepProgram> (*)()> makers{
        {"IEBCOPY", make_iebcopy},   {"IEBGENER", make_iebgener}, {"IEBPTPCH", make_iebptpch},
        {"IEBUPDTE", make_iebupdte}, {"IEHLIST", make_iehlist},   {"IEHPROGM", make_iehprogm}};
    const auto found = makers.find(name);
    return found == makers.end() ? nullptr : found->second();
}

WorkState Utility::run(StepServices& step) {
    step_ = &step;
    if (listing_ == nullptr) {
        return begin() ? WorkState::more : WorkState::done;
    }
    if (advance()) {
        return WorkState::more;
    }
    finish();
    return WorkState::done;
}

bool Utility::begin() {
    if (!step().has_dd("SYSPRINT")) {
        step().write_to_programmer("IEC130I SYSPRINT DD STATEMENT MISSING");
        raise_code(16);
        return false;
    }
    listing_ = &step().open_output("SYSPRINT", utility_listing, {});
    if (step().has_dd("SYSIN")) {
        then_read([&control = step().open_input("SYSIN")] { return control.get(); },
                  [this](ByteView record) {
                      if (cards_.size() == most_records) {
                          cards_.clear();
                          throw Abend({0x80A}, fmt::format("SYSIN HAS MORE THAN {} CARDS", most_records));
                      }
                      cards_.push_back(ebcdic::decode(record.first(std::min<std::size_t>(record.size(), 80))));
                      return true;
                  });
    }
    return true;
}

bool Utility::advance() {
    auto cards = std::span<const std::string>(cards_).subspan(cards_taken_);
    bool more = true;
    const bool proceeding = pieces_.empty();
    try {
        if (proceeding) {
            more = proceed(cards);
        } else if (pieces_.front()()) {
            pieces_.pop_front();
        }
    } catch (const UtilityFault& fault) {
        more = fail(fault.what());
    } catch (const jcl::JclError& error) {
        more = fail(renumbered(manner_.syntax_message, error));
    }
    cards_taken_ = proceeding ? cards_.size() - cards.size() : cards_taken_;
    return more;
}

bool Utility::fail(std::string_view message) {
    pieces_.clear();
    print(message);
    raise_code(manner_.fault_code);
    return recover();
}

void Utility::print(std::string_view text, char control) {
    if (lines_left_ < 2) {
        const std::string heading = fmt::format("{:110}PAGE {:04}", manner_.heading, ++page_);
        put_controlled(*listing_, ebcdic::encode('1'), ebcdic::encode(heading));
        lines_left_ = utility_page_lines;
        control = '0';
    }
    lines_left_ -= control == '0' ? 2 : 1;
    put_controlled(*listing_, ebcdic::encode(control), ebcdic::encode(printable(trim_right(text))));
}

ControlStatement Utility::take_and_list(std::span<const std::string>& cards, std::string_view prefix) {
    ControlStatement statement = take_statement(cards, prefix);
    for (const std::string& card : statement.cards) {
        print(card);
    }
    return statement;
}

void Utility::raise_code(unsigned code) {
    code_ = std::max(code_, static_cast<ConditionCode>(code));
}

void Utility::require_dds(std::string_view message_id, std::initializer_list<std::string_view> dd_names) const {
    for (const std::string_view dd_name : dd_names) {
        if (!step().has_dd(dd_name)) {
            throw UtilityFault(fmt::format("{} DDNAME {} CANNOT BE OPENED", message_id, dd_name));
        }
    }
}

void Utility::then_once(std::function<void()> piece) {
    then([piece = std::move(piece)] {
        piece();
        return true;
    });
}

void Utility::then_read(std::function<std::optional<ByteView>()> next, std::function<bool(ByteView)> take) {
    then([next = std::move(next), take = std::move(take)] {
        for (std::size_t work = 0; work < utility_work_limit;) {
            const auto record = next();
            if (!record || !take(*record)) {
                return true;
            }
            work += record->size() + utility_record_cost;
        }
        return false;
    });
}

void Utility::then_count(std::size_t batch, std::function<bool(std::size_t)> each) {
    then([batch, each = std::move(each), index = std::size_t{0}]() mutable {
        for (const std::size_t end = index + batch; index < end; ++index) {
            if (!each(index)) {
                return true;
            }
        }
        return false;
    });
}

} // namespace glasshouse::os
