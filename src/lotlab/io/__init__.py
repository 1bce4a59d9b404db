"""One reader and writer per format. Their public home is the top-level package.

A table passes the folders in this order: `bytes`, `cells`, `layouts`, `tables`, `formats`. The last
three look words up in `vocabulary`.
"""

from lotlab.io.frames import to_frame
from lotlab.io.instances import read, write
from lotlab.io.plans import read_plan, write_plan

__all__ = ["read", "read_plan", "to_frame", "write", "write_plan"]
