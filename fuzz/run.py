#!/usr/bin/env python3
"""Builds the fuzz targets, makes their seeds and dictionaries, runs them, and prints a table.

Seeds are the repository's fixtures, the strings in its tests, and files of YANG_TEST_DATA if that
is set. The corpora in fuzz/corpus grow from run to run. The exit status is 1 after a finding.
"""

import argparse
import hashlib
import os
import re
import struct
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

FUZZ = Path(__file__).resolve().parent
ROOT = FUZZ.parent
LONGEST = 4096
SEPARATOR = b"\n--- "


class Target(NamedTuple):
    seeds: bytes
    """A regular expression that the start of a seed matches."""
    sources: str
    """Files and folders of the repository, which give the seeds and the dictionary."""
    data: str = ""
    """Folders of YANG_TEST_DATA."""


CODEC = "tests/tests/exact tests/tests/rules tests/yang/exact/lab/lab.yang yang-runtime/src/codec"
STORED = "tests/tests/compatibility/stored"
PUSH = f"{STORED} tests/tests/messages yang-models/src/message yang-models/tests/receiving"
NOTIFICATION = rb".{0,80}(notification|envelope|push-|subscription-)"
NETCONF = f"{STORED} tests/tests/messages yang-models/tests/netconf yang-models/src/netconf"
TARGETS = {
    "capture": Target(rb"\xd4\xc3|\xa1\xb2|\x4d\x3c|\n\r\r\n", "", "captures vectors/routers"),
    "cbor": Target(rb"[\xa1-\xbf]", f"{CODEC} {STORED}"),
    "collector": Target(
        rb'\{"address"|\{"ietf-telemetry|#\n|' + NOTIFICATION,
        f"{PUSH} yang-collector docs/collector.md fuzz/seeds.txt",
        "vectors/routers vectors/drafts vectors/broker",
    ),
    "edit": Target(
        rb"<|.*(yang-patch|moiChanges)",
        "yang-dynamic/tests/edits yang-runtime/src/codec/read/edit.rs yang-runtime/src/filter"
        f" yang-models/src/push/patch yang-models/src/moi {STORED} fuzz/seeds.txt",
    ),
    "json": Target(rb"\{", CODEC),
    "library": Target(
        rb"[<{#\n].*(hello|yang-library|modules-state)",
        "yang-schema/src/library yang-schema/tests/compiler/library.rs fuzz/seeds.txt",
        "cases vectors/replies",
    ),
    "loaded": Target(rb"[<{]", CODEC),
    "message": Target(
        NOTIFICATION,
        f"{PUSH} yang-models/src/renames.rs yang-models/src/push/receiver",
        "vectors/routers vectors/drafts cases/mirror",
    ),
    "pattern": Target(rb".", "yang-syntax/src/pattern/tests.rs yang-syntax/src/pattern/parser.rs"),
    "protocol": Target(
        rb"[<{\xa1].{0,80}(rpc|hello|errors|input|output|instance-data|capabilities)",
        f"{NETCONF} yang-models/src/restconf fuzz/seeds.txt",
        "vectors/replies vectors/drafts cases/replies cases/edits",
    ),
    "session": Target(rb"\n#|.*\]\]>\]\]>", NETCONF, "vectors/replies"),
    "sid": Target(rb'\{.*"sid"', "tests/yang/exact/lab yang-syntax/src/sid.rs", "vectors/rfc9254"),
    "udp_notif": Target(rb"..\x21", "", "captures"),
    "xml": Target(rb"<", CODEC),
    "xpath": Target(
        rb"[^<{]",
        "tests/tests/rules/xpath.rs tests/tests/rules/paths.rs tests/tests/exact/values.rs"
        " yang-runtime/src/model/path yang-syntax/src/xpath yang-models/src/push/version.rs",
    ),
    "yang": Target(
        rb"module m\b",
        "tests/yang yang-schema/tests/compiler yang-schema/src/parse",
        "conformance/modules cases/modules",
    ),
}


def strings(code: bytes) -> Iterator[bytes]:
    """The string literals of Rust code, with the file's constants filled into format strings."""
    literal = rb'r#"(.*?)"#|r"([^"]*)"|"((?:[^"\\]|\\.)*)"'
    constants = re.findall(rb"const (\w+): &str =\s*(?:%s)" % literal, code, re.DOTALL)
    for raw, short, plain in re.findall(rb"//[^\n]*|'\\?\"'|" + literal, code, re.DOTALL):
        text = raw or short or re.sub(rb"\\\n\s*", b"", plain).replace(b"\\n", b"\n").replace(b'\\"', b'"')
        for name, *value in constants:
            text = text.replace(b"{%s}" % name, b"".join(value))
        yield text.replace(b"{{", b"{").replace(b"}}", b"}") if b"{{" in text else text


def packets(capture: bytes) -> Iterator[bytes]:
    """The first packets of a little-endian pcap file: as such files, and as input of udp_notif."""
    start = 24
    for _ in range(20):
        if start + 16 > len(capture):
            return
        end = start + 16 + struct.unpack_from("<I", capture, start + 8)[0]
        yield capture[:24] + capture[start:end]
        if header := re.search(rb"\x21[\x0c\x10]", capture[start:end]):
            datagram = capture[start + header.start() :][:40]
            yield b"\x28\x00" + datagram[:2] + b"\x00\x28" + datagram[4:]
        start = end


