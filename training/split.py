"""Which public images are trained on, which calibrate the confidence, and which are only scored.

Images of one source (a paper, a powder, a camera roll) stay together. `split.csv` is the record;
`python3 -m training split DATA` writes it again.
"""
import csv
import hashlib
import re
from collections import defaultdict
from pathlib import Path

SPLIT_FILE = Path(__file__).with_name('split.csv')
SHARES = {'test': 0.2, 'validation': 0.15}
#: No image of this set is trained or calibrated on, so its score stands for a kind of specimen never seen.
LEFT_OUT = 'nuclei'
#: The part of a file's name that tells its source.
SOURCE_PATTERNS = {
    'metal-powders': r'Cu-Ni|^[A-Za-z]+\d*',
    'sand': r'^[A-Za-z]+|^\d{4,}|_',
    'carbides': r'\d+H',
    'precipitates': r'^[^_]+',
    'pebbles': r'^\d+',
    'nuclei': r'.+',
}


def source_of(set_name: str, file: str, papers: dict[str, str]) -> str:
    if set_name == 'emps':
        return papers[file]
    found = re.findall(SOURCE_PATTERNS[set_name], file)
    return str(found[-1] if set_name == 'metal-powders' else found[0])


def parts_of(sizes: dict[str, int], forced: set[str]) -> dict[str, str]:
    """Deals sources out in the order of their hashes, each to the first part that it brings nearer its share."""
    parts = {source: 'test' for source in sizes if source in forced}
    wanting = {part: share * sum(sizes.values()) for part, share in SHARES.items()}
    wanting['test'] -= sum(sizes[source] for source in parts)
    for source in sorted(sizes.keys() - forced, key=lambda name: hashlib.sha256(name.encode()).hexdigest()):
        parts[source] = next((part for part in SHARES if sizes[source] < 2 * wanting[part]), 'train')
        if parts[source] != 'train':
            wanting[parts[source]] -= sizes[source]
    return parts


def write_split(outlined: Path) -> None:
    with open(outlined / 'emps' / 'papers.csv', newline='') as table:
        listed = list(csv.DictReader(table))
    papers = {row['file']: row['doi'] for row in listed}
    scored_papers = {row['doi'] for row in listed if row['set'] == 'particles'}
    rows = []
    for set_name in sorted(['emps', *SOURCE_PATTERNS]):
        files: dict[str, list[str]] = defaultdict(list)
        for path in sorted((outlined / set_name / 'images').iterdir()):
            files[source_of(set_name, path.name, papers)].append(path.name)
        forced = set(files) if set_name == LEFT_OUT else scored_papers
        parts = parts_of({source: len(names) for source, names in files.items()}, forced)
        rows += [(set_name, name, parts[source]) for source, names in files.items() for name in names]
    with open(SPLIT_FILE, 'w', newline='') as table:
        csv.writer(table, lineterminator='\n').writerows([('set', 'file', 'part'), *sorted(rows)])


def read_split(part: str) -> dict[str, list[str]]:
    """The files of each set that belong to one part."""
    files: dict[str, list[str]] = defaultdict(list)
    with open(SPLIT_FILE, newline='') as table:
        for row in csv.DictReader(table):
            if row['part'] == part:
                files[row['set']].append(row['file'])
    return files
