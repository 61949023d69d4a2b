"""From a result to what its report says."""

import hashlib
import json
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from clutchcalc.calculations.clutch_assembly.models import WholeClutchResult
from clutchcalc.calculations.clutch_setting.models import ClutchSettingResult
from clutchcalc.calculations.core.assumptions import name_of
from clutchcalc.calculations.core.models import Result, ResultWarning
from clutchcalc.calculations.core.operation import Operation
from clutchcalc.calculations.core.refusal import Refusal
from clutchcalc.calculations.core.wording import in_sentence
from clutchcalc.calculations.machine_simulation.result import MachineSimulationResult
from clutchcalc.reports import assemblies, sections, wording
from clutchcalc.reports._setting_sheet import setting_sheet
from clutchcalc.reports.document import Block, Document, Section, Tone, Value, Verdict
from clutchcalc.reports.dossier import Dossier, dossier_of, pages_of
from clutchcalc.reports.machines import labels_of, option_tables, simulation_tables
from clutchcalc.reports.options import ReportOptions
from clutchcalc.reports.pictures.catalogue import pictures_of
from clutchcalc.reports.signing import for_signing, is_the_example, verdict_of
from clutchcalc.reports.steps import working_blocks
from clutchcalc.reports.studies import study_tables
from clutchcalc.reports.tables import tables_of
from clutchcalc.reports.title_block import TitleBlock
from clutchcalc.studies.machine_protection.models import MachineProtectionResult
from clutchcalc.studies.protection_options.models import ProtectionOptionsResult

logger = sections.logger

_TONES: dict[str, Tone] = {"pass": "pass", "caution": "warn", "fail": "fail"}
_MOST_NAMED = 12


def compose(
    operation: Operation[Any, Any], result: Result, title_block: TitleBlock, options: ReportOptions | None = None
) -> Document:
    """`gathered` and `document_of` do this in two steps, of which only the last needs the turn to draw."""
    options = options or ReportOptions()
    return document_of(operation, gathered(result, options), title_block, options)


def gathered(result: Result, options: ReportOptions) -> Result | Dossier:
    """All that a report shows: the result or, for a protected machine, its dossier."""
    if isinstance(result, MachineProtectionResult):
        return dossier_of(result, options.design)
    if options.design != 1:
        raise Refusal.at("design", "invalid_request", "Only the dossier of machine-protection is for one design.")
    return result


def assembly_in(subject: Result | Dossier) -> WholeClutchResult | None:
    """The assembly whose drawings and CAD files go with a report."""
    if isinstance(subject, Dossier):
        return subject.assembly
    return subject if isinstance(subject, WholeClutchResult) else None


def document_of(
    operation: Operation[Any, Any], subject: Result | Dossier, title_block: TitleBlock, options: ReportOptions
) -> Document:
    placeholders, assembly = options.placeholder_paths, assembly_in(subject)
    result = for_signing(operation, subject.result if isinstance(subject, Dossier) else subject, placeholders)
    with wording.writing(result, labels_of(operation, result), options.units):
        if isinstance(subject, Dossier):
            overview, parts = pages_of(subject, placeholders)
            kind, title, summary = "Design dossier", subject.title, subject.summary
        elif isinstance(result, ClutchSettingResult):
            overview, parts = setting_sheet(result), []
            kind, title, summary = "Setting sheet", operation.title, wording.prose(operation.summary)
        else:
            overview, parts = [], _sections(operation, result, placeholders)
            kind, title, summary = "Calculation report", operation.title, wording.prose(operation.summary)
        return Document(
            kind=kind,
            title=title,
            summary=summary,
            name=operation.name,
            title_block=title_block,
            date=datetime.now(UTC).date().isoformat(),
            version=result.provenance.service_version,
            input_hash=input_hash(result),
            verdict=banner_of(result),
            notices=_notices(operation, result, placeholders),
            key_figures=key_figures_of(result),
            overview=overview,
            warnings=[
                ResultWarning(code=wording.label(item.code), message=wording.prose(item.message))
                for item in result.warnings
            ],
            sections=[section for section in parts if section.blocks],
            drawings=assemblies.drawings(assembly, assemblies.marking_of(title_block, options)) if assembly else (),
        )


def _sections(operation: Operation[Any, Any], result: Result, placeholders: Sequence[str]) -> list[Section]:
    parts = [
        Section("Checks", sections.checks(result.checks)),
        Section("Assumptions", sections.assumptions(result)),
        Section("Inputs", sections.inputs(result, placeholders)),
        Section("Results", _results(result)),
        Section("Figures", sections.Plates().of(pictures_of(operation.name, result))),
        Section("Working", working_blocks(operation.working, result)),
        Section("Method and sources", sections.method(result.provenance)),
    ]
    if isinstance(result, ProtectionOptionsResult):  # The comparison is what its reader came for.
        parts.sort(key=lambda part: part.title != "Results")
    return parts


def _results(result: Result) -> Sequence[Block]:
    match result:
        case MachineSimulationResult():
            return simulation_tables(result)
        case ProtectionOptionsResult():
            return option_tables(result)
        case WholeClutchResult():
            return assemblies.assembly_tables(result)
    # A rating's `clutch` repeats its inputs, for the next request.
    return study_tables(result) or tables_of(result, without=[*Result.model_fields, "clutch"])


def input_hash(result: Result) -> str:
    """SHA-256 of the result's `inputs` as compact JSON with sorted keys, so that spelling and order do not count."""
    inputs = result.inputs.model_dump(mode="json", exclude_none=True)
    return hashlib.sha256(json.dumps(inputs, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def banner_of(result: Result) -> Verdict:
    """A judged result's verdict, as the report's banner."""
    verdict = verdict_of(result)
    return Verdict(_TONES[verdict.status], verdict.status.capitalize(), wording.prose(verdict.summary))


def key_figures_of(result: Result) -> list[tuple[str, Value]]:
    """A judged result's headline."""
    figures = []
    for item in result.headline or []:
        value, unit = wording.shown(item.value, item.unit)
        text, note = wording.with_unit(wording.number(value), unit), wording.prose(item.note or "")
        if item.path.endswith(".needed"):  # As in the remedy's own sentence, which is rounded the safe way.
            text = wording.converted(wording.with_unit(wording.number(item.value), item.unit))
        figures.append((item.label, Value(text, item.path, note)))
    return figures


def _notices(operation: Operation[Any, Any], result: Result, placeholders: Sequence[str]) -> list[tuple[str, str]]:
    if placeholders:
        names = "; ".join(in_sentence(name_of(result.inputs, path)) for path in placeholders[:_MOST_NAMED])
        more = f"; and {len(placeholders) - _MOST_NAMED} more" if len(placeholders) > _MOST_NAMED else ""
        detail = f"These come from an example or were made up, and nobody has confirmed them: {names}{more}."
        return [("Placeholders among the inputs", detail)]
    if is_the_example(operation, result):
        return [("Example values", "The inputs are those of the built-in example. Sign only if they are yours too.")]
    return []
