#include "app/features/review/note_list.h"

#include "app/features/review/note_text.h"
#include "app/features/review/review_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/label_colours.h"
#include "app/widgets/theme.h"

#include <QContextMenuEvent>
#include <QStyledItemDelegate>

namespace periphon {
namespace {

constexpr int kNoteIndexRole = Qt::UserRole;
constexpr QSize kNotePicture(80, 45);
constexpr int kNotePadding = 8;
constexpr int kNoteTextFlags = Qt::TextWordWrap | Qt::AlignTop | Qt::AlignLeft;

/// A row's own text is the note's, with its replies; the rest is looked up as it is painted.
class NoteRow final : public QStyledItemDelegate {
public:
    NoteRow(QListWidget& list, ReviewFeature& feature)
        : QStyledItemDelegate(&list), list_(list), feature_(feature) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const int width = textWidth();
        if (std::exchange(measuredWidth_, width) != width || heights_.size() > qsizetype{2} * Note::kMost) {
            heights_.clear();
        }
        const QString text = index.data().toString();
        int& height = heights_[text];
        if (height == 0) {
            height = option.fontMetrics.boundingRect({0, 0, width, 0}, kNoteTextFlags, text).height();
        }
        return {width, std::max(kNotePicture.height(), 2 * option.fontMetrics.height() + 2 + height) +
                           2 * kNotePadding};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const std::vector<Note>& notes = feature_.reviewing.review().notes;
        const int number = index.data(kNoteIndexRole).toInt() + 1;
        if (number > std::ssize(notes)) {
            return;
        }
        const Note& note = notes[number - 1];
        const bool isChosen = option.state.testFlag(QStyle::State_Selected);
        painter->save();
        painter->setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
        painter->setPen(Qt::NoPen);
        painter->setBrush(isChosen ? colours::kChosen : QColor(38, 42, 48));
        painter->drawRoundedRect(option.rect.adjusted(0, 2, 0, -2), 6, 6);
        const QRect picture(option.rect.topLeft() + QPoint(kNotePadding, kNotePadding), kNotePicture);
        painter->fillRect(picture, colours::kBackground);
        painter->drawImage(picture, feature_.thumbnails.at(note.seconds, note.view));
        paintNumber(*painter, picture.topLeft(), number, note);

        QRect line(picture.right() + kNotePadding, picture.top() - 2, textWidth(),
                   option.fontMetrics.height());
        const auto drawLine = [&](const QString& text, const QColor& colour) {
            painter->setPen(colour);
            painter->drawText(line, Qt::AlignLeft,
                              option.fontMetrics.elidedText(text, Qt::ElideRight, line.width()));
            line.translate(0, line.height());
        };
        const QColor quiet = isChosen ? colours::kText : colours::kQuietText;
        painter->setFont(option.font);
        drawLine(timeOf(note, feature_.playhead.timebase()), isChosen ? QColor(Qt::white) : colours::kAccent);
        drawLine((note.isDone ? tr("Done · ") : "") + (note.author.isEmpty() ? "" : note.author + " · ") +
                     describe(note.view.look),
                 quiet);
        line.setBottom(option.rect.bottom());
        painter->setPen(note.isDone ? quiet : colours::kText);
        painter->drawText(line.translated(0, 2), kNoteTextFlags, index.data().toString());
        painter->restore();
    }

private:
    static void paintNumber(QPainter& painter, QPoint corner, int number, const Note& note) {
        QFont bold = painter.font();
        bold.setPixelSize(11);
        bold.setBold(true);
        painter.setFont(bold);
        const QString text = note.isDone ? QString("✓") : QString::number(number);
        const QRect chip(corner - QPoint(3, 3),
                         QSize(std::max(18, painter.fontMetrics().horizontalAdvance(text) + 8), 18));
        painter.setBrush(note.isDone ? colours::kQuietText : labelColour(note.colour));
        painter.drawRoundedRect(chip, 9, 9);
        painter.setPen(colours::kBackground);
        painter.drawText(chip, Qt::AlignCenter, text);
    }

    // Always reserve the scroll bar's width. Otherwise showing the bar would rewrap the text and change the
    // heights.
    int textWidth() const { return list_.width() - kNotePicture.width() - 3 * kNotePadding - 10; }

    QListWidget& list_;
    ReviewFeature& feature_;
    mutable QHash<QString, int> heights_;
    mutable int measuredWidth_ = 0;
};

} // namespace

NoteList::NoteList(ReviewFeature& feature) : feature_(feature) {
    setAccessibleName(tr("Notes"));
    setFocusPolicy(Qt::TabFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    setResizeMode(Adjust);
    setStyleSheet("QListWidget { border: none; background: transparent; }");
    setItemDelegate(new NoteRow(*this, feature));
    const auto choose = [&reviewing = feature.reviewing](const QListWidgetItem* item) {
        if (item != nullptr) {
            reviewing.choose(QString(reviewing.review().notes.at(item->data(kNoteIndexRole).toInt()).id));
        }
    };
    connect(this, &QListWidget::currentItemChanged, this, choose);
    connect(this, &QListWidget::itemClicked, this, choose);
    connect(&feature.reviewing, &Reviewing::changed, this, &NoteList::showNotes);
    connect(&feature.thumbnails, &Thumbnails::drawn, viewport(), [this] { viewport()->update(); });
    showNotes();
}

void NoteList::setFilter(std::function<bool(const Note&)> passes) {
    passes_ = std::move(passes);
    showNotes();
}

// The chosen note is listed whatever the filter, so that a new one is seen as it is typed.
void NoteList::showNotes() {
    const QSignalBlocker blocker(this);
    const std::vector<Note>& notes = feature_.reviewing.review().notes;
    const Note* chosen = feature_.reviewing.chosen();
    std::vector<int> listed;
    for (int index = 0; index < std::ssize(notes); ++index) {
        if (&notes[index] == chosen || passes_(notes[index])) {
            listed.push_back(index);
        }
    }
    setRowCount(*this, static_cast<int>(listed.size()));
    int chosenRow = -1;
    for (int row = 0; row < count(); ++row) {
        const Note& note = notes[listed[row]];
        item(row)->setText(note.text + repliesOf(note, "\n↳ "));
        item(row)->setData(kNoteIndexRole, listed[row]);
        chosenRow = &note == chosen ? row : chosenRow;
    }
    scheduleDelayedItemsLayout();
    setCurrentRow(chosenRow);
    if (std::exchange(shownRow_, chosenRow) != chosenRow) { // scroll after the editor below has been laid out
        QTimer::singleShot(0, this, [this] { scrollToItem(currentItem()); });
    }
    viewport()->update();
}

void NoteList::contextMenuEvent(QContextMenuEvent* event) {
    if (const Note* note = feature_.reviewing.chosen()) {
        QMenu* menu = makeContextMenu(*this);
        fillNoteMenu(*menu, feature_, QString(note->id));
        menu->popup(event->globalPos());
    }
}

} // namespace periphon
