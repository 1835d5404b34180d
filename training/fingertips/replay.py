"""Keeps recent examples, to learn from each several times: making one costs more than a step on it."""

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

# An example is drawn in proportion to its last loss, within these bounds. The upper one limits what a
# wrong label can do.
_LEAST_PRIORITY, _MOST_PRIORITY = 0.5, 3.0


class Replay:
    def __init__(self, random: np.random.Generator, capacity: int) -> None:
        self._random = random
        self._priority = np.zeros(capacity)
        self._stores: list[Tensor] = []
        self._added = 0

    def add(self, parts: list[NDArray[np.float32]]) -> None:
        """Each part is `(examples, channels, rows, columns)`."""
        capacity = len(self._priority)
        if not self._stores:
            shapes = [(capacity, *part.shape[2:], part.shape[1]) for part in parts]
            self._stores = [torch.empty(shape, dtype=torch.bfloat16) for shape in shapes]
        places = (self._added + np.arange(len(parts[0]))) % capacity
        for store, part in zip(self._stores, parts, strict=True):
            store[places] = torch.from_numpy(part).bfloat16().permute(0, 2, 3, 1)
        self._priority[places] = _MOST_PRIORITY
        self._added += len(places)

    def draw(self, count: int) -> tuple[NDArray[np.int64], list[Tensor]]:
        places = self._random.choice(len(self._priority), count, p=self._priority / self._priority.sum())
        indices = torch.from_numpy(places)
        return places, [store.index_select(0, indices).permute(0, 3, 1, 2) for store in self._stores]

    def report(self, places: NDArray[np.int64], losses: Tensor) -> None:
        self._priority[places] = np.clip(losses.numpy(), _LEAST_PRIORITY, _MOST_PRIORITY)