def cases(rules: bytes) -> Iterator[bytes]:
    """The compiler's test cases, as whole modules."""
    for case in rules.split(b"\n# "):
        body, *files = re.sub(rb"(?m)\A.*\n|^[!?~=] .*\n", b"", case).split(SEPARATOR)
        for index, file in enumerate(files):
            if file.startswith(b"lib\n"):
                files[index] = b"lib.yang\nmodule lib { namespace urn:lib; prefix lib; %s }" % file[4:]
                body = b"import lib { prefix lib; } " + body
        yield SEPARATOR.join([b"module m { yang-version 1.1; namespace urn:m; prefix m;\n%s}" % body, *files])


def texts(path: Path) -> Iterator[bytes]:
    content = path.read_bytes()
    if path.suffix == ".rs":
        for text in strings(content):
            yield text
            if text.startswith((b"<rpc", b"<hello", b"<notification")):
                yield from [text + b"]]>]]>", b"\n#%d\n%s\n##\n" % (len(text), text)]
    elif path.suffix == ".md":
        yield from (b"#\n" + block for block in re.findall(rb"(?s)```toml\n(.*?)```", content))
    elif content.startswith(b"\xd4\xc3"):
        yield from packets(content)
    elif path.parent.name == "rules" and path.suffix == ".txt":
        yield from cases(content)
    elif path.suffix == ".yang":
        yield re.sub(rb"(?s)\A.*?\bmodule\s+[\w.-]+", b"module m", content)
    elif path.suffix == ".jsonl":
        yield SEPARATOR.join(content.splitlines())
    elif path.name == "seeds.txt":
        yield from content.split(b"\n\n")
    else:
        yield content


def files(root: Path, names: str) -> Iterator[Path]:
    for name in names.split():
        path = root / name
        yield from sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]


def prepare(name: str) -> None:
    target, corpus = TARGETS[name], FUZZ / "corpus" / name
    corpus.mkdir(parents=True, exist_ok=True)
    paths = list(files(ROOT, target.sources))
    if data := os.environ.get("YANG_TEST_DATA"):
        paths += files(Path(data), target.data)
    words: Counter[bytes] = Counter()
    for text in (text for path in paths for text in texts(path)):
        if re.match(target.seeds, text, re.DOTALL) and len(text) <= LONGEST:
            (corpus / hashlib.sha1(text).hexdigest()).write_bytes(text)
        elif 1 < len(text) < 60 and text.count(b" ") < 3:
            words[text] += 1
    # Names, members with their values, attributes, elements and statements.
    pieces = [
        rb"[\w:.-]{3,}",
        rb'"[^"]+": ?[^,{}]+,',
        rb' [\w:]+="[^"]*"',
        rb"<[^<>]+>[^<>]*</[^<>]+>",
        rb"[\w-]+ [^;{}\n]+[;{]",
    ]
    for seed in files(corpus, "."):
        words.update({word for piece in pieces for word in re.findall(piece, seed.read_bytes()) if len(word) < 60})
    escaped = ("".join(f"\\x{byte:02x}" for byte in word) for word, _ in words.most_common(3000))
    corpus.with_suffix(".dict").write_text("".join(f'"{word}"\n' for word in ["\\x0a--- ", *escaped]))


def program(name: str) -> Path:
    return next(FUZZ.glob(f"target/*/release/{name}"))


def run(name: str, minutes: float) -> bool:
    """Prints the target's row, and says whether it found nothing. A finding ends its run."""
    corpus, artifacts = FUZZ / "corpus" / name, FUZZ / "artifacts" / name
    artifacts.mkdir(parents=True, exist_ok=True)
    log, start = artifacts.with_suffix(".log"), time.monotonic()
    flags = [f"-dict={corpus}.dict", f"-artifact_prefix={artifacts}/", f"-max_len={LONGEST}"]
    flags += [f"-max_total_time={round(minutes * 60)}", "-timeout=60", "-print_final_stats=1"]
    # With so many features, the entropic schedule takes more time than the target itself.
    flags += ["-entropic=0", "-reload=0", "-print_funcs=0"]
    # A loaded schema is never freed, and `yang` loads one after another.
    flags += ["-rss_limit_mb=8192"] if name == "yang" else []
    with log.open("wb") as output, tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {"TMPDIR": scratch}
        fuzzer = subprocess.Popen([program(name), corpus, *flags], stdout=output, stderr=output, env=environment)
        _, status, usage = os.wait4(fuzzer.pid, 0)
    wall, cpu = (time.monotonic() - start) / 60, (usage.ru_utime + usage.ru_stime) / 60
    runs = sum(map(int, re.findall(rb"number_of_executed_units: (\d+)", log.read_bytes())))
    finding = f"see {log.relative_to(ROOT)}" if status else "none"
    print(f"| `{name}` | {wall:.1f} | {cpu:.1f} | {runs:,} | {finding} |", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help="by default all")
    parser.add_argument("--minutes", type=float, default=15, help="for each target, by the clock")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many run at once")
    parser.add_argument("--no-build", action="store_true", help="run the programs as they are")
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(TARGETS):
        parser.error(f"no such target: {', '.join(unknown)}")
    if not arguments.no_build:
        flags = ["--sanitizer=none", "--release", "--debug-assertions", "--codegen-units=16"]
        subprocess.run(["cargo", "+nightly", "fuzz", "build", *flags], cwd=FUZZ, check=True)
    subprocess.run([program("seeds"), FUZZ / "corpus"], check=True)
    for name in arguments.targets:
        prepare(name)
    print("| target | minutes | CPU minutes | executions | finding |\n|---|---|---|---|---|", flush=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        outcomes = list(pool.map(lambda name: run(name, arguments.minutes), arguments.targets))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
