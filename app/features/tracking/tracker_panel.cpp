#include "app/features/tracking/tracker_panel.h"

#include "app/features/tracking/head_view.h"
#include "app/features/tracking/tracking.h"
#include "app/widgets/controls.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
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
        return status.state == State::Off ? QObject::tr("Switch your tracker on, and choose it below.")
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
                      status.calibration.mounting
                          ? QObject::tr("Calibrated")
                          : QObject::tr("Not calibrated, so its own forward is taken as yours")};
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
        return QObject::tr("OSC, from a bridge or a phone");
    case TrackerKind::Opentrack:
        break;
    }
    return "opentrack";
}

QPushButton* buttonFor(QAction* action) {
    QPushButton* button = plainButton(action->text(), [action] { action->trigger(); });
    button->setToolTip(action->toolTip());
    button->setEnabled(action->isEnabled());
    QObject::connect(action, &QAction::enabledChanged, button, &QWidget::setEnabled);
    return button;
}

} // namespace

TrackerPanel::TrackerPanel(QWidget& window, Tracking& tracking, QAction* recentre, QAction* calibrate)
    : QDialog(&window, Qt::Tool), tracking_(tracking), trackers_(new QComboBox) {
    setWindowTitle(tr("Head tracker"));
    auto* column = new QVBoxLayout(this);
    auto* form = new QFormLayout;
    column->addLayout(makeState(recentre, calibrate), 1);
    column->addLayout(form);
    addChoiceRows(*form);
    addAxisRow(*form);
    addSendingRow(*form);
    resize(580, 400);
    trackers_->setFocus();
}

void TrackerPanel::keepShown(const std::function<void()>& show) {
    connect(&tracking_, &Tracking::changed, this, show);
    show();
}

QLayout* TrackerPanel::makeState(QAction* recentre, QAction* calibrate) {
    auto* head = new HeadView;
    QLabel* headline = plainLabel("headline");
    QLabel* details = plainLabel("quiet");
    QLabel* trouble = plainLabel("alert");
    QPushButton* forget = plainButton(tr("&Forget calibration"),
                                      [this] { tracking_.tracker().tell(&Connection::forgetCalibration); });
    auto* words = new QVBoxLayout;
    words->addWidget(headline);
    words->addWidget(details);
    words->addWidget(trouble);
    words->addStretch();
    words->addWidget(rowOf({buttonFor(recentre), buttonFor(calibrate), forget}, 3));
    auto* row = new QHBoxLayout;
    row->addWidget(head);
    row->addLayout(words, 1);
    connect(&tracking_, &Tracking::headMoved, head, [this, head] { head->showPose(tracking_.head()); });
    head->showPose(tracking_.head());
    keepShown([=, this] {
        const TrackerStatus& status = tracking_.status();
        head->setEnabled(tracking_.isTracking());
        headline->setText(headlineOf(status));
        details->setText(detailsOf(status));
        details->setVisible(!details->text().isEmpty());
        trouble->setText(status.troubles.empty() ? QString()
                                                 : QString::fromStdString(status.troubles.front().message));
        forget->setEnabled(status.calibration.mounting.has_value());
    });
    return row;
}

