#include "engine/tso/edit/document.hpp"

#include "engine/conversation/directory_entry.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

constexpr std::size_t digits = LineNumber::digits;
constexpr std::size_t widest = conversation::DirectoryEntry::card_width;

bool is_fixed(const Form& form) {
    return form.attributes.format.kind == dataset::RecordKind::fixed;
}

std::size_t record_room(const Form& form) {
    const dataset::Attributes& attributes = form.attributes;
    if (attributes.format.kind == dataset::RecordKind::variable) {
        return std::max<std::size_t>(attributes.record_length, 4) - 4;
    }
    return is_fixed(form) ? attributes.record_length : attributes.block_size;
}

std::optional<Lines> with_own_numbers(const Form& form, const std::vector<std::string>& records) {
    Lines lines;
    for (const std::string_view record : records) {
        if (record.size() < digits) {
            return std::nullopt;
        }
        const std::size_t length = record.size() - digits;
        const auto number = LineNumber::parse(record.substr(is_fixed(form) ? length : 0, digits));
        if (!number || (!lines.empty() && *number <= lines.back().number)) {
            return std::nullopt;
        }
        lines.push_back({*number, std::string(trim_right(record.substr(is_fixed(form) ? 0 : digits, length)))});
    }
    return lines;
}

} // namespace

std::size_t Form::width() const {
    const std::size_t room = record_room(*this);
    return std::min(numbered ? std::max(room, digits) - digits : room, widest);
}

conversation::TabStops Form::usual_tabs() const {
    if (type == "ASM" || type == "CNTL") {
        return {type == "ASM" ? 10U : 12U, 16, 31, 72};
    }
    return type == "FORT" ? conversation::TabStops{7, 72} : conversation::TabStops{10, 20, 30, 40, 50, 60};
}

Document read_document(const Caller& caller, Form form) {
    const Text text = read_lines(caller, form.name);
    form.attributes = text.attributes;
    auto lines = form.numbered ? with_own_numbers(form, text.lines) : std::nullopt;
    if (!lines) {
        form.numbered = false;
        lines.emplace();
        for (const std::string& record : text.lines) {
            lines->push_back({{}, std::string(trim_right(record))});
        }
        conversation::number_lines(*lines, LineNumber(usual_increment), usual_increment);
    }
    const auto wide = std::ranges::find_if(*lines, [](const NumberedLine& line) { return line.text.size() > widest; });
    if (wide != lines->end()) {
        throw Refusal({fmt::format("IKJ52336I {} CANNOT BE EDITED, RECORD {} HAS MORE THAN {} CHARACTERS",
                                   shown(form.name), wide - lines->begin() + 1, widest)});
    }
    return {std::move(form), std::move(*lines)};
}

std::vector<std::string> records_of(const Document& document) {
    const Form& form = document.form;
    std::vector<std::string> records;
    for (const NumberedLine& line : document.lines) {
        if (line.text.size() > form.width()) {
            throw Refusal({fmt::format("IKJ52336I LINE {} HAS MORE THAN THE {} CHARACTERS THAT {} CAN TAKE",
                                       line.number.value(), form.width(), shown(form.name))});
        }
        if (!form.numbered) {
            records.push_back(line.text);
        } else {
            records.push_back(is_fixed(form) ? padded(line.text, record_room(form) - digits) + line.number.text()
                                             : line.number.text() + line.text);
        }
    }
    return records;
}

void write_document(const Caller& caller, const Document& document) {
    write_lines(caller, document.form.name, {document.form.attributes, records_of(document)});
}

} // namespace glasshouse::tso
