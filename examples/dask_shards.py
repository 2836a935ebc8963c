#!/usr/bin/env python3
"""Schedules a feed that lies in shards, on a Dask cluster.

    dask_shards.py SCHEDULER SHARD... [--summary FILE] [--punctual COMMAND] [-- OPTION...]

The workers reduce each shard to its accepted jobs, and this machine schedules those, in the order of
the shards. The schedule and the summary are the ones that a single run over all the shards gives.
Every worker needs the command, and must see the shards under the same paths.
"""
import argparse
import decimal
import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from distributed import Client, as_completed

UNSHARDABLE = {
    "--continuous": "off the grid, the optima of shards do not merge",
    "--horizon": "it reorders the accepted jobs, which changes ties",
    "--emit": "this prints the schedule",
    "--late": "the last pass sees only some of the late jobs",
    "--report": "the last pass sees only some of the late jobs",
    "--summary": "give it before the --",
}


def run(command, stdout):
    """Runs punctual. Returns its output if piped, its summary with exact weights, and its messages."""
    with tempfile.TemporaryDirectory() as folder:
        summary = Path(folder, "summary.json")
        done = subprocess.run([*command, "--summary", summary], stdout=stdout, stderr=subprocess.PIPE)
        messages = done.stderr.decode(errors="replace")
        if done.returncode != 0:
            raise RuntimeError(messages.strip() or f"punctual ended with status {done.returncode}")
        return done.stdout, json.loads(summary.read_text(), parse_float=decimal.Decimal), messages


def whole_summary(shards, last):
    """A job is late in its own shard or in the last pass, never in both."""
    decimal.getcontext().prec = 1000
    summary = dict(last, jobs=sum(shard["jobs"] for shard in shards))
    for key in ("late", "invalid", "lateWeight"):
        summary[key] += sum(shard[key] for shard in shards)
    members = (f'"{key}":{decimal.Decimal(value).normalize():f}' for key, value in summary.items())
    return "{" + ",".join(members) + "}\n"


def parse_arguments():
    words = sys.argv[1:]
    cut = words.index("--") if "--" in words else len(words)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scheduler", help="the Dask scheduler's address, such as tcp://127.0.0.1:8786")
    parser.add_argument("shards", nargs="+", type=Path)
    parser.add_argument("--summary", type=Path, help="write the whole feed's summary here")
    parser.add_argument("--punctual", default="punctual", help="the command (default: punctual)")
    arguments, options = parser.parse_args(words[:cut]), words[cut + 1 :]
    for option in options:
        if (flag := option.partition("=")[0]) in UNSHARDABLE:
            parser.error(f"{flag} cannot be passed on: {UNSHARDABLE[flag]}")
    if "--start=now" in options or ("--start", "now") in zip(options, options[1:]):
        parser.error("--start now would differ from shard to shard: give a timestamp")
    return arguments, [*shlex.split(arguments.punctual), *options]


def main():
    arguments, command = parse_arguments()
    with Client(arguments.scheduler) as client, tempfile.TemporaryDirectory() as folder:
        parts = [Path(folder, f"{index}.ndjson") for index in range(len(arguments.shards))]
        part_of = {
            client.submit(run, [*command, "--emit", "accepted", shard.resolve()], subprocess.PIPE, pure=False): part
            for shard, part in zip(arguments.shards, parts)
        }
        summaries = []
        for future in as_completed(part_of):
            # A failed shard raises here, before any of the schedule is printed.
            accepted, summary, messages = future.result()
            part_of.pop(future).write_bytes(accepted)
            summaries.append(summary)
            sys.stderr.write(messages)
        _, last, _ = run([*command, *parts], None)
    if arguments.summary:
        arguments.summary.write_text(whole_summary(summaries, last))


if __name__ == "__main__":
    try:
        main()
    except (RuntimeError, OSError) as error:
        sys.exit(str(error))
