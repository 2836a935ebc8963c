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
    "--length": "with lengths, the best timetables of shards do not merge",
    "--policy": "a queue must see all the jobs",
    "--compare": "a queue must see all the jobs",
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


def first_job(command, shard):
    """The record of a shard's first job. With the start after all deadlines, each job is late in turn."""
    probe = [*command, "--quiet", "--start", "1e300", "--emit", "late", shard]
    with subprocess.Popen(probe, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        record = process.stdout.readline()
        process.kill()
        return record


def lead_with(record, part):
    """Puts the feed's first job back in front. It stays late, but decides how times are written."""
    accepted = part.read_bytes()
    if not accepted.startswith(record):
        part.write_bytes(record + accepted)


def whole_summary(shards, last):
    """Whatever the last pass does not accept is late."""
    decimal.getcontext().prec = 1000
    total = lambda *keys: sum(shard[key] for shard in shards for key in keys)
    late_weight = decimal.Decimal(total("acceptedWeight", "lateWeight") - last["acceptedWeight"])
    if late_weight.normalize().as_tuple().exponent < -9:
        # A single run gives a sum of long fractions to a double's precision.
        late_weight = decimal.Decimal(repr(float(late_weight)))
    summary = dict(last, jobs=total("jobs"), late=total("jobs") - last["accepted"], invalid=total("invalid"), lateWeight=late_weight)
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
        shards = [shard.resolve() for shard in arguments.shards]
        index_of = {
            client.submit(run, [*command, "--emit", "accepted", shard], subprocess.PIPE, pure=False): index
            for index, shard in enumerate(shards)
        }
        summaries = [None] * len(shards)
        for future in as_completed(index_of):
            # A failed shard raises here, before any of the schedule is printed.
            index = index_of.pop(future)
            accepted, summaries[index], messages = future.result()
            parts[index].write_bytes(accepted)
            sys.stderr.write(messages)
        first = next((index for index, summary in enumerate(summaries) if summary["jobs"]), None)
        # Only with --time-unit can a feed mix numbers and timestamps.
        if first is not None and any(word.startswith("--time-unit") for word in command):
            lead_with(client.submit(first_job, command, shards[first], pure=False).result(), parts[first])
        _, last, _ = run([*command, *parts], None)
    if arguments.summary:
        arguments.summary.write_text(whole_summary(summaries, last))


if __name__ == "__main__":
    try:
        main()
    except (RuntimeError, OSError) as error:
        sys.exit(str(error))
