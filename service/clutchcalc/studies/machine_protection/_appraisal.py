"""Judging a limiter by its runs: what each element must be able to carry, and every check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest
from math import inf
from statistics import median

from clutchcalc.calculations.core.findings import Findings, Limit
from clutchcalc.calculations.simulation import judging
from clutchcalc.calculations.simulation.limiters.protocol import Limiter
from clutchcalc.studies.machine_protection._duty import START, Duty
from clutchcalc.studies.machine_protection._trials import Run

RESERVE = 0.03
"""The share that is added to every simulated peak, for the places, stops and levels that no run had."""
_HIGHEST_RUNS = 8


@dataclass(frozen=True)
class Appraisal:
    duty: Duty
    limiter: Limiter
    runs: Sequence[Run]
    complete: bool = False
    """Whether it has had all its runs, or was given up before that."""

    def with_runs(self, runs: Sequence[Run], *, complete: bool = False) -> "Appraisal":
        """The same limiter after other runs, with any key and bolts that are still free chosen to bear them."""
        return replace(self, limiter=self.limiter.sized_for(runs), runs=runs, complete=complete)

    @cached_property
    def slow_peaks(self) -> list[float]:
        """Each element's torque in a slow overload."""
        return self.duty.rig(self.limiter).slow_peaks

    @cached_property
    def peaks(self) -> list[float]:
        """Each element's greatest torque in any case."""
        return [max(column) for column in zip(self.slow_peaks, *(run.peaks for run in self.runs), strict=True)]

    @cached_property
    def demands(self) -> list[float]:
        """What each element must be allowed to carry: its peak, with a reserve for runs that were not made.

        The worst of some chaotic runs is itself a sample. So it is raised by as much again as it lies above the median
        of the highest runs, most of which were made near it.
        """
        demands = list(self.slow_peaks)
        for index, slow in enumerate(self.slow_peaks if self.runs else ()):
            highest = nlargest(_HIGHEST_RUNS, self.runs, key=lambda run: run.peaks[index])
            peak, chaotic = highest[0].peaks[index], self.complete and any(run.chaotic for run in highest)
            scatter = peak - median(run.peaks[index] for run in highest) if chaotic else 0.0
            demands[index] = max(slow, (1 + RESERVE) * peak + scatter)
        return demands

    @property
    def shortfall(self) -> float:
        """The greatest demand over its element's limit: above 1 is no design."""
        return self.utilization_of(self.demands)

    @property
    def utilization(self) -> float:
        return self.utilization_of(self.peaks)

    @property
    def utilization_to_release(self) -> float:
        """The same up to the release, which a switch on the limiter does not change."""
        return max(map(self.utilization_of, [self.slow_peaks, *(run.peaks_to_release for run in self.runs)]))

    def utilization_of(self, torques: Sequence[float]) -> float:
        return max((torques[index] / limit for index, limit in self.duty.limits.items()), default=0.0)

    @property
    def required_trip_torque(self) -> float:
        """For steady running, with any ripple."""
        return self.duty.service_factor * self.duty.rig(self.limiter).running_peaks[0]

    @property
    def start_torque(self) -> float:
        """The most that the limiter passes in a start. If it lets go, that is at least its trip torque."""
        starts = [run for run in self.runs if run.trial.event.start]
        torques = (max(run.clutch_torque, self.limiter.min_trip_torque if run.tripped else 0.0) for run in starts)
        return max(torques, default=0.0)

    @property
    def worst_run(self) -> Run | None:
        """The one nearest to a limit or, with no limits, the one with the greatest torque at the limiter's speed."""
        return max(self.runs, key=self.severity, default=None)

    def severity(self, run: Run) -> tuple[float, float]:
        referred = (peak * own.torque for peak, own in zip(run.peaks, self.duty.machine.referrals, strict=True))
        return self.utilization_of(run.peaks), max(referred)

    @property
    def faults(self) -> list[Limit]:
        """The checks that it fails whatever the elements' limits are, the worst first."""
        failed = [limit for limit in (*self.holding_checks, *self.own_findings.limits) if not limit.passed]
        return sorted(failed, key=lambda limit: -limit.utilization)

    @property
    def is_sound(self) -> bool:
        """Whether it holds in running and at the start, and passes its own checks."""
        return not self.faults

    @property
    def passes(self) -> bool:
        """Whether it meets every case, which is all that is asked of a limiter that was given."""
        return self.utilization <= 1 and self.is_sound

    @property
    def protects(self) -> bool:
        """Whether it can be given as a design, which must also keep the reserve."""
        return self.shortfall <= 1 and self.is_sound

    @cached_property
    def findings(self) -> Findings:
        """All of its checks and warnings."""
        findings, duty = Findings(), self.duty
        for index, element in enumerate(duty.request.machine.elements):
            judging.check_element(index, element, self.peaks[index], findings)
        findings.limits += [*self.holding_checks, *self.own_findings.limits]
        findings.assumed |= self.own_findings.assumed
        # This study has always given a stall the code `no_release`, and programs rely on it.
        findings.warnings += [
            replace(note, code="no_release") if note.code == "motor_stalled" else note
            for note in self.own_findings.warnings
        ]
        judging.warn_of_rigid_neighbours(duty.request.machine, duty.machine, self.limiter, self.runs, findings)
        findings.warn(
            self.utilization <= 1 < self.shortfall,
            "thin_margin",
            "Every run keeps within the limits, but with so little to spare that a jam at another place or speed may "
            "not. A design would need limits that are {more:.2g} % higher.",
            more=100 * (self.shortfall - 1),
        )
        return findings

    @property
    def reserve_checks(self) -> list[Limit]:
        """Each element's demand against its limit, which shows by how much a clutch that is no design falls short."""
        findings = Findings()
        for index, element in enumerate(self.duty.request.machine.elements):
            judging.check_element(
                index, element, self.demands[index], findings, "with the nearest clutch and a reserve"
            )
        return findings.limits

    @cached_property
    def holding_checks(self) -> list[Limit]:
        """Of the running, and of the start if there is one. A limiter that never lets go has neither."""
        findings, trip, margin = Findings(), self.limiter.min_trip_torque, self.limiter.start_margin
        if trip == inf:
            return []
        description = "The lowest trip torque, against the service factor times the running torque."
        findings.at_least("min_trip_torque_nm", trip, self.required_trip_torque, description)
        if START in self.duty.cases and self.runs:
            description = f"Torque through the {self.limiter.noun} in a start, against its lowest trip torque over "
            findings.at_most("start_torque_nm", self.start_torque, trip / margin, f"{description}{margin:g}.")
        return findings.limits

    @cached_property
    def own_findings(self) -> Findings:
        """Those of the limiter itself, with the loads that the runs add, and those of its size."""
        findings, request, limiter = Findings(), self.duty.request, self.limiter
        judging.judge(limiter, self.runs, findings)
        judging.check_weights(self.duty.rig(limiter), self.runs, findings, any_overload=True)
        if (switch := self.duty.switch_off) is not None and switch.above_torque is not None:
            needed = self.duty.service_factor * self.duty.machine.motor_torque
            description = (
                "The motor's torque at which the switch acts, against the service factor times its running one."
            )
            findings.at_least("above_torque_nm", switch.above_torque, needed, description)
        for name, size, known in (
            ("outer_diameter_mm", limiter.size.outer_diameter_mm, limiter.least_diameter_mm),
            ("length_mm", limiter.size.length_mm, None),
        ):
            if (most := getattr(request, f"max_{name}")) is None:
                continue
            if value := size or known:
                what = limiter.noun if size else "balls"
                findings.at_most(name, value, most, f"Size over the {what}, against the room.")
            findings.warn(
                size is None,
                "room_not_checked",
                "The whole {noun}'s size is not known, so it is not checked against the max_{name} of {most:g} mm.",
                noun=limiter.noun,
                name=name,
                most=most,
            )
        return findings
