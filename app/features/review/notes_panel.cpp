#include "app/features/review/note_list.h"
#include "app/features/review/note_text.h"
#include "app/features/review/review_feature.h"
#include "app/paths.h"
#include "app/widgets/controls.h"
#include "app/widgets/label_colours.h"

#include <QKeyEvent>
#include <QPlainTextEdit>

namespace periphon {
namespace {

/// Enter and Esc give the keys back to the picture.
class NoteField final : public QPlainTextEdit {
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

/// The text and the marks of the chosen note. It is hidden while none is chosen.
Panel* makeNoteEditor(Panel& parent, ReviewFeature& feature) {
    Reviewing& reviewing = feature.reviewing;
    auto* editor = new Panel;
    // Without a parent, showing the editor would open a window and steal the focus.
    editor->setParent(&parent);
    auto* text = named(Panel::tr("The note's text"), new NoteField);
    text->setObjectName("note");
    text->setPlaceholderText(Panel::tr("Type the note. Enter ends it; Shift+Enter starts a line."));
    text->setTabChangesFocus(true);
    text->setFixedHeight(3 * text->fontMetrics().lineSpacing() + 16);
    QCheckBox* done = plainCheckBox(Panel::tr("Done"), [&](bool on) { reviewing.setDone(on); });
    QComboBox* colour =
        named(Panel::tr("Colour"), plainComboBox({}, [&](int index) { reviewing.setColour(index); }));
    for (int index = 0; index < std::ssize(kColourKeys); ++index) {
        colour->addItem(swatchOf(index), colourName(index));
    }
    QPushButton* more = named(Panel::tr("More for this note"), new QPushButton("⋯"));
    more->setToolTip(Panel::tr("Make it a range, move it or delete it"));
    QObject::connect(more, &QPushButton::clicked, editor, [more, &feature] {
        QMenu* menu = makeContextMenu(*more);
        fillNoteMenu(*menu, feature, QString(feature.reviewing.chosen()->id));
        menu->popup(more->mapToGlobal(more->rect().bottomLeft()));
    });
    QLineEdit* reply = panelLineEdit(Panel::tr("Reply"), Panel::tr("Reply…"));
    reply->setObjectName("reply");
    reply->setMaxLength(Note::kMostLetters);
    columnIn(*editor, {text, rowOf({done, colour, more}, 1), reply})->setContentsMargins({});

    QObject::connect(text, &QPlainTextEdit::textChanged, editor,
                     [text, &reviewing] { reviewing.setText(text->toPlainText()); });
    // Keep a typed reply however the user leaves the field, and add it to the note that was chosen when
    // typing began.
    const auto repliedId = std::make_shared<QString>();
    const auto sendReply = [=, &reviewing] {
        const QString typed = reply->text().trimmed();
        reply->clear();
        reviewing.reply(*repliedId, typed);
    };
    QObject::connect(reply, &QLineEdit::editingFinished, editor, sendReply);
    QObject::connect(&feature.document, &Document::finishing, editor, sendReply);
    keepUpdated(*editor, reviewing, &Reviewing::changed, [=, &reviewing] {
        if (const Note* note = reviewing.chosen(); note == nullptr || note->id != *repliedId) {
            sendReply();
        }
        const Note* note = reviewing.chosen();
        if (note == nullptr && editor->isAncestorOf(editor->window()->focusWidget())) {
            returnKeysToPicture(*editor);
        }
        editor->setHidden(note == nullptr);
        if (note != nullptr) {
            *repliedId = note->id;
            if (const QSignalBlocker blocker(text); note->text != text->toPlainText()) {
                text->setPlainText(note->text);
                text->moveCursor(QTextCursor::End);
            }
            done->setChecked(note->isDone);
            colour->setCurrentIndex(note->colour);
        }
    });
    return editor;
}

QWidget* makeNoteFilter(Panel& panel, NoteList& list, Reviewing& reviewing) {
    QLineEdit* search = panelLineEdit(Panel::tr("Search the notes"), Panel::tr("Search"));
    QComboBox* kinds =
        named(Panel::tr("Which notes to list"),
              plainComboBox({Panel::tr("All"), Panel::tr("To do"), Panel::tr("Done"), Panel::tr("Mine")},
                            [](int /*index*/) {}));
    kinds->setMinimumContentsLength(7);
    constexpr int kFirstColour = 4;
    for (int index = 0; index < std::ssize(kColourKeys); ++index) {
        kinds->addItem(swatchOf(index), colourName(index));
    }
    const auto filter = [=, &list, &reviewing] {
        list.setFilter([words = search->text().split(' ', Qt::SkipEmptyParts), kind = kinds->currentIndex(),
                        &reviewing](const Note& note) {
            const bool isOfKind = kind >= kFirstColour ? note.colour == kind - kFirstColour
                                  : kind == 3          ? note.author == reviewing.author()
                                                       : kind == 0 || note.isDone == (kind == 2);
            return isOfKind && std::ranges::all_of(words, [&](const QString& word) {
                       return (note.text + " " + note.author + repliesOf(note, " "))
                           .contains(word, Qt::CaseInsensitive);
                   });
        });
    };
    QObject::connect(search, &QLineEdit::textChanged, &panel, filter);
    QObject::connect(kinds, &QComboBox::currentIndexChanged, &panel, filter);
    return rowOf({search, kinds});
}

QString whereNotesAre(const Saving& saving) {
    return saving.hasFailed()          ? Panel::tr("The last changes could not be saved.")
           : saving.usesFallbackSave() ? Panel::tr("Saved in your own folder")
           : saving.hasAName()         ? Panel::tr("Kept in \"%1\"").arg(toText(saving.file().filename()))
                                       : Panel::tr("Saved as you type");
}

} // namespace

Panel* makeNotesPanel(const Shell& shell, ReviewFeature& feature) {
    Reviewing& reviewing = feature.reviewing;
    auto* panel = new Panel;
    auto* list = new NoteList(feature);
    list->setMinimumHeight(48);
    list->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored); // the list scrolls, not the panel
    QWidget* filter = makeNoteFilter(*panel, *list, reviewing);
    QLabel* hint = plainLabel("quiet", Panel::tr("Look at what you mean, press A, type, and press "
                                                 "Enter.\n\nThe note keeps that frame and that direction."));
    hint->setAlignment(Qt::AlignCenter);
    QPushButton* add = buttonFor(shell.offeredAction("add-note"), Panel::tr("Add a note"));
    add->setObjectName("primary");
    QLineEdit* author = panelLineEdit(Panel::tr("Your name, for your notes"), Panel::tr("Your name"));
    author->setObjectName("author");
    author->setToolTip(author->accessibleName());
    author->setMaxLength(80);
    author->setText(reviewing.author());
    QObject::connect(author, &QLineEdit::textEdited, &reviewing, &Reviewing::setAuthor);
    QLabel* where = plainLabel("quiet");
    auto* column = new QVBoxLayout(panel);
    column->addWidget(filter);
    column->addWidget(hint, 1);
    column->addWidget(list, 1);
    column->addWidget(makeNoteEditor(*panel, feature));
    column->addWidget(rowOf({add, buttonFor(shell.offeredAction("export-notes"), Panel::tr("Export…")),
                             plainLabel("quiet", Panel::tr("By")), author},
                            3));
    column->addWidget(where);

    keepUpdated(*panel, reviewing, &Reviewing::changed, [=, &reviewing] {
        const bool hasNotes = !reviewing.review().notes.empty();
        hint->setHidden(hasNotes);
        filter->setHidden(!hasNotes);
        list->setHidden(!hasNotes);
    });
    const auto showWhere = [where, &feature] { where->setText(whereNotesAre(feature.saving)); };
    keepUpdated(*panel, feature.loader, &Loader::mixChanged, showWhere);
    QObject::connect(&feature.saving, &Saving::settled, panel, showWhere);
    return panel;
}

} // namespace periphon
