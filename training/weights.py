"""The network as an ONNX file. Batch norms are left unfolded, so that the file can also be trained further."""
import copy
import warnings
from pathlib import Path

import onnx
import torch
from onnx import numpy_helper

from .network import Network


def write_weights(network: Network, path: Path) -> None:
    partial = path.with_suffix('.partial')
    with warnings.catch_warnings():
        warnings.simplefilter('ignore')
        torch.onnx.export(copy.deepcopy(network).eval(), torch.zeros(1, 1, 64, 64), str(partial), opset_version=13,
                          training=torch.onnx.TrainingMode.PRESERVE, do_constant_folding=False,
                          input_names=['image'], output_names=['maps'],
                          dynamic_axes={name: {2: 'height', 3: 'width'} for name in ('image', 'maps')})
    partial.replace(path)


def read_weights(network: Network, path: Path) -> None:
    if not path.is_file():
        raise SystemExit(f'{path}: no such file. Give --start the ONNX file to go on from.')
    stored = {each.name: torch.tensor(numpy_helper.to_array(each)) for each in onnx.load(str(path)).graph.initializer}
    wanted = {name: value for name, value in network.state_dict().items() if not name.endswith('num_batches_tracked')}
    if any(name not in stored or stored[name].shape != value.shape for name, value in wanted.items()):
        raise SystemExit(f'{path}: not weights of this network. Give --start a file that this command wrote.')
    network.load_state_dict({name: stored[name] for name in wanted}, strict=False)
