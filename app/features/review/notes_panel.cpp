#include "app/features/review/note_export.h"
#include "app/features/review/review_feature.h"
#include "app/paths.h"
#include "app/widgets/controls.h"

#include <QKeyEvent>
#include <QListWidget>
#include <QPlainTextEdit>

namespace periphon {
namespace {

/// Enter and Esc give the keys back to the picture.
class NoteEditor final : public QPlainTextEdit {
protected:
    void keyPressEvent(QKeyEvent* event) override {
        const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
        if (event->key() == Qt::Key_Escape || (isEnter && !event->modifiers().testFlag(Qt::ShiftModifier))) {
            returnKeysToPicture(*this);
        } else if (isEnter) {
            insertPlainText("\n");
        } else {
            QPlainTextEdit::keyPressEvent(event);
        }
    }
};

class NotesPanel final : public Panel {
public:
    explicit NotesPanel(ReviewFeature& feature) : feature_(feature), reviewing_(feature.reviewing) {
        list_->setAccessibleName(tr("Notes"));
        list_->setFocusPolicy(Qt::TabFocus);
        list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        list_->setUniformItemSizes(true);
        list_->setSpacing(2);
        editor_->setObjectName("note");
        editor_->setAccessibleName(tr("The note's text"));
        editor_->setTabChangesFocus(true);
        editor_->setFixedHeight(6 * fontMetrics().lineSpacing());
        auto* column = new QVBoxLayout(this);
        column->addWidget(list_, 1);
        column->addWidget(editor_);
        column->addWidget(rowOf({add_, remove_, export_}, 3));
        column->addWidget(where_);
        const auto choose = [this](const QListWidgetItem* item) {
            if (item != nullptr) {
                reviewing_.choose(item->data(Qt::UserRole).toString());
            }
        };
        connect(list_, &QListWidget::currentItemChanged, this, choose);
        connect(list_, &QListWidget::itemClicked, this, choose);
        connect(editor_, &QPlainTextEdit::textChanged, this,
                [this] { reviewing_.setText(editor_->toPlainText()); });
        keepShown(reviewing_, &Reviewing::changed, [this] { showNotes(); });
        keepShown(feature.loader, &Loader::mixChanged, [this] { showWhere(); });
        connect(&feature.saving, &Saving::settled, this, [this] { showWhere(); });
    }

private:
    void showNotes() {
        const QSignalBlocker onlyShowList(list_);
        const QSignalBlocker onlyShowEditor(editor_);
        const std::vector<Note>& notes = reviewing_.review().notes;
        setRowCount(*list_, static_cast<int>(notes.size()));
        for (int row = 0; const Note& note : notes) {
            QListWidgetItem* item = list_->item(row++);
            item->setText(QString("%1   %2   %3\n%4")
                              .arg(QString::number(row),
                                   feature_.playhead.timebase().at(note.seconds).text().c_str(),
                                   describe(note.view.look), note.text.left(120).simplified()));
            item->setData(Qt::UserRole, note.id);
        }
        const Note* chosen = reviewing_.chosen();
        list_->setCurrentRow(chosen != nullptr ? static_cast<int>(chosen - notes.data()) : -1);
        if (const QString text = chosen != nullptr ? chosen->text : QString();
            text != editor_->toPlainText()) {
            editor_->setPlainText(text);
            editor_->moveCursor(QTextCursor::End);
        }
        editor_->setPlaceholderText(chosen != nullptr
                                        ? tr("Type the note. Enter ends it; Shift+Enter starts a line.")
                                        : tr("Look at something and press A."));
        editor_->setEnabled(chosen != nullptr);
        add_->setEnabled(feature_.loader.programme().has_value());
        remove_->setEnabled(chosen != nullptr);
        export_->setEnabled(!notes.empty());
    }

    void showWhere() {
        const Saving& saving = feature_.saving;
        where_->setText(saving.hasFailed()   ? tr("The last changes could not be saved.")
                        : saving.isInSpare() ? tr("Saved as you type, in your own folder.")
                        : saving.hasAName()
                            ? tr("Saved as you type, in \"%1\".").arg(toText(saving.file().filename()))
                            : tr("Saved as you type. Ctrl+S gives the project a name."));
    }

    ReviewFeature& feature_;
    Reviewing& reviewing_;
    QListWidget* list_ = new QListWidget;
    NoteEditor* editor_ = new NoteEditor;
    QLabel* where_ = plainLabel("quiet");
    QPushButton* add_ = plainButton(tr("Add"), [this] {
        reviewing_.addNote();
        editor_->setFocus();
    });
    QPushButton* remove_ = plainButton(tr("Delete"), [this] { reviewing_.removeNote(); });
    QPushButton* export_ = plainButton(tr("Export…"), [this] {
        showNotesDialog(*window(), feature_.notices, feature_.loader.programme().value());
    });
};

} // namespace

Panel* makeNotesPanel(ReviewFeature& feature) {
    return new NotesPanel(feature);
}

} // namespace periphon
