"""The training loop, with a checkpoint from which it goes on when it is run again."""
import copy
import time
from dataclasses import dataclass
from pathlib import Path

import cv2
import torch
from torch.nn import functional

from .batches import SHAPES, OutlinedSet, batch
from .loss import loss_and_gradient
from .network import OUTPUTS, Network
from .optimiser import Optimiser
from .weights import read_weights, write_weights

WARM_UP_STEPS = 200
#: The rate is level until this share of the steps is left, and then falls to 0.
COOLING_SHARE = 0.45
#: Until `Run.average` takes over, the weights that are written are a moving average over about this many steps.
AVERAGED_STEPS = 300
CHECKPOINT_STEPS = 250
#: The crops of this many steps set the ranges of the 8-bit graph.
SAMPLED_STEPS = 4


@dataclass(frozen=True)
class Run:
    out: Path
    start: Path | None
    steps: int
    rate: float
    seed: int
    threads: int
    bfloat16: bool
    #: The weights that are written are the plain mean over this many last steps, if it is not 0.
    average: int


def rate_at(run: Run, step: int) -> float:
    return run.rate * min((step + 1) / WARM_UP_STEPS, 1, (1 - step / run.steps) / COOLING_SHARE)


def share_at(run: Run, step: int) -> float:
    """How much a step's weights count in those that are written."""
    into_mean = step - max(0, run.steps - run.average)
    return 1 / (1 + into_mean if into_mean >= 0 else min(AVERAGED_STEPS, 1 + step / 10))


def follow(average: Network, network: Network, share: float) -> None:
    for mean, value in zip(average.state_dict().values(), network.state_dict().values()):
        if mean.is_floating_point():
            mean.lerp_(value, share)


def learn(network: Network, planes: torch.Tensor, bfloat16: bool) -> torch.Tensor:
    """Leaves the gradient for one batch in the network, and returns the error of each output."""
    with torch.autocast('cpu', enabled=bfloat16):
        outputs = network(planes[:, :1].contiguous(memory_format=torch.channels_last))
    count, _, height, width = outputs.shape
    targets = functional.pixel_unshuffle(planes[:, 1:].contiguous(), 2).view(count, -1, 4, height, width)
    errors, gradient = loss_and_gradient(outputs.detach().float().reshape(count, -1, 4, height, width), targets)
    network.zero_grad(set_to_none=True)
    outputs.backward(gradient.reshape(outputs.shape).to(outputs.dtype, memory_format=torch.channels_last))
    return errors


def train(sets: list[OutlinedSet], run: Run) -> None:
    cv2.setNumThreads(0)
    torch.set_num_threads(run.threads)
    torch.manual_seed(run.seed)
    network = Network()
    if run.start:
        read_weights(network, run.start)
    network.to(memory_format=torch.channels_last)
    average, optimiser, first = copy.deepcopy(network), Optimiser(network), 0
    run.out.mkdir(parents=True, exist_ok=True)
    checkpoint = run.out / 'checkpoint.pt'
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved['network'])
        average.load_state_dict(saved['average'])
        optimiser.restore(saved['optimiser'])
        first = saved['step']
        print(f'Going on from step {first} of {checkpoint}.', flush=True)
    # Steps that are a whole turn of the shapes apart have crops of one size.
    samples = torch.cat([torch.from_numpy(batch(sets, run.seed, turn * len(SHAPES)))[:, :1]
                         for turn in range(SAMPLED_STEPS)])
    began, recent = time.monotonic(), []
    for step in range(first, run.steps):
        recent.append(learn(network, torch.from_numpy(batch(sets, run.seed, step)), run.bfloat16))
        optimiser.step(rate_at(run, step))
        follow(average, network, share_at(run, step))
        if (step + 1) % CHECKPOINT_STEPS == 0 or step + 1 == run.steps:
            torch.save({'network': network.state_dict(), 'average': average.state_dict(),
                        'optimiser': optimiser.state(), 'step': step + 1}, checkpoint.with_suffix('.partial'))
            checkpoint.with_suffix('.partial').replace(checkpoint)
            write_weights(average, samples, run.out / 'network.onnx')
            errors = ', '.join(f'{name} {error:.4f}' for name, error in zip(OUTPUTS, torch.stack(recent).mean(0)))
            print(f'Step {step + 1} of {run.steps}, {time.monotonic() - began:.0f} s. Errors: {errors}', flush=True)
            recent = []
    print(f'The weights are in {run.out / "network.onnx"}.')
