#pragma once

#include "engine/language/assembler/code/encoder.hpp"
#include "engine/language/assembler/listing/pages.hpp"

namespace glasshouse::language::assembler {

/// Lists the source and object program, and obeys TITLE, EJECT, SPACE and PRINT.
class SourceListing {
public:
    /// With null `pages` it only checks those statements.
    SourceListing(Program& program, Pages* pages, std::string_view date);

    void list(StatementNumber number, const Encoded& encoded);

private:
    /// Returns whether the statement is one that is not shown itself.
    bool control(const PlacedStatement& statement, StatementNumber number);
    void set_print_options(std::string_view operand);
    bool showing(const PlacedStatement& statement) const;
    void print(const PlacedStatement& statement, StatementNumber number, const Encoded& encoded);
    void print_data(std::uint32_t location, ByteView data);

    Program& program_;
    Pages* pages_;
    std::string columns_;
    std::string line_;
    bool on_ = true;
    bool generated_ = true;
    bool data_ = false;
};

} // namespace glasshouse::language::assembler
