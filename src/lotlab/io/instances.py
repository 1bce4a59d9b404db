"""Reading and writing instances, in the format that the file's name gives."""

from pathlib import Path

from lotlab.io.atomic import PathLike
from lotlab.io.dat import parse_dat
from lotlab.model import Instance
from lotlab.model.blocks import Network


def read(path: PathLike, network: Network | None = None) -> Instance:
    """Read an instance from a file."""
    return parse_dat(Path(path).read_text(), str(path), Path(path).stem, network)
