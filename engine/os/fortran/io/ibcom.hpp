#pragma once

#include "engine/os/fortran/io/transfer.hpp"

namespace glasshouse::os::fortran {

using language::fortran::IoEntry;

/// IBCOM#, which compiled code calls for input and output, STOP and PAUSE. Its parameters follow the call.
class Ibcom {
public:
    /// When it is done, the PSW says where the program goes on. The registers are kept.
    WorkState serve(Monitor& monitor, IoEntry entry);

private:
    struct Statement {
        std::unique_ptr<Transfer> transfer; ///< none once it has failed, so that the rest of its list is passed over
        DirectFile* direct = nullptr;
        std::optional<s360::Address> at_end;
        std::optional<s360::Address> on_error;
    };

    WorkState dispatch(Monitor& monitor, IoEntry entry);
    s360::Word take_word(const Monitor& monitor);
    std::string take_message(const Monitor& monitor);
    bool begin(Monitor& monitor, IoEntry entry);
    bool move(Monitor& monitor, bool array);
    bool end(Monitor& monitor);
    bool position(Monitor& monitor, IoEntry entry);
    void define_file(Monitor& monitor);
    WorkState pause(Monitor& monitor);
    void fail(Monitor& monitor, const IoFailure& failure);

    /// The next parameter, and in the end the place to return to.
    s360::Address next_;
    Statement statement_;
    /// Those whose lists call a function that has input or output of its own.
    std::vector<Statement> suspended_;
    bool resuming_ = false;
    std::shared_ptr<OperatorReplies::Question> question_;
    bool answered_ = false;
};

} // namespace glasshouse::os::fortran
