#pragma once

#include "tests/desk/background.h"
#include "tests/desk/private_bus.h"
#include "tests/desk/sensor_module.h"

namespace periphon::test {

/// As much of BlueZ as QtBluetooth uses, on a private bus that this process and all that it starts take for
/// the system's. Like the real one, it asks the caller's agent for the PIN and refuses a profile twice.
class FakeBluez {
public:
    static constexpr const char* kAddress = "98:D3:31:00:00:01";

    struct World {
        bool hasAdapter = true;
        bool isPowered = true;
        bool isInRange = true;
        bool isKnown = false; ///< until a search finds it
        /// False for a classic device that BlueZ has never met, whose name comes only after the inquiry.
        bool isNamed = true;
        bool isPaired = false;
        bool isLowEnergy = false;
        QString pin = "1234";
        int searches = 0;
        bool isSearching = false;
        int pairings = 0;
        int connections = 0;
    };

    explicit FakeBluez(SensorModule& module);
    ~FakeBluez();

    void change(const std::function<void(World&)>& edit);
    World world();
    void dropLink();

private:
    class Service;

    PrivateBus bus_{"DBUS_SYSTEM_BUS_ADDRESS"};
    Background background_;
    std::unique_ptr<Service> service_;
};

} // namespace periphon::test
