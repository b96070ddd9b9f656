"""Laws that hold for any linear structure, tried on random ones with every member option and load.

A structure is described in global axes and drawn in any units. Its resultants are summed here, from the description.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

# For each kind: the model command, its dimensions, and the directions of a node among ux uy uz rx ry rz.
KINDS = {
    "plane frame": ("model basic -ndm 2 -ndf 3", 2, [0, 1, 5]),
    "space frame": ("model basic -ndm 3 -ndf 6", 3, [0, 1, 2, 3, 4, 5]),
    "grid": ("model grid", 2, [2, 3, 4]),
    "plane truss": ("model basic -ndm 2 -ndf 2", 2, [0, 1]),
    "space truss": ("model basic -ndm 3 -ndf 3", 3, [0, 1, 2]),
}
Z = np.array([0.0, 0.0, 1.0])
E, G, MASS, ALPHA, DEPTH = 2e5, 8e4, 0.7, 1e-4, 0.4
RIGID = (math.inf, math.inf)


@dataclass(frozen=True)
class Load:
    """A line load has two values and two places; a temperature, its mean and its difference at each end."""

    kind: str
    first: np.ndarray
    last: np.ndarray
    a: float = 0.0
    b: float = 1.0
    in_global: bool = False


@dataclass(frozen=True)
class Member:
    i: int
    j: int
    size: float
    vecxz: np.ndarray
    offsets: np.ndarray
    springs: tuple
    shears: bool
    loads: list


@dataclass(frozen=True)
class Model:
    kind: str
    nodes: dict
    members: dict
    # For each supported node: its flags and its angle.
    supports: dict
    forces: dict
    settlements: dict = field(default_factory=dict)

    @property
    def ndm(self):
        return KINDS[self.kind][1]

    @property
    def directions(self):
        return KINDS[self.kind][2]

    @property
    def is_truss(self):
        return "truss" in self.kind

    def ends(self, member):
        return np.array([self.nodes[member.i], self.nodes[member.j]]) + member.offsets

    def length(self, member):
        return math.dist(*self.ends(member))

    def axes(self, member):
        x = np.diff(self.ends(member), axis=0)[0] / self.length(member)
        y = np.cross(member.vecxz, x)
        y /= np.linalg.norm(y)
        return np.array([x, y, np.cross(x, y)])


def random_loads(rng, kind, mask, strains):
    """`mask` is 1 in the directions that the nodes have."""
    kinds = ["line", "line", "point", "weight"] + ["couple"] * ("truss" not in kind)
    kinds += (["heat"] + ["misfit"] * (kind != "grid")) * strains
    for name in rng.choice(kinds, 3):
        first, last = rng.uniform(-9, 9, (2, 3)) * (mask[3:] if name == "couple" else mask[:3])
        a, b = sorted(rng.uniform(0, 1, 2))
        if rng.random() < 0.3:
            a, b = (0.0, 1.0) if name == "line" else (float(rng.integers(2)), 1.0)
        if name in ("heat", "misfit"):
            first, last = rng.uniform(-20, 20, (2, 3)) * [1, "truss" not in kind, 0]
        yield Load(str(name), first, last, a, b, bool(rng.integers(2)))


def random_model(kind, seed, strains=True):
    """Stable by construction. With `strains`, it also has heat, misfit and settlements."""
    rng = np.random.default_rng(seed)
    _, ndm, directions = KINDS[kind]
    mask, in_space, is_truss = np.isin(range(6), directions), np.arange(3) < ndm, "truss" in kind
    corners = np.array([[0, 0, 0], [7, 0, 1], [3, 6, -1], [3, 2, 5], [9, 6, 5], [-2, 8, 4]])
    nodes = dict(enumerate((corners + rng.uniform(-0.6, 0.6, (6, 3))) * in_space, 1))
    # A frame's first five members are a rigidly jointed tree, so the others may be released at will.
    pairs = [(1, 4), (4, 2), (3, 4), (4, 5), (6, 3), (5, 6), (2, 5), (1, 6)]
    pairs += [(3, 5), (4, 6), (2, 3), (1, 3), (1, 2)] * is_truss
    members = {}
    for tag, (i, j) in enumerate(pairs, 1):
        springs = RIGID if is_truss else tuple(rng.choice([math.inf, 300.0, 2e3] + [0.0, 0.0] * (tag > 5), 2))
        vecxz = rng.normal(size=3) if kind == "space frame" else Z
        offsets = rng.uniform(-0.3, 0.3, (2, 3)) * in_space * ("frame" in kind) * rng.integers(2)
        loads = list(random_loads(rng, kind, mask, strains))
        members[tag] = Member(i, j, rng.uniform(0.5, 2), vecxz, offsets, springs, bool(rng.integers(2)), loads)
    count = len(directions)
    supports = {1: ([1] * count, 0.0), 2: ([1] * count, rng.uniform(-80, 80))}
    supports[3] = ([int(rng.integers(2)), 1] + [1 if is_truss else 0] * (count - 2), rng.uniform(-80, 80))
    forces = {tag: rng.uniform(-9, 9, 6) * mask for tag in nodes}
    settlements = {(2, int(rng.integers(count))): 0.01, (3, 1): -0.02} if strains else {}
    return Model(kind, nodes, members, supports, forces, settlements)


def words(*values):
    return " ".join(repr(float(value)) for value in np.hstack(values))


def element_line(model, tag, member, m, kn):
    """`m` and `kn` are a metre and a kilonewton in the script's units."""
    modulus, shear = E * kn / m**2, G * kn / m**2
    area, inertia = 0.05 * member.size * m**2, 0.01 * member.size * m**4
    common = f"{tag} {member.i} {member.j} -E {modulus} -alpha {ALPHA} -mass {MASS * kn / m**2}"
    if model.is_truss:
        return f"element truss {common} -A {area}"
    common += f" -depth {DEPTH * m} -G {shear} -springs {words(np.array(member.springs) * kn * m)}"
    common += f" -Av {area / 4}" * member.shears
    if model.kind == "grid":
        return f"element grid {common} -I {inertia} -J {inertia / 2}"
    vecxz, section = "", f"-I {inertia}"
    if model.ndm == 3:
        vecxz, section = words(member.vecxz), f"-Iz {inertia} -Iy {inertia / 3} -J {inertia / 2}"
        section += f" -Avz {area / 7}" * member.shears
    transformation = f"geomTransf Linear {tag} {vecxz} -jntOffset {words(*member.offsets[:, : model.ndm] * m)}"
    return f"{transformation}\nelement frame {common} -A {area} {section} -transf {tag}"


