"""Solves jobs with lengths as an integer programme, with HiGHS. Needs SciPy 1.9 or later.

    highs.py MACHINES SECONDS < jobs.ndjson

Times must be small whole numbers: there is a variable for each job and each start. Prints the best
weight found, the bound that HiGHS proved, and the seconds that it took.
"""
import json
import sys
import time

import numpy
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix

machines, limit = int(sys.argv[1]), float(sys.argv[2])
jobs = [json.loads(line) for line in sys.stdin]
began = time.perf_counter()

# A row for each job, which runs at most once, and then one for each moment.
rows, columns, weights = [], [], []
for index, job in enumerate(jobs):
    for start in range(job["release"], job["deadline"] - job["length"] + 1):
        used = [index, *range(len(jobs) + start, len(jobs) + start + job["length"])]
        rows += used
        columns += [len(weights)] * len(used)
        weights.append(job["weight"])
matrix = coo_matrix((numpy.ones(len(rows)), (rows, columns)))
most = [1 if row < len(jobs) else machines for row in range(matrix.shape[0])]
result = milp(-numpy.array(weights), constraints=LinearConstraint(matrix, -numpy.inf, most), integrality=1,
              bounds=Bounds(0, 1), options={"time_limit": limit, "mip_rel_gap": 0})
found = result.fun is not None
print(json.dumps({"weight": round(-result.fun) if found else 0, "bound": int(1e-6 - result.mip_dual_bound) if found else sum(job["weight"] for job in jobs),
                  "seconds": time.perf_counter() - began}))
