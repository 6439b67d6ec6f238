#!/usr/bin/env python3
"""Measures what generated code costs to build, and how the generator scales.

    build_time.py release    debug builds of the README's program and of OpenConfig, beside the
                             first release; fails if a ratio is above its limit
    build_time.py build      a debug build of 10,000 nodes, beside the same structs with serde
    build_time.py scaling    the generator's time and memory for 100 and for 1,000 modules

Times are CPU seconds of all processes, so they do not depend on the number of cores.
"""

import argparse
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIRST_RELEASE = "e42b71a"
STRUCTS_PER_MODULE = 10
LEAVES_PER_STRUCT = 9
NODES_PER_MODULE = STRUCTS_PER_MODULE * (1 + LEAVES_PER_STRUCT)
BUILT_IN = {"string": "String", "uint32": "u32", "uint64": "u64", "boolean": "bool", "int8": "i8"}
ENUMS = ["up", "down", "testing", "unknown"]


@dataclass
class Struct:
    """A container or a list. No two are alike, so none share a type."""

    name: str
    is_list: bool
    leaves: list[tuple[str, str]]
    children: list["Struct"]


@dataclass
class Usage:
    seconds: float
    megabytes: float


def make_tree(seed: int) -> Struct:
    rng = random.Random(seed)
    structs: list[Struct] = []
    for index in range(STRUCTS_PER_MODULE):
        types = rng.choices([*BUILT_IN, "enumeration"], [6, 4, 5, 2, 2, 1], k=LEAVES_PER_STRUCT)
        is_list = index % 3 == 1
        if is_list:
            types[0] = "string"
        leaves = [(f"leaf-{index}-{n}", kind) for n, kind in enumerate(types)]
        struct = Struct(f"node-{seed}-{index}", is_list, leaves, [])
        if structs:
            rng.choice(structs).children.append(struct)
        structs.append(struct)
    return structs[0]


def as_yang(struct: Struct) -> str:
    head = f"list {struct.name} {{ key {struct.leaves[0][0]};"
    lines = [head if struct.is_list else f"container {struct.name} {{"]
    for name, kind in struct.leaves:
        body = "{ " + " ".join(f"enum {e};" for e in ENUMS) + " }" if kind == "enumeration" else ";"
        lines.append(f'leaf {name} {{ type {kind} {body} description "What {name} holds."; }}')
    return "\n".join([*lines, *map(as_yang, struct.children), "}"])


def camel(name: str) -> str:
    return name.replace("-", "x").capitalize()


def as_serde(struct: Struct) -> str:
    """The same structs, with the traits that `Yang` implements."""
    traits = "Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize"
    items, fields = [], []

    def add_field(name: str, rust_type: str, options: str) -> None:
        fields.append(f'/// What {name} holds.\n#[serde(rename = "{name}"{options})]')
        fields.append(f"pub {name.replace('-', '_')}: {rust_type},")

    optional = ', skip_serializing_if = "Option::is_none"'
    for index, (name, kind) in enumerate(struct.leaves):
        rust_type = BUILT_IN.get(kind, camel(name))
        if kind == "enumeration":
            variants = " ".join(f'#[serde(rename = "{e}")] {camel(e)},' for e in ENUMS)
            items.append(f"#[derive(Copy, {traits})] pub enum {rust_type} {{ {variants} }}")
        if struct.is_list and index == 0:
            add_field(name, rust_type, "")
        else:
            add_field(name, f"Option<{rust_type}>", optional)
    for child in struct.children:
        if child.is_list:
            options = ', default, skip_serializing_if = "Vec::is_empty"'
            add_field(child.name, f"Vec<{camel(child.name)}>", options)
        else:
            add_field(child.name, f"Option<Box<{camel(child.name)}>>", optional)
    items.append(f"#[derive(Default, {traits})] pub struct {camel(struct.name)} {{")
    return "\n".join([*items, *fields, "}", *map(as_serde, struct.children)])


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def write_modules(folder: Path, count: int) -> list[str]:
    for index in range(count):
        header = f'module m{index} {{ namespace "urn:m{index}"; prefix m;'
        write(folder / f"m{index}.yang", f"{header}\n{as_yang(make_tree(index))}\n}}\n")
    return [f"m{index}" for index in range(count)]


