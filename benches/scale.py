"""Measures whole `knotmesh mesh` commands as their input or output grows.

    cargo build --release && python3 benches/scale.py [--only NAME]

Each time is the best of three runs. Memory is the peak resident set.
"""

import argparse
import json
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

RUNS = 3
MIB = 1 << 20


@dataclass
class Bench:
    binary: str
    folder: Path

    def mesh(self, source: str | Path, output: str, *options: str) -> tuple[float, float, Path]:
        """Seconds, peak MiB, and the file written."""
        path = self.folder / output
        seconds, peak = math.inf, 0.0
        for _ in range(RUNS):
            path.unlink(missing_ok=True)
            start = time.perf_counter()
            child = subprocess.Popen([self.binary, "mesh", str(source), "-o", str(path), "--quiet", *options])
            _, status, usage = os.wait4(child.pid, 0)
            if status:
                raise SystemExit(f"meshing {source} failed")
            seconds, peak = min(seconds, time.perf_counter() - start), max(peak, usage.ru_maxrss / 1024)
        return seconds, peak, path

    def growth(self, name: str, lines: Callable[[int], Iterator[str]], count: int, *options: str) -> None:
        """Meshes an input of `count` items, and one of ten times as many."""
        results = []
        for size in (count, 10 * count):
            source = self.folder / name
            with source.open("w") as file:
                file.writelines(lines(size))
            seconds, peak, output = self.mesh(source, "out.ply", *options)
            sizes = f"input {source.stat().st_size / MIB:.1f} MiB, mesh {output.stat().st_size / MIB:.1f} MiB"
            print(f"{name} of {size}: {seconds:.3f} s, {peak:.0f} MiB; {sizes}")
            results.append((seconds, peak))
        (small_time, small_peak), (large_time, large_peak) = results
        print(f"{name} growth: time {large_time / small_time:.1f} x, memory {large_peak / small_peak:.1f} x")


