"""The batch of each training step. It depends on the seed and the step alone, so a run can be resumed anywhere."""
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from .arrays import Array, Random, chance
from .crops import crop
from .drawn.scene import drawn_picture
from .fines import STREWN_SET, with_fines
from .pictures import Picture, partly_outlined, prepared, read_outlined
from .split import read_split

#: Each public set's share of the real crops. Those whose outlines leave out many grains count for little.
SET_SHARES = {'emps': 0.5, 'metal-powders': 0.26, 'sand': 0.13, 'precipitates': 0.05, 'pebbles': 0.03,
              'carbides': 0.03}
#: Their outlines leave out many plain fines. Taken as ground, those would teach the network to pass fines over.
INCOMPLETE_SETS = ('metal-powders', 'pebbles')
DRAWN_SHARE = 0.52
DRAWN_SIZE = 288
#: Crops come from this many drawn pictures, of which one is replaced every few steps.
DRAWN_POOL, STEPS_A_PICTURE = 500, 4
#: Crop size and count, in turn. The larger crops teach the network to use a wider view.
SHAPES = [(128, 16), (128, 16), (176, 9)]


@dataclass(frozen=True)
class OutlinedSet:
    pictures: list[Picture]
    share: float

    @cached_property
    def chances(self) -> Array:
        """A picture counts for more when its grains are many, and when they are ragged."""
        odds = np.array([(1 + picture.odds.sum()) / len(picture.odds) ** 0.73 for picture in self.pictures])
        return np.asarray(odds / odds.sum())

    def pick(self, random: Random) -> Picture:
        return self.pictures[random.choice(len(self.pictures), p=self.chances)]


def public_set(outlined: Path, name: str, files: list[str]) -> OutlinedSet:
    pairs = [read_outlined(outlined / name / 'images' / file) for file in files]
    if name == STREWN_SET:
        pairs += [with_fines(np.random.default_rng([2, index]), *pair) for index, pair in enumerate(pairs)]
    pictures = [prepared(*pair) for pair in pairs]
    return OutlinedSet([partly_outlined(each) for each in pictures] if name in INCOMPLETE_SETS else pictures,
                       SET_SHARES[name])


def public_sets(outlined: Path) -> list[OutlinedSet]:
    return [public_set(outlined, name, files) for name, files in read_split('train').items()]


def own_set(folder: Path) -> OutlinedSet:
    """A lab's own images, which weigh as much as all public sets together."""
    paths = sorted(path for path in (folder / 'images').glob('*') if not path.name.startswith('.'))
    if not paths:
        raise SystemExit(f'{folder}: no images. Put them in {folder}/images, and their labels in {folder}/truth.')
    return OutlinedSet([prepared(*read_outlined(path)) for path in paths], 1)


@lru_cache(2 * DRAWN_POOL)
def numbered_picture(seed: int, number: int) -> Picture:
    return prepared(*drawn_picture(np.random.default_rng([seed, 1, number]), DRAWN_SIZE))


def batch(sets: list[OutlinedSet], seed: int, step: int) -> Array:
    random = np.random.default_rng([seed, 0, step])
    size, count = SHAPES[step % len(SHAPES)]
    shares = np.array([each.share for each in sets])
    crops = []
    for _ in range(count):
        is_drawn = chance(random, DRAWN_SHARE)
        picture = (numbered_picture(seed, step // STEPS_A_PICTURE + int(random.integers(DRAWN_POOL))) if is_drawn
                   else sets[random.choice(len(sets), p=shares / shares.sum())].pick(random))
        crops.append(crop(random, picture, size, is_drawn))
    return np.stack(crops)