def write_package(folder: Path, dependencies: str, model: str, round_trip: str) -> None:
    """A program that reads and writes JSON, so that the code for both is generated."""
    package = '[package]\nname = "user"\nedition = "2024"\n[workspace]\n'
    write(folder / "Cargo.toml", f"{package}[dependencies]\n{dependencies}")
    main = f'let text = std::env::args().nth(1).unwrap(); println!("{{}}", {round_trip}.unwrap());'
    write(folder / "src/main.rs", f"mod model {{ {model} }}\nfn main() {{ {main} }}\n")


def write_ours(folder: Path, count: int) -> None:
    write_modules(folder / "yang", count)
    write_package(
        folder,
        f"yang-runtime.path = '{ROOT}/yang-runtime'\n"
        f"[build-dependencies]\nyang-codegen.path = '{ROOT}/yang-codegen'\n",
        "yang_runtime::include_modules!();",
        "{ use yang_runtime::Document; model::Datastore::from_json(text).unwrap().to_json() }",
    )
    names = f'(0..{count}).map(|n| format!("m{{n}}"))'
    builder = f'yang_codegen::Builder::new().search_path("yang").modules({names}).generate()'
    write(folder / "build.rs", f"fn main() -> Result<(), yang_codegen::Error> {{ {builder} }}\n")


def write_serde(folder: Path, count: int) -> None:
    trees = [make_tree(index) for index in range(count)]
    modules = [f"pub mod m{n} {{ {as_serde(tree)} }}" for n, tree in enumerate(trees)]
    fields = [f"m{n}: Option<Box<m{n}::{camel(tree.name)}>>," for n, tree in enumerate(trees)]
    root = "#[derive(serde::Serialize, serde::Deserialize)] pub struct Datastore {"
    write_package(
        folder,
        'serde = { version = "1", features = ["derive"] }\nserde_json = "1"\n',
        "\n".join([*modules, root, *fields, "}"]),
        "serde_json::to_string(&serde_json::from_str::<model::Datastore>(&text).unwrap())",
    )


def measure(command: list[str], folder: Path) -> Usage:
    settings = ("CARGO_TARGET_DIR", "CARGO_BUILD_", "CARGO_PROFILE_", "RUSTFLAGS", "RUSTC_WRAPPER")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(settings)}
    environment["CARGO_INCREMENTAL"] = "0"
    process = subprocess.Popen(command, cwd=folder, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command[:4])} failed in {folder}")
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def clean_build(folder: Path) -> tuple[float, float]:
    """The seconds of a clean build, and the part of them for the package and its build script."""
    shutil.rmtree(folder / "target", ignore_errors=True)
    measure(["cargo", "fetch", "--quiet"], folder)
    sources = {path: path.read_text() for path in [*folder.glob("*.rs"), folder / "src/main.rs"]}
    for path in sources:
        path.write_text("fn main() {}")
    dependencies = measure(["cargo", "build", "--quiet"], folder).seconds
    for path, text in sources.items():
        path.write_text(text)
    package = measure(["cargo", "build", "--quiet"], folder).seconds
    return dependencies + package, package


