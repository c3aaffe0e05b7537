"""How far the network's outputs are from a batch's targets."""
import torch
from torch import Tensor


def loss_and_gradient(outputs: Tensor, targets: Tensor) -> tuple[Tensor, Tensor]:
    """The mean error of each output, and the gradient of the loss at the outputs.

    The loss is the weighted cross-entropy of inside, edge and depth, with the Huber loss of the width. Its gradient
    is written out because automatic differentiation of these planes costs a third of a step on a CPU.
    Both arguments are [n, planes, 4, h/2, w/2]; `targets` holds the planes of a crop but the image.
    """
    _, edge, _, _, pixel_weight, shape_weight, width_weight = targets.unbind(1)
    error = torch.cat([outputs[:, :3].sigmoid(), outputs[:, 3:]], 1).sub_(targets[:, :4])
    error[:, 3].clamp_(-0.25, 0.25)
    weights = torch.stack([pixel_weight, pixel_weight * (1 + edge), 3 * shape_weight, 0.6 * width_weight], 1)
    gradient = error.mul_(weights).div_(edge.numel())
    return gradient.abs().sum((0, 2, 3, 4)), gradient
