#include "engine/os/fortran/library.hpp"

namespace glasshouse::os::fortran {

namespace {

class Library : public RunTimeLibrary {
public:
    WorkState serve(ServiceCall& call) override {
        call.ended = ConditionCode{16};
        return WorkState::done;
    }
    bool mend(ServiceCall& /*call*/) override { return false; }
    void finish(ServiceCall& /*call*/) override {}
};

} // namespace

std::unique_ptr<RunTimeLibrary> make_library() {
    return std::make_unique<Library>();
}

std::vector<language::object::Module> library_modules() {
    return {};
}

} // namespace glasshouse::os::fortran
