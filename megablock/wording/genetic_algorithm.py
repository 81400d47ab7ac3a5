"""Runs and studies of the genetic algorithm, in words and tables."""

from collections.abc import Iterator

from megablock.analysis.ga_study import GAStudy, GAStudyPoint, close_rivals
from megablock.model import N_, _, ngettext
from megablock.model.amounts import Points
from megablock.solver import Course
from megablock.wording.findings import Findings

PARAMETERS = {
    "population": N_("Population"),
    "generations": N_("Generations"),
    "crossover": N_("Crossover"),
    "mutation": N_("Mutation"),
    "elites": N_("Elites"),
    "repeats": N_("Repeats"),
}


def how_much_ran(course: Course) -> str:
    """Says how much of a run was done, if a stop or a time limit cut it short."""
    if course.repeats_finished == course.parameters.repeats:
        return ""
    return _(
        "It was cut short: it ran {run:,} of {asked:,} generations, and finished {finished:,} of "
        "{repeats:,} repeats.",
        run=course.generations_run,
        asked=course.generations_asked,
        finished=course.repeats_finished,
        repeats=course.parameters.repeats,
    )


def about_so_long(seconds: float) -> str:
    """Words an estimate of time, no more exactly than it is known."""
    if seconds < 1:
        return _("It takes under a second.")
    if seconds < 100:
        rounded = round(seconds) if seconds < 20 else 5 * round(seconds / 5)
        return _("It takes about {seconds} s.", seconds=rounded)
    if seconds < 100 * 60:
        return _("It takes about {minutes} minutes.", minutes=round(seconds / 60))
    return _("It takes about {hours:,} hours.", hours=round(seconds / 3600))


def setting_words(study: GAStudy, point: GAStudyPoint) -> str:
    return ", ".join(
        f"{_(PARAMETERS[name])} {getattr(point.parameters, name):g}" for name in study.varied
    )


def study_sentence(study: GAStudy) -> str:
    """Names the setting with the least mean error, and says whether luck could explain its lead."""
    if (best := study.best) is None:
        return _("It was stopped before any setting had all its repeats.")
    error = f"{best.mean_error:.2%}"
    if len(study.points) == 1:
        text = _("With {setting}, the mean error is {error}.")
        return text.format(error=error, setting=setting_words(study, best))
    if all(p.mean_error == best.mean_error for p in study.points):
        return _("Every setting has the same mean error, {error}.", error=error)
    text = _("With {setting}, the mean error is least: {error}.")
    return " ".join([text.format(error=error, setting=setting_words(study, best)), *_rivals(study)])


def _rivals(study: GAStudy) -> Iterator[str]:
    if count := len(close_rivals(study)):
        yield ngettext(
            "That may be luck, since {count} other setting comes close.",
            "That may be luck, since {count} other settings come close.",
            count,
        )


def about_the_error(study: GAStudy, unit: Points) -> str:
    """Says what a study's errors are measured against."""
    score = unit.amount(study.reference) if unit.currency else f"{study.reference:,}"
    if study.proven:
        said = _("An error is how far a score falls short of the optimum, {score}.", score=score)
    else:
        said = _(
            "An error is how far a score falls short of the bound, {score}. No plan need reach "
            "that, so the true errors may be a little smaller.",
            score=score,
        )
    return f"{said} {about_scores_in_money()}" if unit.currency else said


def about_scores_in_money() -> str:
    return _("A score is what a plan saves against outsourcing every block.")


def study_table(study: GAStudy) -> Findings:
    """Gives the errors in per cent for each setting, as the paper's Table 1 does for each list."""
    headers = [_(PARAMETERS[name]) for name in study.varied]
    headers += _("Mean error (%)"), _("Best (%)"), _("Worst (%)"), _("Seconds a repeat")
    return headers, [
        [
            *(getattr(point.parameters, name) for name in study.varied),
            *(round(100 * e, 2) for e in (point.mean_error, point.best_error, point.worst_error)),
            round(point.seconds, 2),
        ]
        for point in study.points
    ]