def load_words(model, member, load, m, kn):
    in_global = load.in_global or model.kind == "space truss"
    flag = " -global" * in_global
    first, last = (v if in_global else model.axes(member) @ v for v in (load.first, load.last))
    across = [2] if model.kind == "grid" else [1, 2][: model.ndm - 1]
    if load.kind == "line":
        first, last = (v[[*across, 0]] * kn / m for v in (first, last))
        return f"-beamUniform {words(first, load.a, load.b, last)}{flag}"
    if load.kind == "point":
        return f"-beamPoint {words(first[across] * kn, load.a, first[0] * kn)}{flag}"
    if load.kind == "couple" and model.ndm == 3:
        return f"-beamMoment {words(first[[2, 1]] * kn * m, load.a, first[0] * kn * m)}{flag}"
    if load.kind == "couple":
        return f"-beamMoment {words(couple_of(model, member, load) @ bending_axis(model, member) * kn * m, load.a)}"
    if load.kind == "heat":
        return f"-beamTemp {words(*([mean + half, mean - half] for mean, half, _ in (load.first, load.last)))}"
    if load.kind == "misfit":
        return f"-misfit {words(load.first[0] * 1e-4 * model.length(member) * m)}"
    return f"-selfWeight {words(load.first * m)}"


def bending_axis(model, member):
    return -model.axes(member)[1] if model.kind == "grid" else Z


def couple_of(model, member, load):
    """In two dimensions, a member takes only the part that bends it."""
    axis = bending_axis(model, member)
    return load.first if model.ndm == 3 else axis * (load.first @ axis)


