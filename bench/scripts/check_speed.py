#!/usr/bin/env python3
"""Measures `yang-codegen check`.

    cargo build --release -p yang-codegen --features cli
    YANG_TEST_DATA=... bench/scripts/check_speed.py target/release/yang-codegen [corpora|releases]

`corpora` runs it against yanglint, and on ten times the modules. `releases` runs it on vendors'
releases beside the first release of this project, which it builds unless `--first` names its
command, and fails if a ratio is above its limit. It also generates a subtree of three releases,
beside checking the modules that the subtree needs.

Times are CPU seconds (user and system), the least of several runs, so that a busy machine does
not skew them. Memory is the peak resident size.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FIRST_RELEASE = "e42b71a"
RELEASES = ["6wind", "arista-eos", "cisco-xr", "huawei-ma5800", "huawei-vrp", "junos", "tapi"]
# The releases that the limits hold for, and the limits on time and memory.
LARGEST, MOST_TIME, MOST_MEMORY = ["cisco-xr", "junos"], 1.0, 0.5
# A release, the arguments that choose its modules, and a subtree.
SUBTREES = [
    (
        "cisco-xr",
        ["--library", "capabilities-asr9k-x64.xml"],
        "/Cisco-IOS-XR-ipv4-bgp-oper:bgp/instances/instance/instance-active/default-vrf/neighbors",
    ),
    ("huawei-vrp", ["--library", "yang-lib.xml"], "/huawei-ifm:ifm/interfaces"),
    (
        "junos",
        ["junos-conf-routing-instances"],
        "/junos-conf-root:configuration/junos-conf-routing-instances:routing-instances"
        "/instance/protocols/bgp",
    ),
]

MODULE_NAME = re.compile(
    r"""^(\s*(?:module|submodule|import|include|belongs-to)\s+["']?)(?=[\w.-]+["']?\s*[{;])""",
    re.MULTILINE,
)
NAMESPACE = re.compile(r"""^(\s*namespace\s+["'])""", re.MULTILINE)


class Cost(NamedTuple):
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


def run_once(command: list[str], folder: Path, may_refuse: bool = False) -> Cost:
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, int(may_refuse)):
            log.seek(0)
            sys.exit(f"{command[0]} failed in {folder}:\n{log.read().decode()[-2000:]}")
    # Linux counts the resident size in KiB.
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def measure(command: list[str], folder: Path, runs: int) -> Cost:
    return min(run_once(command, folder) for _ in range(runs))


def roots(corpus: Path) -> list[str]:
    return (corpus / "ROOTS.txt").read_text().split()


def write_copies(corpus: Path, folder: Path, copies: int) -> list[str]:
    """Writes the corpus several times under new names and namespaces, and returns the roots."""
    tags = [f"copy{number}" for number in range(copies)]
    for file in corpus.glob("*.yang"):
        text = file.read_text(encoding="utf-8")
        for tag in tags:
            renamed = NAMESPACE.sub(rf"\1{tag}:", MODULE_NAME.sub(rf"\1{tag}-", text))
            (folder / f"{tag}-{file.name}").write_text(renamed, encoding="utf-8")
    return [f"{tag}-{root}" for tag in tags for root in roots(corpus)]


def compare(check: list[str], corpus: Path, runs: int) -> None:
    ours = measure(check + roots(corpus), corpus, runs)
    theirs = measure(["yanglint", "-D", "-i", "-p", ".", *roots(corpus)], corpus, runs)
    ratio = theirs.seconds / ours.seconds
    print(f"{corpus.name}: check {ours}; yanglint {theirs}; {ratio:.1f} times as fast")


def scale(check: list[str], corpus: Path, runs: int) -> None:
    costs: list[Cost] = []
    for copies in (1, 10):
        with tempfile.TemporaryDirectory() as name:
            files = write_copies(corpus, Path(name), copies)
            costs.append(measure(check + files, Path(name), runs))
    one, ten = costs
    print(
        f"{corpus.name} once: {one}; ten times: {ten}; "
        f"{ten.seconds / one.seconds:.1f} times the time, "
        f"{ten.mebibytes / one.mebibytes:.1f} times the memory"
    )


def build_first_release(work: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=work, check=True)
    cargo = ["cargo", "build", "--quiet", "--release", "--target-dir", "target"]
    subprocess.run([*cargo, "-p", "yang-codegen", "--features", "cli"], cwd=work, check=True)
    return work / "target/release/yang-codegen"


def beside_first_release(command: str, first: str, folder: Path, runs: int) -> bool:
    """Prints a row for the release in `folder`, and returns whether it is within the limits."""
    arguments = ["check", "-p", ".", *(folder / "MODULES.txt").read_text().split()]
    # In turns, so that both meet the same load.
    pairs = [
        (
            run_once([command, *arguments, "--lenient-modules"], folder),
            run_once([first, *arguments], folder, may_refuse=True),
        )
        for _ in range(runs)
    ]
    now, then = (min(costs) for costs in zip(*pairs))
    time, memory = now.seconds / then.seconds, now.mebibytes / then.mebibytes
    print(f"| {folder.name} | {now} | {then} | {time:.2f}, {memory:.2f} |", flush=True)
    return folder.name not in LARGEST or time <= MOST_TIME and memory <= MOST_MEMORY


def subtree(command: str, folder: Path, modules: list[str], path: str, runs: int) -> None:
    common = ["--lenient-modules", "-p", "."]
    out = folder.parent / f"{folder.name}-out"
    generate = [command, "generate", *common, *modules, "--only", path, "-o", str(out)]
    generating = measure(generate, folder, runs)
    code = "".join(file.read_text(encoding="utf-8") for file in out.iterdir())
    needed = re.findall(r'Module::new\(\s*"([^"]+)"', code)
    fields = len(re.findall(r"^\s*pub [\w#]+:", code, re.MULTILINE))
    checking = measure([command, "check", *common, *needed], folder, runs)
    print(f"| {folder.name} | {fields} | {generating} | {len(needed)} | {checking} |", flush=True)


def releases(command: str, first: Path | None, data: Path, runs: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        first = first or build_first_release(work)
        for release in RELEASES:
            # In another process, since a child's peak memory starts at that of this one.
            archive = data / f"releases/{release}.tar.xz"
            subprocess.run(["tar", "-xf", archive.resolve()], cwd=work, check=True)
        print("| release | now | first release | time, memory |\n|---|---|---|---|")
        within = [
            beside_first_release(command, str(first.resolve()), work / release, runs)
            for release in RELEASES
        ]
        print("\n| release | fields | generate | modules needed | check |\n|---|---|---|---|---|")
        for release, modules, path in SUBTREES:
            subtree(command, work / release, modules, path, runs)
    if not all(within):
        sys.exit("a ratio is above its limit")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure yang-codegen check.")
    parser.add_argument("command", type=Path, help="a release build of yang-codegen")
    parser.add_argument("what", nargs="?", choices=["corpora", "releases"], default="corpora")
    parser.add_argument("--first", type=Path, help="the command of the first release")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    if "YANG_TEST_DATA" not in os.environ:
        parser.error("YANG_TEST_DATA is not set")
    data = Path(os.environ["YANG_TEST_DATA"])
    command = str(arguments.command.resolve())
    if arguments.what == "releases":
        releases(command, arguments.first, data, arguments.runs)
        return
    check = [command, "check", "-p", "."]
    compare(check, data / "corpus/ietf", arguments.runs)
    compare(check, data / "corpus/openconfig", arguments.runs)
    scale(check, data / "corpus/openconfig", arguments.runs)


if __name__ == "__main__":
    main()
