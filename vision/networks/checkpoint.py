"""Reads a PyTorch checkpoint of the older, unzipped kind without PyTorch, and without running its code."""

import pickle
from collections import OrderedDict
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vision.errors import VisionError

_HEADER_PICKLES = 3  # a magic number, the protocol, and the sizes of the C types
_STORAGE_TYPES = {"FloatStorage": "<f4", "LongStorage": "<i8"}


class _Tensor(NamedTuple):
    storage: str
    offset: int
    shape: tuple[int, ...]
    strides: tuple[int, ...]


class _TensorUnpickler(pickle.Unpickler):
    """Builds tensors and dictionaries, and refuses every other class."""

    def __init__(self, file: BinaryIO, storage_types: dict[str, str]) -> None:
        super().__init__(file)
        self._storage_types = storage_types

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("collections", "OrderedDict"):
            return OrderedDict
        if (module, name) == ("torch._utils", "_rebuild_tensor_v2"):
            return lambda *fields: _Tensor(*fields[:4])
        if module == "torch" and name in _STORAGE_TYPES:
            return _STORAGE_TYPES[name]
        raise pickle.UnpicklingError(f"it asks for {module}.{name}")

    def persistent_load(self, reference: Any) -> str:
        _, element_type, key = reference[:3]
        self._storage_types[key] = element_type
        return str(key)


def _view(tensor: _Tensor, storage: NDArray[Any]) -> NDArray[Any]:
    size = storage.itemsize
    strides = [step * size for step in tensor.strides]
    return np.ndarray(tensor.shape, storage.dtype, storage, tensor.offset * size, strides)


def read_checkpoint(path: Path) -> dict[str, NDArray[Any]]:
    """Return the tensors of a state dictionary by name."""
    types: dict[str, str] = {}
    try:
        with path.open("rb") as file:
            *_, tensors, keys = (_TensorUnpickler(file, types).load() for _ in range(_HEADER_PICKLES + 2))
            storages = {}
            for key in keys:
                count = int.from_bytes(file.read(8), "little")
                storages[key] = np.fromfile(file, types[key], count)
        return {name: _view(tensor, storages[tensor.storage]) for name, tensor in tensors.items()}
    except (OSError, EOFError, KeyError, TypeError, ValueError, pickle.UnpicklingError) as error:
        raise VisionError(f"Cannot read the weights in {path}: {error}. Reinstall Encircle.") from None
