"""Answers the requests of ../engines.ts with NumPy and SciPy, Numba or JAX: one JSON line in, one out."""

import json
import os
import sys
import tempfile
import textwrap
import time
import traceback

import numpy as np
import scipy
import scipy.fft
import scipy.linalg as la
import scipy.sparse as sp
import scipy.sparse.linalg as spl
from scipy import integrate, io, ndimage, signal, special

NAME = sys.argv[1]
scope = dict(np=np, scipy=scipy, la=la, sp=sp, spl=spl, rng=np.random.default_rng(1))
scope.update(integrate=integrate, io=io, ndimage=ndimage, signal=signal, special=special)
description = f"NumPy {np.__version__}, SciPy {scipy.__version__}"
load = finish = lambda value: value
if NAME == "Numba":
    import numba

    scope.update(njit=numba.njit, prange=numba.prange)
    description = f"Numba {numba.__version__}"
elif NAME == "JAX":
    import jax

    jax.config.update("jax_enable_x64", True)
    scope.update(jax=jax, jnp=jax.numpy, lax=jax.lax)
    description, load, finish = f"JAX {jax.__version__}", jax.numpy.asarray, jax.block_until_ready


def version():
    return description


def prepare(inputs, set_up, body):
    for name, (path, shape) in inputs.items():
        scope[name] = load(np.fromfile(path).reshape(shape))
    exec(set_up, scope)
    # In a function, where Python's variables are fastest.
    exec(f"def body():\n  global result\n{textwrap.indent(body, '  ')}", scope)


def sample(repeats):
    body, start = scope["body"], time.perf_counter()
    for _ in range(repeats):
        body()
    finish(scope["result"])
    return (time.perf_counter() - start) * 1000 / repeats


def series(count, ms, budget_ms):
    """As in ../engines.ts."""
    times, deadline = [], time.perf_counter() + budget_ms / 1000
    while len(times) < count and (len(times) < 3 or time.perf_counter() < deadline):
        spent = done = 0
        while spent < ms:
            repeats = 1 + done // 4
            spent += repeats * sample(repeats)
            done += repeats
        times.append(spent / done)
    return times


def digest():
    """As in ../digest.ts."""
    result = scope["result"]
    if isinstance(result, tuple):
        result = result[0]
    if sp.issparse(result):
        result = result @ (1.0 + np.arange(result.shape[1]) % 7)
    values = np.ravel(result)
    values = values.astype(complex).view(float) if np.iscomplexobj(values) else values.astype(float)
    weights = 1 + np.arange(values.size) % 7
    return [values.size, float(np.abs(values).sum()), float((values * weights).sum())]


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for line in sys.stdin:
        action, *arguments = json.loads(line)
        try:
            answer = dict(value=globals()[action](*arguments))
        except Exception:
            answer = dict(error=traceback.format_exc(limit=-1))
        print(json.dumps(answer), flush=True)
    os.chdir(os.sep)
