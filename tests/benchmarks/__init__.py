"""Benchmarks, run by `make bench`. They print ratios and assert nothing, so no test depends on speed."""
