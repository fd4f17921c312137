"""Families of networks that grow with a number n.

All but the last two are those of Herbreteau, Srivathsan and Walukiewicz, "Lazy abstractions for timed automata" (2013).
"""
import itertools
from collections.abc import Callable

from network import Channel, Edge, Network, Process, Template, Variable, instances


def _diamond(n: int, test: str) -> Network:
    """Two processes reset x[0..n) and y[0..n) in any interleaving; then a third tests each pair."""
    resetter = Template(
        "Resetter",
        [Edge(f"a{k}", f"a{k + 1}", update=f"c[{k}] = 0" + (", done = done + 1" if k + 1 == n else ""))
         for k in range(n)],
        parameters={"c": "clock &c[N]"},
    )
    tester = Template(
        "Tester",
        [Edge("wait", "b0", "done == 2")]
        + [Edge(f"b{k}", f"b{k + 1}", test.format(x=f"x[{k}]", y=f"y[{k}]")) for k in range(n)],
    )
    return Network(
        [Process("X", resetter, ["x"]), Process("Y", resetter, ["y"]), Process("Tester", tester)],
        constants={"N": n},
        variables=[Variable("done", 2)],
        clock_arrays={"x": n, "y": n},
    )


def d0(n: int) -> Network:
    """D_n."""
    return _diamond(n, "{x} == 1 && {y} == 1")


def d1(n: int) -> Network:
    """D'_n."""
    return _diamond(n, "{x} == 1 && {y} == 2")


def d2(n: int) -> Network:
    """D''_n."""
    return _diamond(n, "{x} > 0 && {x} <= 1 && {y} > 1 && {y} <= 2")


def csmacd_classic(n: int) -> Network:
    """CSMA/CD. A frame takes LAMBDA and a signal SIGMA; the bus reports a collision to one station after another."""
    bus = Template(
        "Bus",
        [
            Edge("idle", "active", "", "begin?", "y = 0"),
            Edge("active", "idle", "", "end?", "y = 0"),
            Edge("active", "active", "y >= SIGMA", "busy!"),
            Edge("active", "collision0", "y < SIGMA", "begin?", "y = 0"),
            *(Edge(f"collision{i}", f"collision{i + 1}" if i + 1 < n else "idle", "" if i else "y < SIGMA",
                   f"cd[{i}]!", "y = 0") for i in range(n)),
        ],
        invariants={f"collision{i}": "y <= 0" if i else "y < SIGMA" for i in range(n)},
        clocks=["y"],
    )
    station = Template(
        "Station",
        [
            Edge("wait", "transmit", "", "begin!", "x = 0"),
            Edge("wait", "wait", "", "cd[i]?", "x = 0"),
            Edge("wait", "retry", "", "cd[i]?", "x = 0"),
            Edge("wait", "retry", "", "busy?", "x = 0"),
            Edge("transmit", "wait", "x == LAMBDA", "end!", "x = 0"),
            Edge("transmit", "retry", "x < 2 * SIGMA", "cd[i]?", "x = 0"),
            Edge("retry", "transmit", "x < 2 * SIGMA", "begin!", "x = 0"),
            Edge("retry", "retry", "x < 2 * SIGMA", "cd[i]?", "x = 0"),
        ],
        invariants={"transmit": "x <= LAMBDA", "retry": "x < 2 * SIGMA"},
        clocks=["x"],
        parameters={"i": "const id_t i"},
    )
    return Network(
        [Process("Bus", bus), *instances(station, range(n))],
        constants={"LAMBDA": 808, "SIGMA": 26},
        ids=range(n),
        channels=[Channel("begin"), Channel("end"), Channel("busy"), Channel("cd", n)],
    )


def fddi(n: int) -> Network:
    """A token ring. A station sends synchronously for SA, and goes on asynchronously only if the token came early.

    Two clocks take turns to measure the token's rotation, so a station has the same four locations twice.
    """
    edges = []
    invariants: dict[str, str] = {}
    for turn, other in ("a", "b"), ("b", "a"):
        idle, late, early, extra = (f"{phase}_{turn}" for phase in ("idle", "late", "early", "extra"))
        edges += [
            Edge(idle, late, "held >= TTRT", "take[i]?", f"held = 0, rotation_{other} = 0"),
            Edge(idle, early, "held < TTRT", "take[i]?", f"held = 0, rotation_{other} = 0"),
            Edge(late, f"idle_{other}", "held == SA", "release[i]!"),
            Edge(early, extra, "held == SA"),
            Edge(extra, f"idle_{other}", "", "release[i]!"),
        ]
        invariants |= {late: "held <= SA", early: "held <= SA", extra: f"rotation_{turn} <= TTRT + SA"}
    station = Template("Station", edges, invariants, ["held", "rotation_a", "rotation_b"], {"i": "const id_t i"})
    ring = Template(
        "Ring",
        [edge for i in range(n) for edge in (
            Edge(f"to{i}", f"at{i}", "t == 0", f"take[{i}]!"),
            Edge(f"at{i}", f"to{(i + 1) % n}", "", f"release[{i}]?", "t = 0"),
        )],
        invariants={f"to{i}": "t <= 0" for i in range(n)},
        clocks=["t"],
    )
    return Network(
        [*instances(station, range(n)), Process("Ring", ring)],
        constants={"TTRT": 50 * n, "SA": 20},
        ids=range(n),
        channels=[Channel("take", n), Channel("release", n)],
    )


