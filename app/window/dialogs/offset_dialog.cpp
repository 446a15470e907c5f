#include "app/session/session.h"
#include "app/widgets/time_box.h"
#include "app/window/dialogs/dialogs.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>

namespace periphon {

void showOffsetDialog(QWidget& window, Session& session) {
    auto* dialog = new QDialog(&window);
    dialog->setWindowTitle(QObject::tr("Offset"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    auto* amount = new TimeBox(TimeBox::Meaning::Length, [&session] { return session.playhead.timebase(); });
    auto* unit = new QComboBox;
    auto* label = new QLabel(QObject::tr("Play the sound &later by"));
    auto* hint = new QLabel(QObject::tr("Below zero, it plays earlier than the picture."));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    label->setBuddy(amount);
    hint->setObjectName("quiet");
    unit->setAccessibleName(QObject::tr("Unit"));
    unit->addItems({QObject::tr("ms"), QObject::tr("frames")});

    const auto show = [amount, unit](const Offset& offset) {
        const QSignalBlocker blocker(amount);
        const double longest = Offset::kLongestSeconds / Offset{1, offset.inFrames}.seconds(kUsualFrameRate);
        amount->setUnit(offset.inFrames ? TypedTime::Unit::InFrames : TypedTime::Unit::InMilliseconds);
        amount->setRange(-longest, longest);
        amount->setSingleStep(offset.inFrames ? 1 : 10);
        amount->setValue(offset.amount);
        unit->setCurrentIndex(offset.inFrames ? 1 : 0);
    };
    show(session.loader.offset());
    QObject::connect(amount, &QDoubleSpinBox::valueChanged, dialog, [&session, unit](double value) {
        session.loader.setOffset({value, unit->currentIndex() == 1});
    });
    QObject::connect(unit, &QComboBox::activated, dialog, [&session, show](int index) {
        const double rate = session.loader.programme()->frameRate();
        show({session.loader.offset().seconds(rate) / Offset{1, index == 1}.seconds(rate), index == 1});
    });
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);

    auto* row = new QHBoxLayout;
    row->addWidget(label);
    row->addWidget(amount, 1);
    row->addWidget(unit);
    auto* column = new QVBoxLayout(dialog);
    column->addLayout(row);
    column->addWidget(hint);
    column->addWidget(buttons);
    dialog->open();
}

} // namespace periphon
