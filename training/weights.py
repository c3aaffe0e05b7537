"""The network as an ONNX file. It holds the graph that granulo runs, and the float weights to train further from."""
import copy
from pathlib import Path

import onnx
import torch
from onnx import helper, numpy_helper

from .network import OUTPUTS, Network
from .quantise import quantised

OPERATOR_SETS = {'': 13, 'com.microsoft': 1}
#: The version of the file format that came with operator set 13.
FORMAT_VERSION = 7


def learnt(network: Network) -> dict[str, torch.Tensor]:
    return {name: value for name, value in network.state_dict().items() if not name.endswith('num_batches_tracked')}


def write_weights(network: Network, samples: torch.Tensor, path: Path) -> None:
    """`samples` are pictures like those that it will meet, as [n, 1, h, w]."""
    graph = quantised(copy.deepcopy(network).eval().requires_grad_(False), samples)
    floats = [numpy_helper.from_array(value.numpy(), name) for name, value in learnt(network).items()]
    image, maps = (helper.make_tensor_value_info(name, kind, [1, planes, 'height', 'width']) for name, kind, planes
                   in (('image', onnx.TensorProto.FLOAT, 1), ('maps', onnx.TensorProto.UINT8, len(OUTPUTS))))
    model = helper.make_model(helper.make_graph(graph.nodes, 'outlines', [image], [maps], graph.constants + floats),
                              opset_imports=[helper.make_opsetid(*each) for each in OPERATOR_SETS.items()],
                              ir_version=FORMAT_VERSION)
    partial = path.with_suffix('.partial')
    onnx.save(model, str(partial))
    partial.replace(path)


def read_weights(network: Network, path: Path) -> None:
    if not path.is_file():
        raise SystemExit(f'{path}: no such file. Give --start the ONNX file to go on from.')
    stored = {each.name: torch.tensor(numpy_helper.to_array(each)) for each in onnx.load(str(path)).graph.initializer}
    wanted = learnt(network)
    if any(name not in stored or stored[name].shape != value.shape for name, value in wanted.items()):
        raise SystemExit(f'{path}: not weights of this network. Give --start a file that this command wrote.')
    network.load_state_dict({name: stored[name] for name in wanted}, strict=False)
