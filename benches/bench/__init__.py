"""The benchmark of vsc2rs. Start it with `benches/run`."""
