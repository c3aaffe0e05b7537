"""The command line: python3 -m training train|draw|split."""
import argparse
from pathlib import Path

import cv2
import numpy as np

from .arrays import Array
from .batches import own_set, public_sets
from .drawn.scene import drawn_picture
from .fines import STREWN_SET, with_fines
from .pictures import read_outlined
from .split import read_split, write_split
from .train import Run, train

#: A fresh network takes long, large steps. Trained weights need only a few small ones.
FRESH, TUNING = {'steps': 42000, 'rate': 0.004}, {'steps': 2000, 'rate': 0.0005}


def run_training(given: argparse.Namespace) -> None:
    sets = (public_sets(given.public) if given.public else []) + [own_set(folder) for folder in given.images]
    if not sets:
        raise SystemExit('Nothing to train on. Give --images a folder of outlined images, or --public the public sets.')
    usual = TUNING if given.start else FRESH
    train(sets, Run(given.out, given.start, given.steps or int(usual['steps']), given.rate or usual['rate'],
                    given.seed, given.threads, given.bfloat16, given.average))


def write_outlined(folder: Path, name: str, image: Array, labels: Array) -> None:
    grey = cv2.normalize(image, None, 0, 255, cv2.NORM_MINMAX, cv2.CV_8U)
    for part, plane in (('images', grey), ('truth', labels.astype(np.uint16))):
        (folder / part).mkdir(parents=True, exist_ok=True)
        cv2.imwrite(str(folder / part / f'{name}.png'), plane)


def draw(given: argparse.Namespace) -> None:
    for number in range(given.count):
        # Training draws from stream 1 of its seed, so these pictures are never trained on.
        random = np.random.default_rng([given.seed, 2, number])
        write_outlined(given.out, f'{number:04}', *drawn_picture(random, given.size))
    for number, file in enumerate(read_split('validation')[STREWN_SET] if given.public else []):
        random = np.random.default_rng([given.seed, 3, number])
        original = read_outlined(given.public / STREWN_SET / 'images' / file)
        write_outlined(given.out / 'strewn', Path(file).stem, *with_fines(random, *original))


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser('python3 -m training', description='Makes the weights that outline grains.')
    commands = top.add_subparsers(required=True, metavar='COMMAND')

    command = commands.add_parser('train', help='train, or go on with the run in --out')
    command.set_defaults(run=run_training)
    command.add_argument('--out', type=Path, required=True, help='folder for checkpoint.pt and network.onnx')
    command.add_argument('--public', type=Path, help='folder of the public sets; only their training part is read')
    command.add_argument('--images', type=Path, action='append', default=[], help='folder with images/ and truth/')
    command.add_argument('--start', type=Path, help='ONNX weights to fine-tune')
    command.add_argument('--steps', type=int, help=f"default {FRESH['steps']}, or {TUNING['steps']} with --start")
    command.add_argument('--rate', type=float, help=f"default {FRESH['rate']}, or {TUNING['rate']} with --start")
    command.add_argument('--average', type=int, default=0, metavar='STEPS', help='write the mean of the last STEPS steps')
    command.add_argument('--seed', type=int, default=1)
    command.add_argument('--threads', type=int, default=1)
    command.add_argument('--bfloat16', action='store_true', help='faster on processors with AVX-512 BF16, else slower')

    command = commands.add_parser('draw', help='write drawn pictures and their labels')
    command.set_defaults(run=draw)
    command.add_argument('--out', type=Path, required=True)
    command.add_argument('--public', type=Path, help='folder of the public sets, to strew fines on validation images')
    command.add_argument('--count', type=int, default=900)
    command.add_argument('--size', type=int, default=416)
    command.add_argument('--seed', type=int, default=1)

    command = commands.add_parser('split', help='write training/split.csv again')
    command.set_defaults(run=lambda given: write_split(given.public))
    command.add_argument('public', type=Path, help='folder of the public sets')
    return top


if __name__ == '__main__':
    arguments = parser().parse_args()
    arguments.run(arguments)
