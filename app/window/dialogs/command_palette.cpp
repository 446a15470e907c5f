#include "app/widgets/controls.h"
#include "app/widgets/theme.h"
#include "app/window/dialogs/dialogs.h"

#include <QCoreApplication>
#include <QDialog>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenuBar>
#include <QPainter>
#include <QPointer>
#include <QStyledItemDelegate>

namespace periphon {
namespace {

/// An action whose label holds the first word is also found by the others.
const QList<QStringList>& synonyms() {
    static const QList<QStringList> all = [] {
        QList<QStringList> lines;
        for (const char* line : {"hrtf binaural head ears sofa ambinaural",
                                 "note comment marker annotation feedback remark",
                                 "export bounce render deliver upload send write",
                                 "360 youtube vlc",
                                 "notes premiere avid resolve reaper fcpxml final cut edl csv editor markers",
                                 "reverb room hall convolution ambience",
                                 "automation keyframe key lane",
                                 "limiter master maximize maximise ceiling peak youtube eq",
                                 "loudness normalize normalise lufs level",
                                 "meters lufs loudness level peak vu",
                                 "rotation turner rotate align yaw mirror flip",
                                 "radar heatmap heat map energy",
                                 "compare ab a/b audition mixes versions",
                                 "daw live input jack timecode mtc ltc chase ardour reaper",
                                 "tracker tracking phone bluetooth osc headset imu",
                                 "vr openxr quest steamvr monado wivrn hmd goggles",
                                 "sharpen parametric harpex compass upmix",
                                 "show kiosk playlist event exhibition",
                                 "offset sync delay lip",
                                 "louder volume up",
                                 "quieter volume down",
                                 "buffer latency dropout crackle",
                                 "device output interface soundcard card",
                                 "listen output speakers layout surround",
                                 "picture screenshot still snapshot",
                                 "format fuma ambix projection",
                                 "manual help documentation guide",
                                 "shortcuts keys keyboard hotkeys",
                                 "quit exit close",
                                 "screen fullscreen",
                                 "centre center recentre recenter reset",
                                 "colour color",
                                 "loop repeat cycle",
                                 "check validate verify qc"}) {
            lines << QString(line).split(' ');
        }
        return lines;
    }();
    return all;
}

struct PaletteEntry {
    QPointer<QAction> action;
    QString label;
    QString place;
    QString ownWords;
    QString otherWords;
};

QString searchable(const QString& text) {
    static const QRegularExpression marks(R"([^\w./]+)", QRegularExpression::UseUnicodePropertiesOption);
    return " " + text.toLower().replace(marks, " ");
}

void collectEntries(QMenu& menu, const QString& place, std::vector<PaletteEntry>& entries) {
    emit menu.aboutToShow(); // a live menu fills itself
    for (QAction* action : menu.actions()) {
        const QString label = action->iconText();
        if (action->menu() != nullptr && action->isEnabled()) {
            collectEntries(*action->menu(), place + " › " + label, entries);
        } else if (!action->isSeparator() && action->isVisible() && action->menu() == nullptr) {
            PaletteEntry entry{action, label, place, searchable(label), searchable(place)};
            const QString named = entry.ownWords + searchable(place.section(" › ", 1));
            for (const QStringList& line : synonyms()) {
                entry.otherWords += named.contains(" " + line.first()) ? " " + line.join(' ') : QString();
            }
            entries.push_back(entry);
        }
    }
}

/// A lower rank is a better match. Returns no rank unless each typed word begins a word of the entry.
std::optional<int> rankOf(const PaletteEntry& entry, const QStringList& words) {
    int rank = entry.action->isEnabled() ? 0 : 1000;
    for (const QString& word : words) {
        if (!(entry.ownWords + entry.otherWords).contains(" " + word)) {
            return std::nullopt;
        }
        rank += entry.ownWords.startsWith(" " + word) ? 0 : entry.ownWords.contains(" " + word) ? 1 : 4;
    }
    return rank;
}

/// The label, and quietly at the right its menu and its key.
class PaletteRow final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        QStyledItemDelegate::paint(painter, option, index);
        const int room =
            option.rect.width() - option.fontMetrics.horizontalAdvance(index.data().toString()) - 36;
        painter->setPen(option.state.testFlag(QStyle::State_Selected) ? colours::kText : colours::kQuietText);
        painter->drawText(option.rect.adjusted(0, 0, -8, 0), Qt::AlignRight | Qt::AlignVCenter,
                          option.fontMetrics.elidedText(index.data(Qt::AccessibleDescriptionRole).toString(),
                                                        Qt::ElideLeft, room));
    }
};

