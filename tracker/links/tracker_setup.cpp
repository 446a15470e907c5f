#include "tracker/links/tracker_setup.h"

#include "engine/base/keys.h"

#include <QRegularExpression>

#include <array>

namespace periphon {
namespace {

constexpr std::array kKinds{"none", "bluetooth", "serial", "osc", "opentrack", "midi"};

std::optional<int> portFrom(const QString& text) {
    const int port = text.toInt();
    return port >= 1 && port <= 65535 ? std::optional(port) : std::nullopt;
}

} // namespace

std::optional<TrackerSpec> TrackerSpec::fromText(const QString& text) {
    const std::optional<Kind> kind =
        fromKey<Kind>(kKinds, text.section(':', 0, 0).trimmed().toLower().toStdString());
    QString target = text.section(':', 1).trimmed();
    bool valid = kind && target.isEmpty() == (kind == Kind::None);
    std::optional<OscSender> sender = OscSender::Usual;
    if (kind == Kind::Osc) {
        sender = fromKey<OscSender>(kOscSenderKeys, target.section(':', 1).trimmed().toLower().toStdString());
        target = target.section(':', 0, 0).trimmed();
    }
    if (kind == Kind::Bluetooth) {
        target = target.toUpper().replace('-', ':');
        valid = QRegularExpression("^(([0-9A-F]{2}:){5}[0-9A-F]{2})?$").match(target).hasMatch();
    } else if (kind == Kind::Osc || kind == Kind::Opentrack) {
        const std::optional<int> port =
            target.isEmpty() && kind == Kind::Opentrack ? kOpentrackPort : portFrom(target);
        target = QString::number(port.value_or(0));
        valid = port.has_value();
    }
    return valid && sender ? std::optional(TrackerSpec{kind.value(), target, *sender}) : std::nullopt;
}

QString TrackerSpec::text() const {
    return QString::fromStdString(keyAmong(kKinds, kind)) + (target.isEmpty() ? "" : ":" + target) +
           (sender != OscSender::Usual ? ":" + QString::fromStdString(keyAmong(kOscSenderKeys, sender)) : "");
}

std::optional<PoseTarget> PoseTarget::fromText(const QString& text) {
    const QString form = text.section(':', 0, 0).trimmed().toLower();
    const std::optional<int> port = portFrom(text.section(':', -1));
    const QString host = text.count(':') > 1 ? text.section(':', 1, -2).trimmed() : QString();
    if ((form != "iem" && form != "sparta") || !port || host.contains(' ')) {
        return std::nullopt;
    }
    return PoseTarget{form == "iem" ? Form::Iem : Form::Sparta, host, *port};
}

} // namespace periphon
