#!/usr/bin/env python3
"""Counts the public items of each library that have an example, and lists those without one.

    cargo doc --all-features --no-deps -p yang-runtime -p yang-models
    tests/checks/doc_examples.py target/doc yang-runtime yang-models

It reads the HTML that rustdoc wrote. An item is a type, trait, macro, function or method, and it
has an example if its own documentation has a block of Rust. Left out are fields, variants,
constants, the methods of trait implementations, hidden items, what a build script or a derive
generates, and what is re-exported from another crate.
"""

import argparse
import html
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

KINDS = {"struct", "enum", "union", "type", "trait", "fn", "macro", "derive", "attr"}
# The sections of a page that have the item's own methods.
METHOD_SECTIONS = {"implementations", "required-methods", "provided-methods"}
SOURCE_LINK = re.compile(r'<a class="src[^"]*" href="(?:\.\./)+(src/[^"#]+)#(\d+)')
EXAMPLE = 'class="rust rust-example-rendered"'


class Item(NamedTuple):
    name: str
    has_example: bool


@cache
def source_lines(page: Path) -> list[str]:
    code = page.read_text(encoding="utf-8").split("<code>", 1)[1]
    without_numbers = re.sub(r"<a [^>]*data-nosnippet>\d+</a>", "", code)
    return html.unescape(re.sub(r"<[^>]*>", "", without_numbers)).split("\n")


def is_written_by_hand(docs: Path, crate: str, markup: str) -> bool:
    """Judges by the first link to source code in an item's markup."""
    link = SOURCE_LINK.search(markup)
    if link is None or not link[1].startswith(f"src/{crate}/") or "/out/" in link[1]:
        return False
    line = source_lines(docs / link[1])[int(link[2]) - 1]
    return not line.lstrip().startswith("#[derive(")


def items_of_page(docs: Path, crate: str, page: Path) -> Iterator[Item]:
    name = "::".join([*page.relative_to(docs).parent.parts, page.name.split(".")[1]])
    markup = page.read_text(encoding="utf-8").partition('<div class="main-heading">')[2]
    top, *sections = re.split(r'<h2 id="([^"]+)" class="[^"]*section-header"', markup)
    if is_written_by_hand(docs, crate, top):
        yield Item(name, EXAMPLE in top)
    for title, section in zip(sections[::2], sections[1::2]):
        if title not in METHOD_SECTIONS:
            continue
        for part in section.split('<section id="')[1:]:
            method = re.match(r"(?:ty)?method\.(\w+)", part)
            if method and is_written_by_hand(docs, crate, part):
                yield Item(f"{name}::{method[1]}", EXAMPLE in part)


def items_of_crate(docs: Path, crate: str) -> list[Item]:
    index = docs / crate / "all.html"
    if not index.is_file():
        sys.exit(f"{index} is missing: run `cargo doc` for this crate first")
    links = re.findall(r'<li><a href="([^"#]+\.html)">', index.read_text(encoding="utf-8"))
    pages = [docs / crate / link for link in links if Path(link).name.split(".")[0] in KINDS]
    return sorted(item for page in pages for item in items_of_page(docs, crate, page))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("docs", type=Path, help="the folder that `cargo doc` wrote")
    parser.add_argument("crates", nargs="+", help="the libraries to count")
    parser.add_argument("--require", action="store_true", help="fail if an item has no example")
    arguments = parser.parse_args()

    counted = {crate: items_of_crate(arguments.docs, crate.replace("-", "_")) for crate in arguments.crates}
    everything = [item for items in counted.values() for item in items]
    lacking = [item.name for item in everything if not item.has_example]
    for name in lacking:
        print(f"no example: {name}")
    for crate, items in [*counted.items(), ("all", everything)]:
        print(f"{crate:<14} {sum(item.has_example for item in items):>4} of {len(items):>4} have an example")
    if not everything:
        sys.exit("no item was found: the markup of rustdoc may have changed")
    if lacking and arguments.require:
        sys.exit(1)


if __name__ == "__main__":
    main()
