"""The head, and its training on stored features of the frozen trunk."""

from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

_FINE_PLANES, _COARSE_PLANES, _WIDTH = 112, 192, 64
_EPOCHS, _BATCH, _LEARNING_RATE = 12, 64, 0.005


def _layer(inputs: int, outputs: int, side: int, groups: int = 1) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, side, padding=side // 2, groups=groups, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU())


class Head(nn.Module):
    """Maps the trunk's planes at a 16th and a 32nd of the picture to the five maps of `examples`."""

    def __init__(self) -> None:
        super().__init__()
        self.fine = _layer(_FINE_PLANES, _WIDTH, 1)
        self.coarse = nn.Sequential(
            _layer(_COARSE_PLANES, 2 * _WIDTH, 1),
            _layer(2 * _WIDTH, 2 * _WIDTH, 3, groups=2 * _WIDTH),
            _layer(2 * _WIDTH, _WIDTH, 1),
            nn.Upsample(scale_factor=2),
        )
        self.joined = nn.Sequential(
            _layer(_WIDTH, _WIDTH, 3, groups=_WIDTH), _layer(_WIDTH, _WIDTH, 1), nn.Conv2d(_WIDTH, 5, 1)
        )

    def forward(self, fine: Tensor, coarse: Tensor) -> Tensor:
        return self.joined(self.fine(fine) + self.coarse(coarse))


def _loss(made: Tensor, wanted: Tensor) -> Tensor:
    near, closed = wanted[:, 0], wanted[:, 4]
    entropy = functional.binary_cross_entropy_with_logits
    heat = entropy(made[:, 0], (1.3 * near).clamp(max=1), reduction="none")
    box = (made[:, 1:4] - wanted[:, 1:4]).abs().sum(dim=1)
    pose = entropy(made[:, 4], closed.nan_to_num(), reduction="none") * ~closed.isnan()
    return (heat + near * (box + 0.7 * pose)).sum() / len(made)


def trained_head(fine: Tensor, coarse: Tensor, maps: Tensor) -> Head:
    """Fit a head to `(examples, planes, rows, columns)` features and maps."""
    head = Head().to(memory_format=torch.channels_last)  # type: ignore[call-overload,unused-ignore]
    optimiser = torch.optim.AdamW(head.parameters(), weight_decay=0.1)
    batches = len(maps) // _BATCH
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, _LEARNING_RATE, _EPOCHS * batches)
    for epoch in range(_EPOCHS):
        total = 0.0
        for chosen in torch.randperm(len(maps))[: batches * _BATCH].view(batches, _BATCH):
            loss = _loss(head(fine[chosen].float(), coarse[chosen].float()), maps[chosen])
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
            total += loss.item()
        print(f"epoch {epoch}: loss {total / batches:.2f}", flush=True)
    return head.eval()


def export(head: Head, path: Path) -> None:
    sizes = {name: {2: f"{name}_rows", 3: f"{name}_columns"} for name in ("fine", "coarse", "maps")}
    torch.onnx.export(
        head,
        (torch.zeros(1, _FINE_PLANES, 4, 4), torch.zeros(1, _COARSE_PLANES, 2, 2)),
        str(path),
        input_names=["fine", "coarse"],
        output_names=["maps"],
        dynamic_axes=sizes,
        opset_version=13,
        dynamo=False,
    )