class CommandPalette final : public QDialog {
public:
    explicit CommandPalette(QMainWindow& window) : QDialog(&window) {
        setWindowTitle(tr("Find a command"));
        setAttribute(Qt::WA_DeleteOnClose);
        for (const QAction* title : window.menuBar()->actions()) {
            collectEntries(*title->menu(), title->iconText(), entries_);
        }
        field_->setPlaceholderText(tr("Type what you want to do: export, HRTF, reverb, loudness…"));
        field_->setAccessibleName(windowTitle());
        field_->installEventFilter(this);
        list_->setAccessibleName(tr("Commands"));
        list_->setItemDelegate(new PaletteRow(list_));
        list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        columnIn(*this, {field_, nothing_, list_});
        connect(field_, &QLineEdit::textChanged, this, [this] { list(); });
        connect(field_, &QLineEdit::returnPressed, this, [this] { trigger(list_->currentItem()); });
        for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated}) {
            connect(list_, signal, this, [this](const QListWidgetItem* item) { trigger(item); });
        }
        resize(620, 380);
        list();
    }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        constexpr std::array kListKeys{Qt::Key_Up, Qt::Key_Down, Qt::Key_PageUp, Qt::Key_PageDown};
        if (event->type() == QEvent::KeyPress &&
            std::ranges::count(kListKeys, static_cast<QKeyEvent*>(event)->key()) > 0) {
            return QCoreApplication::sendEvent(list_, event);
        }
        return QDialog::eventFilter(watched, event);
    }

private:
    void list() {
        const QStringList words = searchable(field_->text()).split(' ', Qt::SkipEmptyParts);
        std::multimap<int, int> ranked;
        for (int index = 0; index < std::ssize(entries_); ++index) {
            if (const std::optional<int> rank =
                    entries_[index].action ? rankOf(entries_[index], words) : std::nullopt) {
                ranked.emplace(*rank, index);
            }
        }
        list_->clear();
        for (const auto& [rank, index] : ranked) {
            const PaletteEntry& entry = entries_[index];
            auto* item = new QListWidgetItem(entry.label + (entry.action->isChecked() ? "  ✓" : ""), list_);
            item->setData(Qt::UserRole, index);
            item->setData(Qt::AccessibleDescriptionRole,
                          (entry.place + "    " + entry.action->shortcut().toString(QKeySequence::NativeText))
                              .trimmed());
            item->setFlags(entry.action->isEnabled() ? item->flags() : Qt::NoItemFlags);
        }
        list_->setCurrentRow(0);
        nothing_->setVisible(ranked.empty());
    }

    void trigger(const QListWidgetItem* item) {
        QAction* action = item != nullptr && isVisible()
                              ? entries_[item->data(Qt::UserRole).toInt()].action.data()
                              : nullptr;
        if (action != nullptr && action->isEnabled()) {
            accept();
            QMetaObject::invokeMethod(action, &QAction::trigger, Qt::QueuedConnection);
        }
    }

    std::vector<PaletteEntry> entries_;
    QLineEdit* field_ = new QLineEdit;
    QLabel* nothing_ =
        plainLabel("quiet", tr("No command matches. Help > Manual searches the whole manual."));
    QListWidget* list_ = new QListWidget;
};

} // namespace

void showCommandPalette(QMainWindow& window) {
    (new CommandPalette(window))->open();
}

} // namespace periphon
