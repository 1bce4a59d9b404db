"""One reader and writer per format. Their public home is the top-level package.

A table is read in steps: a file becomes a `Sheet` of cells (delimited, workbook), its `Header`
gives the columns their roles, a `Table` reads its rows, and instance_table or plan_table arrange
them.
"""

from lotlab.io.frames import to_frame
from lotlab.io.instances import read, write
from lotlab.io.plans import read_plan, write_plan

__all__ = ["read", "read_plan", "to_frame", "write", "write_plan"]
