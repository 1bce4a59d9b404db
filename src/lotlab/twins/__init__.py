"""Each kernel's mathematics in plain Python: to read, and for the tests to hold the kernel to."""
