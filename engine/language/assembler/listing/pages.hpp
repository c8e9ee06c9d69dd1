#pragma once

#include <deque>
#include <string>

namespace glasshouse::language::assembler {

/// Breaks lines into pages under headings, and holds them until they can be printed.
class Pages {
public:
    static constexpr std::size_t width = 120;

    Pages(unsigned lines_a_page, std::string_view deck_name) : lines_a_page_(lines_a_page), deck_name_(deck_name) {}

    /// The next line starts a page with these headings.
    void begin(std::string title, std::string columns);
    /// Each part of the listing numbers its own pages.
    void begin_part(std::string_view title, std::string columns);
    void eject() { room_ = 0; }
    void space(unsigned lines);
    void print(std::string_view line);

    std::size_t lines_printed() const { return printed_; }

    /// Each starts with its ASA control character.
    std::deque<std::string> waiting;

private:
    void put(char control, std::string_view line);

    unsigned lines_a_page_;
    std::string_view deck_name_;
    std::string title_;
    std::string columns_;
    unsigned page_ = 0;
    unsigned room_ = 0;
    std::size_t printed_ = 0;
};

} // namespace glasshouse::language::assembler
