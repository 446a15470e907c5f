// Finds the device and pairs with it, then hands over to the link for its kind of radio.
#include "tracker/links/radio_links.h"

#include <QElapsedTimer>
#include <QTimer>

namespace periphon {
namespace {

constexpr double kLongestSilence = 4; // a link that is out of range takes BlueZ 20 s to give up

class BluetoothLink final : public Link {
public:
    BluetoothLink(TrackerSetup setup, int attempt, LinkListener& listener)
        : setup_(std::move(setup)), attempt_(attempt), listener_(listener) {
        sinceStart_.start();
        poll_.callOnTimeout([this] { find(); });
        poll_.start(bluetooth::kPollTime);
        // When those already known have failed, a search may bring another.
        mustSearch_ = setup_.spec.target.isEmpty() && attempt % 2 == 1;
        find();
    }

    void write(const QByteArray& bytes) override {
        if (radio_) {
            radio_->write(bytes);
        }
    }
    void whileSilent(double seconds) override {
        if (seconds > kLongestSilence) {
            listener_.failed("lost",
                             QObject::tr("Nothing that Periphon understands comes from %1. Reconnecting…")
                                 .arg(device_.label()));
        }
    }

private:
    void find() {
        const bluetooth::Adapter adapter = bluetooth::readAdapter();
        const QString& address = setup_.spec.target;
        QList<bluetooth::Device> devices = adapter.devices;
        devices.removeIf([&](const bluetooth::Device& device) {
            return address.isEmpty() ? !device.looksLikeTracker() : device.address != address;
        });
        std::stable_partition(devices.begin(), devices.end(), [&](const bluetooth::Device& device) {
            return device.isPaired != mustSearch_;
        });
        const bool isSearchOver =
            bluetooth::isSearchOver(adapter, std::chrono::milliseconds(sinceStart_.elapsed()));
        const bool mayChoose =
            !devices.isEmpty() && (!mustSearch_ || !devices.first().isPaired || isSearchOver);
        if (!adapter.trouble && !mayChoose && !isSearchOver) {
            search();
            return;
        }
        poll_.stop();
        search_.reset(); // a radio that is searching connects badly
        if (adapter.trouble) {
            listener_.failed(*adapter.trouble);
        } else if (!devices.isEmpty()) {
            pair(devices.at(attempt_ / 2 % devices.size()));
        } else if (address.isEmpty()) {
            listener_.failed(
                "out-of-range",
                QObject::tr(
                    "No Bluetooth tracker is in range. Switch it on, so that its blue light blinks."));
        } else {
            listener_.failed(bluetooth::Device{.address = address}.outOfRange());
        }
    }

    void search() {
        if (!search_) {
            listener_.isBusy(QObject::tr("Searching…"));
            search_ = std::make_unique<RadioSearch>();
        }
    }

    void pair(const bluetooth::Device& device) {
        device_ = device;
        if (device.isPaired || device.isLowEnergy) {
            connect();
            return;
        }
        listener_.isBusy(QObject::tr("Pairing with %1…").arg(device.name));
        pairing_ = bluetooth::startPairing(device, setup_.pin, [this](const std::optional<Warning>& failure) {
            if (failure) {
                listener_.failed(*failure);
            } else {
                connect();
            }
        });
    }

    void connect() {
        listener_.isBusy(QObject::tr("Connecting to %1…").arg(device_.name));
        radio_ = device_.isLowEnergy ? openBle(device_, listener_) : openRfcomm(device_, listener_);
    }

    TrackerSetup setup_;
    int attempt_;
    LinkListener& listener_;
    bool mustSearch_ = false;
    QElapsedTimer sinceStart_;
    QTimer poll_;
    std::unique_ptr<RadioSearch> search_;
    bluetooth::Device device_;
    std::unique_ptr<QObject> pairing_;
    std::unique_ptr<Link> radio_;
};

} // namespace

std::unique_ptr<Link> openBluetooth(const TrackerSetup& setup, int attempt, LinkListener& listener) {
    return std::make_unique<BluetoothLink>(setup, attempt, listener);
}

} // namespace periphon
