#include "engine/rje/messages.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

namespace glasshouse::rje {

std::string wording(Msg number) {
    static const auto table = resource_table("rje/messages.tsv");
    for (const auto& row : table) {
        if (parse_number(row.front()) == static_cast<unsigned>(number)) {
            return fmt::format("IHK{}I {}", row.front(), row.at(1));
        }
    }
    throw Error(fmt::format("RJE has no message {}", static_cast<int>(number)));
}

} // namespace glasshouse::rje
