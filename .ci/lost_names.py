"""Fail if a Python program written for a release would break: `python .ci/lost_names.py [COMMIT...]`.

With no commit named, the working tree is compared with each one in .ci/releases. Griffe finds the modules, classes,
functions, constants and arguments that are gone, and the arguments that have moved or become required. A name may move
if `clutchcalc._compat` forwards it, or its old place imports it. It is then compared at its new place.
"""

import ast
import io
import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

import griffe
from breaking_changes import ROOT, releases

from clutchcalc._compat import read_table

PACKAGE = "clutchcalc"
KERNEL = f"{PACKAGE}.physics.dynamics"
KERNEL_ENTRANCES = {
    "four_inertias": None,
    "machine_run": None,
    "outcome": None,
    "scenario": None,
    "simulation": None,
    "swing": None,
    "warm": None,
    "state": {"Motor", "Shaft", "CONSTANT", "LINEAR", "KLOSS"},
}
"""The kernel's modules that Python calls, whole or by these names. The rest is its inside, which may change freely."""
KERNEL_STATE = {
    f"{KERNEL}.{owner}.{name}"
    for owner in ("simulation.Simulation", "machine_run.MachineRun")
    for name in ("world", "run")
}


def load(source: Path) -> griffe.Module:
    """The package, with each name in the table of moves as an alias at its old place."""
    package = griffe.load(PACKAGE, search_paths=[source], allow_inspection=False)
    for path, moves in sorted(read_table(source / PACKAGE / "_compat" / "moved").items()):
        parent, _, name = path.rpartition(".")
        if name not in (siblings := package.modules_collection[parent]).members:
            siblings.set_member(name, griffe.Module(name, filepath=source / f"{name}.py"))
        module, rest = siblings[name], package[moves["*"]].members if "*" in moves else ()
        for old_name, place in ({name: f"{moves['*']}:{name}" for name in rest} | moves).items():
            if old_name not in ("*", "_use", *module.members):
                module.set_member(old_name, griffe.Alias(old_name, f"{PACKAGE}.{place}".replace(":", ".")))
    return package


def walk(item: griffe.Object) -> Iterator[griffe.Object]:
    """A module or class, and those that are defined in it."""
    yield item
    for member in list(item.members.values()):
        if not member.is_alias and (member.is_module or member.is_class):
            yield from walk(member)


def resolve_aliases(package: griffe.Module) -> None:
    """Put in each alias's place what it stands for, since Griffe passes over a name that has become an alias."""
    found = [(item, name, behind(member)) for item in walk(package) for name, member in item.members.items()]
    for item, name, target in found:
        if target is None:
            del item.members[name]
        else:
            item.members[name] = target


def behind(member: griffe.Object | griffe.Alias) -> griffe.Object | griffe.Alias | None:
    """What an import or an `old_name = new_name` leads to. None if it leads to nothing in the package."""
    if member.is_alias:
        path = member.target_path
    elif member.is_attribute and (match := re.fullmatch(r"renamed\('(\w+)'\)", str(member.value))):
        path = f"{member.parent.path}.{match[1]}"
    elif member.is_attribute and isinstance(member.value, griffe.ExprName | griffe.ExprAttribute):
        path = member.value.canonical_path
    else:
        return member
    if not path.startswith(f"{PACKAGE}.") or path == member.path:
        return member
    try:
        target = behind(member.modules_collection[path])
    except (KeyError, griffe.AliasResolutionError):
        target = None
    is_constant = not member.is_alias and (target is None or target.is_alias or target.is_attribute)
    return member if is_constant else target


def is_exempt(path: str) -> bool:
    if not path.startswith(f"{KERNEL}."):
        return False
    if path in KERNEL_STATE:
        return True
    module, *names = path.removeprefix(f"{KERNEL}.").split(".")
    kept = KERNEL_ENTRANCES.get(module, set())
    return not (kept is None or (kept and (not names or names[0] in kept)))


def losses(old: griffe.Module, new: griffe.Module) -> Iterator[str]:
    for item in walk(old):
        for member in item.members.values():
            if is_exempt(member.path):
                member.public = False
    resolve_aliases(new)
    for breakage in griffe.find_breaking_changes(old, new):
        if not is_harmless(breakage):
            argument = breakage.old_value or breakage.new_value
            named = f"({argument.name})" if isinstance(argument, griffe.Parameter) else ""
            yield f"{breakage.obj.path}{named}: {breakage.kind.value}"


def is_harmless(breakage: griffe.Breakage) -> bool:
    match breakage.kind:
        case griffe.BreakageKind.PARAMETER_CHANGED_DEFAULT:  # It may only have been given a name.
            return value_of(breakage.old_value) == value_of(breakage.new_value)
        case griffe.BreakageKind.OBJECT_CHANGED_KIND:  # What was assigned may itself be a class or a function.
            return breakage.old_value is griffe.Kind.ATTRIBUTE
    # A constant may be corrected. What a class inherited is compared as its own, so its bases need not be.
    return breakage.kind in (griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE, griffe.BreakageKind.CLASS_REMOVED_BASE)


def value_of(parameter: griffe.Parameter) -> object:
    default = parameter.default
    try:
        if isinstance(default, griffe.ExprName | griffe.ExprAttribute):
            default = getattr(parameter.function.modules_collection[default.canonical_path], "value", default)
        return ast.literal_eval(str(default))
    except (AttributeError, KeyError, SyntaxError, ValueError, griffe.AliasResolutionError):
        return str(default)


def released(commit: str, folder: Path) -> griffe.Module:
    archive = subprocess.run(["git", "archive", commit, "service"], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        sys.exit(f"This clone lacks the commit {commit}. Fetch the whole history with `git fetch --unshallow`.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return load(folder / "service")


def main(commits: list[str]) -> int:
    broken = False
    for commit in commits or releases():
        with tempfile.TemporaryDirectory() as folder:
            lost = sorted(set(losses(released(commit, Path(folder)), load(ROOT / "service"))))
        print(f"Python names lost or changed since {commit[:12]}: {len(lost)}", *lost, sep="\n  ")
        broken |= bool(lost)
    return int(broken)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
