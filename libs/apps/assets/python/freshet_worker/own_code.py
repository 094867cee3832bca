"""Finds the user's own modules that a call depends on, so that its result is not reused once one is edited.

A worker imports a module once for all the nodes that it serves. So a node's modules are found from the import
statements in its source and in theirs. A module that was loaded in any other way counts for every node.
"""

from __future__ import annotations

import os
import re
import runpy
import sys
from importlib.machinery import SourceFileLoader
from importlib.util import cache_from_source
from typing import Any, NamedTuple

INSTALLED = re.compile(r"/(site|dist)-packages/")
NOT_THE_USERS = (os.path.dirname(os.__file__) + os.sep, os.path.dirname(os.path.dirname(__file__)) + os.sep)
IMPORT = re.compile(r"(?:^|[;:])[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]*(\([^)]*\)|(?:\\\n|[\w., \t*])+)", re.M)
IMPORTS_BY_NAME = re.compile(r"\b(import_module|__import__|exec|eval|runpy|sys\.modules|pickle\.loads?)\b")
VARIABLE = re.compile(r"""\b(?:environ(?:\.get\(|\[)|getenv\()\s*["'](\w+)["']""")
# A larger pickle is not searched for the names of modules, and is taken to need them all.
SEARCHED_BYTES = 16 << 20


class Module(NamedTuple):
    path: str
    changed_at: int
    source: str


def is_own(path: str) -> bool:
    return not path.startswith(NOT_THE_USERS) and not INSTALLED.search(path)


class OwnCode:
    def __init__(self) -> None:
        self.modules: dict[str, Module] = {}
        self.seen: set[str] = set()
        self.module_count = 0
        # When each source file had last changed as it was loaded, also one that no module in sys.modules names.
        self.loaded: dict[str, int] = {}
        self.fresh_paths: list[str] = []
        self.for_everyone: set[str] = set()
        self.in_pickles: set[str] = set()
        self.by_node: dict[tuple[int, frozenset[str]], dict[str, Any] | None] = {}

    def watch_imports(self) -> None:
        """Python trusts its cached bytecode for a file of the same size and second, which a quick edit can keep."""
        get_code = SourceFileLoader.get_code

        def get_current_code(loader: SourceFileLoader, name: str) -> Any:
            path = loader.path
            if not is_own(path):
                return get_code(loader, name)
            self.loaded[path] = os.stat(path).st_ctime_ns
            self.fresh_paths.append(path)
            cached = cache_from_source(path)
            try:
                if os.path.exists(cached) and os.stat(cached).st_mtime_ns <= self.loaded[path]:
                    os.unlink(cached)
            except OSError:
                return loader.source_to_code(loader.get_data(path), path)
            return get_code(loader, name)

        SourceFileLoader.get_code = get_current_code  # type: ignore[method-assign,assignment]
        run_path = runpy.run_path

        def run_noted_path(path_name: Any, *args: Any, **keywords: Any) -> Any:
            path = os.path.abspath(path_name)
            if is_own(path) and os.path.isfile(path):
                self.loaded[path] = os.stat(path).st_ctime_ns
                self.fresh_paths.append(path)
            return run_path(path_name, *args, **keywords)

        runpy.run_path = run_noted_path

    def used_by(self, node: int, names: list[str], source: str, variables: list[str]) -> dict[str, Any] | None:
        """After a call: what the agent is told. `names` and `source` are what the node itself says."""
        fresh = self._take_fresh_modules()
        pickled = frozenset(self.in_pickles)
        self.in_pickles.clear()
        key = (node, pickled)
        if fresh:
            self.by_node.clear()
        if key not in self.by_node:
            roots = [*names, *pickled, *imports_in(source, "")]
            self.for_everyone |= fresh - self._closure(roots)
            used = self._closure([*roots, *self.for_everyone])
            sources = [source, *(self.modules[name].source for name in used)]
            if any(IMPORTS_BY_NAME.search(text) for text in sources):
                used = set(self.modules)
            modules = [[name, self.modules[name].path, str(self.modules[name].changed_at)] for name in sorted(used)]
            read = sorted(
                {*variables, *(name for text in sources for name in variables_in(text))} - {"DLG_SESSION_DIR"}
            )
            failed = {name.partition(".")[0] for text in sources for name in imports_in(text, "")} - sys.modules.keys()
            absent = [[name, path] for name in sorted(used | failed) if name.isidentifier() for path in rivals_of(name)]
            report = {"modules": modules, "variables": read, "absent": absent}
            self.by_node[key] = report if any(report.values()) else None
        return self.by_node[key]

    def note_pickle(self, content: Any) -> None:
        """The methods of an object that arrives as data are code too. A module not yet loaded shows as it loads."""
        for name in self.modules:
            if len(content) > SEARCHED_BYTES or content.find(name.encode(), 0) >= 0:
                self.in_pickles.add(name)

    def _take_fresh_modules(self) -> set[str]:
        if len(sys.modules) == self.module_count and not self.fresh_paths:
            return set()
        self.module_count = len(sys.modules)
        paths: dict[str, str] = {}
        for name in list(sys.modules.keys() - self.seen):
            self.seen.add(name)
            # Not getattr, which would make a lazy module load.
            path = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
            if isinstance(path, str) and is_own(path) and os.path.isfile(path):
                paths[name] = path
        paths.update({path: path for path in self.fresh_paths if path not in paths.values()})
        self.fresh_paths.clear()
        for name, path in paths.items():
            changed_at = self.loaded.get(path) or os.stat(path).st_ctime_ns
            self.modules[name] = Module(os.path.abspath(path), changed_at, read_source(path))
        return set(paths)

    def _closure(self, roots: list[str]) -> set[str]:
        found: set[str] = set()
        pending = list(roots)
        while pending:
            parts = pending.pop().split(".")
            for name in (".".join(parts[:length]) for length in range(1, len(parts) + 1)):
                module = self.modules.get(name)
                if module and name not in found:
                    found.add(name)
                    is_package = os.path.basename(module.path) == "__init__.py"
                    pending += imports_in(module.source, name if is_package else name.rpartition(".")[0])
                    # Any module of a package can be reached through it, once somebody has imported that module.
                    pending += [other for other in self.modules if is_package and other.startswith(name + ".")]
        return found


