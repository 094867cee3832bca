"""Stands in for the base classes of DALiuGE's apps."""

from __future__ import annotations

from typing import Any

from .dlg_drops import AbstractDROP
from .dlg_protocol import AppDROPStates, DROPStates
from .dlg_reading import load_pickle


class AppDROP(AbstractDROP):
    def __init__(self, oid: str, uid: str, **kwargs: Any) -> None:
        self._inputs: dict[str, Any] = {}
        self._outputs: dict[str, Any] = {}
        self._streamingInputs: dict[str, Any] = {}
        self.execStatus = AppDROPStates.NOT_RUN
        super().__init__(oid, uid, **kwargs)

    @property
    def streamingInputs(self) -> list[Any]:
        return list(self._streamingInputs.values())

    def dataWritten(self, uid: str, data: bytes) -> None:
        """For subclasses."""

    def dropCompleted(self, uid: str, drop_state: int) -> None:
        """For subclasses."""

    def _notifyAppIsFinished(self) -> None:
        self.status = DROPStates.ERROR if self.execStatus == AppDROPStates.ERROR else DROPStates.COMPLETED

    def notifyAppisFinished(self) -> None:
        self._notifyAppIsFinished()

    def _write(self, output: Any, data: Any) -> Any:
        return output.write(data)

    @property
    def inputs(self) -> list[Any]:
        return list(self._inputs.values())

    @property
    def outputs(self) -> list[Any]:
        return list(self._outputs.values())

    def _generateNamedPorts(self, side: str) -> dict[str, Any]:
        """The drop at each named port of the "inputs" or "outputs", or a list where there are several."""
        at_port: dict[str, list[Any]] = {}
        for drop in getattr(self, side):
            if drop._link.port:
                at_port.setdefault(drop._link.port, []).append(drop)
        return {port: drops if len(drops) > 1 else drops[0] for port, drops in at_port.items()}

    def _generateNamedInputs(self) -> dict[str, Any]:
        return self._generateNamedPorts("inputs")

    def _generateNamedOutputs(self) -> dict[str, Any]:
        return self._generateNamedPorts("outputs")

    def _run(self) -> None:
        """A port named like an attribute sets its value. Any other port becomes an attribute."""
        for port, drops in self._generateNamedInputs().items():
            ready = [drop for drop in self.inputs if drop._link.port == port and drop.isCompleted()]
            if ready and ready[0]._link.storage != "null":
                setattr(self, port, load_pickle(ready[0]) if hasattr(self, port) else drops)
        vars(self).update(self._generateNamedOutputs())


class InputFiredAppDROP(AppDROP):
    pass


class BarrierAppDROP(InputFiredAppDROP):
    pass


class BranchAppDrop(BarrierAppDROP):
    pass
