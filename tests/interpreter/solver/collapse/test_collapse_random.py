"""Random plane frames against the lower-bound theorem, as a linear programme that shares no code with the product."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from scipy.optimize import linprog


@dataclass
class Member:
    ends: tuple
    plastic_moment: float
    release: str = "none"
    options: str = ""
    # Each is (group, kind, values), across the member. Group 0 is held, and group 1 is scaled.
    loads: list = field(default_factory=list)


@dataclass
class Frame:
    nodes: dict
    supports: dict
    members: list
    nodal: list

    def script(self):
        lines = ["wipe; model basic -ndm 2 -ndf 3"]
        lines += [f"node {tag} {x} {y}" for tag, (x, y) in self.nodes.items()]
        lines += [f"fix {tag} {' '.join(map(str, held))}" for tag, held in self.supports.items()]
        for tag, m in enumerate(self.members, 1):
            ends = " ".join(map(str, m.ends))
            lines.append(f"element frame {tag} {ends} -E 2e8 {m.options} -Mp {m.plastic_moment} -release {m.release}")
        for group in (0, 1):
            lines.append(f"pattern Plain {group + 1} Constant {{")
            lines += [f"load {node} {' '.join(map(str, forces))}" for g, node, forces in self.nodal if g == group]
            for tag, member in enumerate(self.members, 1):
                for kind, values in (load[1:] for load in member.loads if load[0] == group):
                    words = "{0} 0 {2} {3} {1} 0".format(*values) if kind == "Uniform" else "{} {}".format(*values)
                    lines.append(f"eleLoad -ele {tag} -type -beam{kind} {words}")
            lines.append("}" if group else "}; analyze; loadConst -time 0")
        return "\n".join(lines)


def random_frame(seed, most=3):
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    # Round numbers make hinges form together, and mechanisms tie.
    def number(low, high):
        return float(pick(low, high) if seed % 3 == 0 else random.uniform(low, high))

    def load(group, size):
        start, end = pick((0, 1), (0, 1), (number(0.0, 0.4), number(0.6, 1.0)))
        first = size * number(-2, -1)
        uniform = "Uniform", (first, pick(first, first, 0.0, size * number(-3, 2)), start, end)
        point, couple = ("Point", (size * number(-8, 4), number(0.25, 0.5))), ("Moment", (size * 6, number(0.1, 0.75)))
        return group, *pick(uniform, uniform, uniform, point, couple)

    bays, storeys = random.integers(1, most + 1, 2)
    xs = np.cumsum([0] + [number(4, 8) for _ in range(bays)])
    tag = {(i, j): 100 * j + i + 1 for i in range(bays + 1) for j in range(storeys + 1)}
    nodes = {n: (xs[i], 4 * j + (j == storeys) * pick(0, 0, number(-1, 1))) for (i, j), n in tag.items()}
    supports = {tag[i, 0]: (1, 1, pick(0, 1) if i else 1) for i in range(bays + 1)}
    members, nodal = [], []
    for (i, j), n in tag.items():
        for other in [tag[i, j - 1], *([tag[i - 1, j]] if i else [])] if j else []:
            is_beam = other == n - 1
            options = f"-A {pick(0.01, 0.01, 100)} -I {number(1e-4, 8e-4)} "
            options += pick("", "", "", "-springs 2e4 inf", "-G 8e7 -Av 1e-3")
            release = pick("none", "none", "none", "none", "i", "j") if is_beam else "none"
            loads = [load(1, 1.0) for _ in range(pick(0, 1, 1, 2) if is_beam else pick(0, 0, 1))]
            loads += [load(0, 2.0)] if is_beam and seed % 2 else []
            members.append(Member(pick((other, n), (n, other)), number(50, 100), release, options, loads))
        if j and not i:
            nodal.append((1, n, (number(0.5, 6), -1.0, pick(0, 0, 5))))
    return Frame(nodes, supports, members, nodal)


def load_moment(member, group, length, x):
    """The sagging moment at fractions x of the loads before them, and the loads' sum."""
    moment, total = np.zeros_like(x), 0.0
    for kind, values in (load[1:] for load in member.loads if load[0] == group):
        if kind == "Uniform":
            first, last, start, end = values
            covered, slope = np.clip(x, start, end) - start, (last - first) / (end - start)
            force = first * covered + slope * covered**2 / 2
            moment += length**2 * (force * (x - start) - first * covered**2 / 2 - slope * covered**3 / 3)
            total += (first + last) / 2 * (end - start) * length
        elif kind == "Point":
            moment += values[0] * length * np.maximum(x - values[1], 0)
            total += values[0]
        else:
            moment -= values[0] * (x > values[1])
    return moment, total


def lower_bound(frame):
    """The unknowns are each member's end forces at i, then a 1 for the held loads, then the factor."""
    size = 3 * len(frame.members) + 2
    balance = {tag: np.zeros((3, size)) for tag in frame.nodes}
    for group, node, forces in frame.nodal:
        balance[node][:, group - 2] -= forces
    hinges, sections = [], []
    for number, member in enumerate(frame.members):
        chord = np.subtract(*(frame.nodes[tag] for tag in member.ends[::-1]))
        length = np.hypot(*chord)
        c, s = chord / length
        jumps = [values[1] + side for _, kind, values in member.loads if kind != "Uniform" for side in (0, 1e-12)]
        x = np.r_[jumps, np.linspace(0, 1, 4001)]
        at_i, moment = np.eye(3, size, 3 * number), np.zeros((len(x), size))
        moment[:, 3 * number + 1], moment[:, 3 * number + 2] = x * length, -1
        at_j = -at_i
        for group in (0, 1):
            moment[:, group - 2], total = load_moment(member, group, length, x)
            at_j[1, group - 2] = -total
        at_j[2] = moment[-1]
        for tag, name, forces in zip(member.ends, "ij", (at_i, at_j), strict=True):
            balance[tag] += np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]) @ forces
            hinges += [forces[2]] if member.release == name else []
        sections += [moment / member.plastic_moment, -moment / member.plastic_moment]
    free = [
        row for tag, rows in balance.items() for n, row in enumerate(rows) if not frame.supports.get(tag, [0] * 3)[n]
    ]
    equations, bounds = np.array(free + hinges), [(None, None)] * (size - 2) + [(1, 1), (0, None)]
    limits = [row for rows in sections for row in rows[::500]]
    while True:
        found = linprog(-np.eye(size)[-1], limits, np.ones(len(limits)), equations, np.zeros(len(equations)), bounds)
        assert found.success
        worst = [rows[(rows @ found.x).argmax()] for rows in sections]
        if not (exceeded := [row for row in worst if row @ found.x > 1 + 2e-7]):
            return found.x[-1]
        limits += exceeded


@pytest.mark.parametrize("seed", range(30))
def test_the_collapse_factor_is_the_greatest_lower_bound(run, seed):
    frame = random_frame(seed)
    assert run(frame.script(), "collapse") == pytest.approx(lower_bound(frame), rel=2e-6)