def build(work: Path, nodes: int) -> None:
    write_ours(work / "ours", nodes // NODES_PER_MODULE)
    write_serde(work / "serde", nodes // NODES_PER_MODULE)
    ours, serde = clean_build(work / "ours"), clean_build(work / "serde")
    print(f"| debug build of {nodes:,} nodes | generated | serde | ratio |\n|---|---|---|---|")
    for label, a, b in zip(["with all dependencies", "the user's package"], ours, serde):
        print(f"| {label} | {a:.1f} s | {b:.1f} s | {a / b:.2f} |")


def readme_program(readme: str) -> dict[str, str]:
    """The Rust blocks whose first line names a file."""
    blocks = re.findall(r"^```rust\S*\n// (build.rs|src/main.rs)\n(.*?)^```", readme, re.M | re.S)
    if len(blocks) != 2:
        sys.exit("the README no longer has one build.rs and one src/main.rs")
    return dict(blocks)


def openconfig_program(corpus: Path) -> dict[str, str]:
    """It reads and writes the whole datastore, so every type is compiled to machine code."""
    roots = ", ".join(f'r"{corpus / root}"' for root in (corpus / "ROOTS.txt").read_text().split())
    builder = f'yang_codegen::Builder::new().search_path(r"{corpus}").modules([{roots}])'
    read = "model::Datastore::from_json(std::env::args().nth(1).unwrap()).unwrap()"
    return {
        "build.rs": f"fn main() -> Result<(), yang_codegen::Error> {{ {builder}.generate() }}\n",
        "src/main.rs": "mod model { yang_runtime::include_modules!(); }\n"
        "use yang_runtime::Document;\n"
        f'fn main() {{ println!("{{}}", {read}.to_xml().unwrap()); }}\n',
    }


def build_in_turn(folder: Path, crates: Path, programs: list[dict[str, str]]) -> list[Usage]:
    """A clean build of the first program, and then of each other one in its place."""
    shutil.rmtree(folder, ignore_errors=True)
    write(
        folder / "Cargo.toml",
        '[package]\nname = "user"\nedition = "2024"\n[workspace]\n'
        f"[dependencies]\nyang-runtime.path = '{crates}/yang-runtime'\n"
        f"[build-dependencies]\nyang-codegen.path = '{crates}/yang-codegen'\n"
        f"yang-modules.path = '{crates}/modules'\n",
    )
    shutil.copy(crates / "Cargo.lock", folder)
    usages = []
    for program in programs:
        for name, text in program.items():
            write(folder / name, text)
        measure(["cargo", "fetch", "--quiet"], folder)
        usages.append(measure(["cargo", "build", "--quiet"], folder))
    return usages


def release(work: Path, runs: int) -> None:
    data = os.environ.get("YANG_TEST_DATA") or sys.exit("YANG_TEST_DATA is not set")
    first = work / "first-release"
    first.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=first, check=True)
    programs = [
        readme_program((first / "README.md").read_text()),
        openconfig_program(Path(data).resolve() / "corpus/openconfig"),
    ]

    # Other load only ever adds time, so the least of several runs is the truest.
    figures: dict[Path, list[float]] = {}
    for crates in [first, ROOT] * runs:
        readme, openconfig = build_in_turn(work / "user", crates, programs)
        latest = [readme.seconds, openconfig.seconds, openconfig.megabytes]
        figures[crates] = [min(pair) for pair in zip(latest, figures.get(crates, latest))]

    rows = [
        ("the README's program, CPU seconds", 0.7),
        ("then OpenConfig, CPU seconds", 0.6),
        ("then OpenConfig, peak MiB", 0.7),
    ]
    missed = []
    print("| clean debug build | now | first release | ratio | limit |\n|---|---|---|---|---|")
    for (label, limit), now, before in zip(rows, figures[ROOT], figures[first]):
        print(f"| {label} | {now:.1f} | {before:.1f} | {now / before:.2f} | {limit} |")
        if now / before > limit:
            missed.append(label)
    if missed:
        sys.exit(f"above the limit: {'; '.join(missed)}")


def scaling(work: Path, nodes: int) -> None:
    cargo = ["cargo", "build", "--quiet", "--release", "-p", "yang-codegen", "--features", "cli"]
    measure(cargo, ROOT)
    print("| modules | nodes | time | memory |\n|---|---|---|---|")
    for count in (nodes // NODES_PER_MODULE, 10 * nodes // NODES_PER_MODULE):
        folder = work / f"modules-{count}"
        names = write_modules(folder / "yang", count)
        command = [str(ROOT / "target/release/yang-codegen"), "generate", "-o", "out", "-p", "yang"]
        usage = min((measure(command + names, folder) for _ in range(3)), key=lambda u: u.seconds)
        row = f"{count:,} | {count * NODES_PER_MODULE:,} | {usage.seconds:.2f} s"
        print(f"| {row} | {usage.megabytes:.0f} MB |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["release", "build", "scaling"])
    parser.add_argument("--nodes", type=int, default=10_000)
    parser.add_argument("--runs", type=int, default=1, help="of `release`; the least counts")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="work here, and leave the files")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        work = (arguments.keep or Path(temporary)).resolve()
        if arguments.what == "release":
            release(work, arguments.runs)
        else:
            {"build": build, "scaling": scaling}[arguments.what](work, arguments.nodes)


if __name__ == "__main__":
    main()
