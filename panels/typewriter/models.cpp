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
        {.model = Model::ibm2740,
         .number = "2740",
         .title = QObject::tr("2740 terminal"),
         .panel = "panels/2740.json",
         .style = {},
         .keys = {{"BID", Key::bid, Qt::CTRL | Qt::Key_R},
                  {"EOB", Key::end_of_block, Qt::CTRL | Qt::Key_B},
                  {"EOT", Key::end_of_transmission, Qt::CTRL | Qt::Key_D},
                  {"RETURN"}},
         .lights = {{"LINE LAMP", &State::connected},
                    {"TRANSMIT LAMP", &State::proceed},
                    {"RECEIVE LAMP", &State::receiving},
                    {"CHECK LAMP", &State::data_check}}},
        {.model = Model::ibm1050,
         .number = "1050",
         .title = QObject::tr("1050 terminal"),
         .panel = "panels/1050.json",
         .style = {},
         .keys = {{"REQUEST", Key::request, Qt::CTRL | Qt::Key_R},
                  {"CANCEL", Key::cancel, Qt::Key_Escape},
                  {"EOB", Key::end_of_block, Qt::CTRL | Qt::Key_B},
                  {"EOT", Key::end_of_transmission, Qt::CTRL | Qt::Key_D},
                  {"RETURN"}},
         .lights = {{"LINE LAMP", &State::connected},
                    {"REQUEST", &State::request_pending},
                    {"PROCEED LAMP", &State::proceed},
                    {"RECEIVE LAMP", &State::receiving},
                    {"DATA CHECK LAMP", &State::data_check}}},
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
