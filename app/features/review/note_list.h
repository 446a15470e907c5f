#pragma once

#include <QListWidget>

namespace periphon {

struct Note;
struct ReviewFeature;

/// The notes that pass a filter, each with its picture, its whole text and its replies.
class NoteList : public QListWidget {
public:
    explicit NoteList(ReviewFeature& feature);

    void setFilter(std::function<bool(const Note&)> passes);

protected:
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    void showNotes();

    ReviewFeature& feature_;
    std::function<bool(const Note&)> passes_ = [](const Note& /*note*/) { return true; };
    int shownRow_ = -1;
};

} // namespace periphon
