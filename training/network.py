"""A small U-Net. For each pixel it gives the four `OUTPUTS`, which src/segmentation/network reads in this order."""
import torch
from torch import Tensor, nn
from torch.nn import functional

#: Logits of lying in a grain, of lying on an outline, and of the depth in the grain; and log2(width / MIDDLE_WIDTH).
OUTPUTS = ('inside', 'edge', 'depth', 'breadth')
MIDDLE_WIDTH = 16
#: Channels at a half, a quarter, an eighth and a sixteenth of the size. Nothing runs at full size, for speed.
CHANNELS = (16, 32, 64, 96)
BLOCKS = (1, 1, 2)


def unit(inputs: int, outputs: int, stride: int = 1, kernel: int = 3) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, (kernel - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Residual(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.body = nn.Sequential(*unit(channels, channels), *unit(channels, channels)[:2])

    def forward(self, x: Tensor) -> Tensor:
        return functional.relu(x + self.body(x), inplace=True)


class Network(nn.Module):
    """Takes [n, 1, h, w], with sides that are multiples of 16. Gives [n, 16, h/2, w/2]: each output for 2 × 2 pixels."""

    def __init__(self) -> None:
        super().__init__()
        pairs = list(zip(CHANNELS, CHANNELS[1:]))
        self.stem = unit(1, CHANNELS[0], 2, 6)
        self.down = nn.ModuleList(nn.Sequential(unit(fine, coarse, 2), *(Residual(coarse) for _ in range(blocks)))
                                  for (fine, coarse), blocks in zip(pairs, BLOCKS))
        self.narrow = nn.ModuleList(nn.Conv2d(coarse, fine, 1, bias=False) for fine, coarse in pairs)
        self.up = nn.ModuleList(unit(fine, outputs) for fine, outputs in zip(CHANNELS, (24, *CHANNELS[1:-1])))
        self.head = nn.Conv2d(24, 4 * len(OUTPUTS), 1)

    def forward(self, image: Tensor) -> Tensor:
        levels = [self.stem(image)]
        for down in self.down:
            levels.append(down(levels[-1]))
        x = levels.pop()
        for narrow, up in reversed(list(zip(self.narrow, self.up))):
            x = up(levels.pop() + functional.interpolate(narrow(x), scale_factor=2.0))
        return torch.as_tensor(self.head(x)) if self.training else functional.pixel_shuffle(self.head(x), 2)
