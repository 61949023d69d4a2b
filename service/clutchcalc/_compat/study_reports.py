"""A study's verdict and headline, as the first release's reports worked them out."""

from clutchcalc.calculations.core.models import Result
from clutchcalc.reports.compose import banner_of, key_figures_of
from clutchcalc.reports.document import Value, Verdict
from clutchcalc.studies.catalogue import STUDIES


def study_verdict(result: Result) -> Verdict | None:
    """A study's verdict as a report shows it. None for a calculation."""
    return next(map(banner_of, _judged_study(result)), None)


def study_key_figures(result: Result) -> list[tuple[str, Value]]:
    """A study's headline as a report shows it. Empty for a calculation."""
    return next(map(key_figures_of, _judged_study(result)), [])


def _judged_study(result: Result) -> list[Result]:
    return [study.judged(result) for study in STUDIES.values() if isinstance(result, study.result_model)]
