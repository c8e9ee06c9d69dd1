#include "app/desktop/keeping/keeping.hpp"

namespace glasshouse::app {

Keeping::Keeping(Desktop& desktop) : desktop_(desktop) {}
Keeping::~Keeping() = default;

void Keeping::save_pack(UnitAddress /*unit*/) {}
void Keeping::restore_pack(UnitAddress /*unit*/) {}
void Keeping::choose_pack_to_save() {}
void Keeping::restore_from(const std::filesystem::path& /*saved_pack_or_site*/) {}
void Keeping::choose_pack_to_restore() {}
void Keeping::save_site() {}
void Keeping::restore_site() {}

} // namespace glasshouse::app
