#include "app/window/closing.h"

#include "app/session/session.h"
#include "app/widgets/job_box.h"
#include "app/widgets/question.h"
#include "app/window/menus/menus.h"

#include <QPointer>

namespace periphon {
namespace {

void askAboutExport(QWidget& window, JobBox& writing) {
    QMessageBox* question = askQuestion(
        window, QObject::tr("An export is running"),
        QObject::tr("Periphon is still writing %1, and will close when it is done.").arg(writing.product()),
        {{QObject::tr("&Stop it and close now"), [&window, job = QPointer(&writing)] {
              if (job) {
                  job->abandon();
              }
              window.close();
          }}});
    QObject::connect(&writing, &JobBox::ended, question,
                     [question, &window](const QString& /*text*/, bool isWritten) {
                         question->reject();
                         if (isWritten) { // after a failure, stay open so that the user sees the error
                             QTimer::singleShot(0, &window, &QWidget::close);
                         }
                     });
}

void askAboutChanges(QWidget& window, Session& session) {
    const Answer saveElsewhere{QObject::tr("&Save elsewhere…"),
                               [&] { askToSaveAs(window, session, [&window] { window.close(); }); }};
    const Answer giveUp{QObject::tr("Close &without them"), [&] {
                            session.saving.discard();
                            window.close();
                        }};
    if (session.saving.hasFailed()) {
        askQuestion(window, QObject::tr("Unsaved work"), QObject::tr("Your last changes could not be saved."),
                    {saveElsewhere, giveUp});
    } else {
        askQuestion(window, QObject::tr("Unsaved work"),
                    QObject::tr("Your changes to an earlier film could not be saved."), {giveUp});
    }
}

} // namespace

bool isReadyToClose(QWidget& window, Session& session) {
    for (JobBox* job : window.findChildren<JobBox*>()) {
        if (!job->product().isEmpty()) {
            askAboutExport(window, *job);
            return false;
        }
    }
    Saving& saving = session.saving;
    session.bookmarking.keep();
    saving.saveChanges();
    if (saving.isSaving()) {
        QObject::connect(&saving, &Saving::settled, &window, &QWidget::close, Qt::SingleShotConnection);
    } else if (saving.hasFailed() || saving.hasLeftChangesBehind()) {
        askAboutChanges(window, session);
    } else {
        return true;
    }
    return false;
}

} // namespace periphon