def fischer(n: int) -> Network:
    """Fischer's mutual exclusion: claim the lock within K, and enter if the claim still stands after more than K."""
    process = Template(
        "P",
        [
            Edge("idle", "req", "id == 0", update="x = 0"),
            Edge("req", "wait", "x <= K", update="x = 0, id = pid"),
            Edge("wait", "req", "id == 0", update="x = 0"),
            Edge("wait", "cs", "x > K && id == pid"),
            Edge("cs", "idle", update="id = 0"),
        ],
        invariants={"req": "x <= K"},
        clocks=["x"],
        parameters={"pid": "const id_t pid"},
    )
    ids = range(1, n + 1)
    return Network(instances(process, ids), constants={"K": 10}, ids=ids, variables=[Variable("id", n)])


def _gate(name: str, excited_by: str, calmed_by: str) -> Template:
    """A gate whose output follows its inputs after LOW to HIGH, unless they change back first.

    The conditions say when a flip of one input, {this}, changes the gate's function while the {other} stays.
    """
    edges = []
    for this, other in ("a", "b"), ("b", "a"):
        wires = {"this": f"wire[{this}]", "other": f"wire[{other}]"}
        edges += [
            Edge("stable", "excited", excited_by.format(**wires), f"flip[{this}]?", "x = 0"),
            Edge("excited", "stable", calmed_by.format(**wires), f"flip[{this}]?"),
        ]
    edges.append(Edge("excited", "stable", "x >= LOW", "flip[out]!", "wire[out] = 1 - wire[out]"))
    return Template(name, edges, {"excited": "x <= HIGH"}, ["x"], {p: f"const int {p}" for p in ("a", "b", "out")})


def stari(n: int) -> Network:
    """A reconstruction of STARI (Bozga, Maler and Tripakis, 1999): a dual-rail FIFO of n stages, with 3n + 1 clocks.

    Stage k has the wires 3k (true), 3k + 1 (false) and 3k + 2 (empty). Two Muller C-elements copy the rails of the
    stage before when the stage after allows it, and a NOR gate tells whether the stage is empty. In the last SKEW of
    each PERIOD the transmitter (stage 0) puts out a bit or a spacer, in turn, and the receiver (stage n + 1)
    acknowledges what it sees. At the start the last stage holds a bit and all gates are stable.

    The period is too short for the FIFO to keep up, on purpose: at a safe one there are only about a hundred states.
    """
    muller = _gate("Muller", "{this} == wire[out] && {other} != wire[out]", "")
    nor = _gate("Nor", "{other} == 0", "{other} == 0")
    gates = []
    for k in range(1, n + 1):
        gates += [
            Process(f"True{k}", muller, [3 * k - 3, 3 * k + 5, 3 * k]),
            Process(f"False{k}", muller, [3 * k - 2, 3 * k + 5, 3 * k + 1]),
            Process(f"Empty{k}", nor, [3 * k, 3 * k + 1, 3 * k + 2]),
        ]

    due, full, ack = "t >= PERIOD - SKEW", f"wire[{3 * n}] + wire[{3 * n + 1}]", 3 * n + 5
    transmit = [("wire[0] + wire[1] == 0", f"flip[{rail}]!", f"wire[{rail}] = 1") for rail in (0, 1)]
    transmit += [(f"wire[{rail}] == 1", f"flip[{rail}]!", f"wire[{rail}] = 0") for rail in (0, 1)]
    receive = [
        (f"{full} > 0 && wire[{ack}] == 1", f"flip[{ack}]!", f"wire[{ack}] = 0"),
        (f"{full} == 0 && wire[{ack}] == 0", f"flip[{ack}]!", f"wire[{ack}] = 1"),
        (f"{full} > 0 && wire[{ack}] == 0", "", ""),
        (f"{full} == 0 && wire[{ack}] == 1", "", ""),
    ]
    turns = [("start", "sent", transmit), ("start", "received", receive),
             ("sent", "both", receive), ("received", "both", transmit)]
    ends = Template(
        "Ends",
        [Edge(source, target, f"{due} && {guard}", sync, update)
         for source, target, actions in turns for guard, sync, update in actions]
        + [Edge("both", "start", "t == PERIOD", update="t = 0")],
        invariants=dict.fromkeys(["start", "sent", "received", "both"], "t <= PERIOD"),
        clocks=["t"],
    )
    wires = [0, 0, 1] * n + [1, 0, 0] + [0, 0, 1]
    return Network(
        [Process("Ends", ends), *gates],
        constants={"LOW": 1, "HIGH": 2, "PERIOD": 3, "SKEW": 2},
        variables=[Variable("wire", 1, wires)],
        channels=[Channel("flip", len(wires), broadcast=True)],
    )


