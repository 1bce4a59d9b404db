"""Jobs for a worker process."""

import os
import sys
import tempfile
import time

from lotlab import InputError


def for_ever(control):
    control.keep(tempfile.mkdtemp())
    control.record(bound=7)
    time.sleep(600)


def ask_back(number, control, call):
    print("noise that must not reach the pipe")
    sys.stderr.write("a log\n")
    return 2 * call(number)


def die(control):
    os._exit(3)


def refuse(control):
    raise InputError("refused")
