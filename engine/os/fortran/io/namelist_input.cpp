// NAMELIST input (IHCNAMEL). The first column of each record is ignored, and no name or constant is split between two.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/fortran/io/transfer.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr int namelist_records_in_a_call = 20;

class NamelistInput : public Transfer {
public:
    NamelistInput(RecordFile& file, Namelist list) : file_(file), list_(std::move(list)) {}

    bool finish(Monitor& monitor) override {
        for (int records = 0; records < namelist_records_in_a_call; ++records) {
            file_.read(record_);
            text_ = ebcdic::decode(record_);
            rest_ = std::string_view(text_).substr(text_.empty() || text_.starts_with('&') ? 0 : 1);
            found_ = found_ || ((accept('&') || accept('$')) && take_until(" ,") == list_.name);
            if (found_ && take_items(monitor)) {
                return true;
            }
        }
        return false;
    }

private:
    void skip(std::string_view characters) {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(characters), rest_.size()));
    }

    bool accept(char wanted) {
        skip(" ");
        const bool seen = rest_.starts_with(wanted);
        rest_.remove_prefix(seen ? 1 : 0);
        return seen;
    }

    std::string_view take_until(std::string_view ends) {
        const std::string_view taken = rest_.substr(0, rest_.find_first_of(ends));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    /// The number before `letter`, if those come next.
    std::optional<std::size_t> take_count(char letter) {
        const std::size_t end = rest_.find_first_not_of("0123456789");
        const auto count =
            end != std::string_view::npos && rest_[end] == letter ? parse_number(rest_.substr(0, end)) : std::nullopt;
        rest_.remove_prefix(count ? end + 1 : 0);
        return count;
    }

    [[noreturn]] static void fail(unsigned number, std::string_view cause, std::string_view name) {
        throw IoFailure{number, fmt::format("NAMEL - {}. NAME={}", cause, name)};
    }

    /// True at &END.
    bool take_items(Monitor& monitor) {
        for (skip(" ,"); !rest_.empty(); skip(" ,")) {
            if (rest_.starts_with('&') || trim(rest_) == "$" || rest_.starts_with("$END")) {
                return true;
            }
            const std::size_t after = rest_.find_first_not_of(' ', rest_.find_first_of(" ,=("));
            if (is_letter(rest_.front()) && after != std::string_view::npos &&
                (rest_[after] == '=' || rest_[after] == '(')) {
                take_name();
            } else {
                take_value(monitor);
            }
        }
        return false;
    }

    void take_name() {
        const std::string_view name = take_until(" =(");
        const auto found = std::ranges::find(list_.variables, name, &NamelistVariable::name);
        if (found == list_.variables.end()) {
            fail(name.size() > 8 ? 221 : 222,
                 name.size() > 8 ? "NAME LARGER THAN EIGHT CHARACTERS" : "NAME NOT IN NAMELIST DICTIONARY", name);
        }
        variable_ = &*found;
        element_ = accept('(') ? take_subscripts() : 0;
        if (!accept('=')) {
            fail(223, "EQUAL SIGN EXPECTED", name);
        }
    }

    std::size_t take_subscripts() {
        const std::vector<std::string_view> subscripts = split(take_until(")"), ',');
        const std::vector<std::size_t>& bounds = variable_->bounds;
        std::size_t element = 0;
        std::size_t stride = 1;
        bool valid = accept(')') && !bounds.empty() && (subscripts.size() == bounds.size() || subscripts.size() == 1);
        for (std::size_t index = 0; valid && index < subscripts.size(); ++index) {
            const std::size_t subscript = parse_number(trim(subscripts[index])).value_or(0);
            element += (subscript - 1) * stride;
            stride *= bounds[index];
            valid = subscript > 0 && element < variable_->data.count;
        }
        if (!valid) {
            fail(224, "SUBSCRIPT FOR NON-DIMENSIONED VARIABLE OR SUBSCRIPT OUT OF RANGE", variable_->name);
        }
        return element;
    }

    std::optional<std::string> take_literal() {
        if (const auto count = take_count('H')) {
            const std::string_view text = rest_.substr(0, *count);
            rest_.remove_prefix(text.size());
            return std::string(text);
        }
        if (!rest_.starts_with('\'')) {
            return std::nullopt;
        }
        std::string text;
        while (rest_.starts_with('\'')) {
            rest_.remove_prefix(1);
            text += take_until("'");
            rest_.remove_prefix(rest_.empty() ? 0 : 1);
            text += rest_.starts_with('\'') ? "'" : "";
        }
        return text;
    }

    Bytes take_constant(Monitor& monitor) {
        const DataType type = variable_->data.type;
        const std::size_t length = length_of(type);
        if (const auto literal = take_literal()) {
            return ebcdic::encode(
                padded(*literal, std::max<std::size_t>((literal->size() + length - 1) / length, 1) * length));
        }
        Bytes value(length);
        const auto take_part = [&](std::string_view text, std::span<Byte> part) {
            // An integer may be written with a point.
            text = is_integer(type) ? text.substr(0, text.find('.')) : text;
            report_conversion(monitor, convert({}, part_of(type), trim(text), part), {}, type, record_);
        };
        if (is_complex(type) && accept('(')) {
            take_part(take_until(",)"), std::span(value).first(length / 2));
            accept(',');
            take_part(take_until(")"), std::span(value).last(length / 2));
            accept(')');
        } else {
            take_part(take_until(" ,&$"), std::span(value).first(length_of(part_of(type))));
        }
        return value;
    }

    void take_value(Monitor& monitor) {
        if (variable_ == nullptr) {
            fail(223, "NAME AND EQUAL SIGN EXPECTED", take_until(" ,"));
        }
        const std::size_t before = rest_.size();
        const std::size_t repeats = take_count('*').value_or(1);
        const Bytes value = take_constant(monitor);
        if (rest_.size() == before) {
            fail(223, "CONSTANT EXPECTED", variable_->name);
        }
        const ListData& data = variable_->data;
        const std::size_t length = length_of(data.type);
        for (std::size_t done = 0; done < repeats; ++done) {
            if (element_ + value.size() / length > data.count) {
                fail(224, "MORE VALUES THAN ELEMENTS", variable_->name);
            }
            monitor.storage.store(data.at + element_ * length, value);
            element_ += value.size() / length;
        }
    }

    RecordFile& file_;
    Namelist list_;
    Bytes record_;
    std::string text_;
    std::string_view rest_;
    bool found_ = false;
    const NamelistVariable* variable_ = nullptr;
    std::size_t element_ = 0;
};

} // namespace

std::unique_ptr<Transfer> namelist_input(RecordFile& file, Namelist list) {
    return std::make_unique<NamelistInput>(file, std::move(list));
}

} // namespace glasshouse::os::fortran
