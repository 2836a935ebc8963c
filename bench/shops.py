"""Solves a shop as an integer programme, with HiGHS. Needs SciPy 1.9 or later.

    shops.py SECONDS < shop.json

There is a variable for each job and each shift that could hold it. No release or deadline lies inside a
shift. Prints the best weight found, the bound that HiGHS proved, and the seconds that it took.
"""
import json
import sys
import time

import numpy
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_matrix

shop = json.load(sys.stdin)
jobs, shifts = shop["jobs"], shop["shifts"]
began = time.perf_counter()

# A row for each job, which runs at most once, and then one for each shift.
pairs = [(j, s) for j, job in enumerate(jobs) for s, shift in enumerate(shifts)
         if shift["machine"] in job["on"] and job["release"] <= shift["from"] and shift["to"] <= job["deadline"]]
rows = [row for j, s in pairs for row in (j, len(jobs) + s)]
entries = [entry for j, _ in pairs for entry in (1, jobs[j]["length"])]
matrix = coo_matrix((entries, (rows, numpy.arange(len(rows)) // 2)), shape=(len(jobs) + len(shifts), len(pairs)))
most = [1] * len(jobs) + [shift["to"] - shift["from"] for shift in shifts]
result = milp([-jobs[j]["weight"] for j, _ in pairs], constraints=LinearConstraint(matrix, -numpy.inf, most),
              integrality=1, bounds=Bounds(0, 1), options={"time_limit": float(sys.argv[1]), "mip_rel_gap": 0})
print(json.dumps({"weight": round(-result.fun), "bound": int(1e-6 - result.mip_dual_bound), "seconds": time.perf_counter() - began}))
