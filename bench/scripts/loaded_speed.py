#!/usr/bin/env python3
"""Measures the command `yang`, whose schemas are loaded at run time.

    cargo build --release -p yang-cli
    YANG_TEST_DATA=... bench/scripts/loaded_speed.py target/release/yang

It validates 100,000 list entries beside yanglint, and loads whole releases beside checking them.
Times are CPU seconds, the least of several runs; memory is the peak resident size. The exit status
is 1 if a goal is missed.
"""

import argparse
import json
import os
import sys
import tarfile
import tempfile
from pathlib import Path

from check_speed import measure

MODULE = Path(__file__).resolve().parents[1] / "yang/bench-bindings.yang"
PORTS = 1_000


def bindings(count: int) -> str:
    ports = [{"name": f"eth{index}", "speed": 10_000} for index in range(PORTS)]
    entries = [
        {
            "id": index,
            "port": f"eth{index * 7 % PORTS}",
            "mode": "access",
            "vlan": index % 4094 + 1,
            "min-rate": index % 1000,
            "max-rate": 1000 + index % 5000,
        }
        for index in range(count)
    ]
    data = {"bench-bindings:ports": {"port": ports}, "bench-bindings:bindings": {"binding": entries}}
    return json.dumps(data)


def validation(yang: str, work: Path, entries: int, runs: int) -> bool:
    (work / "data.json").write_text(bindings(entries))
    ours = measure([yang, "validate", "-m", str(MODULE), "data.json"], work, runs)
    theirs = measure(["yanglint", str(MODULE), "data.json"], work, runs)
    speed, memory = theirs.seconds / ours.seconds, ours.mebibytes / theirs.mebibytes
    print(f"{entries:,} entries: yang {ours}; yanglint {theirs}; ", end="")
    print(f"{speed:.1f} times as fast (goal 5), {memory:.2f} of the memory (goal 1)")
    return speed >= 5 and memory <= 1


def loading(yang: str, work: Path, archive: Path, runs: int) -> bool:
    with tarfile.open(archive) as release:
        release.extractall(work, filter="data")
    folder = work / archive.name.removesuffix(".tar.xz")
    modules = (folder / "MODULES.txt").read_text().split()
    (work / "empty.json").write_text("{}")
    schema = ["--lenient-modules", "-p", str(folder)]
    checked = measure([yang, "check", *schema, *modules], work, runs)
    named = [word for module in modules for word in ("-m", module)]
    loaded = measure([yang, "convert", *schema, *named, "--to", "xml", "empty.json"], work, runs)
    time, memory = loaded.seconds / checked.seconds, loaded.mebibytes / checked.mebibytes
    print(f"{folder.name}: check {checked}; load {loaded}; ", end="")
    print(f"{time:.2f} of the time, {memory:.2f} of the memory (goal 1.3)")
    return time <= 1.3 and memory <= 1.3


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure validation and loading with `yang`.")
    parser.add_argument("command", type=Path, help="a release build of yang")
    parser.add_argument("--entries", type=int, default=100_000)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    if "YANG_TEST_DATA" not in os.environ:
        parser.error("YANG_TEST_DATA is not set")
    yang, releases = str(arguments.command.resolve()), Path(os.environ["YANG_TEST_DATA"]) / "releases"
    with tempfile.TemporaryDirectory() as name:
        held = [validation(yang, Path(name), arguments.entries, arguments.runs)]
        for release in ("cisco-xr", "huawei-vrp", "junos"):
            held.append(loading(yang, Path(name), releases / f"{release}.tar.xz", arguments.runs))
    sys.exit(0 if all(held) else 1)


if __name__ == "__main__":
    main()