def rivals_of(name: str) -> list[str]:
    """The files of the user's that are not there, but that an import of this name would take if they were."""
    rivals: list[str] = []
    for folder in map(os.path.abspath, sys.path):
        if not is_own(folder + os.sep) or not os.path.isdir(folder):
            continue
        for path in (os.path.join(folder, name, "__init__.py"), os.path.join(folder, name + ".py")):
            if os.path.exists(path):
                return rivals
            rivals.append(path)
    return rivals


def read_source(path: str) -> str:
    if not path.endswith(".py") or not os.path.isfile(path):
        return ""
    with open(path, encoding="utf-8", errors="replace") as file:
        return file.read()


def imports_in(source: str, package: str) -> list[str]:
    """The dotted names that a source imports. Some may be no modules."""
    names = []
    for origin, imported in IMPORT.findall(source):
        dots = len(origin) - len(origin.lstrip("."))
        base = package.rsplit(".", dots - 1)[0] if dots else ""
        for entry in re.sub(r"#.*", "", imported).split(","):
            first = re.search(r"[\w.]+", entry)
            names.append(".".join(filter(None, (base, origin.lstrip("."), first[0] if first else ""))))
    return names


def variables_in(source: str) -> list[str]:
    """Those that a source reads by name. What a class reads of its own drop counts as the variable that holds it."""
    own = ["DLG_UID"] if re.search(r"\.[ou]id\b", source) else []
    own += [f"FRESHET_{name.upper()}" for name in re.findall(r"\bself\.(iid|name)\b", source) if "DROP" in source]
    return own + VARIABLE.findall(source)


OWN_CODE = OwnCode()