def structure_script(model, m=1.0, kn=1.0):
    lines = ["wipe", KINDS[model.kind][0]]
    lines += [f"node {tag} {words(at[: model.ndm] * m)}" for tag, at in model.nodes.items()]
    lines += [f"fix {tag} {' '.join(map(str, flags))} -angle {angle}" for tag, (flags, angle) in model.supports.items()]
    return "\n".join(lines + [element_line(model, tag, member, m, kn) for tag, member in model.members.items()])


def load_lines(model, m=1.0, kn=1.0):
    units = np.repeat([kn, kn * m], 3)
    lines = [f"load {tag} {words((force * units)[model.directions])}" for tag, force in model.forces.items()]
    for (tag, dof), value in model.settlements.items():
        lines.append(f"sp {tag} {dof + 1} {value * (m if model.directions[dof] < 3 else 1)}")
    for tag, member in model.members.items():
        lines += [f"eleLoad -ele {tag} -type {load_words(model, member, load, m, kn)}" for load in member.loads]
    return lines


def at_nodes(run, model, query):
    """(nodes, 6), in the order in which the model lists them."""
    table = np.zeros((len(model.nodes), 6))
    table[:, model.directions] = run("list " + " ".join(f"[{query} {tag}]" for tag in model.nodes))
    return table


def solve(run, model, m=1.0, kn=1.0):
    run(structure_script(model, m, kn), "\n".join(load_lines(model, m, kn)), "analyze")
    return at_nodes(run, model, "nodeDisp"), at_nodes(run, model, "nodeReaction")


def assert_same(found, wanted):
    for one, other in zip(found, wanted, strict=True):
        assert np.abs(other).max() > 0
        np.testing.assert_allclose(one, other, rtol=0, atol=1e-8 * np.abs(other).max())


def about_origin(at, force, moment=0.0):
    return np.hstack([force, np.cross(at, force) + moment])


def resultant(model, member):
    (start, end), length, total = model.ends(member), model.length(member), np.zeros(6)
    for load in member.loads:
        if load.kind == "line":  # Simpson's rule is exact here
            for share, weight in ((0, 1 / 6), (0.5, 4 / 6), (1, 1 / 6)):
                at = start + (end - start) * (load.a + share * (load.b - load.a))
                intensity = load.first + share * (load.last - load.first)
                total += about_origin(at, intensity * weight * (load.b - load.a) * length)
        elif load.kind == "point":
            total += about_origin(start + (end - start) * load.a, load.first)
        elif load.kind == "couple":
            total[3:] += couple_of(model, member, load)
        elif load.kind == "weight":
            total += about_origin((start + end) / 2, load.first * MASS * length)
    return total


def part_of(load, start, end):
    """What lies between two fractions of a member, as the loads of a member of that length."""

    def value(x, a=load.a, b=load.b):
        return load.first + (load.last - load.first) * (x - a) / (b - a)

    def place(x):
        return (x - start) / (end - start)

    if load.kind == "line":
        a, b = max(load.a, start), min(load.b, end)
        return [replace(load, first=value(a), last=value(b), a=place(a), b=place(b))] if a < b else []
    if load.kind == "heat":
        return [replace(load, first=value(start, 0, 1), last=value(end, 0, 1))]
    if load.kind in ("point", "couple"):
        return [replace(load, a=place(load.a))] if start <= load.a <= end else []
    return [load]


def split(model, tag, x):
    """Node 7 divides the member, whose second part is element 20."""
    member = model.members[tag]
    (start, end), (spring_i, spring_j) = model.ends(member), member.springs
    left, right = ([part for load in member.loads for part in part_of(load, *span)] for span in ((0, x), (x, 1)))
    first = replace(member, j=7, offsets=member.offsets * [[1], [0]], springs=(spring_i, math.inf), loads=left)
    second = replace(member, i=7, offsets=member.offsets * [[0], [1]], springs=(math.inf, spring_j), loads=right)
    nodes = model.nodes | {7: start + x * (end - start)}
    return replace(model, nodes=nodes, members=model.members | {tag: first, 20: second})


