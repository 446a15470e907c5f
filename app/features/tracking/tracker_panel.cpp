#include "app/features/tracking/head_view.h"
#include "app/features/tracking/tracking_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QNetworkInterface>
#include <QSpinBox>

namespace periphon {
namespace {

using TrackerKind = TrackerSpec::Kind;
using State = TrackerStatus::State;

QString headlineOf(const TrackerStatus& status) {
    return status.state == State::Off        ? QObject::tr("No tracker")
           : status.state == State::Tracking ? QObject::tr("Tracking")
           : status.state == State::Waiting  ? QObject::tr("Waiting for readings")
           : status.activity.isEmpty()       ? QObject::tr("Not connected")
                                             : status.activity;
}

QString detailsOf(const TrackerStatus& status) {
    if (status.state != State::Tracking) {
        return status.state == State::Off
                   ? QObject::tr(
                         "With a tracker on the headphones, the sound stays in place as the head turns.")
                   : QString();
    }
    QStringList figures{QObject::tr("%1 readings a second").arg(status.hertz)};
    if (status.volts) {
        figures << QObject::tr("battery %1 V").arg(*status.volts, 0, 'f', 2);
    }
    if (status.baud > 0) {
        figures << QObject::tr("%1 baud").arg(status.baud);
    }
    QStringList lines{status.name + ": " + status.protocol, figures.join(", "),
                      status.calibration.mounting ? QObject::tr("Calibrated")
                                                  : QObject::tr("Not calibrated, so it must point forward")};
    if (status.hasRawCompass) {
        lines << (!status.calibration.compass ? QObject::tr("Its compass is not used until it is calibrated")
                  : status.isFieldDisturbed   ? QObject::tr("Its compass is disturbed, and ignored for now")
                                              : QObject::tr("Its compass is in use"));
    }
    return lines.join('\n');
}

QString labelOf(const FoundTracker& tracker) {
    const QString& target = tracker.spec.target;
    switch (tracker.spec.kind) {
    case TrackerKind::None:
        return QObject::tr("None");
    case TrackerKind::Bluetooth:
        return target.isEmpty() ? QObject::tr("Bluetooth: the first tracker found")
                                : QObject::tr("Bluetooth: %1 %2").arg(tracker.name, target).simplified();
    case TrackerKind::Serial:
        return QObject::tr("Serial: %1").arg(tracker.name.isEmpty() ? target : tracker.name);
    case TrackerKind::Midi:
        return QObject::tr("MIDI: %1").arg(target);
    case TrackerKind::Osc:
        return QObject::tr("A program on this computer (OSC)");
    case TrackerKind::Opentrack:
        break;
    }
    return "opentrack";
}

constexpr const char* kPhoneItem = "phone";

bool isPhone(const TrackerSetup& setup) {
    return setup.spec.kind == TrackerKind::Osc && setup.allowsNetwork;
}

/// What to type into the phone's app.
QString addressesFor(const TrackerSetup& setup) {
    QStringList addresses;
    for (const QHostAddress& address : QNetworkInterface::allAddresses()) {
        if (address.protocol() == QAbstractSocket::IPv4Protocol && !address.isLoopback()) {
            addresses << address.toString();
        }
    }
    return addresses.isEmpty() ? QObject::tr("This computer is on no network.")
                               : QObject::tr("Address  %1\nPort  %2")
                                     .arg(addresses.join(QObject::tr(" or ")), setup.spec.target);
}

class TrackerPanel final : public Panel {
public:
    TrackerPanel(Tracking& tracking, QAction* recentre, QAction* calibrate);

private:
    QWidget* makeState();
    void addStep(QFormLayout& form, const QString& title, const std::function<bool()>& isDone);
    void addChoiceRows(QFormLayout& form);
    void addSenderRow(QFormLayout& form);
    void addPhoneRows(QFormLayout& form);
    void addAxisRow(QFormLayout& form);
    void addSendingRow(QFormLayout& form);
    void listTrackers();
    void onTrackingChanged(const std::function<void()>& show) {
        keepUpdated(*this, tracking_, &Tracking::changed, show);
    }

