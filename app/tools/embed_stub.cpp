// A step of the build: assembles the resident stub into a C++ source file.

#include "engine/language/assembler/assembler.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <fstream>
#include <sstream>

namespace {

using namespace glasshouse;

Bytes storage_image(const language::object::Module& module) {
    Bytes storage;
    for (const language::object::Text& text : module.text) {
        storage.resize(std::max(storage.size(), text.address + text.bytes.size()));
        std::ranges::copy(text.bytes, storage.begin() + text.address);
    }
    return storage;
}

std::string cpp_source(ByteView storage) {
    std::string values;
    for (std::size_t at = 0; at < storage.size(); ++at) {
        values += fmt::format("{}0x{:02X},", at % 16 == 0 ? "\n        " : " ", storage[at]);
    }
    return fmt::format("// Made by the build from resident_stub.asm.\n\n"
                       "#include \"engine/os/supervisor/resident_stub.hpp\"\n\n"
                       "glasshouse::ByteView glasshouse::os::stub::assembled_text() {{\n"
                       "    static constexpr std::array<Byte, {}> text{{{}}};\n"
                       "    return text;\n}}\n",
                       storage.size(), values);
}

int embed(const std::string& input, const std::string& output) {
    std::ostringstream source;
    if (!(source << std::ifstream(input).rdbuf())) {
        fmt::print(stderr, "{}: cannot be read\n", input);
        return 2;
    }
    const auto assembly = language::assembler::assemble(source.str());
    for (const auto& diagnostic : assembly.diagnostics) {
        fmt::print(stderr, "{}:{}: error: {} {}\n", input, diagnostic.line, diagnostic.id, diagnostic.text);
    }
    if (!assembly.diagnostics.empty()) {
        return 1;
    }
    if (!(std::ofstream(output) << cpp_source(storage_image(assembly.module)) << std::flush)) {
        fmt::print(stderr, "{}: cannot be written\n", output);
        return 2;
    }
    return 0;
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("usage: embed_stub SOURCE.asm OUTPUT.cpp\n", stderr);
        return 2;
    }
    return embed(argv[1], argv[2]);
}