void TrackerPanel::addChoiceRows(QFormLayout& form) {
    auto* pin = new QLineEdit;
    auto* port = new QSpinBox;
    auto* network = new QCheckBox(tr("Let &other computers reach it"));
    QLabel* searchNote = plainLabel("quiet");
    QPushButton* search = plainButton(tr("&Search"), [this] {
        hasScanned_ = true;
        tracking_.tracker().search(true);
    });
    QPushButton* pair = plainButton(tr("Pair a&gain"), [this] { tracking_.pairAfresh(); });
    pair->setToolTip(tr("For a tracker that has been paired with another computer since."));
    trackers_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    pin->setMaxLength(TrackerSetup::kLongestPin);
    port->setRange(1, 65535);
    port->setKeyboardTracking(false);
    QWidget* pinRow = rowOf({pin, pair});
    QWidget* portRow = rowOf({port, network}, 1);
    form.addRow(tr("&Tracker"), rowOf({trackers_, search}));
    form.addRow("", searchNote);
    form.addRow(tr("PI&N"), pinRow);
    form.addRow(tr("Port"), portRow);

    const auto edit = [this](auto change) {
        tracking_.change([&](TrackerChoice& choice) { change(choice.setup); });
    };
    connect(trackers_, &QComboBox::activated, this, [=, this] {
        edit([this](TrackerSetup& setup) {
            setup.spec = TrackerSpec::fromText(trackers_->currentData().toString()).value();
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
        form.setRowVisible(searchNote, hasScanned_ && !searchNote->text().isEmpty());
        listTrackers();
    });
    form.setRowVisible(searchNote, false);
    keepShown([=, this, &form, shown = std::optional<TrackerSetup>()]() mutable {
        const TrackerSetup& setup = tracking_.choice().setup;
        if (std::exchange(shown, setup) == setup) {
            return; // or what is being typed would be lost
        }
        const QSignalBlocker onlyShow(port);
        pin->setText(setup.pin);
        port->setValue(setup.spec.target.toInt());
        network->setChecked(setup.allowsNetwork);
        pair->setEnabled(!setup.spec.target.isEmpty());
        form.setRowVisible(pinRow, setup.spec.kind == TrackerKind::Bluetooth);
        form.setRowVisible(portRow,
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
    trackers_->setCurrentIndex(trackers_->findData(chosen.text()));
}

void TrackerPanel::addAxisRow(QFormLayout& form) {
    const std::array boxes{new QCheckBox(tr("Turning")), new QCheckBox(tr("Nodding")),
                           new QCheckBox(tr("Tilting"))};
    QWidget* row = rowOf({boxes[0], boxes[1], boxes[2]}, 3);
    row->setToolTip(tr("Yaw, pitch and roll. Tick any that the head above does the wrong way round."));
    form.addRow(tr("&Invert"), row);
    for (QCheckBox* box : boxes) {
        connect(box, &QCheckBox::clicked, this, [this, boxes] {
            tracking_.tracker().tell(
                [axes = std::array{boxes[0]->isChecked(), boxes[1]->isChecked(), boxes[2]->isChecked()}](
                    Connection& connection) { connection.invert(axes); });
        });
    }
    keepShown([=, this] {
        row->setEnabled(tracking_.status().device.kind != TrackerKind::None);
        for (std::size_t axis = 0; axis < boxes.size(); ++axis) {
            boxes.at(axis)->setChecked(tracking_.status().calibration.inverted.at(axis));
        }
    });
}

void TrackerPanel::addSendingRow(QFormLayout& form) {
    auto* kind = new QComboBox;
    auto* address = new QLineEdit;
    const std::optional<PoseTarget>& target = tracking_.choice().target;
    kind->addItem(tr("Nobody"));
    kind->addItem(tr("IEM SceneRotator"), "iem:");
    kind->addItem("SPARTA", "sparta:");
    kind->setCurrentIndex(target ? 1 + static_cast<int>(target->form) : 0);
    kind->setToolTip(tr("Sends where you look, by head and by mouse, to a plug-in as OSC."));
    address->setText(target ? target->address() : QString::number(TrackerSpec::kUsualOscPort));
    address->setPlaceholderText(tr("port, or host:port"));
    address->setAccessibleName(address->placeholderText());
    address->setEnabled(target.has_value());
    QLabel* fault = plainLabel("alert", tr("That is no port, or host:port."));
    form.addRow(tr("S&end to"), rowOf({kind, address}, 1));
    form.addRow("", fault);
    form.setRowVisible(fault, false);
    const auto apply = [=, this, &form] {
        const auto wanted = PoseTarget::fromText(kind->currentData().toString() + address->text());
        address->setEnabled(kind->currentIndex() > 0);
        form.setRowVisible(fault, kind->currentIndex() > 0 && !wanted);
        tracking_.change(
            [&](TrackerChoice& choice) { choice.target = kind->currentIndex() > 0 ? wanted : std::nullopt; });
    };
    connect(kind, &QComboBox::activated, this, apply);
    connect(address, &QLineEdit::editingFinished, this, apply);
}

void TrackerPanel::showEvent(QShowEvent* event) {
    hasScanned_ = false;
    tracking_.tracker().search(false);
    QDialog::showEvent(event);
}

void TrackerPanel::hideEvent(QHideEvent* /*event*/) {
    tracking_.tracker().endSearch();
}

} // namespace periphon
