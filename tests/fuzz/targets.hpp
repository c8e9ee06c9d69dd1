#pragma once

#include <string_view>

/// Each target feeds any bytes to some of our parsers. It returns if they cope, and throws if they break a promise.
namespace glasshouse::fuzz {

void assembler(std::string_view input);
void bsc(std::string_view input);
void commands(std::string_view input);
void deck(std::string_view input);
void formats(std::string_view input);
void fortran(std::string_view input);
void jcl(std::string_view input);
void multileaving(std::string_view input);
void pack(std::string_view input);
void parse(std::string_view input);
void pl1(std::string_view input);
void services(std::string_view input);
void system34(std::string_view input);
void tape(std::string_view input);
void telnet(std::string_view input);
void tso(std::string_view input);
void volume(std::string_view input);

} // namespace glasshouse::fuzz
