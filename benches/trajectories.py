"""How far changing one gate moves a circuit's state, at sizes where no state fits. It shares no code with haarc.

The gates after the change are unitary, so the distance is that of the two gates on the state before them. That state is
followed on several trajectories, each a sparse vector. Where one grows too large, its oldest entangled qubit is measured.
The state is a sum of such parts, so a change that moves none of them is harmless. One that only moves a part to another
is overstated.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Amplitudes = NDArray[np.complex128]
QUBIT = re.compile(r"\w+\[\d+\]")
NEGLIGIBLE = 1e-6
FIXED: dict[str, list[list[complex]]] = {
    "x": [[0, 1], [1, 0]],
    "y": [[0, -1j], [1j, 0]],
    "h": [[0.5**0.5, 0.5**0.5], [0.5**0.5, -(0.5**0.5)]],
    **{name: [[1, 0], [0, 1j ** (k / 2)]] for name, k in {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}.items()},
}


def matrix(name: str, angle: float) -> list[list[complex]]:
    cos, sin, phase = np.cos(angle / 2), np.sin(angle / 2), np.exp(0.5j * angle)
    rotations = {"ry": [[cos, -sin], [sin, cos]], "rz": [[1 / phase, 0], [0, phase]], "p": [[1, 0], [0, phase**2]]}
    return FIXED.get(name) or rotations[name]


@dataclass
class State:
    """Each column of `words` is a basis state. Its last word is the number of its trajectory."""

    places: dict[str, int]
    words: NDArray[np.uint64]
    amplitudes: Amplitudes
    # The targets of gates that made a superposition, the latest last.
    branched: dict[int, None]
    # Unentangled qubits wait at zero, each with its state on every trajectory.
    waiting: dict[int, Amplitudes]

    @staticmethod
    def of(qubits: list[str], inputs: list[set[str]]) -> State:
        """One trajectory for each set of qubits that start at 1."""
        words = np.zeros((len(qubits) // 64 + 2, len(inputs)), np.uint64)
        words[-1] = np.arange(len(inputs))
        state = State({name: at for at, name in enumerate(qubits)}, words, np.ones(len(inputs), complex), {}, {})
        for name, place in state.places.items():
            state.flip(place, np.array([name in ones for ones in inputs]))
        return state

    def bit(self, place: int) -> NDArray[np.bool_]:
        return np.asarray(self.words[place // 64] >> np.uint64(place % 64) & np.uint64(1), bool)

    def flip(self, place: int, where: NDArray[np.bool_]) -> None:
        self.words[place // 64] ^= where.astype(np.uint64) << np.uint64(place % 64)

    def keys(self) -> NDArray[np.uint64]:
        """A hash of each basis state."""
        mixed = (self.words + np.arange(len(self.words), dtype=np.uint64)[:, None]) * np.uint64(0x9E3779B97F4A7C15)
        for _ in range(2):
            mixed = (mixed ^ mixed >> np.uint64(29)) * np.arange(3, 2 * len(mixed) + 3, 2, dtype=np.uint64)[
                :, None
            ] ** np.uint64(41)
        keys: NDArray[np.uint64] = np.bitwise_xor.reduce(mixed)
        return keys

    def keep(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> None:
        self.words, self.amplitudes = self.words[:, rows], self.amplitudes[rows]

    def run(self, text: str) -> None:
        for head, operands in re.findall(r"(?m)^(\w+(?:\(.*\))?) (.*);", text):
            name, _, angle = head.rstrip(")").partition("(")
            places = [self.places[qubit] for qubit in QUBIT.findall(operands)]
            self.wake(places)
            kind, acts = name.lstrip("c"), np.ones(len(self.amplitudes), bool)
            for control in places[: len(name) - len(kind)]:
                acts &= self.bit(control)
            if kind == "swap":
                acts &= self.bit(places[-1]) != self.bit(places[-2])
                self.flip(places[-1], acts)
                self.flip(places[-2], acts)
            else:
                self.apply(
                    np.array(matrix(kind, sum(map(float, angle.split(" + "))) if angle else 0)), places[-1], acts
                )

    def wake(self, places: list[int]) -> None:
        for place in places:
            if place in self.waiting:
                kets = self.waiting.pop(place)[self.words[-1]]
                self.split(place, self.amplitudes * kets[:, 0], self.amplitudes * kets[:, 1])

    def set_aside(self, place: int) -> bool:
        """Makes a qubit wait, if it is unentangled on each trajectory."""
        value, cleared = self.bit(place), replace(self, words=self.words.copy())
        cleared.flip(place, value)
        _, first, rest = np.unique(cleared.keys(), return_index=True, return_inverse=True)
        pairs, trajectory = np.zeros((len(first), 2), complex), cleared.words[-1, first].astype(int)
        pairs[rest, value.astype(int)] = self.amplitudes
        densities = np.zeros((trajectory.max() + 1, 2, 2), complex)
        np.add.at(densities, trajectory, pairs[:, :, None] * pairs[:, None, :].conj())
        weights, kets = np.linalg.eigh(densities)
        if weights[:, 0].max() > NEGLIGIBLE**2:
            return False
        self.waiting[place] = kets[:, :, 1]
        self.words, self.amplitudes = cleared.words[:, first], (pairs * kets[trajectory, :, 1].conj()).sum(axis=1)
        return True

    def apply(self, gate: Amplitudes, target: int, acts: NDArray[np.bool_]) -> None:
        value = self.bit(target).astype(int)
        staying, moving = np.where(acts, gate[value, value], 1), np.where(acts, gate[1 - value, value], 0)
        if gate[0, 0] == 0 or gate[0, 1] == 0:
            self.amplitudes = self.amplitudes * (staying + moving)
            self.flip(target, moving != 0)
            return
        self.split(target, self.amplitudes * staying, self.amplitudes * moving)

    def split(self, target: int, staying: Amplitudes, moving: Amplitudes) -> None:
        self.words, parts = np.hstack([self.words, self.words]), np.concatenate([staying, moving])
        self.flip(target, np.arange(len(parts)) >= len(staying))
        _, first, merged = np.unique(self.keys(), return_index=True, return_inverse=True)
        self.amplitudes = (np.bincount(merged, parts.real) + 1j * np.bincount(merged, parts.imag))[merged]
        self.keep(first[abs(self.amplitudes[first]) > NEGLIGIBLE])
        self.branched.pop(target, None)
        self.branched[target] = None

    def shrink(self, most: int, rng: np.random.Generator | None) -> None:
        """Sets qubits aside, or else measures them, until there are at most `most` basis states.

        Only `rng` measures, and never a work qubit, which has to interfere again.
        """
        for place in list(self.branched):
            if len(self.amplitudes) <= most:
                return
            is_aside = self.set_aside(place)
            if rng and not is_aside and list(self.places)[place].startswith("work"):
                continue
            del self.branched[place]
            if is_aside or not rng:
                continue
            trajectory, value = self.words[-1].astype(int), self.bit(place)
            weights = abs(self.amplitudes) ** 2
            ones = np.bincount(trajectory, weights * value) / np.bincount(trajectory, weights)
            outcome = rng.random(len(ones)) < ones
            self.amplitudes = self.amplitudes / np.sqrt(np.where(outcome, ones, 1 - ones))[trajectory]
            self.keep(value == outcome[trajectory])

    def distance(self, first: str, second: str) -> float:
        """The root mean square over the trajectories, after each of two texts, under one global phase."""
        a, b = (replace(self, words=self.words.copy(), branched={}, waiting=dict(self.waiting)) for _ in range(2))
        for state, text in [(a, first), (b, second)]:
            state.wake([self.places[qubit] for qubit in QUBIT.findall(first + second)])
            state.run(text)
        _, in_a, in_b = np.intersect1d(a.keys(), b.keys(), return_indices=True)
        overlap = abs(np.vdot(a.amplitudes[in_a], b.amplitudes[in_b])) / np.vdot(self.amplitudes, self.amplitudes).real
        return float(np.sqrt(max(0.0, 2 - 2 * overlap)))
