"""Lets ``python -m lotlab`` run the command line."""

from lotlab.cli import main

if __name__ == "__main__":
    main()
