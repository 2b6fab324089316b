"""What tests have a worker do."""

import os
import time
from pathlib import Path

from asymgear.errors import InputError
from asymgear.parallel.worker_process import heartbeat


def count(last):
    os.write(1, b"what native code prints\n")
    yield from range(last)


def refuse():
    yield os.getpid()
    raise InputError("pair.teeth: too few.")


def crash():
    yield os.getpid()
    os._exit(3)


def hang():
    yield os.getpid()
    time.sleep(600)


def toil(beats):
    for _ in range(beats):
        time.sleep(0.2)
        heartbeat()
    yield "done"


def named(name):
    yield name, os.getpid()


def standard_descriptors():
    yield [os.path.samestat(os.fstat(descriptor), Path(os.devnull).stat()) for descriptor in (0, 1)]


def echo(value):
    yield value