    Tracking& tracking_;
    QComboBox* trackers_ = named(tr("Tracker"), plainComboBox({}, [](int /*index*/) {}));
    SearchResult found_;
    bool hasScanned_ = false;
};

TrackerPanel::TrackerPanel(Tracking& tracking, QAction* recentre, QAction* calibrate) : tracking_(tracking) {
    auto* column = new QVBoxLayout(this);
    auto* form = new QFormLayout;
    column->addWidget(makeState());
    column->addLayout(form);
    column->addStretch(1);
    addStep(*form, tr("1  Choose the tracker"), [this] { return tracking_.isTracking(); });
    addChoiceRows(*form);
    addSenderRow(*form);
    addPhoneRows(*form);
    addStep(*form, tr("2  Calibrate it"),
            [this] { return tracking_.isTracking() && tracking_.status().calibration.mounting; });
    QPushButton* forget = plainButton(tr("Forget calibration"),
                                      [this] { tracking_.tracker().tell(&Connection::forgetCalibration); });
    form->addRow(rowOf({buttonFor(calibrate, tr("Calibrate…")), forget}, 2));
    onTrackingChanged([=, this] { forget->setVisible(tracking_.status().calibration.mounting.has_value()); });
    addStep(*form, tr("3  Face the screen"), [] { return false; });
    form->addRow(rowOf({buttonFor(recentre, tr("Re-centre (R)"))}, 1));
    form->addRow(plainLabel("heading", tr("More")));
    addAxisRow(*form);
    addSendingRow(*form);
    connect(this, &Panel::seen, this, [this](bool isInView) {
        hasScanned_ = false;
        isInView ? tracking_.tracker().search(false) : tracking_.tracker().endSearch();
    });
}

void TrackerPanel::addStep(QFormLayout& form, const QString& title, const std::function<bool()>& isDone) {
    QLabel* heading = plainLabel("heading");
    form.addRow(heading);
    onTrackingChanged([=] { heading->setText(title + (isDone() ? "  ✓" : "")); });
}

QWidget* TrackerPanel::makeState() {
    auto* head = new HeadView;
    head->setFixedSize(120, 130);
    QLabel* headline = plainLabel("heading");
    QLabel* details = plainLabel("quiet");
    QLabel* trouble = plainLabel("alert");
    auto* state = new QWidget;
    auto* grid = new QGridLayout(state);
    grid->setContentsMargins({});
    grid->addWidget(head, 0, 0, 2, 1);
    grid->addWidget(headline, 0, 1, Qt::AlignBottom);
    grid->addWidget(details, 1, 1, Qt::AlignTop);
    grid->addWidget(trouble, 2, 0, 1, 2);
    connect(&tracking_, &Tracking::headMoved, head, [this, head] { head->showPose(tracking_.head()); });
    head->showPose(tracking_.head());
    onTrackingChanged([=, this] {
        const TrackerStatus& status = tracking_.status();
        head->setEnabled(tracking_.isTracking());
        headline->setText(headlineOf(status));
        details->setText(detailsOf(status));
        trouble->setText(status.troubles.empty() ? QString()
                                                 : QString::fromStdString(status.troubles.front().message));
        trouble->setHidden(status.troubles.empty());
    });
    return state;
}

void TrackerPanel::addSenderRow(QFormLayout& form) {
    QComboBox* sender =
        named(tr("Sent by"),
              plainComboBox({tr("Any other program"), "opentrack", tr("A program for SPARTA's Rotator"),
                             tr("A program that sends the head's own quaternion")},
                            [this](int index) {
                                tracking_.change([=](TrackerChoice& choice) {
                                    choice.setup.spec.sender = static_cast<OscSender>(index);
                                });
                            }));
    sender->setToolTip(tr("Some programs send to the same address in different axes. Name yours if the head "
                          "above nods or tilts as you turn."));
    form.addRow(tr("Sent by"), sender);
    onTrackingChanged([=, this, &form] {
        const TrackerSpec& spec = tracking_.choice().setup.spec;
        sender->setCurrentIndex(static_cast<int>(spec.sender));
        showRow(form, sender, spec.kind == TrackerKind::Osc);
    });
}

void TrackerPanel::addPhoneRows(QFormLayout& form) {
    QLabel* steps = plainLabel(
        "quiet",
        tr("Fix the phone to the headphones, on the same Wi-Fi as this computer. In an app that sends its "
           "orientation by OSC, such as GyrOSC, type:"));
    QLabel* address = plainLabel("address");
    form.addRow(steps);
    form.addRow(address);
    onTrackingChanged([=, this, &form] {
        const TrackerSetup& setup = tracking_.choice().setup;
        if (isPhone(setup) && (!tracking_.isTracking() || address->text().isEmpty())) {
            address->setText(addressesFor(setup));
        }
        showRow(form, steps, isPhone(setup));
        showRow(form, address, isPhone(setup));
    });
}

void TrackerPanel::addChoiceRows(QFormLayout& form) {
    auto* pin = named(tr("PIN"), new QLineEdit);
    auto* port = named(tr("Port"), new QSpinBox);
    auto* network = new QCheckBox(tr("Open to the network"));
    QLabel* searchNote = plainLabel("quiet");
    QPushButton* search = plainButton(tr("Search"), [this] {
        hasScanned_ = true;
        tracking_.tracker().search(true);
    });
    QPushButton* pair = plainButton(tr("Pair again"), [this] { tracking_.pairAgain(); });
    pair->setToolTip(tr("For a tracker that has been paired with another computer since."));
    pin->setMaxLength(TrackerSetup::kLongestPin);
    port->setRange(1, 65535);
    port->setKeyboardTracking(false);
    QWidget* pinRow = rowOf({pin, pair});
    QWidget* portRow = rowOf({port, network}, 1);
    form.addRow(rowOf({trackers_, search}));
    form.addRow(searchNote);
    form.addRow(tr("PIN"), pinRow);
    form.addRow(tr("Port"), portRow);

    const auto edit = [this](auto change) {
        tracking_.change([&](TrackerChoice& choice) { change(choice.setup); });
    };
    connect(trackers_, &QComboBox::activated, this, [=, this] {
        edit([this](TrackerSetup& setup) {
            const QString item = trackers_->currentData().toString();
            const int oscPort =
                setup.spec.kind == TrackerKind::Osc ? setup.spec.target.toInt() : TrackerSpec::kUsualOscPort;
            setup.spec =
                TrackerSpec::fromText(item == kPhoneItem ? "osc:" + QString::number(oscPort) : item).value();
            setup.allowsNetwork = item == kPhoneItem;
        });
    });
    connect(pin, &QLineEdit::editingFinished, this, [=] {
        edit([pin](TrackerSetup& setup) { setup.pin = pin->text().isEmpty() ? setup.pin : pin->text(); });
    });
    connect(port, &QSpinBox::valueChanged, this, [=](int number) {
        edit([number](TrackerSetup& setup) { setup.spec.target = QString::number(number); });
    });
    connect(network, &QCheckBox::clicked, this,
            [=](bool on) { edit([on](TrackerSetup& setup) { setup.allowsNetwork = on; }); });
    connect(&tracking_.tracker(), &Tracker::found, this, [=, this, &form](const SearchResult& result) {
        found_ = result;
        search->setEnabled(result.isFinished);
        searchNote->setText(result.isFinished ? result.bluetoothTrouble
                                              : tr("Searching… What is found appears in the list."));
        showRow(form, searchNote, hasScanned_ && !searchNote->text().isEmpty());
        listTrackers();
    });
    showRow(form, searchNote, false);
    onTrackingChanged([=, this, &form, shown = std::optional<TrackerSetup>()]() mutable {
        const TrackerSetup& setup = tracking_.choice().setup;
        if (std::exchange(shown, setup) == setup) {
            return; // an update would erase text that is being typed
        }
        const QSignalBlocker blocker(port);
        pin->setText(setup.pin);
        port->setValue(setup.spec.target.toInt());
        network->setChecked(setup.allowsNetwork);
        pair->setEnabled(!setup.spec.target.isEmpty());
        showRow(form, pinRow, setup.spec.kind == TrackerKind::Bluetooth);
        showRow(form, portRow,
                setup.spec.kind == TrackerKind::Osc || setup.spec.kind == TrackerKind::Opentrack);
        listTrackers();
    });
}

void TrackerPanel::listTrackers() {
    const TrackerSpec& chosen = tracking_.choice().setup.spec;
    const auto withPort = [&](TrackerKind kind, int usual) {
        return FoundTracker{chosen.kind == kind ? chosen : TrackerSpec{kind, QString::number(usual)}};
    };
    QList<FoundTracker> all = QList<FoundTracker>{{}, {{TrackerKind::Bluetooth}}} + found_.trackers;
    all << withPort(TrackerKind::Osc, TrackerSpec::kUsualOscPort)
        << withPort(TrackerKind::Opentrack, TrackerSpec::kOpentrackPort);
    if (std::ranges::count(all, chosen, &FoundTracker::spec) == 0) {
        all.insert(2, {chosen, chosen.kind == TrackerKind::Bluetooth ? tracking_.status().name : QString()});
    }
    trackers_->clear();
    for (const FoundTracker& tracker : all) {
        trackers_->addItem(labelOf(tracker), tracker.spec.text());
    }
    trackers_->insertItem(2, tr("A phone, over Wi-Fi (OSC)"), kPhoneItem);
    trackers_->setCurrentIndex(
        trackers_->findData(isPhone(tracking_.choice().setup) ? kPhoneItem : chosen.text()));
}

void TrackerPanel::addAxisRow(QFormLayout& form) {
    const std::array boxes{new QCheckBox(tr("Yaw")), new QCheckBox(tr("Pitch")), new QCheckBox(tr("Roll"))};
    QWidget* row = rowOf({boxes[0], boxes[1], boxes[2]}, 3);
    row->setToolTip(
        tr("Turning, nodding and tilting. Tick any that the head above does the wrong way round."));
    form.addRow(tr("Invert"), row);
    for (QCheckBox* box : boxes) {
        connect(box, &QCheckBox::clicked, this, [this, boxes] {
            tracking_.tracker().tell(
                [axes = std::array{boxes[0]->isChecked(), boxes[1]->isChecked(), boxes[2]->isChecked()}](
                    Connection& connection) { connection.invert(axes); });
        });
    }
    onTrackingChanged([=, this] {
        row->setEnabled(tracking_.status().device.kind != TrackerKind::None);
        for (std::size_t axis = 0; axis < boxes.size(); ++axis) {
            boxes.at(axis)->setChecked(tracking_.status().calibration.inverted.at(axis));
        }
    });
}

void TrackerPanel::addSendingRow(QFormLayout& form) {
    QComboBox* kind = named(tr("Send the orientation to"), plainComboBox({}, [](int /*index*/) {}));
    auto* address = new QLineEdit;
    const std::optional<PoseTarget>& target = tracking_.choice().target;
    kind->addItem(tr("Nobody"));
    kind->addItem(tr("IEM SceneRotator"), "iem:");
    kind->addItem("SPARTA", "sparta:");
    kind->setCurrentIndex(target ? 1 + static_cast<int>(target->form) : 0);
    kind->setToolTip(tr("Sends where you look, by head and by mouse, to a plug-in as OSC."));
    address->setText(target ? target->address() : QString::number(TrackerSpec::kUsualOscPort));
    address->setPlaceholderText(tr("port, or host:port"));
    address->setMaximumWidth(90);
    address->setAccessibleName(address->placeholderText());
    address->setEnabled(target.has_value());
    QLabel* fault = plainLabel("alert", tr("That is no port, or host:port."));
    form.addRow(tr("Send to"), rowOf({kind, address}));
    form.addRow("", fault);
    showRow(form, fault, false);
    const auto apply = [=, this, &form] {
        const auto wanted = PoseTarget::fromText(kind->currentData().toString() + address->text());
        address->setEnabled(kind->currentIndex() > 0);
        showRow(form, fault, kind->currentIndex() > 0 && !wanted);
        tracking_.change(
            [&](TrackerChoice& choice) { choice.target = kind->currentIndex() > 0 ? wanted : std::nullopt; });
    };
    connect(kind, &QComboBox::activated, this, apply);
    connect(address, &QLineEdit::editingFinished, this, apply);
}

} // namespace

Panel* makeTrackerPanel(Tracking& tracking, QAction* recentre, QAction* calibrate) {
    return new TrackerPanel(tracking, recentre, calibrate);
}

} // namespace periphon
