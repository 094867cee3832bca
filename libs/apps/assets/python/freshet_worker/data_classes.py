"""Data drops that are written as classes for DALiuGE.

The agent keeps such a drop's bytes, so that they reach other hosts and outlast a process. The class comes in when the
drop completes: what was written goes through it, and what it then gives to a reader is the drop's content.
"""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from typing import Any

from .channel import Refusal
from .dlg_protocol import DROPStates
from .drop_facts import spec_keys
from .importing import by_name
from .task import Content, Input, Link

READ_BYTES = 2**20
WRITE_BYTES = 2**28


def class_of(link: Link) -> Any:
    """The user's class behind a drop, or None for a built-in one."""
    return by_name(link.facts["dropclass"]) if link.facts.get("isPythonData") else None


def _make(dropclass: str, oid: str, name: str, params: dict[str, Any]) -> Any:
    keys = {**spec_keys(params), "name": name, "dlg_session_id": os.environ["DLG_SESSION_ID"]}
    return by_name(dropclass)(oid, params.get("uid", oid), **keys)


def _chunks_of(drop: Any) -> Iterator[bytes]:
    descriptor = drop.open()
    while chunk := drop.read(descriptor, READ_BYTES):
        yield chunk.encode() if isinstance(chunk, str) else chunk
    drop.close(descriptor)


def convert(message: dict[str, Any], params: dict[str, Any]) -> None:
    """Passes the file `written`, if there is one, through the class and into the file `result`."""
    drop = _make(message["dropclass"], message["oid"], message["name"], params)
    if message.get("written"):
        with open(message["written"], "rb") as written:
            while chunk := written.read(min(WRITE_BYTES, os.path.getsize(message["written"]))):
                count = drop.write(chunk)
                if isinstance(count, int) and count < 0:
                    raise Refusal(f"{message['dropclass']} did not take what was written to it.")
    drop.setCompleted()
    if drop.status != DROPStates.COMPLETED:
        raise Refusal(f"{message['dropclass']} did not complete.")
    with open(message["result"], "wb") as result:
        try:
            result.writelines(_chunks_of(drop))
        except NotImplementedError:
            # A class that only takes data has nothing for its readers.
            if result.tell() > 0:
                raise


class Instance:
    """An object of the class in an app's process, for the members that the class adds."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._label = f'"{link.facts["name"]}" ({link.facts["dropclass"]})'
        self.drop = self._make()
        self._state: dict[str, object] | None = None

    def member(self, name: str) -> Any:
        """The object gets the drop's content only once a member is used, since not every class can take it back."""
        if self._state is None and (name in vars(self.drop) or hasattr(type(self.drop), name)):
            if isinstance(self._link, Input) and self._link.completed:
                self._restore(self._link.content())
            self._state = self._held()
        return getattr(self.drop, name)

    def _make(self) -> Any:
        facts = self._link.facts
        return _make(facts["dropclass"], self._link.oid, facts["name"], facts["params"])

    def _holds(self, content: Content) -> bool:
        try:
            return b"".join(_chunks_of(self.drop)) == content[:]
        except NotImplementedError:
            return len(content) == 0
        except (OSError, LookupError):
            return False

    def _restore(self, content: Content) -> None:
        """A class that stores its data elsewhere has it already. One that keeps it in the object is given it again."""
        self.drop.status = DROPStates.COMPLETED
        if self._holds(content):
            return
        self.drop = self._make()
        if isinstance(vars(self.drop).get("_buf"), io.BytesIO):
            self.drop._buf = io.BytesIO()
        self.drop.write(content[:])
        self.drop.setCompleted()
        if not self._holds(content):
            raise Refusal(f"{self._label} cannot be rebuilt in this process. Read it with open() and read().")

    def _held(self) -> dict[str, object]:
        return {
            name: value.getvalue() if isinstance(value, (io.BytesIO, io.StringIO)) else repr(value)
            for name, value in vars(self.drop).items()
            if isinstance(value, (io.BytesIO, io.StringIO, bytes, bytearray, str, int, float, list, dict, set))
            and name != "log_storage"
        }

    def check_unchanged(self) -> None:
        """What an app leaves in the object would be lost with this process."""
        if self._state is None:
            return
        changed = [name for name, value in self._held().items() if self._state.get(name) != value]
        if changed:
            raise Refusal(
                f"The app changed {', '.join(changed)} of {self._label}, which no other process would see. "
                "Hand the data to the drop's write()."
            )
