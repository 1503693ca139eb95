"""Prints the licences of the crates and fonts that are in the program, on any of its systems.

Each text comes from the crate's own package. Some packages hold none. Such a crate gets the text of
another crate from the same repository, or else the standard text that lies beside this script.
"""

import json
import re
import subprocess
import sys
import textwrap
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-pc-windows-gnu",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "wasm32-unknown-unknown",
]

LICENCE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# Nothing in these folders of a package gets into the program.
UNUSED_FOLDERS = {".github", "benches", "examples", "images", "scripts", "tests"}
# The licences of the embedded fonts. A release must not go out without them.
FONT_LICENCES = {"dejavu": "assets/dejavu-fonts-*/LICENSE", "epaint_default_fonts": "fonts/*.txt"}

MEASURED_ALLOYS = (Path(__file__).parents[2] / "crates/physics/assets/measured" / "LICENSE").read_text()

PREFACE = f"""\
Third-party licences

needles contains the Rust standard library, the crates below, and the fonts of the crates dejavu and
epaint_default_fonts. Its library of measured alloys is under this licence:

{MEASURED_ALLOYS}
The list covers Linux, macOS, Windows and the browser, so no one build contains
all of it. Each crate is used unchanged, and its source is at the address given.

The list comes first. The texts follow, each once, under the names of the crates that it belongs to.
"""


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    licence: str
    authors: list[str]
    repository: str
    folder: Path

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=HERE.parents[1], encoding="utf-8")


def linked_crates() -> list[Crate]:
    """Leaves out what serves only the build or the tests. `cargo metadata` alone cannot tell which that is."""
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", "--color=never", *targets)
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    return [
        Crate(
            package["name"],
            package["version"],
            package["license"] or "see its text",
            package["authors"],
            package["repository"] or package["homepage"] or "",
            Path(package["manifest_path"]).parent,
        )
        for package in json.loads(cargo("metadata", "--format-version=1"))["packages"]
        if package["source"] and (package["name"], package["version"]) in linked
    ]


def licence_files(crate: Crate) -> list[Path]:
    files = {
        path
        for path in crate.folder.rglob("*")
        if LICENCE_NAME.search(path.name) or path.parent.name == "LICENSES"
        if path.is_file() and path.suffix != ".rs" and UNUSED_FOLDERS.isdisjoint(path.relative_to(crate.folder).parts)
    }
    if pattern := FONT_LICENCES.get(crate.name):
        fonts = set(crate.folder.glob(pattern))
        if not fonts:
            sys.exit(f"{crate} has no font licence at {pattern}. Correct FONT_LICENCES in {__file__}.")
        files |= fonts
    return sorted(files)


def own_licences(crate: Crate) -> list[Path]:
    """The crate's own licences. Its other licence files belong to code or data that it has taken over."""
    return sorted(path for path in crate.folder.iterdir() if re.match(r"licen[cs]e|copying$", path.name, re.IGNORECASE))


def substitutes(crate: Crate, crates: list[Crate]) -> list[tuple[str, Path]]:
    """The texts for a crate whose package holds none, each with its origin."""
    for other in crates:
        is_sibling = crate.repository and (other.repository, other.licence) == (crate.repository, crate.licence)
        if is_sibling and (paths := own_licences(other)):
            return [(f"{path.name} of {other}", path) for path in paths]
    # Of a choice of licences, one is enough. Those that come after AND must be in the package.
    for name in re.findall(r"[\w.-]+", crate.licence.split(" AND ")[0]):
        if (path := HERE / f"{name}.txt").exists():
            return [(f"the standard text of {name}", path)]
    sys.exit(f"{crate} comes without its licence, {crate.licence}. Put the standard text into {HERE}.")


def read(path: Path) -> str:
    return "\n".join(line.rstrip() for line in path.read_text(encoding="utf-8").splitlines()).strip("\n")


def main() -> None:
    crates = sorted(linked_crates(), key=str)
    owners: defaultdict[str, list[str]] = defaultdict(list)
    owners[read(HERE / "MIT.txt")].append("the Rust standard library (the standard text of MIT)")
    lines = [PREFACE, "The Rust standard library: MIT OR Apache-2.0", "    by The Rust Project Developers"]

    for crate in crates:
        lines.append(f"{crate}: {crate.licence}")
        if crate.authors:
            lines.append("    by " + ", ".join(author.split("<")[0].strip() or author for author in crate.authors))
        if crate.repository:
            lines.append(f"    {crate.repository}")
        texts = [(path.relative_to(crate.folder).as_posix(), path) for path in licence_files(crate)]
        if not own_licences(crate):
            texts += substitutes(crate, crates)
        for origin, path in texts:
            owners[read(path)].append(f"{crate} ({origin})")

    for text, names in owners.items():
        heading = textwrap.fill(", ".join(names), 100, break_on_hyphens=False)
        lines += ["", "=" * 100, heading, "=" * 100, "", text]
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
