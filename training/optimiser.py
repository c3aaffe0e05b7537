"""Muon (Jordan and others, 2024) for the inner convolutions, and AdamW for the other weights.

Muon makes each update nearly orthogonal. It needs fewer steps than AdamW alone, which matters on a CPU.
"""
from typing import Any

import torch
from torch import Tensor, nn

MOMENTUM = 0.95
DECAY = 0.04


def orthogonalised(matrix: Tensor) -> Tensor:
    """Five Newton-Schulz steps towards the nearest matrix whose singular values are all 1."""
    is_tall = matrix.shape[0] > matrix.shape[1]
    x = (matrix.T if is_tall else matrix) / (matrix.square().sum().sqrt() + 1e-12)
    for _ in range(5):
        gram = x @ x.T
        x = 3.4445 * x + (2.0315 * gram @ gram - 4.775 * gram) @ x
    return x.T if is_tall else x


class Optimiser:
    def __init__(self, network: nn.Module) -> None:
        named = dict(network.named_parameters())
        inner = [name for name, weight in named.items() if weight.dim() == 4 and not name.startswith(('stem', 'head'))]
        self.matrices = [named[name] for name in inner]
        self.momenta = [torch.zeros_like(weight) for weight in self.matrices]
        self.adam = torch.optim.AdamW([named[name] for name in named if name not in inner], betas=(0.9, 0.98),
                                      weight_decay=0)

    def step(self, rate: float) -> None:
        for group in self.adam.param_groups:
            group['lr'] = rate
        self.adam.step()
        with torch.no_grad():
            for weight, momentum in zip(self.matrices, self.momenta):
                assert weight.grad is not None
                momentum.mul_(MOMENTUM).add_(weight.grad)
                update = orthogonalised(weight.grad.add(momentum, alpha=MOMENTUM).reshape(len(weight), -1))
                # This scale gives the update the size of AdamW's, so that one rate serves both.
                weight.mul_(1 - rate * DECAY).sub_(update.reshape(weight.shape),
                                                   alpha=rate * 0.2 * max(update.shape) ** 0.5)

    def state(self) -> dict[str, Any]:
        return {'momenta': self.momenta, 'adam': self.adam.state_dict()}

    def restore(self, state: dict[str, Any]) -> None:
        self.momenta = state['momenta']
        self.adam.load_state_dict(state['adam'])
