#include "tracker/links/radio_links.h"

#include <QBluetoothDeviceInfo>
#include <QLowEnergyController>

namespace periphon {
namespace {

/// WitMotion's UUIDs end in 9a34fb, and not in the standard 9b34fb.
QBluetoothUuid witMotionUuid(const char* start) {
    return QBluetoothUuid(QString(start) + "-0000-1000-8000-00805f9a34fb");
}

class BleLink final : public Link {
public:
    BleLink(const bluetooth::Device& device, LinkListener& listener)
        : device_(device), listener_(listener),
          controller_(QLowEnergyController::createCentral(
              QBluetoothDeviceInfo(QBluetoothAddress(device.address), device.name, 0))) {
        using Controller = QLowEnergyController;
        const auto end = [this] { listener_.failed(service_ ? linkDropped(device_) : device_.outOfRange()); };
        QObject::connect(controller_.get(), &Controller::connected, controller_.get(),
                         &Controller::discoverServices, Qt::QueuedConnection);
        QObject::connect(controller_.get(), &Controller::discoveryFinished, [this] { openService(); });
        QObject::connect(controller_.get(), &Controller::disconnected, end);
        QObject::connect(controller_.get(), &Controller::errorOccurred, end);
        controller_->connectToDevice();
    }
    ~BleLink() override {
        service_.reset();
        controller_->disconnect();
        controller_->disconnectFromDevice();
    }

    void write(const QByteArray& bytes) override {
        if (const auto commands =
                service_ ? service_->characteristic(witMotionUuid("0000ffe9")) : QLowEnergyCharacteristic();
            commands.isValid()) {
            service_->writeCharacteristic(commands, bytes,
                                          commands.properties().testFlag(QLowEnergyCharacteristic::Write)
                                              ? QLowEnergyService::WriteWithResponse
                                              : QLowEnergyService::WriteWithoutResponse);
        }
    }

private:
    void openService() {
        service_.reset(controller_->createServiceObject(witMotionUuid("0000ffe5")));
        if (!service_) {
            refuse();
            return;
        }
        QObject::connect(service_.get(), &QLowEnergyService::stateChanged,
                         [this](QLowEnergyService::ServiceState state) {
                             if (state == QLowEnergyService::RemoteServiceDiscovered) {
                                 subscribe();
                             }
                         });
        QObject::connect(service_.get(), &QLowEnergyService::characteristicChanged,
                         [this](const QLowEnergyCharacteristic& /*which*/, const QByteArray& bytes) {
                             listener_.received({bytes});
                         });
        service_->discoverDetails(QLowEnergyService::SkipValueDiscovery);
    }

    void subscribe() {
        const QLowEnergyDescriptor subscription =
            service_->characteristic(witMotionUuid("0000ffe4")).clientCharacteristicConfiguration();
        if (!subscription.isValid()) {
            refuse();
            return;
        }
        service_->writeDescriptor(subscription, QLowEnergyCharacteristic::CCCDEnableNotification);
        listener_.opened({TrackerSpec::Kind::Bluetooth, device_.address}, device_.name);
    }

    void refuse() {
        listener_.failed("not-a-tracker", QObject::tr("%1 is not a WitMotion tracker.").arg(device_.label()));
    }

    bluetooth::Device device_;
    LinkListener& listener_;
    std::unique_ptr<QLowEnergyController> controller_;
    std::unique_ptr<QLowEnergyService> service_;
};

} // namespace

std::unique_ptr<Link> openBle(const bluetooth::Device& device, LinkListener& listener) {
    return std::make_unique<BleLink>(device, listener);
}

} // namespace periphon
