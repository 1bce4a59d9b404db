"""One reader and writer per format. Their public home is the top-level package."""

from lotlab.io.instances import read

__all__ = ["read"]
