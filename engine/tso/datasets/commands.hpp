#pragma once

// The commands for data sets, and for making and running programs.

#include "engine/tso/caller.hpp"

namespace glasshouse::tso::datasets {

void allocate(const Invocation& command);
void attrib(const Invocation& command);
void free(const Invocation& command);
void listalc(const Invocation& command);
void listcat(const Invocation& command);
void listds(const Invocation& command);
void delete_entries(const Invocation& command);
void rename(const Invocation& command);
void call(const Invocation& command);
void assemble(const Invocation& command);
void fort(const Invocation& command);
void link(const Invocation& command);
void loadgo(const Invocation& command);

} // namespace glasshouse::tso::datasets
