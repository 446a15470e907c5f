#include "tests/support/opening.h"

#include "engine/formats/info/describe.h"
#include "engine/probe/probe.h"
#include "engine/read/field_reader.h"

namespace periphon::test {

Opened::Opened(const MediaRequest& request) : info(probe(request)) {}

Opened::Opened(const QString& file, const char* format)
    : Opened(MediaRequest{.media = toPath(file), .sound = {interpretationFromKey(format)}}) {}

AudioBuffer Opened::sound() const {
    return readAll(*openField(info.sound.value()), static_cast<int>(info.duration() + 1) * kRate);
}

QString Opened::found() const {
    constexpr std::array kBases{" (tagged)", " (guessed)", " (chosen)"};
    return info.sound ? QString::fromStdString(describe(*info.sound)) +
                            kBases.at(static_cast<std::size_t>(info.sound->basis.kind))
                      : "no sound";
}

QString Opened::warningCodes() const {
    QStringList codes;
    for (const Warning& warning : info.warnings) {
        codes << QString::fromStdString(warning.code);
    }
    codes.sort();
    return codes.join(' ');
}

QString Opened::message(const std::string& code) const {
    const auto warning = std::ranges::find(info.warnings, code, &Warning::code);
    return warning != info.warnings.end() ? QString::fromStdString(warning->message)
                                          : "only: " + warningCodes();
}

QString refusalOf(const MediaRequest& request) {
    try {
        probe(request);
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

double toneSeparation(ConstAudioView sound, const std::vector<double>& hertz) {
    if (sound.channels() != std::ssize(hertz)) {
        return -INFINITY;
    }
    double weakest = INFINITY;
    double strongest = 1e-12;
    for (int channel = 0; channel < sound.channels(); ++channel) {
        for (const double tone : hertz) {
            const double level =
                tone > 0 ? amplitudeAt(sound.channel(channel).subspan(kRate / 5, kRate / 2), tone) : NAN;
            weakest = tone == hertz[channel] ? std::fmin(weakest, level) : weakest;
            strongest = tone != hertz[channel] ? std::fmax(strongest, level) : strongest;
        }
    }
    return decibels(weakest / strongest);
}

std::vector<double> tonesOfChannels(int channels) {
    std::vector<double> hertz(channels);
    for (int channel = 0; channel < channels; ++channel) {
        hertz[channel] = toneHertz(channel);
    }
    return hertz;
}

} // namespace periphon::test