def patches(count: int) -> Iterator[str]:
    """A rolling sheet of bicubic patches that share their edges."""
    yield f"{count}\n"
    width = math.isqrt(count)
    for patch in range(count):
        yield "3 3\n"
        for point in range(16):
            x, y = 3 * (patch % width) + point % 4, 3 * (patch // width) + point // 4
            yield f"{x} {y} {math.sin(0.5 * x) * math.cos(0.4 * y):.6f}\n"


def holes(count: int, columns: int) -> Iterator[str]:
    """One bowed plate with rows of round holes."""
    rows = math.ceil(count / columns)
    arc = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]

    def hole(number: int) -> dict[str, object]:
        x, y = number % columns + 0.5, number // columns + 0.5
        circle = {
            "type": "nurbs_curve",
            "degree": 2,
            "knots": [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
            "points": [[x + 0.3 * dx, y + 0.3 * dy] for dx, dy in arc],
            "weights": [math.sqrt(0.5) if i % 2 else 1 for i in range(9)],
        }
        return {"hole": [circle]}

    plate = {
        "type": "nurbs_surface",
        "degree": [2, 1],
        "knots": [[0, 0, 0, columns, columns, columns], [0, 0, rows, rows]],
        "points": [[[x, y, z] for y in (0, rows)] for x, z in ((0, 0), (columns / 2, 0.3 * columns), (columns, 0))],
        "trims": [hole(number) for number in range(count)],
    }
    yield json.dumps({"version": 1, "objects": [plate]})


def step_pins(count: int) -> Iterator[str]:
    """A STEP file of cylindrical pins, each a solid of its own."""
    yield (
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n"
        "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\n"
        "#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1))REPRESENTATION_CONTEXT('',''));\n"
    )
    last = 10
    entities: list[str] = []

    def add(kind: str, arguments: str) -> str:
        nonlocal last
        last += 1
        entities.append(f"#{last}={kind}('',{arguments});\n")
        return f"#{last}"

    def triple(kind: str, *values: float) -> str:
        return add(kind, "(" + ",".join(f"{value:.12E}" for value in values) + ")")

    def frame(x: float, y: float, z: float) -> str:
        parts = triple("CARTESIAN_POINT", x, y, z), triple("DIRECTION", 0, 0, 1), triple("DIRECTION", 1, 0, 0)
        return add("AXIS2_PLACEMENT_3D", ",".join(parts))

    def bound(edge: str, sense: str) -> str:
        return add("FACE_BOUND", add("EDGE_LOOP", "(" + add("ORIENTED_EDGE", f"*,*,{edge},{sense}") + ")") + ",.T.")

    solids = []
    for pin in range(count):
        x, y, radius = 3.0 * (pin % 100), 3.0 * (pin // 100), 1 + pin % 7 / 20
        rims, faces = [], []
        for z, sense in ((0, ".F."), (5, ".T.")):
            corner = add("VERTEX_POINT", triple("CARTESIAN_POINT", x + radius, y, z))
            circle = add("CIRCLE", f"{frame(x, y, z)},{radius}")
            rims.append(add("EDGE_CURVE", f"{corner},{corner},{circle},.T."))
            faces.append(add("ADVANCED_FACE", f"({bound(rims[-1], sense)}),{add('PLANE', frame(x, y, z))},{sense}"))
        wall = add("CYLINDRICAL_SURFACE", f"{frame(x, y, 0)},{radius}")
        faces.append(add("ADVANCED_FACE", f"({bound(rims[0], '.T.')},{bound(rims[1], '.F.')}),{wall},.T."))
        solids.append(add("MANIFOLD_SOLID_BREP", add("CLOSED_SHELL", f"({','.join(faces)})")))
        yield from entities
        entities.clear()
    yield f"#3=ADVANCED_BREP_SHAPE_REPRESENTATION('',({','.join(solids)}),#2);\nENDSEC;\nEND-ISO-10303-21;\n"


def plates(bench: Bench) -> None:
    """A plate that stays square, and one that grows ten times as long as it is wide."""
    bench.growth("square.json", lambda count: holes(count, round(math.sqrt(count))), 100, "--tolerance", "0.001")
    bench.growth("strip.json", lambda count: holes(count, 10), 100, "--tolerance", "0.001")


def large_grid(bench: Bench) -> None:
    for backend in ("cpu", "gpu"):
        seconds, peak, _ = bench.mesh("demo:torus", "out.ply", "--grid", "6000x6000", "--backend", backend)
        print(f"6000x6000 to PLY on {backend}: {seconds:.2f} s, {peak:.0f} MiB")


def writing(bench: Bench) -> None:
    """Ten million triangles, beside as many plain bytes to the same folder."""
    block = bytes(MIB)
    for name in ("out.stl", "out.ply"):
        seconds, _, path = bench.mesh("demo:torus", name, "--grid", "2237x2237")
        blocks, plain = path.stat().st_size // MIB, math.inf
        for _ in range(RUNS):
            path.unlink()
            start = time.perf_counter()
            with path.open("wb", buffering=0) as file:
                for _ in range(blocks):
                    file.write(block)
            plain = min(plain, time.perf_counter() - start)
        print(f"{name} of {blocks} MiB: {seconds:.3f} s, {plain / seconds:.2f} of the rate of plain bytes")


CASES: dict[str, Callable[[Bench], None]] = {
    "patches": lambda bench: bench.growth("patches.bpt", patches, 10_000, "--tolerance", "0.02"),
    "holes": plates,
    "step": lambda bench: bench.growth("pins.step", step_pins, 3_500, "--tolerance", "0.02"),
    "grid": large_grid,
    "writing": writing,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", default="target/release/knotmesh")
    parser.add_argument("--only", choices=CASES)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in [arguments.only] if arguments.only else CASES:
            CASES[name](Bench(arguments.binary, Path(folder)))


if __name__ == "__main__":
    main()
