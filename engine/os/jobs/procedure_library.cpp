#include "engine/os/jobs/procedure_library.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/jcl/operand.hpp"

namespace glasshouse::os {

namespace {
constexpr std::size_t most_procedure_cards = 5000;
} // namespace

std::optional<std::vector<std::string>> cataloged_procedure(const JobContext& context, std::string_view name) {
    try {
        const auto serial = context.catalog.locate(procedure_library_name);
        dataset::Volume* const volume = serial ? context.queue.volumes().find(*serial) : nullptr;
        if (volume == nullptr || volume->find(procedure_library_name) == nullptr) {
            return std::nullopt;
        }
        const dataset::Library library(*volume, procedure_library_name);
        const auto member = library.find(name);
        if (!member) {
            return std::nullopt;
        }
        std::vector<std::string> cards;
        for (auto reader = library.open(*member); const auto record = reader.next();) {
            if (cards.size() == most_procedure_cards) {
                throw jcl::JclError("IEF602I THE PROCEDURE HAS TOO MANY STATEMENTS");
            }
            cards.push_back(ebcdic::decode(*record).substr(0, 80));
        }
        return cards;
    } catch (const Error& error) {
        throw jcl::JclError("IEF614I I/O ERROR IN THE PROCEDURE LIBRARY - " + spool::printable(error));
    }
}

} // namespace glasshouse::os
