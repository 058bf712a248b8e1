"""Run time: reading archives and searching them. Nothing here imports pynini."""
