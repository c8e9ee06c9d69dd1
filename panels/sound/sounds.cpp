#include "panels/sound/sounds.hpp"

#include "panels/sound/mixer.hpp"

#include <QCoreApplication>
#include <QFile>
#include <QLibrary>
#include <QPointer>
#include <QTimer>

namespace glasshouse::panels {
namespace {

/// Feeds the speaker for as long as there is something to hear.
class Player : public QObject {
public:
    explicit Player(std::unique_ptr<Speaker> speaker)
        : QObject(QCoreApplication::instance()), speaker_(std::move(speaker)) {
        timer_.setInterval(15);
        connect(&timer_, &QTimer::timeout, this, [this] { feed(); });
        connect(QCoreApplication::instance(), &QCoreApplication::aboutToQuit, this, &QObject::deleteLater);
    }

    Mixer& wake() {
        if (!timer_.isActive()) {
            timer_.start();
        }
        // A device holds back the end of a sound until its buffer is full.
        silence_owed_ = samples_a_second / 4;
        return mixer_;
    }

private:
    void feed() {
        const std::ptrdiff_t room = speaker_->room();
        if (room < 0) {
            timer_.stop();
            deleteLater();
            return;
        }
        silence_owed_ -= mixer_.silent() ? room : 0;
        speaker_->write(mixer_.take(static_cast<std::size_t>(room)));
        if (silence_owed_ <= 0) {
            timer_.stop();
        }
    }

    std::unique_ptr<Speaker> speaker_;
    Mixer mixer_;
    QTimer timer_;
    std::ptrdiff_t silence_owed_ = 0;
};

QPointer<Player>& player() {
    static QPointer<Player> only;
    return only;
}

/// The same way leads to it in the build folder and in an installation.
QString speaker_module() {
    return QCoreApplication::applicationDirPath() + "/../" GLASSHOUSE_SPEAKER_MODULE;
}

} // namespace

bool Sounds::available() {
    return QFile::exists(speaker_module());
}

bool Sounds::set_enabled(bool on) {
    if (!on) {
        use(nullptr);
    } else if (!enabled()) {
        const auto open = reinterpret_cast<decltype(&glasshouse_open_speaker)>(
            QLibrary::resolve(speaker_module(), "glasshouse_open_speaker"));
        use(std::unique_ptr<Speaker>(open != nullptr ? open(samples_a_second) : nullptr));
    }
    return enabled();
}

bool Sounds::enabled() {
    return !player().isNull();
}

void Sounds::use(std::unique_ptr<Speaker> speaker) {
    delete player().data();
    if (speaker) {
        player() = new Player(std::move(speaker));
    }
}

void Sounds::key_struck() {
    if (enabled()) {
        player()->wake().play(Voice::key);
    }
}

void Sounds::printed(const void* machine, Mechanism mechanism, QStringView text) {
    if (enabled()) {
        player()->wake().printed(machine, mechanism, text);
    }
}

} // namespace glasshouse::panels
