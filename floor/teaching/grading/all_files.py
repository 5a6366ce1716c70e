"""Grading many files, on every core."""

import gc
import multiprocessing
import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, replace
from typing import Final

from floor.basics.errors import InputError
from floor.basics.files.text import STANDARD_INPUT
from floor.teaching.grading.copies import unsealed_copies
from floor.teaching.grading.handed_in import MEGABYTE, HandedIn
from floor.teaching.grading.one_file import Grading, grade_file
from floor.teaching.grading.pages import PagePlan
from floor.teaching.grading.results import FileResult

WORTH_SHARING: Final = MEGABYTE
"""The fewest bytes worth sharing among processes. Less is graded before they would have started."""
MOST_PROCESSES: Final = 61  # Windows allows no more


@dataclass(frozen=True)
class _FileToGrade:
    """One file and what to do with it, in a form that can be sent to another process."""

    number: int
    file: HandedIn
    grading: Grading
    pages: PagePlan

    def run(self, on_progress: Callable[[float], None] = lambda share: None, no_score: str = "") -> FileResult:
        return self.pages.carry_out(self.number, grade_file(self.file, self.grading, on_progress, no_score))


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def grade_files(
    files: Sequence[HandedIn],
    grading: Grading,
    pages: PagePlan,
    on_progress: Callable[[float], None] = lambda share: None,
    processes: int | None = None,
) -> list[FileResult]:
    """A result for each file, in order, whatever the number of processes."""
    jobs = [_FileToGrade(number, file, grading, pages) for number, file in enumerate(files, 1)]
    processes = min(processes or cores(), len(jobs), MOST_PROCESSES)
    can_share = not multiprocessing.current_process().daemon and all(file.path != STANDARD_INPUT for file in files)
    results: dict[int, FileResult] = {}
    if processes > 1 and can_share and sum(map(_work, jobs)) >= WORTH_SHARING:
        results = _in_other_processes(jobs, processes, on_progress)
    for job in jobs:
        if job.number not in results:
            results[job.number] = job.run(_part_of(on_progress, len(results), len(jobs)))

    in_order = [results[job.number] for job in jobs]
    for index, why in unsealed_copies(in_order).items():
        is_readable_again = files[index].path != STANDARD_INPUT
        in_order[index] = jobs[index].run(no_score=why) if is_readable_again else replace(in_order[index], no_score=why)
    return in_order


def _work(job: _FileToGrade) -> int:
    return 0 if job.file.fault else job.file.size


def _part_of(on_progress: Callable[[float], None], done: int, of: int) -> Callable[[float], None]:
    return lambda share: on_progress((done + share) / of)


def _in_other_processes(
    jobs: list[_FileToGrade], processes: int, on_progress: Callable[[float], None]
) -> dict[int, FileResult]:
    """The results that other processes could produce, by file number. The caller grades whatever is missing."""
    results: dict[int, FileResult] = {}
    others_before = set(multiprocessing.active_children())
    try:
        with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start_process) as pool:
            try:
                largest_first = sorted(jobs, key=_work, reverse=True)  # so that no core is left with one at the end
                futures = {pool.submit(_run_quietly, job): job for job in largest_first}
                for future in as_completed(futures):
                    if result := future.result():
                        results[futures[future].number] = result
                    on_progress(len(results) / len(jobs))
            except KeyboardInterrupt:
                for process in set(multiprocessing.active_children()) - others_before:
                    process.terminate()
                raise
    except (BrokenProcessPool, OSError, NotImplementedError):
        pass
    return results


def _start_process() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    gc.set_threshold(50_000, 10, 100)  # reading a journal makes a great many objects and little garbage


def _run_quietly(job: _FileToGrade) -> FileResult | None:
    try:
        return job.run()
    except InputError:
        return None  # the parent meets it again, in the order in which the files were named