def reversed_member(model, member):
    """With the same vecxz, local y turns over and local z stays."""
    top = np.array([1, 1 if model.kind == "grid" else -1, 0])

    def reverse(load):
        if load.kind == "line":
            return replace(load, first=load.last, last=load.first, a=1 - load.b, b=1 - load.a)
        if load.kind == "heat":
            return replace(load, first=load.last * top, last=load.first * top)
        return replace(load, a=1 - load.a)

    ends = {"i": member.j, "j": member.i, "offsets": member.offsets[::-1], "springs": member.springs[::-1]}
    return replace(member, **ends, loads=[reverse(load) for load in member.loads])


def turn(axis, degrees):
    cross, angle = np.cross(np.eye(3), axis / np.linalg.norm(axis)), math.radians(degrees)
    return np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross


def rotated(model, matrix):
    def turn_load(load):
        is_vector = load.kind not in ("heat", "misfit")
        return replace(load, first=matrix @ load.first, last=matrix @ load.last) if is_vector else load

    members = {
        tag: replace(m, vecxz=matrix @ m.vecxz, offsets=m.offsets @ matrix.T, loads=[*map(turn_load, m.loads)])
        for tag, m in model.members.items()
    }
    nodes = {tag: matrix @ at + [30, -20, 0] for tag, at in model.nodes.items()}
    forces = {tag: np.kron(np.eye(2), matrix) @ force for tag, force in model.forces.items()}
    return replace(model, nodes=nodes, members=members, forces=forces)


def on_random(kinds=tuple(KINDS)):
    def decorate(test):
        seeded = settings(max_examples=4)(given(seed=st.integers(0, 2**32))(test))
        return pytest.mark.parametrize("kind", kinds)(seeded)

    return decorate


BENDING = ("plane frame", "space frame", "grid")


@on_random()
def test_reactions_balance_the_loads(run, kind, seed):
    model = random_model(kind, seed)
    _, reactions = solve(run, model)
    loads = sum(resultant(model, member) for member in model.members.values())
    loads += sum(about_origin(model.nodes[tag], force[:3], force[3:]) for tag, force in model.forces.items())
    held = sum(about_origin(model.nodes[tag], *reactions[tag - 1].reshape(2, 3)) for tag in model.supports)
    assert_same([-held], [loads])


@on_random()
def test_each_member_balances_its_own_loads(run, kind, seed):
    model = random_model(kind, seed)
    solve(run, model)
    for tag, member in model.members.items():
        ends = np.zeros((2, 6))
        ends[:, model.directions] = np.reshape(run(f"eleForce {tag}"), (2, -1))
        held = sum(about_origin(model.nodes[n], f[:3], f[3:]) for n, f in zip((member.i, member.j), ends, strict=True))
        np.testing.assert_allclose(-held, resultant(model, member), atol=1e-7)


@on_random(["plane frame", "space frame", "plane truss", "space truss"])
def test_inclined_roller_settles_along_its_axis_and_reacts_only_there(run, kind, seed):
    model = random_model(kind, seed)
    flags, angle = model.supports[3]
    model.supports[3] = [0, *flags[1:]], angle
    moved, reactions = (turn(Z, -angle) @ table[2, :3] for table in solve(run, model))
    assert (moved[1], reactions[0]) == pytest.approx((-0.02, 0), abs=1e-9)


@on_random(BENDING)
def test_splitting_a_member_changes_nothing_and_shows_what_was_inside_it(run, kind, seed):
    model, tag, x = random_model(kind, seed), 1 + seed % 8, 0.2 + seed % 61 / 100
    whole = solve(run, model)
    forces, moved, energy = run(f"list [memberForce {tag} {x}] [memberDisp {tag} {x}] [energy]")
    parts = solve(run, split(model, tag, x))
    assert_same([table[:6] for table in parts], whole)
    # On the face at end j of the first part, N, T and Mz are as the axes point, and the others against them.
    at_cut = np.split(np.array(run(f"eleResponse {tag} localForce")), 2)[1]
    local = model.axes(model.members[tag]) @ parts[0][6, :3]
    wanted = at_cut * np.array([1, -1, -1, 1, -1, 1])[model.directions], local[[d for d in model.directions if d < 3]]
    assert_same([forces, moved, energy], [*wanted, run("energy")])


@on_random()
def test_reversing_the_members_changes_nothing(run, kind, seed):
    model = random_model(kind, seed)
    members = {tag: reversed_member(model, member) for tag, member in model.members.items()}
    assert_same(solve(run, replace(model, members=members)), solve(run, model))


