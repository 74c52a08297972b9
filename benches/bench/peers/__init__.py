"""Each workload in each peer's best form. A workload reads its input and writes its output."""
