#include "engine/os/utilities/printing/print_output.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/utilities/utility.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr std::size_t group_width = 8;
constexpr std::size_t groups_to_a_line = 12;
constexpr std::size_t page_number_column = 110;
constexpr std::size_t unnumbered_columns = 72;

dataset::Attributes print_attributes(const PrintPlan& plan) {
    std::size_t width = plan.preformatted == dataset::ControlCharacters::none || plan.punch ? plan.width() : 132;
    for (const PrintPart& part : plan.parts) {
        for (const RecordGroup& group : part.groups) {
            for (const FieldEdit& field : group.fields) {
                width = std::max(width, field.to + field.output_length());
            }
        }
    }
    dataset::Attributes attributes = utility_listing;
    attributes.record_length = attributes.block_size = static_cast<unsigned>(width) + 1;
    if (plan.preformatted == dataset::ControlCharacters::machine) {
        attributes.format.control = plan.preformatted;
    }
    return attributes;
}

} // namespace

PrintOutput::PrintOutput(StepServices& step, const PrintPlan& plan)
    : plan_(plan), file_(step.open_output("SYSUT2", print_attributes(plan), {})), page_(plan.first_page),
      card_number_(plan.first_card_number.value_or(0)) {
    if (plan.punch && plan.preformatted == dataset::ControlCharacters::none) {
        for (const std::string& title : plan.titles) {
            put_controlled(file_, ebcdic::encode('V'), ebcdic::encode(title));
        }
    }
}

void PrintOutput::begin_member(std::string_view name) {
    const std::string heading = fmt::format("MEMBER NAME  {}", name);
    if (plan_.preformatted != dataset::ControlCharacters::none) {
        return;
    }
    if (plan_.punch) {
        put_controlled(file_, ebcdic::encode('V'), ebcdic::encode(heading));
        card_number_ = plan_.first_card_number.value_or(0);
    } else {
        start_page();
        print_line(heading);
    }
}

void PrintOutput::put_preformatted(ByteView record) {
    if (!record.empty()) {
        put_controlled(file_, record.front(), record.subspan(1));
    }
}

void PrintOutput::put_edited(ByteView text) {
    plan_.punch ? punch_card(text) : print_line(ebcdic::decode(text));
}

void PrintOutput::put_standard(ByteView record, std::string_view mark) {
    const Bytes whole = converted({record.begin(), record.end()}, plan_.conversion);
    const std::size_t card_width = plan_.first_card_number && whole.size() > 80 ? unnumbered_columns : 80;
    const std::size_t width = plan_.punch ? card_width : group_width * groups_to_a_line;
    for (std::size_t at = 0; at == 0 || at < whole.size(); at += width) {
        const ByteView part = ByteView(whole).subspan(at, std::min(width, whole.size() - at));
        if (plan_.punch) {
            punch_card(part);
            continue;
        }
        std::string line;
        for (std::size_t group = 0; group < part.size(); group += group_width) {
            line += (group == 0 ? "" : "  ") +
                    ebcdic::decode(part.subspan(group, std::min(group_width, part.size() - group)));
        }
        print_line(at + width >= whole.size() ? line + std::string(mark) : line);
    }
}

void PrintOutput::print_line(std::string_view text) {
    if (!page_begun_ || (lines_used_ + plan_.spacing > plan_.page_lines && lines_used_ > plan_.titles.size() + 2)) {
        start_page();
    }
    const bool under_heading = lines_used_ == std::max<std::size_t>(plan_.titles.size(), 1);
    const unsigned spacing = under_heading ? std::max(plan_.spacing, 2U) : plan_.spacing;
    lines_used_ += spacing;
    put_controlled(file_, ebcdic::encode(std::string_view(" 0-")[spacing - 1]), ebcdic::encode(printable(text)));
}

void PrintOutput::start_page() {
    std::string heading = padded(plan_.titles.empty() ? "" : plan_.titles.front(), plan_.width());
    if (trim_right(heading).size() < page_number_column) {
        heading = fmt::format("{}PAGE {:04}", padded(heading, page_number_column), page_ % 10'000);
    }
    ++page_;
    put_controlled(file_, ebcdic::encode('1'), ebcdic::encode(heading));
    if (plan_.titles.size() > 1) {
        put_controlled(file_, ebcdic::blank, ebcdic::encode(plan_.titles.back()));
    }
    lines_used_ = plan_.titles.size() > 1 ? 2 : 1;
    page_begun_ = true;
}

void PrintOutput::punch_card(ByteView text) {
    Bytes card(text.begin(), text.end());
    card.resize(80, ebcdic::blank);
    if (plan_.first_card_number) {
        ebcdic::store(card, unnumbered_columns, 8, fmt::format("{:08}", card_number_ % 100'000'000));
        card_number_ += plan_.card_increment;
    }
    put_controlled(file_, ebcdic::encode(plan_.spacing == 1 ? 'V' : 'W'), card);
}

} // namespace glasshouse::os