def _train(stations: int) -> Template:
    """From `start` on, it takes 4 units to reach each station and leave it, and then waits in the depot."""
    edges = []
    invariants = {"depot": "x <= DAY"}
    for k in range(stations):
        edges += [
            Edge(f"towards{k}", f"at{k}", f"x >= start + {4 * k + 1}"),
            Edge(f"at{k}", f"towards{k + 1}" if k + 1 < stations else "depot", f"x >= start + {4 * k + 3}"),
        ]
        invariants |= {f"towards{k}": f"x <= start + {4 * k + 2}", f"at{k}": f"x < start + {4 * k + 4}"}
    edges.append(Edge("depot", "towards0", "x == DAY", update="x = 0"))
    return Template("Train", edges, invariants, ["x"], {"start": "const int start"})


def _inspector(trains: int, slot: int) -> Template:
    """On each of the first trains it starts two watches in either order, and reads them in a guard that holds."""
    edges = []
    invariants = {"home": "t <= DAY"}
    for i in range(trains):
        start, end = i * slot, (i + 1) * slot
        for first, second in ("a", "b"), ("b", "a"):
            edges += [
                Edge(f"wait{i}", f"board{i}_{first}", f"t == {start + 1}", update=f"{first} = 0"),
                Edge(f"board{i}_{first}", f"ride{i}", f"t == {start + 2}", update=f"{second} = 0"),
            ]
            invariants[f"board{i}_{first}"] = f"t <= {start + 2}"
        edges.append(Edge(f"ride{i}", f"wait{i + 1}" if i + 1 < trains else "home",
                          f"t == {end} && a >= {slot - 2} && b >= {slot - 2} && a <= {end} && b <= {end}"))
        invariants |= {f"wait{i}": f"t <= {start + 1}", f"ride{i}": f"t <= {end}"}
    edges.append(Edge("home", "wait0", "t == DAY", update="t = 0"))
    return Template("Inspector", edges, invariants, ["t", "a", "b"])


def timetable(n: int) -> Network:
    """n trains use one track in turn, and at midnight they and an inspector start the next day in any order.

    It is hard for lazy bounds. Each call at a station has constants of its own, which must travel back through all the
    orders of the night before. They cannot be left out, since one order of the inspector's watches covers the other.
    """
    stations = 4
    slot = 4 * stations
    train = _train(stations)
    inspector = _inspector(min(n, 2), slot)
    return Network(
        [*(Process(f"Train{i}", train, [i * slot]) for i in range(n)), Process("Inspector", inspector)],
        constants={"DAY": n * slot + 1},
    )


def periodic(n: int) -> Network:
    """n free-running tasks with prime periods, each of which feeds a watchdog when it has run.

    There are only 2^n discrete states, but a zone for each event until all periods line up again.
    """
    primes = (number for number in itertools.count(11) if all(number % divisor for divisor in range(2, number)))
    task = Template(
        "Task",
        [Edge("sleep", "run", "x == period", update="x = 0"), Edge("run", "sleep", "x >= 1", "feed!")],
        {"sleep": "x <= period", "run": "x <= 2"}, ["x"], {"period": "const int period"},
    )
    watchdog = Template(
        "Watchdog", [Edge("calm", "calm", sync="feed?", update="w = 0"), Edge("calm", "alarm", "w > 13")], clocks=["w"])
    return Network([*(Process(f"Task{i}", task, [next(primes)]) for i in range(n)), Process("Watchdog", watchdog)],
                   channels=[Channel("feed")])


FAMILIES: dict[str, Callable[[int], Network]] = {
    "d0": d0,
    "d1": d1,
    "d2": d2,
    "csmacd-classic": csmacd_classic,
    "fddi": fddi,
    "fischer": fischer,
    "stari": stari,
    "timetable": timetable,
    "periodic": periodic,
}
