"""Spreads work over the cores."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any, TypeVar

from tvex.errors import TvexError

Job = TypeVar("Job")
Result = TypeVar("Result")

_JOBS_AHEAD = 4  # for each worker: enough to keep it busy, few enough to bound the memory
_MOST_WORKERS = 8  # each holds its own SymPy and typesetter
_work: Callable[[Any], Any]  # in a worker


def cores() -> int:
    own = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(own or 1, _MOST_WORKERS)


def use_one_core() -> None:
    """Lets this process do all its work itself from now on."""
    global _MOST_WORKERS
    _MOST_WORKERS = 1


def batches(jobs: Sequence[Job], most: int, workers: int | None = None) -> list[Sequence[Job]]:
    """Cuts the jobs into runs of about equal length, at most `most`, as many for each worker."""
    workers = workers or cores()
    count = min(len(jobs), -(-len(jobs) // (most * workers)) * workers)
    return [jobs[len(jobs) * i // count : len(jobs) * (i + 1) // count] for i in range(count)]


@contextmanager
def fewer_collections() -> Iterator[None]:
    """Collects garbage less often meanwhile, for work whose many objects stay in use.

    Where they are garbage, it costs 0.5 GB.
    """
    before = gc.get_threshold()
    gc.set_threshold(1_500_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def in_parallel(
    work: Callable[[Job], Result],
    jobs: Iterable[Job],
    crashed: Callable[[Job], Result] | None = None,
    *,
    heavy: bool = False,
) -> Iterator[Result]:
    """Runs `work` on each job in worker processes, and yields the results in the jobs' order.

    Jobs are taken only as they are needed. They and `work` must be picklable. Each worker gets
    `work` once, so it may keep caches. `crashed` gives the result for a job that ends its worker.
    `heavy` jobs may crash a library or leave much garbage: even a single one gets a worker,
    unless there is only one core, and garbage is collected after each.
    """
    jobs, work = iter(jobs), partial(_tidily, work) if heavy else work
    first = list(islice(jobs, cores()))
    jobs = chain(first, jobs)
    if len(first) < (1 if heavy and cores() > 1 else 2):
        yield from map(work, jobs)
        return
    while suspects := (yield from _until_crash(work, jobs, len(first))):
        for job in suspects:
            if (yield from _until_crash(work, iter([job]), 1)):
                if crashed is None:
                    raise TvexError("a worker process was ended; the memory may have run out")
                yield crashed(job)


def _tidily(work: Callable[[Job], Result], job: Job) -> Result:
    """The collector counts objects, and a few in a cycle can hold on to many megabytes."""
    result = work(job)
    gc.collect(1)
    return result


def _until_crash(
    work: Callable[[Job], Result], jobs: Iterator[Job], workers: int
) -> Generator[Result, None, list[Job]]:
    """Returns the jobs that were under way when a worker died."""
    # A forked process would wait for ever for threads that it has not inherited, such as Typst's.
    has_threads = "typst" in sys.modules or threading.active_count() > 1
    context = multiprocessing.get_context("spawn" if has_threads else None)
    pool = ProcessPoolExecutor(workers, context, _start_worker, (work,))
    taken: deque[Job] = deque()
    futures: deque[Future[Result]] = deque()
    try:
        while True:
            for job in islice(jobs, workers * _JOBS_AHEAD - len(taken)):
                taken.append(job)
                futures.append(pool.submit(_run, job))
            if not futures:
                return []
            yield futures.popleft().result()
            taken.popleft()
    except BrokenProcessPool:
        return list(taken)
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    # The collector would walk SymPy's many objects again and again.
    gc.freeze()
    gc.set_threshold(100_000)
    # The workers fill the cores, so Typst's own threads would only get in each other's way.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    end_with_parent()


def end_with_parent() -> None:
    """Lets this process end when the one that started it does, also if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it without a traceback.
    threading.Thread(target=_wait_for_parent, daemon=True).start()


def _wait_for_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(job: Any) -> Any:
    return _work(job)
