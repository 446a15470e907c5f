#pragma once

#include "app/notices.h"
#include "app/programme/programme.h"
#include "app/widgets/job_box.h"

#include <QDialog>

class QFormLayout;

namespace periphon {

/// Asks how and where, and then writes a file from a programme while the film plays on. If it is closed
/// meanwhile, the work goes on and a notice tells how it ends. Destroying it cancels.
class WritingDialog : public QDialog {
    Q_OBJECT

public:
    WritingDialog(QWidget& window, Notices& notices, Programme programme, const QString& title,
                  const QString& verb);

    bool isWriting() const { return isWriting_; }
    /// Cancels the work, and does not wait for it to end.
    void abandon() {
        job_->cancel();
        isWriting_ = false;
        hide();
    }
    const QString& fileName() const { return fileName_; }

signals:
    void ended(bool isWritten);

protected:
    /// Runs in the background, so it may touch nothing of the dialog. Nothing if it was cancelled.
    using Writer = std::function<std::optional<std::vector<Warning>>(PendingFile&, const ProgressCallback&)>;

    /// What the file will hold, with the choices as they are. Throws InputError if they cannot work.
    virtual QString describePlan() = 0;
    /// Such as "-ambix.wav", to follow the programme's own name.
    virtual QString nameEnding() const = 0;
    virtual Writer writer() const = 0;
    virtual double totalSeconds() const { return programme_.duration(); }

    QFormLayout& form() { return *form_; }
    const Programme& programme() const { return programme_; }
    /// Call it whenever a choice changes.
    void showPlan();

private:
    void writeTo(const QString& file);
    void goOnUnseen();
    void end(const QString& text, bool isWritten);

    Notices& notices_;
    QString noticeKey_;
    QString fileName_;
    bool isWriting_ = false;
    Programme programme_;
    QFormLayout* form_;
    JobBox* job_;
    QPushButton* write_;
};

} // namespace periphon
