"""Reads the built-in apps' arrays where numpy is not installed: scalars as numbers and texts, arrays as lists."""

from __future__ import annotations

import pickle
import struct
from typing import Any, NoReturn

from .packages import missing

FORMATS = dict(zip("b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16".split(), "? b h i q B H I Q e f d ff dd".split()))


class Dtype:
    def __init__(self, code: str, *_: object) -> None:
        if code not in FORMATS and code[0] not in "USO":
            raise missing("numpy", f"An array of {code}")
        self.code = code
        self.order = "<"

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.order = ">" if state[1] == ">" else "<"

    def unpack(self, data: Any) -> list[Any]:
        kind = self.code[0]
        if kind == "O":
            return list(data)
        if kind in "US":
            size = int(self.code[1:]) * (4 if kind == "U" else 1)
            cells = [data[at : at + size] for at in range(0, len(data), size)] if size else [b""]
            codec = "utf-32-le" if self.order == "<" else "utf-32-be"
            return [cell.decode(codec).rstrip("\0") if kind == "U" else cell.rstrip(b"\0") for cell in cells]
        rows = struct.iter_unpack(self.order + FORMATS[self.code], data)
        return [complex(*row) if kind == "c" else row[0] for row in rows]


class PlainArray(list[Any]):
    """A list that refuses whatever an array would do differently, so that no result is silently wrong."""

    shape: tuple[int, ...] = (0,)

    def fill(self, shape: tuple[int, ...], items: list[Any]) -> PlainArray:
        if not shape:
            raise missing("numpy", "An array without dimensions")
        self.shape = tuple(shape)
        step = len(items) // shape[0] if shape[0] else 0
        rows = (PlainArray().fill(shape[1:], items[row * step : (row + 1) * step]) for row in range(shape[0]))
        self[:] = rows if len(shape) > 1 else items
        return self

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        shape, dtype, column_major, data = state[-4:]
        if column_major and len(shape) > 1:
            raise missing("numpy", "An array in Fortran order")
        self.fill(shape, dtype.unpack(data))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            part = PlainArray(super().__getitem__(index))
            part.shape = (len(part), *self.shape[1:])
            return part
        return super().__getitem__(index) if isinstance(index, int) else self._refuse()

    def __bool__(self) -> bool:
        return self._refuse() if len(self) != 1 else bool(self[0])

    def tolist(self) -> list[Any]:
        return [row.tolist() if isinstance(row, PlainArray) else row for row in self]

    def __reduce_ex__(self, _: object) -> Any:
        return list, (self.tolist(),)

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        raise missing("numpy", f"An array's {name}")

    def _refuse(self, *_: object) -> NoReturn:
        raise missing("numpy", "Computing with an array")


for _operator in "add sub mul truediv floordiv mod pow matmul and or xor".split():
    for _form in ("", "r", "i"):
        setattr(PlainArray, f"__{_form}{_operator}__", PlainArray._refuse)
for _operator in "eq ne lt le gt ge neg abs".split():
    setattr(PlainArray, f"__{_operator}__", PlainArray._refuse)


def _from_buffer(data: Any, dtype: Dtype, shape: tuple[int, ...], order: str, *_: object) -> PlainArray:
    array = PlainArray()
    array.__setstate__((shape, dtype, order != "C", data))
    return array


STAND_INS: dict[str, Any] = {
    "dtype": Dtype,
    "ndarray": PlainArray,
    "_reconstruct": lambda *_: PlainArray(),
    "_frombuffer": _from_buffer,
    "scalar": lambda dtype, data: dtype.unpack(data)[0],
}


class PlainUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] != "numpy":
            return super().find_class(module, name)
        if name not in STAND_INS:
            raise missing("numpy", f"A value of {module}.{name}")
        return STAND_INS[name]
