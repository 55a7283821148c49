"""Interrupts, threads and forks."""

import signal
import subprocess
import sys
import threading

import coincide
import numpy as np
import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and fork")

ENDLESS = {
    "batch": "coincide.entropy(counts=np.broadcast_to([1, 1, 2, 9], (10**10, 4)), axis=1)",
    "read": "coincide.read('/dev/stdin')",
}


@pytest.mark.parametrize("work", ENDLESS.values(), ids=ENDLESS)
def test_ctrl_c_stops_work_that_would_not_end(work):
    script = f"""
import coincide, numpy as np, os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
{work}"""
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as child:
        try:
            assert child.wait(timeout=60) == -signal.SIGINT
        finally:
            child.kill()
        assert b"KeyboardInterrupt" in child.stderr.read()


def test_other_threads_run_during_an_estimate():
    # With so long a switch interval, the other thread runs only if the GIL is given up.
    sample = coincide.Fingerprint(dict.fromkeys(range(1, 100_000), 1))
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any(coincide.entropy(sample, estimator="pym") and ran for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_a_forked_child_can_run_a_batch_after_its_parent():
    script = """
import coincide, multiprocessing, numpy as np
def batch(_):
    return coincide.entropy(counts=np.full((50, 3), 4), axis=1).entropy[0]
first = batch(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(batch, [0])[0] == first)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert done.stdout.split() == [b"True"], done.stderr


def test_wild_counts_give_numbers_or_a_value_error():
    generator = np.random.default_rng(1)
    counts = np.floor(10 ** (generator.random((300, 6)) * generator.random((300, 1)) * 19 - 0.3))
    for estimator in coincide.ESTIMATORS:
        batch = coincide.entropy(counts=counts, axis=1, estimator=estimator, alphabet=1e6)
        assert batch.defined.sum() > 250
        assert np.isfinite(np.array([batch.entropy, *batch.interval()])[:, batch.defined]).all()
