#include "app/shell/mix_question.h"

#include "app/widgets/question.h"

namespace periphon {

void withMixToDeliver(QWidget& window, Loader& loader, const std::function<void()>& deliver) {
    const auto askAgain = [&window, &loader, deliver] { withMixToDeliver(window, loader, deliver); };
    if (loader.isOpening()) {
        QObject::connect(&loader, &Loader::changed, &window, askAgain,
                         static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
        return;
    }
    if (!loader.isHearingAnotherMix()) {
        deliver();
        return;
    }
    const Programme& programme = loader.programme().value();
    const int used = programme.usedRender();
    const int heard = loader.heard().value().index();
    std::vector<Answer> answers{{QObject::tr("&Use mix %1").arg(heard + 1), [&loader, askAgain] {
                                     loader.useHeardMix();
                                     askAgain();
                                 }}};
    if (programme.renders().at(used).isPlayable()) {
        answers.insert(answers.begin(),
                       {QObject::tr("&Keep mix %1").arg(used + 1), [&loader, used, askAgain] {
                            loader.hearMix(used);
                            askAgain();
                        }});
    }
    askQuestion(window, QObject::tr("Which mix?"),
                QObject::tr("You are hearing mix %1, %2. The mix in use is mix %3, %4. Which is meant?")
                    .arg(QString::number(heard + 1), nameOfMix(programme, heard), QString::number(used + 1),
                         nameOfMix(programme, used)),
                answers);
}

} // namespace periphon
