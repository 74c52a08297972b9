"""Each module here is a suite, and a part of the benchmark under its own name.

The module NAME has `WORKLOADS`, which maps each name to a function that makes the inputs and gives a
`suite.Workload`. The program is `programs/NAME/WORKLOAD.vsc`. Helpers' names start with `_`.
"""
