"""Timing, and the table in which results are printed."""

import gc
import time

ROUNDS = 5


def best_times(jobs, clock=time.process_time, rounds=ROUNDS):
    """The least time that each job takes. They take turns, so that a noisy moment falls on all alike.

    A job is a function that does its set-up and returns the function to be timed.
    """
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, prepare in jobs.items():
            run = prepare()
            gc.collect()
            gc.freeze()  # so that the collector does not charge a job for the benchmark's own data
            started = clock()
            run()
            best[name] = min(best[name], clock() - started)
            gc.unfreeze()
    return best


def percentile(values, share):
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def figure(what, value):
    print(f"  {what:<58} {value}", flush=True)


def ratio(what, value, *, at_least=None, at_most=None):
    holds = value >= at_least if at_least is not None else value <= at_most
    target = f"at least {at_least}×" if at_least is not None else f"at most {at_most}×"
    figure(what, f"{value:.2f}×  ({target}: {'holds' if holds else 'MISSED'})")