@on_random()
def test_results_turn_with_the_model_and_its_supports(run, kind, seed):
    model, degrees = random_model(kind, seed), 10 + seed % 340
    supports = {tag: (flags, angle + degrees) for tag, (flags, angle) in model.supports.items()}
    turned = replace(rotated(model, turn(Z, degrees)), supports=supports)
    both = np.kron(np.eye(2), turn(Z, degrees))
    assert_same([table @ both for table in solve(run, turned)], solve(run, model))


@on_random(["space frame", "space truss"])
def test_results_turn_with_the_model_about_any_axis(run, kind, seed):
    model = random_model(kind, seed)
    model = replace(model, supports=dict.fromkeys((1, 2, 3), model.supports[1]), settlements={})
    matrix = turn(np.random.default_rng(seed).normal(size=3), 10 + seed % 340)
    assert_same([table @ np.kron(np.eye(2), matrix) for table in solve(run, rotated(model, matrix))], solve(run, model))


@on_random()
def test_renumbering_changes_nothing(run, kind, seed):
    model = random_model(kind, seed)
    new = dict(enumerate(np.random.default_rng(seed).choice(900, 6, replace=False).tolist(), 1))
    members = {50 - tag: replace(m, i=new[m.i], j=new[m.j]) for tag, m in reversed(model.members.items())}
    nodes, supports, forces = ({new[t]: v for t, v in d.items()} for d in (model.nodes, model.supports, model.forces))
    settlements = {(new[tag], dof): value for (tag, dof), value in model.settlements.items()}
    assert_same(solve(run, Model(kind, nodes, members, supports, forces, settlements)), solve(run, model))


@on_random()
def test_newtons_and_millimetres_give_the_same_answer(run, kind, seed):
    model = random_model(kind, seed)
    moved, reactions = solve(run, model, 1e3, 1e3)
    assert_same([moved / np.repeat([1e3, 1], 3), reactions / np.repeat([1e3, 1e6], 3)], solve(run, model))


@on_random()
def test_full_stiffness_is_symmetric_and_only_rigid_motions_cost_nothing(run, kind, seed):
    model = random_model(kind, seed)
    stiffness = np.array(run(structure_script(model), "stiffness -full"))
    motions = [
        np.hstack([np.hstack([u + np.cross(spin, at), spin])[model.directions] for at in model.nodes.values()])
        for u, spin in np.eye(6).reshape(6, 2, 3)
    ]
    tolerance = 1e-11 * stiffness.max()
    np.testing.assert_allclose(stiffness, stiffness.T, rtol=0, atol=tolerance)
    np.testing.assert_allclose(motions @ stiffness, 0, atol=10 * tolerance)
    assert np.count_nonzero(np.linalg.eigvalsh(stiffness) < tolerance) == (6 if model.ndm == 3 else 3)


@on_random()
def test_strain_energy_is_half_the_work_of_the_loads(run, kind, seed):
    solve(run, random_model(kind, seed, strains=False))
    strain, work, potential = run("energy")
    assert strain > 0
    assert (work, potential) == pytest.approx((2 * strain, -strain), rel=1e-8)


@on_random()
def test_combination_is_the_sum_of_its_cases_on_one_factorisation(run, kind, seed):
    model, factors = random_model(kind, seed), {"dead": 1.2, "live": 1.6, "wind": -0.5}
    lines = load_lines(model)
    run(structure_script(model), *(f"loadCase {name} {{{'; '.join(lines[n::3])}}}" for n, name in enumerate(factors)))
    run("combination all {dead 1.2 live 1.6 wind -0.5}")

    def answers(case):
        inside = run(f"analyze -case {case}", "concat [memberForce 6 0.37] [memberDisp 6 0.37]")
        return at_nodes(run, model, "nodeDisp"), at_nodes(run, model, "nodeReaction"), np.array(inside)

    scaled = [[factor * table for table in answers(case)] for case, factor in factors.items()]
    assert_same(answers("all"), [sum(tables) for tables in zip(*scaled, strict=True)])
    assert run.session.context.state.system.factorisations == 1
