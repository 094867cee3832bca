"""Answers imports of DALiuGE's modules where it is not installed. Python asks it last."""

from __future__ import annotations

import importlib
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

APPS, DROPS, READING, META, PROTOCOL = "dlg_apps", "dlg_drops", "dlg_reading", "dlg_meta", "dlg_protocol"

# Each of DALiuGE's modules, and those of ours whose names it offers.
MODULES = {
    "dlg": (),
    "dlg.apps": (),
    "dlg.apps.app_base": (APPS, META),
    "dlg.apps.branch": (APPS,),
    "dlg.apps.simple_functions": ("simple_functions",),
    "dlg.data": (),
    "dlg.data.drops": (DROPS,),
    "dlg.data.drops.data_base": (DROPS,),
    "dlg.data.drops.directory": (DROPS,),
    "dlg.data.drops.file": (DROPS,),
    "dlg.data.drops.memory": (DROPS,),
    "dlg.data.io": ("dlg_io",),
    "dlg.ddap_protocol": (PROTOCOL,),
    "dlg.drop": (DROPS, APPS, META),
    "dlg.drop_loaders": (READING,),
    "dlg.droputils": (READING,),
    "dlg.exceptions": (PROTOCOL,),
    "dlg.meta": (META,),
}


class StandInFinder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True) if name in MODULES else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for own in MODULES[module.__name__]:
            members = vars(importlib.import_module(f"{__package__}.{own}"))
            vars(module).update({name: value for name, value in members.items() if not name.startswith("_")})
