"""The network as an ONNX graph of 8-bit operations, which WebAssembly runs faster than floats.

Sample pictures go through the float network while the graph is built, and set the range of each step's bytes.
"""
import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import Tensor, nn
from torch.nn import functional

from .network import Network

#: This share of a step's values lies beyond each end of its range, and is cut off.
CLIPPED = 2e-5
#: src/segmentation/network/maps.ts reads each output as a byte of 127.5 + `STEPS` × output.
STEPS = 16


@dataclass(frozen=True)
class Bytes:
    """A tensor of the graph, which stands for `scale` × (byte - `zero`); and its float values for the samples."""
    name: str
    scale: float
    zero: int
    values: Tensor


def folded(convolution: nn.Conv2d, norm: nn.BatchNorm2d | None) -> tuple[Tensor, Tensor]:
    """The weights and biases of one convolution that does the work of both."""
    weight = convolution.weight
    if norm is None:
        return weight, torch.zeros(len(weight)) if convolution.bias is None else convolution.bias
    assert norm.running_var is not None and norm.running_mean is not None
    gain = norm.weight / (norm.running_var + norm.eps).sqrt()
    return weight * gain[:, None, None, None], norm.bias - gain * norm.running_mean


@dataclass
class Graph:
    nodes: list[onnx.NodeProto] = field(default_factory=list)
    constants: list[onnx.TensorProto] = field(default_factory=list)

    def constant(self, value: Any, kind: type) -> str:
        self.constants.append(numpy_helper.from_array(np.asarray(value, kind), f'c{len(self.constants)}'))
        return str(self.constants[-1].name)

    def node(self, operation: str, inputs: list[str], **attributes: Any) -> str:
        self.nodes.append(helper.make_node(operation, inputs, [f'n{len(self.nodes)}'], **attributes))
        return str(self.nodes[-1].output[0])

    def coding(self, x: Bytes) -> list[str]:
        return [self.constant(x.scale, np.float32), self.constant(x.zero, np.uint8)]

    def result(self, values: Tensor, extent: tuple[float, float] | None = None) -> Bytes:
        """What the next node gives. Values that are never negative get a zero of 0, which does the ReLU for free."""
        low, high = extent or np.quantile(values.numpy(), [CLIPPED, 1 - CLIPPED])
        low, high = min(low, 0), max(high, 1e-6)
        scale = (high - low) / 255
        return Bytes(f'n{len(self.nodes)}', scale, round(-low / scale), values)

    def convolved(self, x: Bytes, layers: nn.Module, extent: tuple[float, float] | None = None) -> Bytes:
        """`layers` is a convolution, or a sequence of one with its batch norm and perhaps a ReLU."""
        convolution, norm = (layers[0], layers[1]) if isinstance(layers, nn.Sequential) else (layers, None)
        weight, bias = folded(convolution, norm)
        steps = weight.abs().amax((1, 2, 3)).clamp(min=1e-6) / 127
        y = self.result(layers(x.values), extent)
        self.node('QLinearConv',
                  [x.name, *self.coding(x), self.constant((weight / steps[:, None, None, None]).round(), np.int8),
                   self.constant(steps, np.float32), self.constant(0, np.int8), *self.coding(y),
                   self.constant((bias / (steps * x.scale)).round(), np.int32)],
                  strides=convolution.stride, pads=convolution.padding * 2)
        return y

    def added(self, a: Bytes, b: Bytes, is_rectified: bool) -> Bytes:
        y = self.result(functional.relu(a.values + b.values) if is_rectified else a.values + b.values)
        self.node('QLinearAdd', [a.name, *self.coding(a), b.name, *self.coding(b), *self.coding(y)],
                  domain='com.microsoft')
        return y

    def doubled(self, x: Bytes) -> Bytes:
        name = self.node('Resize', [x.name, '', self.constant([1, 1, 2, 2], np.float32)], mode='nearest',
                         coordinate_transformation_mode='asymmetric', nearest_mode='floor')
        return Bytes(name, x.scale, x.zero, functional.interpolate(x.values, scale_factor=2.0))

    def stem(self, samples: Tensor, layers: nn.Sequential) -> Bytes:
        """The first step stays in floats, so that faint grains keep their contrast."""
        weight, bias = folded(layers[0], layers[1])
        name = self.node('Conv', ['image', self.constant(weight, np.float32), self.constant(bias, np.float32)],
                         strides=layers[0].stride, pads=layers[0].padding * 2)
        y = self.result(layers(samples))
        self.node('QuantizeLinear', [name, *self.coding(y)])
        return y


def quantised(network: Network, samples: Tensor) -> Graph:
    """Follows `Network.forward`, from `image` to `maps`. The network must be frozen, in eval mode."""
    graph = Graph()
    levels = [graph.stem(samples, network.stem)]
    for first, *residuals in network.down:
        x = graph.convolved(levels[-1], first)
        for residual in residuals:
            x = graph.added(x, graph.convolved(graph.convolved(x, residual.body[:3]), residual.body[3:]), True)
        levels.append(x)
    x = levels.pop()
    for narrow, up in reversed(list(zip(network.narrow, network.up))):
        x = graph.convolved(graph.added(levels.pop(), graph.doubled(graph.convolved(x, narrow)), False), up)
    # The zero of a tensor must be a whole byte, so the other half step goes into the bias.
    head = copy.deepcopy(network.head)
    assert head.bias is not None
    head.bias.sub_(0.5 / STEPS)
    x = graph.convolved(x, head, (-128 / STEPS, 127 / STEPS))
    graph.nodes.append(helper.make_node('DepthToSpace', [x.name], ['maps'], blocksize=2, mode='CRD'))
    return graph
