"""The exercise that is answered in Python, and how that answer is run."""
