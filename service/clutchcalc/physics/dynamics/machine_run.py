"""A simulation that can be advanced a little at a time, put away, and taken up again."""

import base64
from itertools import repeat
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clutchcalc.physics.arrays import Vector
from clutchcalc.physics.driveline.elements import Shaft
from clutchcalc.physics.dynamics import bank, bases, energy, kernel, start, state, thinning
from clutchcalc.physics.dynamics.line_state import Basis
from clutchcalc.physics.dynamics.outcome import (
    ClutchPeaks,
    ElementOutcome,
    EnergyBalance,
    LoggedEvent,
    Outcome,
    Series,
)
from clutchcalc.physics.dynamics.scenario import Crash, Scenario

CHECKPOINT_LAYOUT = 5
_FEWEST_STATES, _MOST_STATES = 3, 48
"""That the bank holds."""
_NOWHERE = np.zeros(0)


def simulate(scenario: Scenario) -> Outcome:
    """Run a scenario to its end, however much work that is."""
    run = MachineRun(scenario)
    run.advance(2**62)
    return run.outcome()


class MachineRun:
    """`record` is a `state.Run`."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.mesh = scenario, start.mesh_for(scenario)
        self._runs = start.new_runs()
        self.record = self._runs[0]
        self.world = start.set_up(scenario, self.mesh, self.record)
        self._first_energies = self._energies()
        self._bank = bank.empty(_FEWEST_STATES, self._basis())
        self._loads = 0
        self._load_modes()

    @property
    def done(self) -> bool:
        return bool(self.record["status"] != state.RUNNING)

    @property
    def time(self) -> float:
        return float(self.record["time"])

    @property
    def tripped(self) -> bool:
        return bool(self.record["phase"])

    @property
    def jammed(self) -> bool:
        return bool(self.record["jam"]["stage"] != state.TURNING)

    @property
    def contact_lost(self) -> bool:
        """Whether the rigid model has pulled on a ball that would really have left its edge."""
        return bool(self.record["seats"]["contact_lost"])

    @property
    def running_speed(self) -> float:
        """Of the clutch, rad/s."""
        return self.world.plan.speed_scale

    @property
    def may_end_early(self) -> bool:
        return self.world.plan.stop_at_release or self.world.plan.settling_time < inf

    @property
    def progress(self) -> float:
        return 1.0 if self.done else self.time / self.scenario.duration

    @property
    def work(self) -> int:
        """Done so far, in units of about one step. It is the same on every computer, which a clock is not."""
        return int(self.record["work"])

    def advance(self, work: int) -> None:
        """Go on for this much work, or to the end."""
        target = self.work + work
        while need := kernel.advance(self.world, self._bank, self._runs, target):
            if need == kernel.NEEDS_MODES:
                self._load_modes()
            else:
                rows = self.world.rows[state.SERIES_ROWS :]
                self.record["log"]["row_count"] = state.SERIES_ROWS + self._thin(
                    rows, rows, self.scenario.samples + 200
                )

    def checkpoint(self) -> dict[str, Any]:
        """Everything that has changed since the start, as JSON that restores it to the last bit."""
        arrays = {name: base64.b64encode(array.tobytes()).decode() for name, array in self._state().items()}
        return {"layout": CHECKPOINT_LAYOUT, **arrays}

    def restore(self, checkpoint: dict[str, Any]) -> None:
        """Go on from a checkpoint of the same scenario. One of another layout is ignored, so the run starts again."""
        if checkpoint.get("layout") != CHECKPOINT_LAYOUT:
            return
        targets = self._state()
        stored = {name: base64.b64decode(checkpoint[name]) for name in targets}
        if all(len(stored[name]) == target.nbytes for name, target in targets.items()):
            for name, target in targets.items():
                target[...] = np.frombuffer(stored[name], target.dtype).reshape(target.shape)

    def outcome(self) -> Outcome:
        """What the run has found so far."""
        record, world, machine = self.record, self.world, self.scenario.machine
        release_time = float(world.rows[state.RELEASE_ROW, 0])
        first, later = record["log"]["peaks"].tolist()
        balance, counts = self.energy(), record["log"]["event_counts"].tolist()
        # In steady running with no load nothing is exchanged, and rounding alone would be a large share of it.
        least = 1e-6 * world.clutch.spring.seated_force * world.clutch.seat_depth + 1e-10 * self._first_energies[0]
        falls = np.asarray(world.loads)["fall"].tolist()
        slowest, fastest = (record["log"]["motor_speeds"] * machine.motor_referral.speed).tolist()
        return Outcome(
            time=self.time,
            tripped=self.tripped,
            first=ClutchPeaks(release_time, *first),
            later=ClutchPeaks(self.time, *later) if self.time > release_time else None,
            elements=self._elements(),
            events=self._events(counts),
            event_counts=dict(zip(state.EVENTS, counts, strict=True)),
            energy=balance,
            residual_share=abs(balance.residual) / max(balance.exchanged, least, 1e-300),
            clutch_heat=float(record["ledger"]["clutch_heat"]),
            sliding_work=float(record["ledger"]["sliding_work"]),
            peak_slip_power=float(record["log"]["peak_slip_power"]),
            peak_motor_torque=float(record["log"]["peak_motor_torque"]) / machine.motor_referral.torque,
            switch_off_time=float(record["motor"]["off_time"]) if record["motor"]["switched_off"] else None,
            obstacle_peak=float(world.peaks[:, -1].max()) / self._obstacle_scale() if self.mesh.obstacle >= 0 else None,
            dropped=self.tripped and world.plan.drops_load,
            falls=tuple(load.referral.speed * fall for load, fall in zip(machine.loads, falls, strict=True)),
            standstill_time=float(record["motor"]["standstill_time"])
            if record["motor"]["standstill_time"] < inf
            else None,
            motor_speeds=(slowest, fastest),
            engaged=bool(record["clutch"]["engaged"]),
            chaotic=bool(record["seats"]["chaotic"]),
            crushed=bool(record["status"] == state.CRUSHED),
            stop_time=world.plan.stop_time if world.plan.jam_time < inf else None,
            steps=int(record["steps"]),
            series=self.series() if self.scenario.samples else None,
        )

    def energy(self) -> EnergyBalance:
        (kinetic, elastic), (first_kinetic, first_elastic) = self._energies(), self._first_energies
        return EnergyBalance(
            motor_work=float(self.record["ledger"]["motor_work"]),
            load_work=float(self.record["ledger"]["load_work"]),
            kinetic_change=kinetic - first_kinetic,
            elastic_change=elastic - first_elastic,
            dissipated=float(self.record["ledger"]["clutch_heat"] + self.record["ledger"]["line_heat"]),
        )

    def at_release(self) -> tuple[dict[str, float], list[float]]:
        """The series' columns and each element's torque at the release, all referred to the clutch's shaft."""
        row = self.world.rows[state.RELEASE_ROW].tolist()
        return dict(zip(state.COLUMNS, row, strict=False)), row[len(state.COLUMNS) :]

    def series(self) -> Series:
        machine, most = self.scenario.machine, self.scenario.samples
        rows = np.empty((most, self.world.rows.shape[1]))
        rows = rows[: self._thin(self.world.rows[state.SERIES_ROWS : self.record["log"]["row_count"]], rows, most)]
        columns = dict(zip(state.COLUMNS, rows.T, strict=False))
        columns["motor_speed"] = columns["motor_speed"] * machine.motor_referral.speed
        columns["load_speed"] = columns["load_speed"] * machine.load_referral.speed
        torques = rows[:, len(state.COLUMNS) :][:, : len(machine.elements)] / [own.torque for own in machine.referrals]
        obstacle = rows[:, -1].clip(min=0) / self._obstacle_scale() if self.mesh.obstacle >= 0 else None
        return Series(**columns, element_torques=torques.T, obstacle_torque=obstacle)

    def _obstacle_scale(self) -> float:
        assert isinstance(self.scenario.event, Crash)
        return self.scenario.machine.referrals[self.scenario.event.element].torque

    def _thin(self, rows: Vector, target: Vector, most: int) -> int:
        marks, release_time = np.empty(len(rows), dtype=bool), self.world.rows[state.RELEASE_ROW, 0]
        return thinning.thin(rows, target, marks, release_time, most)

    def _events(self, counts: list[int]) -> list[LoggedEvent]:
        logged: list[LoggedEvent] = []
        for kind, count, log in zip(state.EVENTS, counts, self.record["log"]["events"], strict=True):
            if count:
                logged += map(LoggedEvent._make, zip(repeat(kind), *log[:count].T.tolist()))
        return sorted(logged, key=attrgetter("time"))

    def _elements(self) -> list[ElementOutcome]:
        machine, bounds, found = self.scenario.machine, self.mesh.first_stations.tolist(), []
        first, later = self.world.peaks.tolist()
        for index, (element, referral) in enumerate(zip(machine.elements, machine.referrals, strict=True)):
            stations, scale = slice(bounds[index], bounds[index + 1]), referral.torque
            along = _NOWHERE, _NOWHERE
            if isinstance(element, Shaft):
                along = self.mesh.stations[-1, stations], self.world.peaks[:, stations].max(axis=0) / scale
            torques = machine.running_torques[index], max(first[stations]) / scale, max(later[stations]) / scale
            found.append(ElementOutcome(*torques, *along))
        return found

    def _energies(self) -> tuple[float, float]:
        world, basis = self.world, self._basis()
        return energy.held(
            world.line, world.clutch, world.track, basis, world.modes, world.links, world.speeds, self._runs
        )

    def _basis(self) -> Basis:
        return bases.basis_of(self.mesh, self.scenario.machine.damping_ratio, int(self.record["key"]))

    def _load_modes(self) -> None:
        """Put the modes of the present state in the bank, in place of those that have been there longest."""
        if self._loads == len(self._bank.states) < _MOST_STATES:
            self._bank, self._loads = bank.empty(4 * self._loads, self._basis()), 0
        bank.put(self._bank, self._loads % len(self._bank.states), int(self.record["key"]), self._basis())
        self._loads += 1

    def _state(self) -> dict[str, NDArray[Any]]:
        world = self.world
        moving = "loads", "ends", "modes", "links", "speeds", "ports", "triggers", "peaks", "rows"
        arrays = {name: getattr(world, name) for name in moving}
        return {**arrays, "record": self._runs, "grips": world.track.grips}
