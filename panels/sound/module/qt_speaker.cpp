#include "panels/sound/speaker.hpp"

#include <QAudioSink>
#include <QIODevice>
#include <QMediaDevices>

#include <memory>

namespace glasshouse::panels {
namespace {

class QtSpeaker final : public Speaker {
public:
    QtSpeaker(const QAudioDevice& device, const QAudioFormat& format) : sink_(device, format) {
        sink_.setBufferSize(format.bytesForDuration(80'000));
        output_ = sink_.start();
    }

    std::ptrdiff_t room() override {
        return output_ == nullptr || sink_.state() == QAudio::StoppedState ? -1 : sink_.bytesFree() / 2;
    }

    void write(std::span<const std::int16_t> samples) override {
        output_->write(reinterpret_cast<const char*>(samples.data()), static_cast<qint64>(samples.size_bytes()));
    }

private:
    QAudioSink sink_;
    QIODevice* output_ = nullptr;
};

} // namespace

Speaker* glasshouse_open_speaker(int rate) {
    const QAudioDevice device = QMediaDevices::defaultAudioOutput();
    if (device.isNull()) {
        return nullptr;
    }
    QAudioFormat format;
    format.setSampleRate(rate);
    format.setChannelCount(1);
    format.setSampleFormat(QAudioFormat::Int16);
    auto speaker = std::make_unique<QtSpeaker>(device, format);
    return speaker->room() < 0 ? nullptr : speaker.release();
}

} // namespace glasshouse::panels
