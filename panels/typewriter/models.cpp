#include "panels/typewriter/models.hpp"

#include <QObject>

#include <algorithm>

namespace glasshouse::panels {

const TypewriterDesign& design_of(view::TypewriterModel model) {
    using Model = view::TypewriterModel;
    using Key = view::TypewriterKey;
    using State = view::TypewriterState;
    static const std::vector<TypewriterDesign> designs{
        {.model = Model::console,
         .number = "1052",
         .title = QObject::tr("1052 console"),
         .panel = "panels/1052.json",
         .style = {.machine_ink = 0xB01818},
         .keys = {{"REQUEST", Key::request, Qt::CTRL | Qt::Key_R}, {"CANCEL", Key::cancel, Qt::Key_Escape}, {"EOB"}},
         .lights = {{"POWER LAMP", &State::connected},
                    {"REQUEST PENDING LAMP", &State::request_pending},
                    {"PROCEED LAMP", &State::proceed}}},
        {.model = Model::ibm2741,
         .number = "2741",
         .title = QObject::tr("2741 terminal"),
         .panel = "panels/2741.json",
         .style = {},
         .keys = {{"ATTN", Key::attention, Qt::Key_Escape}, {"RETURN"}},
         .lights = {{"LINE LAMP", &State::connected}, {"KEYBOARD UNLOCKED LAMP", &State::proceed}}},
        {.model = Model::teletype,
         .number = "33",
         .title = QObject::tr("Teletype 33"),
         .panel = "panels/teletype.json",
         .style = {Mechanism::teletype, 72, 0xF1E2AC, 0x2A2530, 0x2A2530},
         .keys = {{"BREAK", Key::attention, Qt::Key_Escape},
                  {"RETURN"},
                  {"ORIG", Key::originate, Qt::CTRL | Qt::Key_D},
                  {"CLR", Key::clear}},
         .lights = {{"ORIG", &State::connected}}}};
    return *std::ranges::find(designs, model, &TypewriterDesign::model);
}

} // namespace glasshouse::panels
