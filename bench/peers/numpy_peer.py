"""Answers the requests of ../engines.ts with NumPy and SciPy: one JSON line in, one out."""

import json
import sys
import textwrap
import time

import numpy as np
import scipy
import scipy.sparse as sp
import scipy.sparse.linalg

scope = {}


def version():
    return f"NumPy {np.__version__}, SciPy {scipy.__version__}"


def prepare(inputs, set_up, body):
    scope.clear()
    scope.update(np=np, sp=sp)
    for name, (path, shape) in inputs.items():
        scope[name] = np.fromfile(path).reshape(shape)
    exec(set_up, scope)
    # In a function, where Python's variables are fastest.
    exec(f"def body():\n  global result\n{textwrap.indent(body, '  ')}", scope)


def sample(repeats):
    body, start = scope["body"], time.perf_counter()
    for _ in range(repeats):
        body()
    return (time.perf_counter() - start) * 1000 / repeats


def digest():
    values = np.ravel(scope["result"])
    weights = 1 + np.arange(values.size) % 7
    return [values.size, float(np.abs(values).sum()), float((values * weights).sum())]


for line in sys.stdin:
    action, *arguments = json.loads(line)
    print(json.dumps(globals()[action](*arguments)), flush=True)
